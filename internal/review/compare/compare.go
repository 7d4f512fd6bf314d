// Package compare lines up views of one relation, cell by cell.
package compare

import (
	"slices"
	"sync/atomic"

	"credence/belief"
	"credence/internal/engine/value"
)

// Table has an entry for each key and attribute that any of its views believes something of.
type Table struct {
	Views   []*belief.View
	Entries []Entry

	attributes []value.Value
	starts     []int32                  // for each key, its first row in each view; then the ends of the views
	recent     atomic.Pointer[keyCells] // the entries of a key are mostly asked for one after another
}

type keyCells struct {
	key   int32
	sides [][]belief.Cell
}

// Entry is one key and attribute.
type Entry struct {
	key, attribute int32
	// Differs says that the views do not all believe the same values with the same classes.
	Differs bool
}

// New merges views, which are in order of key.
func New(views ...*belief.View) *Table {
	t := &Table{Views: views, starts: make([]int32, len(views))}
	numbers := map[value.Value]int32{}
	for _, view := range views {
		t.attributes = append(t.attributes, view.Attributes...)
	}
	slices.SortFunc(t.attributes, value.Value.Compare)
	t.attributes = slices.Compact(t.attributes)
	for i, attribute := range t.attributes {
		numbers[attribute] = int32(i)
	}
	for key := int32(0); t.advance(); key++ {
		sides := t.cells(key)
		var present []int32
		for _, cells := range sides {
			for _, cell := range cells {
				present = append(present, numbers[cell.Attribute])
			}
		}
		slices.Sort(present)
		for _, attribute := range slices.Compact(present) {
			first := only(sides[0], t.attributes[attribute])
			differs := slices.ContainsFunc(sides[1:], func(cells []belief.Cell) bool {
				return !slices.EqualFunc(first, only(cells, t.attributes[attribute]), Same)
			})
			t.Entries = append(t.Entries, Entry{key, attribute, differs})
		}
	}
	return t
}

// advance passes the least key that is left, and reports whether there was one.
func (t *Table) advance() bool {
	rows := slices.Clone(t.starts[len(t.starts)-len(t.Views):])
	var least *value.Value
	for i, view := range t.Views {
		if int(rows[i]) < view.Len() && (least == nil || view.Key(int(rows[i])).Compare(*least) < 0) {
			least = new(view.Key(int(rows[i])))
		}
	}
	if least == nil {
		return false
	}
	for i, view := range t.Views {
		for int(rows[i]) < view.Len() && view.Key(int(rows[i])) == *least {
			rows[i]++
		}
	}
	t.starts = append(t.starts, rows...)
	return true
}

// Same reports whether two cells say the same, wherever they come from, even from two versions of a scenario.
func Same(a, b belief.Cell) bool {
	return a.Value == b.Value && a.Attribute == b.Attribute &&
		(a.Class == b.Class || a.Class.String() == b.Class.String())
}

func (t *Table) rows(key int32, side int) (start, end int) {
	at := int(key)*len(t.Views) + side
	return int(t.starts[at]), int(t.starts[at+len(t.Views)])
}

// cells returns each view's distinct cells for a key, in order.
func (t *Table) cells(key int32) [][]belief.Cell {
	sides := make([][]belief.Cell, len(t.Views))
	for i, view := range t.Views {
		for row, end := t.rows(key, i); row < end; row++ {
			sides[i] = append(sides[i], view.Row(row).Cells...)
		}
		slices.SortFunc(sides[i], func(a, b belief.Cell) int {
			if a.Attribute != b.Attribute {
				return a.Attribute.Compare(b.Attribute)
			}
			if a.Class != b.Class {
				return a.Class.Compare(b.Class)
			}
			return a.Value.Compare(b.Value)
		})
		sides[i] = slices.CompactFunc(sides[i], Same)
	}
	return sides
}

func only(cells []belief.Cell, attribute value.Value) []belief.Cell {
	start, _ := slices.BinarySearchFunc(cells, attribute, func(c belief.Cell, a value.Value) int {
		return c.Attribute.Compare(a)
	})
	end := start
	for end < len(cells) && cells[end].Attribute == attribute {
		end++
	}
	return cells[start:end]
}

// At returns e's key and attribute, and what each view believes there.
func (t *Table) At(e Entry) (key, attribute value.Value, sides [][]belief.Cell) {
	recent := t.recent.Load()
	if recent == nil || recent.key != e.key {
		recent = &keyCells{e.key, t.cells(e.key)}
		t.recent.Store(recent)
	}
	attribute = t.attributes[e.attribute]
	sides = slices.Clone(recent.sides)
	for i, view := range t.Views {
		if start, end := t.rows(e.key, i); start < end {
			key = view.Key(start)
		}
		sides[i] = only(sides[i], attribute)
	}
	return key, attribute, sides
}

// Differences returns the entries that differ.
func (t *Table) Differences() []Entry {
	return slices.DeleteFunc(slices.Clone(t.Entries), func(e Entry) bool { return !e.Differs })
}
