package table

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// statedCell is the m-atoms that one record states for one attribute.
type statedCell struct {
	column int
	record int32
	atoms  []value.ID
}

// SortCells is for a wide table with visibility: cell, whose rows were added in the order of their contents.
// It orders the cells of rows with one key by their own contents, so that no hidden cell decides their order.
func (b *Builder) SortCells() {
	t := b.Table()
	keyOf := func(row int) value.ID { return t.Rows.Row(row)[syntax.KeyArg] }
	repeatsKey := func(end int32) bool { return int(end) < t.Len() && keyOf(int(end)) == keyOf(int(end)-1) }
	if !slices.ContainsFunc(t.RecordEnds, repeatsKey) {
		return
	}
	sorted := program.NewLoose(t.Symbol.Name, t.Source)
	sorted.KeyAttribute, sorted.Header = t.KeyAttribute, t.Header
	var cells []statedCell
	row := 0
	for record, end := range t.RecordEnds {
		for column, previous := -1, value.NullID; row < int(end); row++ {
			atom := t.Rows.Row(row)
			if atom[syntax.AttributeArg] != previous {
				column, previous = column+1, atom[syntax.AttributeArg]
				cells = append(cells, statedCell{column: column, record: int32(record)})
			}
			last := &cells[len(cells)-1]
			last.atoms = append(last.atoms, atom...)
		}
		if repeatsKey(end) {
			continue
		}
		slices.SortStableFunc(cells, b.compareCells)
		for _, cell := range cells {
			for atom := range slices.Chunk(cell.atoms, syntax.CellArity) {
				sorted.AddMolecule(atom, row)
				sorted.Records = append(sorted.Records, cell.record)
			}
		}
		cells = cells[:0]
	}
	b.shaper.table = sorted
}

func (b *Builder) compareCells(x, y statedCell) int {
	return cmp.Or(x.column-y.column, slices.CompareFunc(x.atoms, y.atoms, b.symbols.Compare))
}
