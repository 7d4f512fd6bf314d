package program

import "credence/internal/lang/syntax"

// The built-in predicates.
var (
	Level     = syntax.Symbol{Name: "level", Arity: 1}
	Order     = syntax.Symbol{Name: "order", Arity: 2}
	Dominates = syntax.Symbol{Name: "dominates", Arity: 2}
	Clearance = syntax.Symbol{Name: "clearance", Arity: 1}
)

// Range holds what an unbound level ranges over: the declared levels and the clearance.
var Range = syntax.Symbol{Kind: syntax.Helper, Name: "range", Arity: 1}

// Asked holds the labels at which modes of one's own are evaluated.
var Asked = syntax.Symbol{Kind: syntax.Helper, Name: "asked", Arity: 1}

// The symbols of the hierarchy.
var (
	Object = syntax.Symbol{Kind: syntax.Object}
	IsA    = syntax.Symbol{Kind: syntax.IsA}
)

// IsBuiltIn reports whether s is a predicate that the order of levels or the reader defines.
func IsBuiltIn(s syntax.Symbol) bool {
	return s == Level || s == Order || s == Dominates || s == Clearance
}

// Stored returns the symbol of the relation that atoms of s read.
func Stored(s syntax.Symbol) syntax.Symbol {
	if !IsOwnMode(s.Mode) {
		s.Mode = ""
	}
	return s
}

// Relation returns the symbol of the m-atoms of a relation.
func Relation(name string) syntax.Symbol { return syntax.Symbol{Kind: syntax.Cell, Name: name} }

// Tested returns the terms of a that it cannot bind: a b-atom's level, and the arguments of dominates.
func Tested(a *syntax.Atom) []syntax.Term {
	switch {
	case a.Symbol == Dominates:
		return a.Args
	case a.Mode != "":
		return a.Args[syntax.LevelArg:]
	}
	return nil
}
