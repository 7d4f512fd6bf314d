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

// The built-in modes.
const (
	Firm       = "fir"
	Optimistic = "opt"
	Cautious   = "cau"
)

// BuiltInModes lists the modes that every scenario has, in the order in which they are shown.
func BuiltInModes() []string { return []string{Firm, Optimistic, Cautious} }

// IsBuiltIn reports whether s is a predicate that the order of levels or the reader defines.
func IsBuiltIn(s syntax.Symbol) bool {
	return s == Level || s == Order || s == Dominates || s == Clearance
}

// IsOwnMode reports whether mode is one that clauses define.
func IsOwnMode(mode string) bool {
	return mode != "" && mode != Firm && !ReadsDown(mode)
}

// ReadsDown reports whether a b-atom in mode reads the levels below its own.
func ReadsDown(mode string) bool { return mode == Optimistic || mode == Cautious }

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
