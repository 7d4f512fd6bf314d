package belief

import (
	"cmp"
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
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
	values, s := v.cells.Values, v.rows[i]
	row := Row{Key: v.Key(i), Level: v.Clearance, Cells: make([]Cell, s.end-s.start)}
	for j := range row.Cells {
		ranks := v.cells.Row(int(s.start) + j)
		marks, _ := values[ranks[marksColumn]].Int()
		row.Cells[j] = Cell{
			Attribute: values[ranks[attributeColumn]], Class: v.labels[ranks[classColumn]], Value: values[ranks[valueColumn]],
			From: v.labels[ranks[fromColumn]], Overrides: marks&overridesMark != 0, Overridden: marks&overriddenMark != 0,
		}
		if j > 0 && row.Cells[j-1].Attribute == row.Cells[j].Attribute {
			row.Cells[j-1].Tied, row.Cells[j].Tied = true, true
		}
	}
	if HasMolecules(v.Mode) {
		row.Level = row.Cells[0].From
	}
	return row
}

// HasMolecules reports whether a view in mode has a row for each molecule, not for each key.
func HasMolecules(mode string) bool { return mode == Firm || mode == Optimistic }

// Collector gathers the cells of a view. The engine uses it; programs get views from a tmodel.Model.
type Collector struct {
	view      View
	index     *Index
	symbols   *value.Symbols
	clearance value.ID
	cells     *engine.Relation
	molecules int64
}

// Collect starts the view of x's relation.
func (x *Index) Collect(symbols *value.Symbols, relation, mode string, clearance levels.Label) *Collector {
	view := View{Relation: relation, Mode: mode, Clearance: clearance}
	return &Collector{view: view, index: x, symbols: symbols, clearance: x.labels.ID(clearance), cells: engine.NewRelation(columnCount)}
}

// Add adds the cells of one molecule, one after another, as an m-atom's arguments.
func (c *Collector) Add(cells []value.ID) {
	if c.view.Mode == Firm && cells[syntax.LevelArg] != c.clearance {
		return
	}
	molecules := HasMolecules(c.view.Mode)
	if molecules {
		c.molecules++
	}
	for cell := range slices.Chunk(cells, syntax.CellArity) {
		s, marks := c.index.standing(cell, c.clearance), int64(0)
		if molecules || s.from == value.NullID {
			s.from = cell[syntax.LevelArg]
		}
		if s.overrides {
			marks |= overridesMark
		}
		if s.overridden {
			marks |= overriddenMark
		}
		c.cells.Append([]value.ID{
			cell[syntax.KeyArg], c.symbols.Intern(value.Int(c.molecules)), cell[syntax.AttributeArg], cell[syntax.ClassArg],
			cell[syntax.ValueArg], s.from, c.symbols.Intern(value.Int(marks)),
		})
	}
}

// View sorts what was added. The key attribute may be empty.
func (c *Collector) View(keyAttribute string) *View {
	v := &c.view
	v.cells, v.labels = c.symbols.Sort(c.cells.Len(), columnCount, c.cells.Row), map[uint32]levels.Label{}
	v.cells.Compact()
	isAttribute, isLabel := make([]bool, len(v.cells.Values)), make([]bool, len(v.cells.Values))
	for i := range v.cells.Rows {
		ranks := v.cells.Row(i)
		isAttribute[ranks[attributeColumn]], isLabel[ranks[classColumn]], isLabel[ranks[fromColumn]] = true, true, true
		if i == 0 || !slices.Equal(ranks[:attributeColumn], v.cells.Row(i - 1)[:attributeColumn]) {
			v.rows = append(v.rows, span{start: int32(i)})
		}
		v.rows[len(v.rows)-1].end = int32(i + 1)
	}
	for rank, name := range v.cells.Values {
		switch {
		case isAttribute[rank] && keyAttribute != "" && name == value.Text(keyAttribute):
			v.Attributes, v.KeyIsAttribute = slices.Insert(v.Attributes, 0, name), v.repeatsKey(uint32(rank))
		case isAttribute[rank]:
			v.Attributes = append(v.Attributes, name)
		}
		if isLabel[rank] {
			v.labels[uint32(rank)] = labelOf(c.index.labels, c.symbols.Intern(name))
		}
	}
	if HasMolecules(v.Mode) {
		slices.SortFunc(v.rows, v.compareMolecules)
		v.rows = slices.CompactFunc(v.rows, func(a, b span) bool { return v.compareMolecules(a, b) == 0 })
	}
	return v
}

func (v *View) repeatsKey(attribute uint32) bool {
	return !slices.ContainsFunc(v.rows, func(s span) bool {
		found := false
		for i := s.start; i < s.end; i++ {
			if ranks := v.cells.Row(int(i)); ranks[attributeColumn] == attribute {
				if found = true; ranks[valueColumn] != ranks[keyColumn] {
					return true
				}
			}
		}
		return !found
	})
}

func labelOf(labels *program.Labels, id value.ID) levels.Label {
	label, _ := labels.Of(id)
	return label
}

// compareMolecules orders by key, level and cells, so that the order of clauses does not show.
func (v *View) compareMolecules(a, b span) int {
	x, y := v.cells.Row(int(a.start)), v.cells.Row(int(b.start))
	if x[keyColumn] != y[keyColumn] {
		return cmp.Compare(x[keyColumn], y[keyColumn])
	}
	order := v.labels[x[fromColumn]].Compare(v.labels[y[fromColumn]])
	for i := int32(0); order == 0 && i < min(a.end-a.start, b.end-b.start); i++ {
		order = slices.Compare(v.cells.Row(int(a.start + i))[attributeColumn:], v.cells.Row(int(b.start + i))[attributeColumn:])
	}
	return cmp.Or(order, cmp.Compare(a.end-a.start, b.end-b.start))
}
