package belief

import (
	"credence/internal/engine/value"
	"credence/levels"
)

// Value is null, a number or text.
type Value = value.Value

// View is a relation's beliefs at a clearance as rows, in order of key. It is immutable, and goroutines may
// share it. The cells of a row are decided when the row is asked for.
type View struct {
	Relation  string
	Mode      string
	Clearance levels.Label
	// Attributes lists the columns: the key attribute, if it is known, and then the others in order.
	Attributes []Value
	// KeyIsAttribute says that in every row the first of Attributes holds the key, and nothing else.
	KeyIsAttribute bool

	source *source
	rows   []rowHead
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

// rowHead is what is known of a row before its cells are decided.
type rowHead struct {
	key, place int32 // the number of its key, and its own among the rows of that key
	level      value.ID
}

// Len returns the number of rows.
func (v *View) Len() int { return len(v.rows) }

// Key returns the key of row i.
func (v *View) Key(i int) Value { return v.source.symbols.Value(v.source.keys[v.rows[i].key].id) }

// Level returns the level of row i. Like Key, it is much quicker than Row.
func (v *View) Level(i int) levels.Label {
	v.source.mutex.Lock()
	defer v.source.mutex.Unlock()
	return labelOf(v.source.labels, v.rows[i].level)
}

// Row returns row i.
func (v *View) Row(i int) Row {
	s, head := v.source, v.rows[i]
	s.mutex.Lock()
	defer s.mutex.Unlock()
	verdicts := s.rowsOf(head.key)[head.place]
	row := Row{Key: v.Key(i), Level: labelOf(s.labels, head.level), Cells: make([]Cell, len(verdicts))}
	for j, c := range verdicts {
		row.Cells[j] = Cell{
			Attribute:  s.symbols.Value(c.attribute),
			Class:      labelOf(s.labels, c.class),
			Value:      s.symbols.Value(c.value),
			From:       labelOf(s.labels, c.from),
			Overrides:  c.overrides,
			Overridden: c.overridden,
		}
	}
	markTies(row.Cells)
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
