package tui

import (
	"context"
	"sort"
	"strings"

	"credence/belief"
	"credence/internal/display/wording"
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
	others  fetch[sheetRequest, []*sheet] // the next relations, where there is room for them
}

type sheetRequest struct {
	relation, mode, filter string
	last                   *standpoint
}

func newBeliefs(b *bench) *beliefs {
	return &beliefs{filter: newPrompt("/", "filter the rows", func(string) { b.focus(nil) }), preview: proofView{list: list{unfocused: true}}}
}

func (*beliefs) titles() (name, short, about string) {
	return "Beliefs", "Beliefs", "each relation as this clearance believes it"
}

func (p *beliefs) forget(*bench) { p.filter.clear() }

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
	if relations := b.outline.value.relations; p.hasRoom(b) {
		p.others.compute(b, r, request, func(ctx context.Context) ([]*sheet, error) { return nextSheets(ctx, r, earlier, request, relations) })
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

func (p *beliefs) hasRoom(b *bench) bool { return p.shown.rows()+14 < b.height }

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
		return wording.EmptyGoal(p.shown.View, row.Key, p.shown.Attributes[at])
	}
	return wording.Goal(p.shown.View, row.Key, cell)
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
		return b.relationKey(key) || p.shown != nil && p.move(key, p.shown.rows(), len(p.shown.headers()))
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
	s := p.shown
	c.block(c.room()-1, func(c *canvas) {
		if s.rows() == 0 {
			c.paragraph(plain, "No row is believed here, or none passes the filter.")
		} else {
			p.grid.draw(c, s.headers(), s.rows(), func() { b.explain(p.goal()) }, s.cells)
		}
		about := wrap(b.description(), c.width-2)
		if b.description() == "" || len(about) >= c.room() {
			about = nil
		}
		c.block(c.room()-len(about), func(c *canvas) { p.drawOthers(b, c) })
		for _, line := range about {
			c.line(" ", dim.Render(line))
		}
	})
	c.line(" ", s.legend())
}

func (p *beliefs) drawOthers(b *bench, c *canvas) {
	const fewestLines = 4
	if !p.hasRoom(b) || !p.others.ready {
		return
	}
	for _, s := range p.others.value {
		if c.room() < fewestLines {
			return
		}
		c.line("")
		choose := func() { b.relation = s.Relation }
		c.clickable(0, c.width, choose)
		if c.rule(s.Relation + " · " + wording.Count(s.rows(), "row")); s.rows() > 0 {
			(&grid{list: list{unfocused: true}, passive: true}).draw(c, s.headers(), s.rows(), choose, s.cells)
		}
	}
}

func (*beliefs) hints(*bench) []hint {
	return []hint{{"arrows", "move"}, does("why", enterKey), does("filter", filterKey), does("next relation", relationKey)}
}
