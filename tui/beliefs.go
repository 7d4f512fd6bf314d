package tui

import (
	"context"
	"slices"
	"sort"
	"strings"

	"credence/belief"
	"credence/internal/compare"
	"credence/internal/present"
	"credence/internal/work"
)

// wide is the width from which panes put things side by side.
const wide = 140

// beliefs shows a relation as the clearance believes it.
type beliefs struct {
	grid
	filter  *prompt
	sheet   fetch[sheetRequest, *sheet]
	shown   *sheet
	key     *belief.Value // of the row that the cursor was last on
	preview proofView
}

type sheetRequest struct {
	relation, mode, filter string
	last                   *standpoint
}

// sheet is a view, with the rows that pass the filter.
type sheet struct {
	*belief.View
	present.Columns
	matches []int32 // nil without a filter
	before  *belief.View
}

func newBeliefs(b *bench) *beliefs {
	return &beliefs{filter: newPrompt("/", "filter the rows", func(string) { b.focus(nil) }), preview: proofView{list: list{unfocused: true}}}
}

func (*beliefs) titles() (name, short, about string) {
	return "Beliefs", "Beliefs", "each relation as this clearance believes it"
}

func (p *beliefs) forget(*bench) { p.filter.clear() }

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

func (p *beliefs) sync(b *bench) {
	r, request := b.reader(), sheetRequest{b.shownRelation(), b.mode, strings.ToLower(strings.TrimSpace(p.filter.text())), b.last}
	if request.relation == "" {
		p.shown = nil
		return
	}
	var earlier *reader
	if b.last != nil {
		earlier = b.session.reader(b.last.clearance)
	}
	if !p.sheet.compute(b, r, request, func(ctx context.Context) (*sheet, error) { return makeSheet(ctx, r, earlier, request) }) {
		p.shown = nil
		return
	}
	if s := p.sheet.value; s != p.shown {
		p.shown, p.widths = s, nil
		p.findPlace()
	}
	if p.clamp(p.shown.rows()); p.shown.rows() > 0 {
		p.key = new(p.shown.View.Key(p.shown.number(p.at)))
	}
	if goal := p.goal(); goal != "" && b.width >= wide {
		p.preview.want(b, r, goal)
	}
}

// findPlace puts the cursor back on its key. If that is gone it goes to the top, since the
// nearest row would tell where the key sorts.
func (p *beliefs) findPlace() {
	s := p.shown
	keyAt := func(i int) belief.Value { return s.View.Key(s.number(i)) }
	if p.key != nil && p.at < s.rows() && keyAt(p.at) == *p.key {
		return
	}
	offset := p.at - p.top
	if p.at, p.top = 0, 0; p.key != nil {
		if at := sort.Search(s.rows(), func(i int) bool { return keyAt(i).Compare(*p.key) >= 0 }); at < s.rows() && keyAt(at) == *p.key {
			p.at, p.top = at, max(0, at-offset)
		}
	}
}

func makeSheet(ctx context.Context, r, earlier *reader, request sheetRequest) (*sheet, error) {
	view, err := r.view(ctx, request.relation, request.mode)
	if err != nil {
		return nil, err
	}
	s := &sheet{View: view, Columns: present.NewColumns(view)}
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
	return s, work.Stopped(ctx)
}

// goal returns the belief under the cursor.
func (p *beliefs) goal() string {
	if p.shown == nil || p.shown.rows() == 0 {
		return ""
	}
	row := p.shown.Row(p.shown.number(p.at))
	cell, columns := row.Cells[0], p.shown.Split(row)
	if p.column < len(columns) && len(columns[p.column]) > 0 {
		cell = columns[p.column][0]
	} else if at := p.column - (len(columns) - len(p.shown.Attributes)); at >= 0 && at < len(p.shown.Attributes) {
		return present.EmptyGoal(p.shown.View, row.Key, p.shown.Attributes[at])
	}
	return present.Goal(p.shown.View, row.Key, cell)
}

func (p *beliefs) headers() []string {
	if belief.HasMolecules(p.shown.Mode) {
		return append(slices.Clip(p.shown.Headers), "level")
	}
	return p.shown.Headers
}

func (p *beliefs) press(b *bench, key press) bool {
	switch {
	case key.is(filterKey):
		b.focus(p.filter)
	case key.is(backKey) && p.filter.text() != "":
		p.filter.clear()
	case key.is(enterKey) && p.goal() != "":
		b.explain(p.goal())
	default:
		return b.relationKey(key) || p.shown != nil && p.move(key, p.shown.rows(), len(p.headers()))
	}
	return true
}

func (p *beliefs) draw(b *bench, c *canvas) {
	if c.width < wide || b.shownRelation() == "" {
		p.drawTable(b, c)
		return
	}
	c.columns(c.room(), []int{c.width * 3 / 5}, func(c *canvas) { p.drawTable(b, c) }, func(c *canvas) {
		if p.goal() != "" {
			c.paragraph(strong, "Why")
			p.preview.draw(c)
		}
	})
}

func (p *beliefs) drawTable(b *bench, c *canvas) {
	summary := ""
	if p.shown != nil {
		summary = p.position(p.shown.rows(), "row")
	}
	if !b.drawRelations(c, summary) {
		return
	}
	if b.typing == p.filter || p.filter.text() != "" {
		p.filter.draw(b, c)
	}
	if p.sheet.waiting(c) {
		return
	}
	s, about := p.shown, wrap(b.description(), c.width-2)
	if b.description() == "" || s.rows()+len(about)+4 > c.room() {
		about = nil
	}
	c.block(c.room()-1-len(about), func(c *canvas) {
		if s.rows() == 0 {
			c.paragraph(plain, "No row is believed here, or none passes the filter.")
			return
		}
		p.grid.draw(c, p.headers(), s.rows(), func() { b.explain(p.goal()) }, s.cells)
	})
	for _, line := range about {
		c.line(" ", dim.Render(line))
	}
	c.line(" ", s.legend())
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
		var parts []string
		for _, cell := range cells[:min(len(cells), 20)] {
			parts = append(parts, s.cell(cell, s.before != nil && !slices.ContainsFunc(old, func(c belief.Cell) bool { return compare.Same(c, cell) })))
		}
		texts = append(texts, strings.Join(parts, dim.Render(" / ")))
	}
	if s.Columns.Key {
		texts[0] = present.Value(row.Key)
	}
	return append(texts, present.Label(row.Level))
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
	text := present.Value(c.Value)
	if isNew {
		text = changed.Render(changedMark + text)
	}
	text += dim.Render(" [" + present.Label(c.Class) + "]")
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

func (*beliefs) hints(*bench) []hint {
	return []hint{{"arrows", "move"}, does("why", enterKey), does("filter", filterKey), does("next relation", relationKey)}
}
