package tui

import (
	"context"
	"slices"
	"sort"
	"strings"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
)

// mostValues is how many values of one cell are listed.
const mostValues = 4

// sheet is a view, with the rows that pass the filter.
type sheet struct {
	*belief.View
	wording.Columns
	matches []int32 // nil without a filter
	before  *belief.View
}

func makeSheet(ctx context.Context, r, earlier *reader, request sheetRequest) (*sheet, error) {
	view, err := r.view(ctx, request.relation, request.mode)
	if err != nil {
		return nil, err
	}
	s := &sheet{View: view, Columns: wording.NewColumns(view)}
	if earlier != nil {
		s.before, _ = earlier.view(ctx, request.relation, request.last.mode) // without it nothing is marked
	}
	if request.filter != "" {
		s.matches = []int32{}
	}
	for i := 0; s.matches != nil && i < view.Len() && ctx.Err() == nil; i++ {
		if slices.ContainsFunc(s.Texts(view.Row(i)), func(text string) bool { return strings.Contains(strings.ToLower(text), request.filter) }) {
			s.matches = append(s.matches, int32(i))
		}
	}
	return s, budget.Stopped(ctx)
}

func nextSheets(ctx context.Context, r, earlier *reader, request sheetRequest, relations []string) (sheets []*sheet, _ error) {
	const enoughLines = 60
	for lines := 0; len(sheets) < len(relations)-1 && lines < enoughLines; {
		request.relation = following(relations, request.relation)
		s, err := makeSheet(ctx, r, earlier, request)
		if err != nil {
			return nil, err
		}
		sheets, lines = append(sheets, s), lines+s.rows()+2
	}
	return sheets, nil
}

func (s *sheet) rows() int {
	if s.matches != nil {
		return len(s.matches)
	}
	return s.Len()
}

func (s *sheet) number(i int) int {
	if s.matches != nil {
		return int(s.matches[i])
	}
	return i
}

func (s *sheet) headers() []string {
	if belief.HasMolecules(s.Mode) {
		return append(slices.Clip(s.Headers), "level")
	}
	return s.Headers
}

func (s *sheet) legend() string {
	legend := dim.Render("value [class]  ") + good.Render(overridesMark) + " overrides  "
	if s.Mode != belief.Cautious {
		legend += bad.Render(overriddenMark) + " overridden  "
	}
	if !belief.HasMolecules(s.Mode) {
		legend += notable.Render(tiedMark) + " tie  "
	}
	return legend + dim.Render(lowerMark) + " from below  " + changed.Render(changedMark) + " just changed"
}

func (s *sheet) cells(i int) []string {
	row := s.Row(s.number(i))
	old := s.earlierCells(row.Key)
	var texts []string
	for _, cells := range s.Split(row) {
		texts = append(texts, stackCells(cells, func(cell belief.Cell) string {
			return s.cell(cell, s.before != nil && !slices.ContainsFunc(old, func(c belief.Cell) bool { return compare.Same(c, cell) }))
		}))
	}
	if s.Columns.Key {
		texts[0] = wording.Value(row.Key)
	}
	return append(texts, wording.Label(row.Level))
}

// earlierCells returns what was believed of a key before the last switch.
func (s *sheet) earlierCells(key belief.Value) (cells []belief.Cell) {
	if s.before == nil {
		return nil
	}
	n := s.before.Len()
	for i := sort.Search(n, func(i int) bool { return s.before.Key(i).Compare(key) >= 0 }); i < n && s.before.Key(i) == key; i++ {
		cells = append(cells, s.before.Row(i).Cells...)
	}
	return cells
}

func (s *sheet) cell(c belief.Cell, isNew bool) string {
	text := wording.Value(c.Value)
	if isNew {
		text = changed.Render(changedMark + text)
	}
	text += dim.Render(" [" + wording.Label(c.Class) + "]")
	for _, mark := range []struct {
		applies bool
		text    string
	}{
		{c.Overrides, good.Render(overridesMark)}, {c.Overridden, bad.Render(overriddenMark)},
		{c.Tied, notable.Render(tiedMark)}, {c.From != s.Clearance, dim.Render(lowerMark)},
	} {
		if mark.applies {
			text += mark.text
		}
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
		lines = append(lines, dim.Render("… "+wording.Number(len(cells)-mostValues)+" more"))
	}
	return strings.Join(lines, "\n")
}
