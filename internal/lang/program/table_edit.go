package program

import (
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// Edit returns the m-atoms that take the place of a row's, and whether they are others. It may change the slice.
type Edit func(row int, cells []value.ID) (edited []value.ID, changed bool)

// Edited returns tables that hold the rows of a labelled table after an edit of those with a key.
// Each row keeps its place in the file, and t stays as it is.
func (t *Table) Edited(symbols *value.Symbols, key value.ID, edit Edit) []*Table {
	attributes := t.Attributes(symbols)
	edits := map[int][]value.ID{}
	for row := range t.Len() {
		if t.keyOf(row) != key {
			continue
		}
		if cells, changed := edit(row, t.AppendCells(nil, row, attributes)); changed {
			edits[row] = cells
		}
	}
	switch {
	case len(edits) == 0:
		return []*Table{t}
	case t.Loose:
		return []*Table{t.withMolecules(edits)}
	}
	// An edited row may lack a column, so it moves to a loose table.
	rest, moved := *t, NewLoose(t.Symbol.Name, t.Source)
	rest.Rows, rest.Offsets = engine.NewRelation(t.Rows.Width()), make([]int32, 0, t.Len())
	moved.KeyAttribute = t.KeyName()
	for row, offset := range t.Offsets {
		if cells, isEdited := edits[row]; !isEdited {
			rest.Rows.Append(t.Rows.Row(row))
			rest.Offsets = append(rest.Offsets, offset)
		} else if len(cells) > 0 {
			moved.AddMolecule(cells, int(offset))
		}
	}
	return []*Table{&rest, moved}
}

func (t *Table) keyOf(row int) value.ID {
	if t.Loose {
		return t.Rows.Row(int(t.Ends[row]) - 1)[syntax.KeyArg]
	}
	return t.Rows.Row(row)[2+2*t.Key]
}

func (t *Table) withMolecules(edits map[int][]value.ID) *Table {
	edited := NewLoose(t.Symbol.Name, t.Source)
	edited.KeyAttribute, edited.Unmet = t.KeyAttribute, t.Unmet
	var unedited []value.ID
	for row, offset := range t.Offsets {
		cells, isEdited := edits[row]
		if !isEdited {
			unedited = t.AppendCells(unedited[:0], row, nil)
			cells = unedited
		}
		if len(cells) > 0 {
			edited.AddMolecule(cells, int(offset))
		}
		if len(cells) > 0 && t.Records != nil {
			edited.Records = append(edited.Records, t.Records[row])
		}
		if _, ends := slices.BinarySearch(t.RecordEnds, int32(row+1)); ends {
			edited.EndRecord()
		}
	}
	return edited
}
