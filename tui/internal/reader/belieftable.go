package reader

import (
	"context"
	"slices"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

// beliefTable is a view, with the rows that pass the filter in the chosen order.
type beliefTable struct {
	view    *belief.View
	columns wording.Columns
	headers []string

	byKey, listed []rowSpan
	places        []int32 // where each span is listed, by its start; nil in the order of keys

	seen       *belief.View // all that the reader sees, if overridden values are wanted
	since      change
	marksLower bool // cells from below the clearance are the exception
}

type tableRequest struct {
	relation, mode, filter string
	order                  sortOrder
	overridden             bool
	previous               *pane.Viewpoint
}

func (r tableRequest) table(ctx context.Context, model *pane.Model) (*beliefTable, error) {
	view, err := model.View(ctx, r.relation, r.mode)
	if err != nil {
		return nil, err
	}
	t := &beliefTable{view: view, columns: wording.NewColumns(view), marksLower: fewAreLower(view)}
	if r.overridden && r.mode != belief.Optimistic {
		if t.seen, err = model.View(ctx, r.relation, belief.Optimistic); err != nil {
			return nil, err
		}
	}
	t.since = changeSince(ctx, r.previous, view)
	t.arrange(ctx, r.filter, r.order)
	return t, budget.Stopped(ctx)
}

// nextTables returns the relations after the requested one, until they would fill a screen.
func (r tableRequest) nextTables(ctx context.Context, model *pane.Model, relations []string) ([]*beliefTable, error) {
	const enoughLines = 60
	var tables []*beliefTable
	for lines := 0; len(tables) < len(relations)-1 && lines < enoughLines; {
		r.relation = pane.Following(relations, r.relation)
		t, err := r.table(ctx, model)
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
		lines += t.rows() + 2
	}
	return tables, nil
}

// fewAreLower reports whether at most a quarter of the cells come from below the clearance, going by
// rows at even steps. Where rows have a level, its column says so already.
func fewAreLower(view *belief.View) bool {
	const mostRows = 1000
	if belief.HasMolecules(view.Mode) {
		return false
	}
	cells, lower := 0, 0
	for i := 0; i < view.Len(); i += 1 + view.Len()/mostRows {
		for _, c := range view.Row(i).Cells {
			cells++
			if c.From != view.Clearance {
				lower++
			}
		}
	}
	return 4*lower <= cells
}

func (t *beliefTable) rows() int { return len(t.listed) }

func (t *beliefTable) key(i int) belief.Value { return t.view.Key(int(t.listed[i].start)) }

// subject is one value of a cell with all its classes, or the whole row on its key and its level.
func (t *beliefTable) subject(i, column, item int) pane.Subject {
	row := t.rowOf(t.listed[i])
	s := pane.Subject{View: t.view, Row: row, Whole: wording.Molecule(t.view, row)}
	var values []statedValue
	if columns := t.columns.Split(row); column < len(columns) {
		values = byValue(columns[column])
	}
	at := t.columnAt(column)
	s.IsWholeRow = at.isKey || at.isLevel
	switch {
	case len(values) > 0:
		picked := values[min(item, len(values)-1)]
		s.Goal = wording.Goal(t.view, row.Key, picked[0])
		if !at.isKey {
			s.Row.Cells = picked
		}
	case s.IsWholeRow:
		s.Goal = wording.Goal(t.view, row.Key, row.Cells[0])
	default:
		s.Goal, s.Row.Cells = wording.EmptyGoal(t.view, row.Key, at.attribute), nil
	}
	s.Text = s.Goal
	return s
}

// painted returns the table for a grid.
func (t *beliefTable) painted(painter *cellPainter, open func()) widget.Table {
	table := widget.Table{Headers: t.headers, Rows: t.rows(), Open: open}
	if t.seen != nil {
		table.Uncut = roomForOverridden
	}
	marks := func(v statedValue) string {
		isOwn := func(c belief.Cell) bool { return c.From == t.view.Clearance }
		if t.marksLower && !slices.ContainsFunc(v, isOwn) {
			return painter.standing(v) + painter.mark(lowerMark)
		}
		return painter.standing(v)
	}
	table.Row = func(i int) func(int) widget.Cell {
		row := t.rowOf(t.listed[i])
		columns := t.columns.Split(row)
		against := cellContext{seen: cellsOfKey(t.seen, row.Key), isNew: t.since.isNew(row.Key), marks: marks}
		return func(column int) widget.Cell {
			switch {
			case column == 0 && t.columns.Key:
				return widget.Text(wording.Value(row.Key))
			case column >= len(columns):
				return widget.Text(painter.ink.Label(row.Level))
			}
			return painter.cell(columns[column], against)
		}
	}
	return table
}
