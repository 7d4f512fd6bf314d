// Package inert keeps users' text inert in a terminal or a spreadsheet.
package inert

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Hazardous reports whether a terminal would obey r, or reorder text round it, instead of showing it.
func Hazardous(r rune) bool {
	return unicode.IsControl(r) || r >= 0x600 && (unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029')
}

// Escape spells a hazardous rune as the clause language does inside quotes.
func Escape(r rune) string {
	switch r {
	case '\n':
		return `\n`
	case '\t':
		return `\t`
	}
	return fmt.Sprintf(`\u%04x`, r)
}

// PlainASCII reports whether s holds only printable ASCII, one terminal cell to a byte.
func PlainASCII(s string) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; len(s) >= 8; s = s[8:] {
		// A byte's high bit is set by the subtraction if it is below a space, and by the addition if it is above ~.
		if word := binary.LittleEndian.Uint64([]byte(s[:8])); (word|(word-' '*ones)|(word+ones))&highBits != 0 {
			return false
		}
	}
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// Line returns s as one line, with control characters spelled out.
func Line(s string) string {
	if PlainASCII(s) || utf8.ValidString(s) && !strings.ContainsFunc(s, Hazardous) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		if Hazardous(r) {
			out.WriteString(Escape(r))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Lines is Line for text whose line breaks are meant.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// Formula reports whether a spreadsheet might run a cell that holds this text.
func Formula(s string) bool {
	if s == "" || s[0] >= 'A' && s[0] < utf8.RuneSelf {
		return false
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(s, " \u00a0"))
	return strings.ContainsRune("=+-@\t\r\n＝＋－＠", first)
}
