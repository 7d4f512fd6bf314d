package belief

import (
	"credence/internal/engine/value"
	"credence/levels"
)

// Value is null, a number or text.
type Value = value.Value

// View is a relation's beliefs at a clearance as rows, in order of key. It is immutable.
type View struct {
	Relation  string
	Mode      string
	Clearance levels.Label
	// Attributes lists the columns: the key attribute, if it is known, and then the others in order.
	Attributes []Value
	// KeyIsAttribute says that in every row the first of Attributes holds the key, and nothing else.
	KeyIsAttribute bool

	cells  *value.Sorted
	rows   []span
	labels map[uint32]levels.Label
}

// Row is a molecule with its level or, in the modes that have one row for a key, that key's
// beliefs with the clearance.
type Row struct {
	Key   Value
	Level levels.Label
	Cells []Cell // in order of attribute, class and value
}

// Cell is one believed value.
type Cell struct {
	Attribute Value
	Class     levels.Label
	Value     Value
	// From is the highest level that states the cell; for a mode of one's own, the clearance if none does.
	From levels.Label
	// Overrides and Overridden say that the clearance sees a lower or a higher class for the
	// same key and attribute. Tied says that the row has another value for the attribute.
	Overrides, Overridden, Tied bool
}

// span is the cells of one row.
type span struct{ start, end int32 }

// The columns of a view's cells, in the order in which they sort.
const (
	keyColumn = iota
	moleculeColumn
	attributeColumn
	classColumn
	valueColumn
	fromColumn
	marksColumn
	columnCount
)

const (
	overridesMark = 1 << iota
	overriddenMark
)

// Len returns the number of rows.
func (v *View) Len() int { return len(v.rows) }

// Key returns the key of row i.
func (v *View) Key(i int) Value { return v.cells.Values[v.cells.Row(int(v.rows[i].start))[keyColumn]] }

// Row returns row i.
func (v *View) Row(i int) Row {
	values := v.cells.Values
	s := v.rows[i]
	row := Row{Key: v.Key(i), Level: v.Clearance, Cells: make([]Cell, s.end-s.start)}
	for j := range row.Cells {
		ranks := v.cells.Row(int(s.start) + j)
		marks, _ := values[ranks[marksColumn]].Int()
		row.Cells[j] = Cell{
			Attribute:  values[ranks[attributeColumn]],
			Class:      v.labels[ranks[classColumn]],
			Value:      values[ranks[valueColumn]],
			From:       v.labels[ranks[fromColumn]],
			Overrides:  marks&overridesMark != 0,
			Overridden: marks&overriddenMark != 0,
		}
	}
	markTies(row.Cells)
	if HasMolecules(v.Mode) {
		row.Level = row.Cells[0].From
	}
	return row
}

// markTies marks the cells of each attribute whose values differ. One value under two classes is no tie.
func markTies(cells []Cell) {
	for start, end := 0, 0; start < len(cells); start = end {
		tied := false
		for ; end < len(cells) && cells[end].Attribute == cells[start].Attribute; end++ {
			tied = tied || cells[end].Value != cells[start].Value
		}
		for i := start; i < end; i++ {
			cells[i].Tied = tied
		}
	}
}

// HasMolecules reports whether a view in mode has a row for each molecule, not for each key.
func HasMolecules(mode string) bool { return mode == Firm || mode == Optimistic }
