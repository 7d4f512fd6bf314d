package inert

import (
	"html"
	"strings"
	"unicode"
)

// Markdown returns s as one line that Markdown shows as it is, in a table too: no tag, link,
// emphasis or mention comes of it.
func Markdown(s string) string {
	runes := []rune(Line(s))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, r := range runes {
		switch {
		case r == '<' || r == '>' || r == '&':
			out.WriteString(html.EscapeString(string(r)))
		case r == '@' || r == '#':
			out.WriteString(`\` + string(r) + "&#8288;") // a forge finds mentions after it has read the escapes
		case r == '_' && inWord(i-1) && inWord(i+1):
			out.WriteRune(r)
		case strings.ContainsRune("\\`*_[]!|~$", r),
			r == ':' && i+1 < len(runes) && runes[i+1] != ' ', i == 0 && strings.ContainsRune("-+=", r),
			r == '.' && strings.EqualFold(string(runes[max(i-3, 0):i]), "www"):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
