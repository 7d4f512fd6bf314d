package reader

import (
	"context"
	"slices"
	"strings"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
	"credence/tui/internal/pane"
)

const (
	differsMark = "≠"
	// firstSideColumn follows those of the key and the attribute.
	firstSideColumn = 2
)

// side is the model and the mode behind one column.
type side struct {
	model *pane.Model
	mode  string
}

type comparisonRequest struct {
	relation   string
	sides      [3]side // the reader's own last; the first is empty if there are two
	order      comparisonOrder
	overridden bool
	edit       *pane.Viewpoint // the version before an edit, if there has just been one
}

type comparisonOrder struct {
	column int
	direction
}

// following goes through both directions of each column after the key, and then back to the key's order.
func (o comparisonOrder) following(sides int) comparisonOrder {
	switch {
	case o.direction == ascending:
		return comparisonOrder{o.column, descending}
	case o.column+1 < firstSideColumn+sides:
		return comparisonOrder{o.column + 1, ascending}
	}
	return comparisonOrder{}
}

type comparisonTable struct {
	*compare.Table
	listed, differences []compare.Entry
	order               comparisonOrder
	seen                []*belief.View // by side, all that it sees; nil unless overridden values are wanted
	since               change         // of the last side
}

func (r comparisonRequest) usedSides() []side {
	if r.sides[0].model == nil {
		return r.sides[1:]
	}
	return r.sides[:]
}

func (r comparisonRequest) answer(ctx context.Context) (*comparisonTable, error) {
	sides := r.usedSides()
	views, seen := make([]*belief.View, len(sides)), make([]*belief.View, len(sides))
	for i, side := range sides {
		var err error
		if views[i], err = side.model.View(ctx, r.relation, side.mode); err == nil && r.overridden {
			seen[i], err = side.model.View(ctx, r.relation, belief.Optimistic)
		}
		if err != nil {
			return nil, err
		}
	}
	t := &comparisonTable{Table: compare.New(views...), seen: seen}
	if r.edit != nil {
		before := *r.edit
		before.Mode = t.own().Mode
		t.since = changeSince(ctx, &before, t.own())
	}
	t.sort(ctx, r.order)
	t.differences = slices.DeleteFunc(slices.Clone(t.listed), func(e compare.Entry) bool { return !e.Differs })
	return t, budget.Stopped(ctx)
}

func (t *comparisonTable) own() *belief.View { return t.Views[len(t.Views)-1] }

func (t *comparisonTable) sort(ctx context.Context, order comparisonOrder) {
	t.listed = t.Entries
	if order.direction == unsorted || order.column >= firstSideColumn+len(t.Views) {
		return
	}
	t.order = order
	t.listed = sortedBy(ctx, t.Entries, order.direction, func(e compare.Entry) (belief.Value, bool) {
		_, attribute, sides := t.At(e)
		if order.column < firstSideColumn {
			return attribute, true
		}
		return foremost(sides[order.column-firstSideColumn], attribute, order.direction)
	})
}

// subject is one of the reader's own values, or else what another side believes in its place.
func (t *comparisonTable) subject(entry compare.Entry, item int) pane.Subject {
	key, _, sides := t.At(entry)
	s := pane.Subject{View: t.own()}
	var atoms []string
	for i, cells := range sides {
		for _, cell := range cells {
			atoms = append(atoms, wording.Goal(t.Views[i], key, cell))
		}
		if len(cells) > 0 {
			s.Goal = wording.Goal(t.own(), key, cells[0])
		}
	}
	if values := byValue(sides[len(sides)-1]); len(values) > 0 {
		picked := values[min(item, len(values)-1)]
		s.Row = belief.Row{Key: key, Cells: picked} // at whatever level
		if t.own().Mode == belief.Firm {
			s.Row.Level = t.own().Clearance
		}
		s.Goal = wording.Goal(t.own(), key, picked[0])
	}
	s.Text, s.Whole = s.Goal, strings.Join(atoms, "\n")
	return s
}

// painted returns some of the entries for a grid.
func (t *comparisonTable) painted(painter *cellPainter, entries []compare.Entry) widget.Table {
	table := widget.Table{Headers: []string{"  key", "attribute"}, Rows: len(entries), Held: firstSideColumn}
	for _, view := range t.Views {
		title := wording.Label(view.Clearance) + " · " + inert.Line(view.Mode)
		table.Headers = append(table.Headers, painter.ink.Style(view.Clearance).Bold(true).Render(title))
	}
	table.Headers[t.order.column] += t.order.mark()
	table.Row = func(i int) func(int) widget.Cell { return t.row(painter, entries[i]) }
	return table
}

func (t *comparisonTable) row(painter *cellPainter, entry compare.Entry) func(int) widget.Cell {
	key, attribute, sides := t.At(entry)
	style, mark := widget.Dim, "  "
	if entry.Differs {
		style, mark = widget.Plain, widget.Strong.Render(differsMark)+" "
	}
	return func(column int) widget.Cell {
		side := column - firstSideColumn
		switch {
		case column == 0:
			return widget.Text(mark + style.Render(wording.Value(key)))
		case side < 0:
			return widget.Text(style.Render(wording.Value(attribute)))
		case len(sides[side]) == 0:
			return widget.Text(widget.Dim.Render("—"))
		}
		against := cellContext{style: style, seen: cellsOfKey(t.seen[side], key), isNew: change{}.isNew(key)}
		if t.Views[side] == t.own() {
			against.isNew = t.since.isNew(key)
		}
		against.marks = func(v statedValue) string {
			if painter.strikes && v.isOverridden() {
				return painter.mark(overriddenMark)
			}
			return ""
		}
		return painter.cell(sides[side], against)
	}
}
