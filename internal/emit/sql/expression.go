package sql

import (
	"fmt"
	"maps"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/lang/syntax"
)

// value returns that of an expression, and requires that it has one.
func (q *query) value(e *syntax.Expr) pgtext.Value {
	switch {
	case e.Op == 0:
		return q.term(e.Term)
	case e.Op == value.Call && textFunctions[e.Function.Name] != nil:
		return q.computed(textFunctions[e.Function.Name](q.arguments(e)), pgtext.IsText)
	}
	return q.computed(pgtext.Spell(q.number(e)), pgtext.IsNumber)
}

func (q *query) arguments(call *syntax.Expr) (values []pgtext.Value) {
	for _, argument := range call.Args {
		values = append(values, q.value(argument))
	}
	return values
}

// computed gives a text a column of its own, so that it is computed once however often it is used.
func (q *query) computed(text, kind string) pgtext.Value {
	column := q.join("LATERAL (SELECT "+text+" AS text OFFSET 0)", "e") + ".text"
	q.require(column + " IS NOT NULL")
	return pgtext.Value{Text: column, Type: kind}
}

// number returns an expression as a numeric, which is NULL if it has no value or is no number.
func (q *query) number(e *syntax.Expr) string {
	switch {
	case e == nil:
		return "0::numeric"
	case e.Op == 0 || e.Op == value.Call && textFunctions[e.Function.Name] != nil:
		return q.value(e).Number()
	case e.Op != value.Call:
		return pgtext.Apply(e.Op, q.number(e.Left), q.number(e.Right))
	case e.Function.Name == "length":
		return "length(" + q.value(e.Args[0]).OnlyText() + ")::numeric"
	}
	var numbers []string
	for _, argument := range e.Args {
		numbers = append(numbers, q.number(argument))
	}
	return pgtext.Let(numberFunctions[e.Function.Name], numbers...)
}

func hasFunction(name string) bool {
	return name == "length" || numberFunctions[name] != nil || textFunctions[name] != nil
}

var numberFunctions = map[string]func(x []string) string{
	"abs": func(x []string) string {
		return fmt.Sprintf("CASE WHEN %[1]s < 0 THEN %[2]s ELSE %[1]s END", x[0], pgtext.Apply('-', "0::numeric", x[0]))
	},
	"min":   extreme("least"),
	"max":   extreme("greatest"),
	"floor": func(x []string) string { return "floor(" + x[0] + ")" },
	"ceil":  func(x []string) string { return "ceil(" + x[0] + ")" },
	"round": func(x []string) string { return "round(" + x[0] + ")" },
	"ratio": func(x []string) string { return pgtext.Apply(value.Ratio, x[0], x[1]) },
}

func extreme(function string) func([]string) string {
	return func(x []string) string {
		list := strings.Join(x, ", ")
		return fmt.Sprintf("CASE WHEN num_nulls(%[1]s) = 0 THEN %[2]s(%[1]s) END", list, function)
	}
}

var textFunctions = map[string]func(args []pgtext.Value) string{
	"concat": concat,
	"text":   concat,
	"substr": func(args []pgtext.Value) string {
		return pgtext.Let(func(x []string) string {
			return fmt.Sprintf("CASE WHEN %s AND %s AND least(%[4]s, %[5]s) >= 0 "+
				"THEN normalize(substr(%[3]s, least(%[4]s, 1e9)::int + 1, least(%[5]s, 1e9)::int)) END",
				pgtext.IsInteger(x[1]), pgtext.IsInteger(x[2]), x[0], x[1], x[2])
		}, args[0].OnlyText(), args[1].Number(), args[2].Number())
	},
	"trim": func(args []pgtext.Value) string {
		return "btrim(" + args[0].OnlyText() + ", " + pgtext.Text(whiteSpace) + ")"
	},
}

const whiteSpace = " \t\n\v\f\r\u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a" +
	"\u2028\u2029\u202f\u205f\u3000"

func concat(args []pgtext.Value) string {
	text := "''"
	for _, v := range args {
		text += " || " + v.Text
	}
	return "normalize(" + text + ")"
}

// tests gives the condition for each built-in predicate, once all its arguments are known.
var tests = map[string]func(args []pgtext.Value) string{
	"contains":    onTexts("strpos(%s, %s) > 0"),
	"starts_with": onTexts("starts_with(%s, %s)"),
	"ends_with":   onTexts("starts_with(reverse(%s), reverse(%s))"),
	"between": func(args []pgtext.Value) string {
		return pgtext.Let(func(x []string) string {
			return fmt.Sprintf("%s AND %s BETWEEN %s AND %s", pgtext.IsInteger(x[2]), x[2], x[0], x[1])
		}, args[0].Number(), args[1].Number(), args[2].Number())
	},
	"split": func(args []pgtext.Value) string { return args[2].OnlyText() + " = ANY(" + parts(args) + ")" },
}

func onTexts(format string) func([]pgtext.Value) string {
	return func(args []pgtext.Value) string { return fmt.Sprintf(format, args[0].OnlyText(), args[1].OnlyText()) }
}

// parts is the array of a split. Go parts an empty text into one, and parts at an empty separator into characters.
func parts(args []pgtext.Value) string {
	return pgtext.Fill("CASE WHEN %[2]s = '' THEN string_to_array(%[1]s, NULL) WHEN %[2]s IS NULL THEN NULL "+
		"WHEN %[1]s = '' THEN ARRAY[''] ELSE string_to_array(%[1]s, %[2]s) END",
		args[0].OnlyText(), args[1].OnlyText()) + "::text[]"
}

func (q *query) builtIn(b *syntax.BuiltIn) {
	last := b.Args[len(b.Args)-1]
	switch {
	case q.has(last) && b.Negated:
		q.require("(" + tests[b.Predicate.Name](q.terms(b.Args)) + ") IS NOT TRUE")
	case q.has(last):
		q.require(tests[b.Predicate.Name](q.terms(b.Args)))
	case b.Negated:
		inner := &query{setting: q.setting, values: maps.Clone(q.values)}
		inner.generate(b)
		q.require("NOT EXISTS (" + inner.text("") + ")")
	default:
		q.generate(b)
	}
}

func (q *query) generate(b *syntax.BuiltIn) {
	inputs := q.terms(b.Args[:2])
	each, kind := "normalize(unnest("+parts(inputs)+"))", pgtext.IsText
	if b.Predicate.Name == "between" {
		low, high := pgtext.Integer("ceil("+inputs[0].Number()+")"), pgtext.Integer("floor("+inputs[1].Number()+")")
		each, kind = fmt.Sprintf("generate_series(%s::bigint, %s::bigint)::text", low, high), pgtext.IsNumber
	}
	column := q.join("LATERAL (SELECT "+each+" AS text)", "g") + ".text"
	q.match(b.Args[2], pgtext.Value{Text: column, Type: kind})
}
