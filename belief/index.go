// Package belief is β: which m-atoms a level believes in each mode, and the views that show a
// relation's beliefs as rows.
package belief

import (
	"iter"
	"slices"

	"credence/internal/engine"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
)

// The built-in modes.
const (
	Firm       = program.Firm       // what is stated at the level itself
	Optimistic = program.Optimistic // all that the level can see
	Cautious   = program.Cautious   // as Optimistic, less what a higher class overrides
)

// crowded is the number of m-atoms of one key and attribute past which a summary beats a walk.
const crowded = 8

// Index decides beliefs by a lookup of key and attribute and a test of dominance, on the one
// copy of a relation's m-atoms. The engine uses it; programs get beliefs from a tmodel.Model.
type Index struct {
	cells  *engine.Relation
	labels *program.Labels
	rivals *engine.Index
	crowds map[[2]value.ID]*crowd
}

// crowd sums up the many m-atoms of one key and attribute.
type crowd struct {
	newest int
	rows   []int // one for each pair of class and level
	seen   map[[2]value.ID]bool
}

// NewIndex returns the index of a relation of m-atoms, which may go on growing.
func NewIndex(cells *engine.Relation, labels *program.Labels) *Index {
	return &Index{cells, labels, cells.Index(syntax.KeyArg, syntax.AttributeArg), map[[2]value.ID]*crowd{}}
}

// Believes reports whether row is the oldest witness of an optimistic or a cautious belief at
// level. So each belief has exactly one row, however many levels state it.
func (x *Index) Believes(row int, level value.ID, cautious bool) bool {
	cell := x.cells.Row(row)
	if !x.labels.Dominates(level, cell[syntax.LevelArg]) {
		return false
	}
	// The older rivals need no lookup, and most rows that fail do so on one of them.
	defeated, isCrowded := x.walk(x.rivals.Older(row), -1, cell, level, cautious)
	if cautious && !defeated && !isCrowded {
		defeated, isCrowded = x.walk(x.rivals.Newest(cell[:syntax.ClassArg]), row, cell, level, true)
	}
	if isCrowded {
		return x.believesInCrowd(row, level, cautious)
	}
	return !defeated
}

// walk looks among the rivals from a row down to another for one that defeats cell: by
// overriding it or, where the walk goes on to the oldest, by being an older witness.
func (x *Index) walk(from, end int, cell []value.ID, level value.ID, cautious bool) (defeated, isCrowded bool) {
	class := cell[syntax.ClassArg]
	for other, walked := from, 0; other > end; other = x.rivals.Older(other) {
		if walked++; walked > crowded {
			return false, true
		}
		rival := x.cells.Row(other)
		defeats := end < 0 && rival[syntax.ValueArg] == cell[syntax.ValueArg]
		if rival[syntax.ClassArg] != class {
			defeats = cautious && x.labels.Dominates(rival[syntax.ClassArg], class)
		}
		if defeats && x.labels.Dominates(level, rival[syntax.LevelArg]) {
			return true, false
		}
	}
	return false, false
}

func (x *Index) believesInCrowd(row int, level value.ID, cautious bool) bool {
	cell := x.cells.Row(row)
	for other := range x.classes(cell, level) {
		if cautious && x.labels.Above(x.cells.Row(other)[syntax.ClassArg], cell[syntax.ClassArg]) {
			return false
		}
	}
	copies := x.copies()
	for other := copies.Older(row); other >= 0; other = copies.Older(other) {
		if x.witnesses(other, cell, level) {
			return false
		}
	}
	return true
}

func (x *Index) copies() *engine.Index {
	return x.cells.Index(syntax.KeyArg, syntax.AttributeArg, syntax.ValueArg)
}

func (x *Index) witnesses(row int, cell []value.ID, level value.ID) bool {
	other := x.cells.Row(row)
	return slices.Equal(other[:syntax.LevelArg], cell[:syntax.LevelArg]) && x.labels.Dominates(level, other[syntax.LevelArg])
}

// Rivals yields the rows that level sees with cell's key and attribute, newest first.
func (x *Index) Rivals(cell []value.ID, level value.ID) iter.Seq[int] {
	return func(yield func(int) bool) {
		for row := x.rivals.Newest(cell[:syntax.ClassArg]); row >= 0; row = x.rivals.Older(row) {
			if x.labels.Dominates(level, x.cells.Row(row)[syntax.LevelArg]) && !yield(row) {
				return
			}
		}
	}
}

// classes yields at least one of the Rivals for each class among them.
func (x *Index) classes(cell []value.ID, level value.ID) iter.Seq[int] {
	return func(yield func(int) bool) {
		key := [2]value.ID(cell)
		c := x.crowds[key]
		if c == nil {
			c = &crowd{newest: -1, seen: map[[2]value.ID]bool{}}
			x.crowds[key] = c
		}
		newest := x.rivals.Newest(key[:])
		for row := newest; row > c.newest; row = x.rivals.Older(row) {
			rival := x.cells.Row(row)
			if pair := [2]value.ID{rival[syntax.ClassArg], rival[syntax.LevelArg]}; !c.seen[pair] {
				c.seen[pair], c.rows = true, append(c.rows, row)
			}
		}
		c.newest = newest
		for _, row := range c.rows {
			if x.labels.Dominates(level, x.cells.Row(row)[syntax.LevelArg]) && !yield(row) {
				return
			}
		}
	}
}

// standing says how a cell stands among its rivals.
type standing struct {
	from                  value.ID // the highest level that states it, or null
	overrides, overridden bool
}

func (x *Index) standing(cell []value.ID, level value.ID) (s standing) {
	weigh := func(row int) {
		class := x.cells.Row(row)[syntax.ClassArg]
		s.overrides = s.overrides || x.labels.Above(cell[syntax.ClassArg], class)
		s.overridden = s.overridden || x.labels.Above(class, cell[syntax.ClassArg])
	}
	credit := func(row int) {
		if from := x.cells.Row(row)[syntax.LevelArg]; x.witnesses(row, cell, level) && x.labels.Compare(from, s.from) > 0 {
			s.from = from
		}
	}
	walked := 0
	for row := x.rivals.Newest(cell[:syntax.ClassArg]); row >= 0 && walked <= crowded; row = x.rivals.Older(row) {
		if walked++; x.labels.Dominates(level, x.cells.Row(row)[syntax.LevelArg]) {
			weigh(row)
			credit(row)
		}
	}
	if walked > crowded {
		for row := range x.classes(cell, level) {
			weigh(row)
		}
		copies := x.copies()
		key := []value.ID{cell[syntax.KeyArg], cell[syntax.AttributeArg], cell[syntax.ValueArg]}
		for row := copies.Newest(key); row >= 0; row = copies.Older(row) {
			credit(row)
		}
	}
	return s
}
