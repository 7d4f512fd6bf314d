// Package value defines constants, their order and arithmetic, and interns them to small integers.
package value

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"credence/internal/base/inert"
)

type kind uint8

const (
	nullKind kind = iota
	intKind
	floatKind
	textKind
)

// Value is null, a number or text. The zero Value is null, and == is equality of values.
type Value struct {
	text string
	bits uint64
	kind kind
}

// Text returns s as a value.
func Text(s string) Value { return Value{kind: textKind, text: s} }

// Int returns n as a value.
func Int(n int64) Value { return Value{kind: intKind, bits: uint64(n)} }

// Float returns the finite number f as a value: the integer, if it equals one.
func Float(f float64) Value {
	if f == math.Trunc(f) && f >= -0x1p63 && f < 0x1p63 {
		return Int(int64(f))
	}
	return Value{kind: floatKind, bits: math.Float64bits(f)}
}

// IsNull reports whether v is null.
func (v Value) IsNull() bool { return v.kind == nullKind }

// Text returns v's text, if it is text.
func (v Value) Text() (string, bool) { return v.text, v.kind == textKind }

// Int returns v's integer, if it is one.
func (v Value) Int() (int64, bool) { return int64(v.bits), v.kind == intKind }

// Float returns v as the nearest float, if it is a number.
func (v Value) Float() (float64, bool) {
	if v.kind == intKind {
		return float64(int64(v.bits)), true
	}
	return math.Float64frombits(v.bits), v.kind == floatKind
}

// Compare orders values: null, then numbers by size, then text by code point.
func (v Value) Compare(w Value) int {
	switch {
	case v.kind == textKind && w.kind == textKind:
		return strings.Compare(v.text, w.text)
	case v.kind == intKind && w.kind == intKind:
		return cmp.Compare(int64(v.bits), int64(w.bits))
	}
	a, vNumber := v.Float()
	b, wNumber := w.Float()
	if !vNumber || !wNumber {
		return cmp.Compare(v.kind, w.kind)
	}
	if a != b || v.kind == w.kind {
		return cmp.Compare(a, b)
	}
	// An integer and a float meet only when the largest integers round up to 2^63.
	return cmp.Compare(v.kind, w.kind)
}

// String spells v as the clause language does.
func (v Value) String() string {
	if v.kind == textKind && !IsName(v.text) {
		return Quote(v.text)
	}
	return v.Plain()
}

// Plain gives text without quotes, and other values as String does.
func (v Value) Plain() string {
	switch v.kind {
	case textKind:
		return v.text
	case intKind:
		return strconv.FormatInt(int64(v.bits), 10)
	case floatKind:
		f := math.Float64frombits(v.bits)
		if size := math.Abs(f); size < 1e-6 || size >= 0x1p63 {
			return strconv.FormatFloat(f, 'e', -1, 64)
		}
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return "null"
}

// MarshalJSON gives a JSON string, number or null.
func (v Value) MarshalJSON() ([]byte, error) { return AppendJSON(nil, v), nil }

// AppendJSON appends v as JSON. The language's quoted form is JSON's too.
func AppendJSON(dst []byte, v Value) []byte {
	if v.kind == textKind {
		return appendQuoted(dst, v.text)
	}
	return append(dst, v.Plain()...)
}

// Quote spells text in double quotes, with control characters escaped.
func Quote(s string) string { return string(appendQuoted(nil, s)) }

func appendQuoted(dst []byte, s string) []byte {
	dst = append(dst, '"')
	if inert.PlainASCII(s) && strings.IndexByte(s, '"') < 0 && strings.IndexByte(s, '\\') < 0 {
		return append(append(dst, s...), '"')
	}
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r >= ' ' && r <= '~':
			dst = append(dst, byte(r))
		case inert.Hazardous(r):
			dst = append(dst, inert.Escape(r)...)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// StartsName reports whether a name, and not a variable, can start with r.
func StartsName(r rune) bool {
	return unicode.IsLetter(r) && !unicode.IsUpper(r) && !unicode.IsTitle(r)
}

// ContinuesName reports whether r can stand inside a name or a variable.
func ContinuesName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// IsName reports whether s can be written without quotes.
func IsName(s string) bool {
	for i, r := range s {
		if i == 0 && !StartsName(r) || !ContinuesName(r) {
			return false
		}
	}
	return s != "" && s != "null" && s != "not"
}

// ParseNumber reads an integer or a decimal in the language's spelling. It fails out of range.
func ParseNumber(s string) (Value, bool) {
	whole, fraction, _ := strings.Cut(s, ".")
	if !strings.ContainsAny(s, "eE") && strings.Trim(fraction, "0") == "" {
		n, err := strconv.ParseInt(whole, 10, 64)
		if err == nil || whole == s {
			return Int(n), err == nil
		}
	}
	f, err := strconv.ParseFloat(s, 64)
	digits, _, _ := strings.Cut(strings.ToLower(s), "e")
	underflow := f == 0 && strings.ContainsAny(digits, "123456789")
	if err != nil || underflow || math.IsInf(f, 0) || math.IsNaN(f) {
		return Value{}, false
	}
	return Float(f), true
}
