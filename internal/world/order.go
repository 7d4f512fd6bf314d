package world

import (
	"cmp"
	"iter"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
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
	return slices.CompactFunc(facts, Fact.Equal)
}

// Equal reports whether two facts are the same atom.
func (f Fact) Equal(other Fact) bool {
	return slices.Equal(f.Tuple, other.Tuple) && f.Symbol == other.Symbol
}

// Rows is some atoms of one symbol.
type Rows struct {
	Symbol syntax.Symbol
	Len    int
	Row    func(int) []value.ID
	Order  []int32 // the rows to show, in order of value, if that is known
}

// stretch is rows of one symbol, in order, that share a level.
type stretch struct {
	list  int
	first Fact
	rows  []int32
}

// InOrder sorts the atoms of several symbols as Compare does, holding only a number for each. It
// yields the index of a list with that of a row; equal atoms follow one another.
func (s *Store) InOrder(lists []Rows) iter.Seq2[int, int] {
	var stretches []stretch
	for number, list := range lists {
		order := list.Order
		if order == nil {
			order = s.Env.Symbols.Order(list.Len, list.Symbol.Width(), list.Row)
		}
		for _, rows := range byLevel(list, order) {
			stretches = append(stretches, stretch{number, Fact{list.Symbol, list.Row(int(rows[0]))}, rows})
		}
	}
	slices.SortFunc(stretches, func(a, b stretch) int { return s.Compare(a.first, b.first) })
	return func(yield func(list, row int) bool) {
		for _, stretch := range stretches {
			for _, row := range stretch.rows {
				if !yield(stretch.list, int(row)) {
					return
				}
			}
		}
	}
}

// byLevel parts rows by their levels, and keeps their order.
func byLevel(list Rows, rows []int32) [][]int32 {
	if len(rows) == 0 {
		return nil
	}
	if list.Symbol.Kind != syntax.Cell {
		return [][]int32{rows}
	}
	numbers := map[value.ID]int32{}
	numberOf := make([]int32, list.Len)
	var sizes []int
	last, number := value.Uninterned, int32(0)
	for row := range numberOf {
		if level := list.Row(row)[syntax.LevelArg]; level != last {
			var known bool
			if number, known = numbers[level]; !known {
				number = int32(len(sizes))
				numbers[level] = number
				sizes = append(sizes, 0)
			}
			last = level
		}
		numberOf[row] = number
		sizes[number]++
	}
	parts := make([][]int32, len(sizes))
	for number, size := range sizes {
		parts[number] = make([]int32, 0, size)
	}
	for _, row := range rows {
		parts[numberOf[row]] = append(parts[numberOf[row]], row)
	}
	return parts
}

// IsShown reports whether a model lists the atoms of symbol. The others follow from the rest.
func IsShown(symbol syntax.Symbol) bool {
	return symbol.Kind != syntax.Stated && symbol.Kind != syntax.Local && symbol.Kind != syntax.Sealed
}
