// Package belief is β: which m-atoms a level believes in each mode, and the views that show a
// relation's beliefs as rows.
package belief

import (
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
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
	crowds map[[3]value.ID]*crowd // by key, attribute and the level that looks

	asked    question // last
	askings  int      // how often in a row
	outcomes []outcome
}

// NewIndex returns the index of a relation of m-atoms, which may go on growing.
func NewIndex(cells *engine.Relation, labels *program.Labels) *Index {
	rivals := cells.Index(syntax.KeyArg, syntax.AttributeArg)
	return &Index{cells: cells, labels: labels, rivals: rivals, crowds: map[[3]value.ID]*crowd{}}
}

// Believes reports whether row is the oldest witness of an optimistic or a cautious belief at
// level. So each belief has exactly one row, however many levels state it.
func (x *Index) Believes(row int, level value.ID, cautious bool) bool {
	if outcomes := x.sweepFor(question{level, cautious, x.cells.Len()}); outcomes != nil && outcomes[row] != inCrowd {
		return outcomes[row] == believed
	}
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
		c := x.crowd(cell, level)
		return c.oldest[claimOf(cell)] == int32(row) && (!cautious || c.highest.has(cell[syntax.ClassArg]))
	}
	return !defeated
}

// walk looks among the rivals from a row down to another for one that defeats cell: by
// overriding it or, where the walk goes on to the oldest, by being an older witness.
func (x *Index) walk(from, end int, cell []value.ID, level value.ID, cautious bool) (defeated, isCrowded bool) {
	class := cell[syntax.ClassArg]
	for other, walked := from, 0; other > end; other = x.rivals.Older(other) {
		walked++
		if walked > crowded {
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
