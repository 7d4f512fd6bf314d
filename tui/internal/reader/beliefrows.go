package reader

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sort"
	"strings"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/engine/value"
	"credence/internal/review/compare"
	"credence/levels"
)

// rowSpan is the rows of a view that make one row of the table.
type rowSpan struct{ start, end int32 }

// sortColumn names a column so that it is found again in another mode or at another clearance.
type sortColumn struct {
	relation       string
	attribute      belief.Value
	isKey, isLevel bool
}

type sortOrder struct {
	sortColumn
	direction
}

// CountRows returns how many rows the table of a view has.
func CountRows(ctx context.Context, view *belief.View) (int, error) {
	if !belief.HasMolecules(view.Mode) {
		return view.Len(), nil
	}
	return len(spansOf(ctx, view)), budget.Stopped(ctx)
}

// spansOf gives each row of a view its own, but joins the molecules of one cell that have the same key and level.
func spansOf(ctx context.Context, view *belief.View) []rowSpan {
	spans := make([]rowSpan, 0, view.Len())
	for i := 0; i < view.Len() && ctx.Err() == nil; i++ {
		isAlike := i > 0 && view.Key(i) == view.Key(i-1) && view.Level(i) == view.Level(i-1)
		if isAlike && areLoneCells(view, view.Row(i-1), view.Row(i)) {
			spans[len(spans)-1].end++
		} else {
			spans = append(spans, rowSpan{int32(i), int32(i + 1)})
		}
	}
	return spans
}

// areLoneCells reports whether two molecules of a level each hold one cell, apart from the same key cell.
func areLoneCells(view *belief.View, a, b belief.Row) bool {
	if !view.KeyIsAttribute {
		return len(a.Cells) == 1 && len(b.Cells) == 1
	}
	keyCell := func(row belief.Row) belief.Cell {
		isKey := func(c belief.Cell) bool { return c.Attribute == view.Attributes[0] }
		return row.Cells[slices.IndexFunc(row.Cells, isKey)]
	}
	return len(a.Cells) <= 2 && len(b.Cells) <= 2 && compare.Same(keyCell(a), keyCell(b))
}

func (t *beliefTable) rowOf(span rowSpan) belief.Row {
	row := t.view.Row(int(span.start))
	if span.end == span.start+1 {
		return row
	}
	for i := span.start + 1; i < span.end; i++ {
		row.Cells = append(row.Cells, t.view.Row(int(i)).Cells...)
	}
	slices.SortFunc(row.Cells, func(a, b belief.Cell) int {
		return cmp.Or(a.Attribute.Compare(b.Attribute), a.Class.Compare(b.Class), a.Value.Compare(b.Value))
	})
	row.Cells = slices.CompactFunc(row.Cells, compare.Same)
	return row
}

// arrange lists the rows that pass a filter, in an order.
func (t *beliefTable) arrange(ctx context.Context, filter string, order sortOrder) {
	t.byKey = spansOf(ctx, t.view)
	if filter != "" {
		matches := func(text string) bool { return strings.Contains(strings.ToLower(text), filter) }
		t.byKey = slices.DeleteFunc(t.byKey, func(span rowSpan) bool {
			return ctx.Err() != nil || !slices.ContainsFunc(t.columns.Texts(t.rowOf(span)), matches)
		})
	}
	t.listed, t.headers = t.byKey, slices.Clone(t.columns.HeadersWithLevel())
	for column := range t.headers {
		if order.direction != unsorted && t.columnAt(column) == order.sortColumn {
			t.headers[column] += order.mark()
			t.sort(ctx, order)
		}
	}
}

func (t *beliefTable) columnAt(column int) sortColumn {
	c := sortColumn{relation: t.view.Relation, isKey: column == 0, isLevel: column >= len(t.columns.Headers)}
	if !c.isKey && !c.isLevel {
		c.attribute = t.view.Attributes[column-len(t.columns.Headers)+len(t.view.Attributes)]
	}
	return c
}

func (t *beliefTable) sort(ctx context.Context, order sortOrder) {
	var ranks map[levels.Label]int
	if order.isLevel {
		ranks = t.levelRanks()
	}
	t.listed = sortedBy(ctx, t.byKey, order.direction, func(span rowSpan) (belief.Value, bool) {
		switch {
		case order.isKey:
			return t.view.Key(int(span.start)), true
		case order.isLevel:
			return value.Int(int64(ranks[t.view.Level(int(span.start))])), true
		}
		return foremost(t.rowOf(span).Cells, order.attribute, order.direction)
	})
	t.places = make([]int32, t.view.Len())
	for place, span := range t.listed {
		t.places[span.start] = int32(place)
	}
}

// levelRanks numbers the levels of the rows from low to high.
func (t *beliefTable) levelRanks() map[levels.Label]int {
	ranks := map[levels.Label]int{}
	for _, span := range t.byKey {
		ranks[t.view.Level(int(span.start))] = 0
	}
	for rank, level := range slices.SortedFunc(maps.Keys(ranks), levels.Label.Compare) {
		ranks[level] = rank
	}
	return ranks
}

// find returns the place of a row with a key.
func (t *beliefTable) find(key belief.Value) (place int, found bool) {
	keyAt := func(i int) belief.Value { return t.view.Key(int(t.byKey[i].start)) }
	at := sort.Search(len(t.byKey), func(i int) bool { return keyAt(i).Compare(key) >= 0 })
	switch {
	case at == len(t.byKey) || keyAt(at) != key:
		return 0, false
	case t.places != nil:
		return int(t.places[t.byKey[at].start]), true
	}
	return at, true
}
