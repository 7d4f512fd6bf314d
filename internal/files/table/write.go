package table

import (
	"strconv"
	"strings"

	"credence/internal/base/inert"
	"credence/internal/engine/value"
)

// AppendCell appends v as a CSV cell. Text that a spreadsheet would run as a formula, or that
// starts with an apostrophe itself, gets one in front; a table that is Escaped takes it off again.
func AppendCell(dst []byte, v value.Value) []byte {
	text, isText := v.Text()
	switch {
	case v.IsNull():
		return dst
	case !isText:
		return append(dst, v.Plain()...)
	case inert.Formula(text) || strings.HasPrefix(text, "'"):
		text = "'" + text
	}
	if text != "" && !hasSeparator(text) && text == strings.TrimSpace(text) {
		return append(dst, text...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// hasSeparator is strings.ContainsAny, which is slower on all but the shortest texts.
func hasSeparator(text string) bool {
	for _, separator := range []byte(",\";\t\r\n") {
		if strings.IndexByte(text, separator) >= 0 {
			return true
		}
	}
	return false
}

// AppendRow appends values as a line of CSV.
func AppendRow(dst []byte, values ...value.Value) []byte {
	for i, v := range values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = AppendCell(dst, v)
	}
	return append(dst, '\n')
}

// Texts returns texts as values.
func Texts(texts ...string) []value.Value {
	values := make([]value.Value, len(texts))
	for i, text := range texts {
		values[i] = value.Text(text)
	}
	return values
}

// Unused returns stem, or stem with a number, such that taken does not know it.
func Unused(stem, suffix string, taken func(string) bool) string {
	name := stem + suffix
	for n := 2; taken(name); n++ {
		name = stem + "_" + strconv.Itoa(n) + suffix
	}
	return name
}

// Fold returns the form in which the name of a column or a field is compared with a setting.
func Fold(name string) string { return fold(name) }
