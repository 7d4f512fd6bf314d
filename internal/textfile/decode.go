package textfile

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"credence/internal/diag"
)

// Encoding is a character encoding.
type Encoding = encoding.Encoding

// Lookup returns the encoding with a name such as windows-1251, or nil.
func Lookup(name string) Encoding {
	if found, err := htmlindex.Get(name); err == nil {
		return found
	}
	found, _ := ianaindex.IANA.Encoding(name) // nil if it is unknown
	return found
}

var marks = []struct {
	prefix   string
	encoding Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
	{"\xef\xbb\xbf", utf16.UTF8},
}

// Decoder turns the bytes of one file into text.
type Decoder struct {
	Name     string
	Code     string   // of its refusals
	Declared Encoding // or nil
	Remedy   string   // for a file whose encoding cannot be told
}

// Decode returns the text of content, which must not change afterwards. It follows a byte-order
// mark, then the declared encoding, and otherwise tells UTF-8, UTF-16 and Windows-1252 apart.
func (d Decoder) Decode(content []byte) (*diag.Source, error) {
	content, chosen := unmark(content, d.Declared)
	if chosen == nil || chosen == utf16.UTF8 {
		if utf8.Valid(content) {
			return d.source(content)
		}
		raw := &diag.Source{Name: d.Name, Text: string(content)}
		invalid, valid := firstOddBytes(raw.Text)
		if chosen != nil || valid >= 0 && mostlyUTF8(raw.Text) {
			return nil, diag.At(raw.At(invalid), d.Code, "this file mixes UTF-8 with another encoding; retype this character, and save the whole file as UTF-8")
		}
		if valid >= 0 {
			return nil, diag.At(raw.At(invalid), d.Code, "this file is not UTF-8, or mixes it with another encoding; %s", d.Remedy)
		}
		if odd := firstNonWestern(content); odd >= 0 {
			return nil, diag.At(raw.At(odd), d.Code, "this file is neither UTF-8 nor Windows-1252, and its code page cannot be told; %s", d.Remedy)
		}
		chosen = charmap.Windows1252
	} else if _, legacy := chosen.(*charmap.Charmap); legacy && utf8.Valid(content) {
		if _, valid := firstOddBytes(string(content)); valid >= 0 {
			raw := &diag.Source{Name: d.Name, Text: string(content)}
			return nil, diag.At(raw.At(valid), d.Code, "this file is UTF-8, not %s; remove the encoding setting", chosen)
		}
	}
	decoded, err := chosen.NewDecoder().Bytes(content)
	if err != nil {
		return nil, diag.New(d.Code, "cannot decode %s: %v", d.Name, err)
	}
	source, err := d.source(decoded)
	if at := bytes.IndexRune(decoded, utf8.RuneError); err == nil && at >= 0 {
		return nil, diag.At(source.At(at), d.Code, "this is no character of the file's encoding; %s", d.Remedy)
	}
	return source, err
}

func unmark(content []byte, declared Encoding) ([]byte, Encoding) {
	for _, mark := range marks {
		if rest, marked := bytes.CutPrefix(content, []byte(mark.prefix)); marked {
			return rest, mark.encoding
		}
	}
	// Only UTF-16 has zero bytes: beside each line end and separator, if nowhere else.
	if zero := bytes.IndexByte(content[:min(len(content), 4096)], 0); declared == nil && zero >= 0 && len(content)%2 == 0 {
		var zeros [2]int
		for i, b := range content[:min(len(content), 4096)] {
			if b == 0 {
				zeros[i%2]++
			}
		}
		if 10*max(zeros[0], zeros[1]) >= min(len(content), 4096) {
			if zeros[1] > zeros[0] {
				return content, marks[2].encoding
			}
			return content, marks[3].encoding
		}
	}
	return content, declared
}

func (d Decoder) source(content []byte) (*diag.Source, error) {
	// Tables are large and every cell is a slice of this text, so it is not copied.
	source := &diag.Source{Name: d.Name, Text: strings.TrimLeft(unsafe.String(unsafe.SliceData(content), len(content)), "\ufeff")}
	if at := strings.IndexByte(source.Text, 0); at >= 0 {
		return nil, diag.At(source.At(at), d.Code, "this file holds a zero byte, so it is not plain text; save it as UTF-8")
	}
	return source, nil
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
	for i, b := range content {
		if b < utf8.RuneSelf {
			continue
		}
		before, r, after := at(i-1), at(i), at(i+1)
		switch {
		case r == utf8.RuneError || slices.Contains([]rune("ƒˆ˜¤¦¨¬¯¸"), r):
			return i
		case accented(i) && accented(i+1) && (accented(i+2) && accented(i+3) || !isPlainLetter(before) && !isPlainLetter(at(i+2)) && !isPlainLetter(at(i+3))):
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
