package reader

import (
	"context"
	"slices"
	"sort"
	"strings"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
	"credence/tui/internal/pane"
)

// mostValues is how many values of one cell are listed.
const mostValues = 4

// The marks on a cell.
const (
	overridesMark  = "▲"
	overriddenMark = "▽"
	tiedMark       = "≈"
	lowerMark      = "↓"
	changedMark    = "*"
)

// beliefTable is a view, with the rows that pass the filter.
type beliefTable struct {
	view    *belief.View
	columns wording.Columns
	matches []int32      // nil without a filter
	before  *belief.View // what was believed before the last switch, if the reader may know it
}

type tableRequest struct {
	relation, mode, filter string
	previous               *pane.Viewpoint
}

// tableSource is the reader's model, and the one before the last switch if there is one.
type tableSource struct{ model, previous *pane.Model }

func (s tableSource) table(ctx context.Context, request tableRequest) (*beliefTable, error) {
	view, err := s.model.View(ctx, request.relation, request.mode)
	if err != nil {
		return nil, err
	}
	t := &beliefTable{view: view, columns: wording.NewColumns(view)}
	if s.previous != nil {
		t.before, _ = s.previous.View(ctx, request.relation, request.previous.Mode) // without it nothing is marked
	}
	if request.filter != "" {
		t.keepMatches(ctx, request.filter)
	}
	return t, budget.Stopped(ctx)
}

// nextTables returns the relations after the requested one, until they would fill a screen.
func (s tableSource) nextTables(ctx context.Context, request tableRequest, relations []string) ([]*beliefTable, error) {
	const enoughLines = 60
	var tables []*beliefTable
	for lines := 0; len(tables) < len(relations)-1 && lines < enoughLines; {
		request.relation = pane.Following(relations, request.relation)
		t, err := s.table(ctx, request)
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
		lines += t.rows() + 2
	}
	return tables, nil
}

func (t *beliefTable) keepMatches(ctx context.Context, filter string) {
	matches := func(text string) bool { return strings.Contains(strings.ToLower(text), filter) }
	t.matches = []int32{}
	for i := 0; i < t.view.Len() && ctx.Err() == nil; i++ {
		if slices.ContainsFunc(t.columns.Texts(t.view.Row(i)), matches) {
			t.matches = append(t.matches, int32(i))
		}
	}
}

func (t *beliefTable) rows() int {
	if t.matches != nil {
		return len(t.matches)
	}
	return t.view.Len()
}

// number returns the place in the view of the table's row i.
func (t *beliefTable) number(i int) int {
	if t.matches != nil {
		return int(t.matches[i])
	}
	return i
}

func (t *beliefTable) key(i int) belief.Value { return t.view.Key(t.number(i)) }

func (t *beliefTable) headers() []string { return t.columns.HeadersWithLevel() }

// goal returns the belief in a cell. The row's first belief stands in for a bare key and for the level.
func (t *beliefTable) goal(i, column int) string {
	row := t.view.Row(t.number(i))
	columns := t.columns.Split(row)
	if column < len(columns) && len(columns[column]) > 0 {
		return wording.Goal(t.view, row.Key, columns[column][0])
	}
	attributes := t.view.Attributes
	keyColumns := len(columns) - len(attributes)
	if at := column - keyColumns; at >= 0 && at < len(attributes) {
		return wording.EmptyGoal(t.view, row.Key, attributes[at])
	}
	return wording.Goal(t.view, row.Key, row.Cells[0])
}

// subject is the first value in a cell, or the whole row on its key and its level.
func (t *beliefTable) subject(i, column int) pane.Subject {
	row := t.view.Row(t.number(i))
	s := pane.Subject{Goal: t.goal(i, column), View: t.view, Row: row, Whole: wording.Molecule(t.view, row)}
	s.Text = s.Goal
	columns := t.columns.Split(row)
	isKey := column == 0 && (t.columns.Key || t.view.KeyIsAttribute)
	if isKey || column >= len(columns) {
		return s
	}
	s.Row.Cells = slices.DeleteFunc(slices.Clone(columns[column]), func(c belief.Cell) bool {
		return c.Value != columns[column][0].Value
	})
	return s
}

func (t *beliefTable) legend() string {
	legend := widget.Dim.Render("value [class]  ") + widget.Good.Render(overridesMark) + " overrides  "
	if t.view.Mode != belief.Cautious {
		legend += widget.Bad.Render(overriddenMark) + " overridden  "
	}
	if !belief.HasMolecules(t.view.Mode) {
		legend += widget.Notable.Render(tiedMark) + " tie  "
	}
	legend += widget.Dim.Render(lowerMark) + " from below  "
	return legend + widget.Changed.Render(changedMark) + " just changed"
}

func (t *beliefTable) cells(i int) []string {
	row := t.view.Row(t.number(i))
	earlier := t.earlierCells(row.Key)
	spell := func(cell belief.Cell) string {
		wasBelieved := slices.ContainsFunc(earlier, func(old belief.Cell) bool { return compare.Same(old, cell) })
		return t.cell(cell, t.before != nil && !wasBelieved)
	}
	var texts []string
	for _, cells := range t.columns.Split(row) {
		texts = append(texts, stackCells(cells, spell))
	}
	if t.columns.Key {
		texts[0] = wording.Value(row.Key)
	}
	return t.columns.WithLevel(texts, row)
}

// earlierCells returns what was believed of a key before the last switch.
func (t *beliefTable) earlierCells(key belief.Value) (cells []belief.Cell) {
	if t.before == nil {
		return nil
	}
	n := t.before.Len()
	first := sort.Search(n, func(i int) bool { return t.before.Key(i).Compare(key) >= 0 })
	for i := first; i < n && t.before.Key(i) == key; i++ {
		cells = append(cells, t.before.Row(i).Cells...)
	}
	return cells
}

func (t *beliefTable) cell(c belief.Cell, isNew bool) string {
	text := wording.Value(c.Value)
	if isNew {
		text = widget.Changed.Render(changedMark + text)
	}
	text += widget.Dim.Render(" [" + wording.Label(c.Class) + "]")
	if c.Overrides {
		text += widget.Good.Render(overridesMark)
	}
	if c.Overridden {
		text += widget.Bad.Render(overriddenMark)
	}
	if c.Tied {
		text += widget.Notable.Render(tiedMark)
	}
	if c.From != t.view.Clearance {
		text += widget.Dim.Render(lowerMark)
	}
	return text
}

// stackCells gives each value of an attribute a line.
func stackCells(cells []belief.Cell, spell func(belief.Cell) string) string {
	var lines []string
	for _, cell := range cells[:min(len(cells), mostValues)] {
		lines = append(lines, spell(cell))
	}
	if len(cells) > mostValues {
		lines = append(lines, widget.Dim.Render("… "+wording.Number(len(cells)-mostValues)+" more"))
	}
	return strings.Join(lines, "\n")
}
