package world

import (
	"cmp"
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Undefined warns of each predicate, relation and method that body reads and nothing defines,
// unless it is in warned, where it then goes.
func (w *World) Undefined(clause diag.Span, body []syntax.Literal, warned map[syntax.Symbol]bool) []*diag.Error {
	var warnings []*diag.Error
	syntax.EachAtom(body, func(l *syntax.Literal, a *syntax.Atom) {
		symbol := program.Stored(a.Symbol)
		noun := nouns[a.Kind]
		needsDefinition := noun != "" && !l.Implicit && symbol.Mode == "" && !program.IsBuiltIn(symbol)
		if !needsDefinition || w.Defines(symbol) || warned[symbol] || w.Hidden(a) {
			return
		}
		warned[symbol] = true
		warnings = append(warnings, diag.In(clause, a.Pos, diag.Undefined,
			"nothing defines the %s %s%s, so it is empty%s",
			noun, nameOf(symbol), w.AtClearance(), w.Suggest(symbol)))
	})
	return warnings
}

// UndefinedInRules is Undefined for the bodies of w's rules, until there are enough warnings.
func (w *World) UndefinedInRules(warned map[syntax.Symbol]bool) (warnings []*diag.Error) {
	const enough = 20 // each suggestion reads every name
	for i := 0; i < len(w.Rules) && len(warnings) < enough; i++ {
		warnings = append(warnings, w.Undefined(w.Rules[i].Clause.Span, w.Rules[i].Body, warned)...)
	}
	for i := 0; i < len(w.Facts) && len(warnings) < enough; i++ {
		if declared := w.Facts[i].Head; declared.Kind == syntax.Private {
			declared.Kind = syntax.Method
			read := []syntax.Literal{syntax.Positive(declared)}
			warnings = append(warnings, w.Undefined(w.Facts[i].Clause.Span, read, warned)...)
		}
	}
	return warnings
}

var nouns = map[syntax.AtomKind]string{syntax.Predicate: "predicate", syntax.Cell: "relation", syntax.Method: "method"}

func nameOf(symbol syntax.Symbol) string {
	if symbol.Kind == syntax.Cell {
		return symbol.Name
	}
	return symbol.Denotation()
}

// AtClearance returns " at clearance L", or "" where there are no levels.
func (w *World) AtClearance() string {
	if w.Reader == value.NullID {
		return ""
	}
	return " at clearance " + w.Clearance.Compact()
}

// Suggest proposes the defined name of symbol's kind that is nearest to it.
func (w *World) Suggest(symbol syntax.Symbol) string {
	var names []string
	known := append(w.Defined(), program.Level, program.Order, program.Dominates, program.Clearance)
	for _, p := range value.Predicates() {
		known = append(known, syntax.Symbol{Name: p.Name, Arity: p.Arity})
	}
	for _, other := range known {
		switch {
		case other.Mode != "" || other.IsConstraint() || nouns[other.Kind] == "":
		case other.Name == symbol.Name && other.Kind == symbol.Kind:
			return "; did you mean " + nameOf(other) + "?"
		case other.Name == symbol.Name:
			return "; there is a " + nouns[other.Kind] + " of that name"
		case other.Kind == symbol.Kind && diag.Suggest(symbol.Name, []string{other.Name}) != "":
			names = append(names, nameOf(other))
		}
	}
	return diag.Suggest(nameOf(symbol), names)
}

// Faults warns of the arithmetic that has had no value so far.
var faultMessages = [value.FaultCount]string{
	value.DivisionByZero: "division by zero: the instances in which it happens do not fire",
	value.Overflow:       "overflow: the instances in which it happens do not fire",
	value.BadPattern:     "a pattern here is no regular expression, so nothing matches it",
	value.NumberAsText: "a value here is spelled like a number but is text, so it is not treated as one; " +
		"give its column the type number under types, or convert it with number(..)",
	value.Remainder: "/ drops a remainder here, since both sides are integers; " +
		"write A div B if that is meant, or ratio(A, B) for the exact quotient",
}

// Faults warns of the expressions that have had no value so far, or a doubtful one.
func (s *Store) Faults() (warnings []*diag.Error) {
	faults := slices.SortedFunc(maps.Keys(s.Env.Faults), func(a, b engine.Fault) int {
		return cmp.Or(diag.ComparePlaces(a.Pos.Place(), b.Pos.Place()), cmp.Compare(a.Kind, b.Kind))
	})
	truncating := map[diag.Span]bool{}
	for _, fault := range faults {
		if fault.Kind == value.Remainder {
			if truncating[fault.Clause] {
				continue
			}
			truncating[fault.Clause] = true
		}
		warnings = append(warnings, diag.In(fault.Clause, fault.Pos, diag.Arithmetic, "%s", faultMessages[fault.Kind]))
	}
	return warnings
}
