package pgtext

import (
	"fmt"
	"strings"

	"credence/internal/engine/value"
)

// The names of the types of values. They sort as the types do.
const (
	NullType   = "null"
	NumberType = "number"
	TextType   = "text"
)

// The same as expressions.
const (
	IsNull   = "'" + NullType + "'::text"
	IsNumber = "'" + NumberType + "'::text"
	IsText   = "'" + TextType + "'::text"
)

// Value is a pair of expressions: a value as Credence prints it, which is NULL for null, and the name of its type.
type Value struct{ Text, Type string }

// TypeOf returns the name of a value's type.
func TypeOf(v value.Value) string {
	if _, isText := v.Text(); isText {
		return TextType
	}
	if v.IsNull() {
		return NullType
	}
	return NumberType
}

// Constant returns the expressions of a value.
func Constant(v value.Value) Value {
	if v.IsNull() {
		return Value{"NULL::text", IsNull}
	}
	return Value{Text(v.Plain()) + "::text", Text(TypeOf(v)) + "::text"}
}

// Parse undoes Tagged.
func Parse(tagged string) (v value.Value, err error) {
	if text, isText := strings.CutPrefix(tagged, TextType); isText {
		return value.Text(text), nil
	}
	if tagged == NullType {
		return v, nil
	}
	v, isNumber := value.ParseNumber(strings.TrimPrefix(tagged, NumberType))
	if !isNumber {
		return v, fmt.Errorf("%q is no value", tagged)
	}
	return v, nil
}

// HasKnownType reports whether v has the same type in every row.
func (v Value) HasKnownType() bool { return v.Type == IsNull || v.Type == IsNumber || v.Type == IsText }

// Tagged is one text that is never NULL, and is equal for equal values. Unlike IS NOT DISTINCT
// FROM, its equality can be hashed.
func (v Value) Tagged() string { return "(" + v.Type + " || coalesce(" + v.Text + ", ''))" }

// Number is v as a numeric, or NULL if it is no number.
func (v Value) Number() string { return v.as(IsNumber, "("+v.Text+")::numeric", "NULL::numeric") }

// OnlyText is v's text, or NULL if it is no text.
func (v Value) OnlyText() string { return v.as(IsText, v.Text, "NULL::text") }

func (v Value) as(wanted, converted, otherwise string) string {
	switch {
	case v.Type == wanted:
		return converted
	case v.HasKnownType():
		return otherwise
	}
	return fmt.Sprintf("CASE WHEN %s = %s THEN %s END", v.Type, wanted, converted)
}

// Equal is the condition that two values are the same. Where a type is known, an index on the text serves.
func Equal(a, b Value) string {
	switch {
	case a.Type == IsNull || b.Type == IsNull:
		return a.Type + " = " + b.Type
	case a.HasKnownType() && a.Type == b.Type:
		return a.Text + " = " + b.Text
	case a.HasKnownType() || b.HasKnownType():
		// A bare equality of types would make the planner expect far too few rows.
		return fmt.Sprintf("%s = %s AND coalesce(%s = %s, false)", a.Text, b.Text, a.Type, b.Type)
	}
	return a.Tagged() + " = " + b.Tagged()
}

// Compare is the condition a op b, in the order of null, numbers, and text by code point.
func Compare(a Value, op string, b Value) string {
	switch op {
	case "=":
		return Equal(a, b)
	case "!=":
		return a.Tagged() + " <> " + b.Tagged()
	}
	if a.Type == IsNumber && b.Type == IsNumber {
		return a.Number() + " " + op + " " + b.Number()
	}
	return fmt.Sprintf(`coalesce(%[2]s %[1]s %[3]s, %[4]s %[1]s %[5]s COLLATE "C", %[6]s %[1]s %[7]s COLLATE "C")`,
		op, a.Number(), b.Number(), a.OnlyText(), b.OnlyText(), a.Type, b.Type)
}
