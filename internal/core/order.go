package core

import (
	"cmp"
	"slices"

	"credence/internal/syntax"
	"credence/internal/value"
)

// Fact is a ground atom as the engine holds it.
type Fact struct {
	Symbol syntax.Symbol
	Tuple  []value.ID
}

// Text prints f.
func (s *Store) Text(f Fact) string { return s.Atom(f.Symbol, f.Tuple).String() }

// Level returns f's level, or null if f is public.
func (f Fact) Level() value.ID {
	if f.Symbol.Kind == syntax.Cell {
		return f.Tuple[syntax.LevelArg]
	}
	return value.NullID
}

// Compare orders facts for display: public ones first, then level by level, by name and by value.
func (s *Store) Compare(a, b Fact) int {
	var order int
	if a.Symbol != b.Symbol {
		order = a.Symbol.Compare(b.Symbol)
	}
	if a.Symbol.Kind == syntax.Cell || b.Symbol.Kind == syntax.Cell {
		order = cmp.Or(s.Labels.Compare(a.Level(), b.Level()), order)
	}
	for i := 0; order == 0 && i < len(a.Tuple); i++ {
		order = s.Env.Symbols.Compare(a.Tuple[i], b.Tuple[i])
	}
	return order
}

// Sort returns the distinct facts in the order of Compare. It reuses the slice.
func (s *Store) Sort(facts []Fact) []Fact {
	slices.SortFunc(facts, s.Compare)
	return slices.CompactFunc(facts, func(a, b Fact) bool { return slices.Equal(a.Tuple, b.Tuple) && a.Symbol == b.Symbol })
}
