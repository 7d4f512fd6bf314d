// Package pgtext spells names, texts and Credence's values in PostgreSQL's SQL.
package pgtext

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode/utf8"

	"credence/internal/base/inert"
)

// LongestName is how many bytes of a name PostgreSQL keeps.
const LongestName = 63

// Fit joins a stem and a suffix. A name that is too long gets a hash for the end of its stem, so that two stay two.
func Fit(stem, suffix string) string {
	if len(stem)+len(suffix) <= LongestName {
		return stem + suffix
	}
	sum := sha256.Sum256([]byte(stem))
	suffix = fmt.Sprintf("_%x", sum[:4]) + suffix
	end := LongestName - len(suffix)
	for !utf8.RuneStart(stem[end]) {
		end--
	}
	return stem[:end] + suffix
}

// Name quotes the parts of a name, and joins them by dots.
func Name(parts ...string) string {
	quoted := make([]string, len(parts))
	for i, part := range parts {
		part = strings.ReplaceAll(part, `"`, `""`)
		if quoted[i] = `"` + part + `"`; strings.ContainsFunc(part, isUnprintable) {
			quoted[i] = `U&"` + escape(part, `\+%06X`) + `"`
		}
	}
	return strings.Join(quoted, ".")
}

// Regclass is the text from which the server finds a table. Unlike a Name, it cannot have escapes.
func Regclass(schema, table string) string {
	return `"` + strings.ReplaceAll(schema, `"`, `""`) + `"."` + strings.ReplaceAll(table, `"`, `""`) + `"`
}

// Text quotes a text so that it means the same under any setting, and stays on one line.
// PostgreSQL refuses the character NUL in it.
func Text(text string) string {
	text = strings.ReplaceAll(text, `'`, `''`)
	if strings.Contains(text, `\`) || strings.ContainsFunc(text, isUnprintable) {
		return `E'` + escape(text, `\U%08X`) + `'`
	}
	return `'` + text + `'`
}

// Array spells an array of texts.
func Array(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = Text(text)
	}
	return "ARRAY[" + strings.Join(quoted, ", ") + "]::text[]"
}

// Block quotes the body of a DO statement with a tag that it does not hold.
func Block(body string) string {
	tag := "$do$"
	for n := 2; strings.Contains(body, tag); n++ {
		tag = fmt.Sprintf("$do%d$", n)
	}
	return tag + "\n" + body + "\n" + tag
}

func isUnprintable(r rune) bool { return r < ' ' || inert.Hazardous(r) }

func escape(text, format string) string {
	var escaped strings.Builder
	for _, r := range text {
		switch {
		case r == '\\':
			escaped.WriteString(`\\`)
		case isUnprintable(r):
			fmt.Fprintf(&escaped, format, r)
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
