package pgtext

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/engine/value"
)

// A number is worked on as a numeric, which no operation overflows: an integer as it is, and a float as
// its shortest decimal. NULL stands for no value. Every step that could raise an error is guarded by a CASE.

var column = lazy.Regexp(`^\w+\.(\w+|"[^"]*")$`)

// Let returns a formula over some arguments that computes each of them only once.
func Let(formula func(x []string) string, arguments ...string) string {
	// A nested Let has other arguments, or at least longer ones, so it does not hide this one's.
	alias := fmt.Sprintf("v%x", crc32.ChecksumIEEE([]byte(strings.Join(arguments, ","))))
	names := slices.Clone(arguments)
	var computed []string
	for i, argument := range arguments {
		if !column().MatchString(argument) {
			computed = append(computed, fmt.Sprintf("%s AS x%d", argument, i))
			names[i] = fmt.Sprintf("%s.x%d", alias, i)
		}
	}
	if computed == nil {
		return "(" + formula(names) + ")"
	}
	// OFFSET keeps the planner from folding a constant into a branch that would fail on it.
	return fmt.Sprintf("(SELECT %s FROM (SELECT %s OFFSET 0) %s)", formula(names), strings.Join(computed, ", "), alias)
}

// Fill is Let for a format, whose verbs are %[1]s, %[2]s and so on.
func Fill(format string, arguments ...string) string {
	return Let(func(x []string) string {
		var pairs []string
		for i, name := range x {
			pairs = append(pairs, fmt.Sprintf("%%[%d]s", i+1), name)
		}
		return strings.NewReplacer(pairs...).Replace(format)
	}, arguments...)
}

const in64Bits = "BETWEEN -9223372036854775808 AND 9223372036854775807"

// IsInteger is the condition that a column holds an integer, and no float.
func IsInteger(n string) string {
	return fmt.Sprintf("(%[1]s = trunc(%[1]s) AND %[1]s %[2]s)", n, in64Bits)
}

// Integer is a whole number, or NULL if it overflows.
func Integer(n string) string { return Fill("CASE WHEN %[1]s "+in64Bits+" THEN %[1]s END", n) }

func fromFloat(f string) string {
	return Fill("CASE WHEN %[1]s = trunc(%[1]s) AND %[1]s >= -9223372036854775808 AND %[1]s < 9223372036854775808 "+
		"THEN %[1]s::bigint::numeric ELSE %[1]s::text::numeric END", f)
}

// guarded is a float, unless a numeric near it shows that computing it would underflow or overflow.
func guarded(near, float string) string {
	return fmt.Sprintf("CASE WHEN abs(%[1]s) < 4e-324 THEN 0 WHEN abs(%[1]s) <= 1.797693134862315e308 THEN %[2]s END",
		near, fromFloat(float))
}

// Rounded is the number nearest to an exact value.
func Rounded(n string) string {
	return Let(func(x []string) string { return guarded(x[0], x[0]+"::float8") }, n)
}

// Exact is the value that a number's binary digits have.
func Exact(n string) string {
	return Let(func(x []string) string {
		bits := fmt.Sprintf("('x' || encode(float8send(abs(%s)::float8), 'hex'))::bit(64)::bigint", x[0])
		scaled := Let(func(b []string) string {
			mantissa := fmt.Sprintf("((%[1]s & 4503599627370495) + (least(%[1]s >> 52, 1) << 52))", b[0])
			const power = "CASE WHEN %[1]s < 0 THEN trunc(5::numeric ^ (-%[1]s)) * ('1e' || %[1]s)::numeric " +
				"ELSE trunc(2::numeric ^ %[1]s) END"
			return mantissa + " * " + Fill(power, fmt.Sprintf("greatest(%s >> 52, 1) - 1075", b[0]))
		}, bits)
		return fmt.Sprintf("CASE WHEN %s THEN %s ELSE sign(%[2]s) * %s END", IsInteger(x[0]), x[0], scaled)
	}, n)
}

// Quotient is an exact value divided by an integer that is not zero: the integer if it is one, or the nearest float.
func Quotient(dividend, divisor string) string {
	return Let(func(x []string) string {
		whole := fmt.Sprintf("div(%s, %s)", x[0], x[1])
		return fmt.Sprintf("CASE WHEN mod(%s, %s) = 0 AND %s %s THEN %[3]s ELSE %[5]s END",
			x[0], x[1], whole, in64Bits, Rounded(fmt.Sprintf("(%s + round(0, 80)) / %s", x[0], x[1])))
	}, dividend, divisor)
}

// Apply is value.Apply.
func Apply(op value.Operator, a, b string) string {
	return Let(func(x []string) string {
		whole, float := applyIntegers(op, x[0], x[1]), applyFloats(op, x[0], x[1])
		undefined := ""
		if op != '+' && op != '-' && op != '*' {
			undefined = "WHEN " + x[1] + " = 0 THEN NULL "
		}
		return fmt.Sprintf("CASE %sWHEN %s AND %s THEN %s ELSE %s END",
			undefined, IsInteger(x[0]), IsInteger(x[1]), whole, float)
	}, a, b)
}

func applyIntegers(op value.Operator, a, b string) string {
	result := fmt.Sprintf("%s %c %s", a, op, b)
	switch op {
	case value.Mod:
		return fmt.Sprintf("mod(%s, %s)", a, b)
	case value.Ratio:
		return fmt.Sprintf("CASE WHEN div(%s, %s) %s THEN %s END", a, b, in64Bits, Quotient(a, b))
	case '/', value.Div:
		result = fmt.Sprintf("div(%s, %s)", a, b)
	}
	return fmt.Sprintf("CASE WHEN %[1]s %[2]s THEN %[1]s END", result, in64Bits)
}

func applyFloats(op value.Operator, a, b string) string {
	sign := byte(op)
	switch op {
	case value.Mod:
		return Rounded(fmt.Sprintf("mod(%s, %s)", Exact(Rounded(a)), Exact(Rounded(b))))
	case value.Div, value.Ratio:
		sign = '/'
	}
	float := fmt.Sprintf("%s::float8 %c %s::float8", a, sign, b)
	if op == value.Div {
		float = "trunc(" + float + ")"
	}
	return guarded(fmt.Sprintf("%s %c %s", a, sign, b), float)
}

// Spell is a number's text, as Credence prints it.
func Spell(n string) string {
	return Fill("CASE WHEN %[1]s = 0 OR abs(%[1]s) >= 0.000001 AND %[1]s "+in64Bits+
		" THEN trim_scale(%[1]s)::text ELSE %[1]s::float8::text END", n)
}

// FromNumeric is the value of a numeric. One that no number of Credence's is near, or that is a whole
// number past 64 bits, stays text, so that an identifier loses no digits.
func FromNumeric(n string) Value {
	isNumber := func(n string) string {
		return fmt.Sprintf("%s OR %[2]s <> trunc(%[2]s) AND abs(%[2]s) BETWEEN 1e-300 AND 1e300", IsInteger(n), n)
	}
	return Value{
		Text: Let(func(x []string) string {
			return fmt.Sprintf("CASE WHEN %s THEN trim_scale(%s)::text WHEN %s THEN %s ELSE %[2]s::text END",
				IsInteger(x[0]), x[0], isNumber(x[0]), Spell(fromFloat(x[0]+"::float8")))
		}, n),
		Type: Let(func(x []string) string { return typeBy(x[0], isNumber(x[0])) }, n),
	}
}

// FromFloat is the value of a float8. NaN and the infinities are text.
func FromFloat(f string) Value {
	isFinite := "abs(" + f + ") < 'Infinity'"
	return Value{
		Text: fmt.Sprintf("CASE WHEN %s THEN %s ELSE (%s)::text END", isFinite, Spell(fromFloat(f)), f),
		Type: typeBy(f, isFinite),
	}
}

func typeBy(x, isNumber string) string {
	return fmt.Sprintf("CASE WHEN %s IS NULL THEN %s WHEN %s THEN %s ELSE %s END",
		x, IsNull, isNumber, IsNumber, IsText)
}
