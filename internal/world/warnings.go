package world

import (
	"cmp"
	"slices"

	"credence/internal/base/diag"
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
	for _, other := range append(w.Defined(), program.Level, program.Order, program.Dominates, program.Clearance) {
		switch {
		case other.Mode != "" || nouns[other.Kind] == "":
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
func (s *Store) Faults() (warnings []*diag.Error) {
	for fault := range s.Env.Faults {
		what := "overflow"
		if fault.Kind == value.DivisionByZero {
			what = "division by zero"
		}
		warnings = append(warnings, diag.In(fault.Clause, fault.Pos, diag.Arithmetic,
			"%s: the instances in which it happens do not fire", what))
	}
	slices.SortFunc(warnings, func(a, b *diag.Error) int {
		return cmp.Or(diag.ComparePlaces(a.Place, b.Place), cmp.Compare(a.Message, b.Message))
	})
	return warnings
}
