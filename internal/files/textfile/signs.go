package textfile

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
)

// No sign of an encoding reaches across a line end, so that deleting a row of a table cannot make one.

// IsWideUTF8 reports whether text is valid UTF-8 and more than ASCII.
func IsWideUTF8(text []byte) bool { return utf8.Valid(text) && utf8.RuneCount(text) < len(text) }

// unmarkedUTF16 tells UTF-16 by the zero bytes beside its first separators and line ends, or returns nil.
func unmarkedUTF16(content []byte) Encoding {
	const searched, leastSigns = 4096, 2
	if len(content)%2 != 0 || bytes.IndexByte(content[:min(len(content), searched)], 0) < 0 {
		return nil
	}
	little := utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	big := utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	signs := map[Encoding]int{}
	for pair := range slices.Chunk(content, 2) {
		order, unit := little, binary.LittleEndian.Uint16(pair)
		if pair[0] == 0 {
			order, unit = big, binary.BigEndian.Uint16(pair)
		}
		if unit == 0 {
			return nil
		}
		if unit < utf8.RuneSelf {
			signs[order]++
		}
		if (unit == '\n' || unit == '\r') && signs[order] >= leastSigns {
			return order
		}
	}
	switch { // there is one line
	case 10*max(signs[little], signs[big]) < len(content):
		return nil
	case signs[little] > signs[big]:
		return little
	}
	return big
}

// firstUTF8Word finds the first word that is UTF-8 beyond what a code page gives by chance, or -1.
func firstUTF8Word(content []byte, declared Encoding) int {
	page, _ := declared.(*charmap.Charmap) // nil for the encodings of East Asia
	start := 0
	for end := 0; end <= len(content); end++ {
		if end < len(content) && (content[end] >= utf8.RuneSelf || isPlainLetter(rune(content[end]))) {
			continue
		}
		if word := content[start:end]; IsWideUTF8(word) && isWord(string(word), page) {
			_, wide := firstOddBytes(string(word))
			return start + wide
		}
		start = end + 1
	}
	return -1
}

func isWord(word string, page *charmap.Charmap) bool {
	writtenIn := func(least int, scripts ...*unicode.RangeTable) bool {
		foreign := func(r rune) bool { return !unicode.In(r, scripts...) }
		return utf8.RuneCountInString(word) >= least && !strings.ContainsFunc(word, foreign)
	}
	isWestern := func(r rune) bool { return r >= '\u00a0' && r <= 'ž' || r >= '‐' && r <= '€' }
	if page != nil && strings.ContainsFunc(word, isWestern) {
		const leadOfAccents = 0xc3
		return unicode.Is(unicode.Latin, page.DecodeByte(leadOfAccents)) || strings.ContainsFunc(word, isPlainLetter)
	}
	return writtenIn(2, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) ||
		writtenIn(4, unicode.Cyrillic) || writtenIn(4, unicode.Greek) ||
		writtenIn(4, unicode.Hebrew) || writtenIn(4, unicode.Arabic)
}

// firstOddBytes finds the first byte that is not UTF-8, and the first character of several bytes.
func firstOddBytes(text string) (invalid, valid int) {
	invalid, valid = -1, -1
	for i, r := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); size > 1 && valid < 0 {
			valid = i
		} else if size == 1 && r == utf8.RuneError && invalid < 0 {
			invalid = i
		}
	}
	return invalid, valid
}

func mostlyUTF8(text string) bool {
	valid := strings.ToValidUTF8(text, "")
	return len(valid)-utf8.RuneCountInString(valid) >= len(text)-len(valid)
}

// firstNonWestern finds the first byte that Western text in Windows-1252 would not have, or -1.
// Other code pages give themselves away by runs of accented letters, and by signs or capitals inside words.
func firstNonWestern(content []byte) int {
	at := func(i int) rune {
		if i < 0 || i >= len(content) {
			return ' '
		}
		return charmap.Windows1252.DecodeByte(content[i])
	}
	accented := func(i int) bool { return at(i) >= utf8.RuneSelf && unicode.IsLetter(at(i)) }
	plainFollows := func(i int) bool {
		return isPlainLetter(at(i)) || at(i) != '\n' && at(i) != '\r' && isPlainLetter(at(i+1))
	}
	for i, b := range content {
		if b < utf8.RuneSelf {
			continue
		}
		before, r, after := at(i-1), at(i), at(i+1)
		switch {
		case r == utf8.RuneError || slices.Contains([]rune("ƒˆ˜¤¦¨¬¯¸"), r):
			return i
		case accented(i) && accented(i+1) &&
			(accented(i+2) && accented(i+3) || !isPlainLetter(before) && !plainFollows(i+2)):
			return i
		case unicode.IsLetter(before) && strings.ContainsRune("‚„‰", r):
			return i
		case unicode.IsUpper(r) && (unicode.IsLower(before) || unicode.IsLetter(before) && unicode.IsLower(after)):
			return i
		case !unicode.IsLetter(r) && unicode.IsLetter(after) && !strings.ContainsRune("’‘´·–—…\u00a0\u00ad", r) &&
			(unicode.IsLetter(before) || unicode.IsLower(after) && !strings.ContainsRune("“„«‹»¿¡•", r)):
			return i
		}
	}
	return -1
}

func isPlainLetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
