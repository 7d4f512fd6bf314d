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
	return &Collector{
		view:      view,
		index:     x,
		symbols:   symbols,
		clearance: x.labels.ID(clearance),
		cells:     engine.NewRelation(columnCount),
	}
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
		s := c.index.standing(cell, c.clearance)
		marks := int64(0)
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
			cell[syntax.KeyArg],
			c.symbols.Intern(value.Int(c.molecules)),
			cell[syntax.AttributeArg],
			cell[syntax.ClassArg],
			cell[syntax.ValueArg],
			s.from,
			c.symbols.Intern(value.Int(marks)),
		})
	}
}

// View sorts what was added. The key attribute may be empty.
func (c *Collector) View(keyAttribute string) *View {
	v := &c.view
	v.cells = c.symbols.Sort(c.cells.Len(), columnCount, c.cells.Row)
	v.labels = map[uint32]levels.Label{}
	v.cells.Compact()
	isAttribute, isLabel := make([]bool, len(v.cells.Values)), make([]bool, len(v.cells.Values))
	for i := range v.cells.Rows {
		ranks := v.cells.Row(i)
		isAttribute[ranks[attributeColumn]] = true
		isLabel[ranks[classColumn]] = true
		isLabel[ranks[fromColumn]] = true
		if i == 0 || !slices.Equal(ranks[:attributeColumn], v.cells.Row(i - 1)[:attributeColumn]) {
			v.rows = append(v.rows, span{start: int32(i)})
		}
		v.rows[len(v.rows)-1].end = int32(i + 1)
	}
	for rank, name := range v.cells.Values {
		switch {
		case isAttribute[rank] && keyAttribute != "" && name == value.Text(keyAttribute):
			v.Attributes = slices.Insert(v.Attributes, 0, name)
			v.KeyIsAttribute = v.repeatsKey(uint32(rank))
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
				found = true
				if ranks[valueColumn] != ranks[keyColumn] {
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
		x, y = v.cells.Row(int(a.start+i)), v.cells.Row(int(b.start+i))
		order = slices.Compare(x[attributeColumn:], y[attributeColumn:])
	}
	return cmp.Or(order, cmp.Compare(a.end-a.start, b.end-b.start))
}
