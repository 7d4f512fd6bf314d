package reader

import (
	"context"
	"strings"

	"credence/belief"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

// beliefs shows a relation as the clearance believes it.
type beliefs struct {
	host    pane.Host
	grid    widget.Grid
	filter  *widget.Prompt
	table   pane.Fetch[tableRequest, *beliefTable]
	shown   *beliefTable
	key     *belief.Value // of the row that the cursor was last on
	order   sortOrder
	strikes bool // overridden values are shown, struck through
	preview proofView
	others  pane.Fetch[tableRequest, []*beliefTable] // the next relations, where there is room for them
}

// NewBeliefs returns the Beliefs pane.
func NewBeliefs(host pane.Host) pane.Pane {
	p := &beliefs{host: host}
	p.filter = pane.NewPrompt(host, "/", "filter the rows", func(string) { host.Focus(nil) })
	p.preview.list.Unfocused = true
	return p
}

func (*beliefs) Title() pane.Title {
	return pane.Title{Name: "Beliefs", Short: "Beliefs", About: "each relation as this clearance believes it"}
}

func (p *beliefs) Forget() {
	p.filter.Clear()
	p.order = sortOrder{}
	p.grid.Item = 0
}

func (p *beliefs) Sync() {
	model := p.host.Model()
	request := tableRequest{
		relation:   p.host.Relation(),
		mode:       p.host.Mode(),
		filter:     strings.ToLower(strings.TrimSpace(p.filter.Text())),
		order:      p.order,
		overridden: p.strikes,
		previous:   p.host.Previous(),
	}
	table := func(ctx context.Context) (*beliefTable, error) { return request.table(ctx, model) }
	if request.relation == "" || !p.table.Compute(p.host, model, request, table) {
		p.shown = nil
		return
	}
	p.show(p.table.Value)
	if p.hasRoomForOthers() {
		relations := p.host.Outline().Value.Relations
		p.others.Compute(p.host, model, request, func(ctx context.Context) ([]*beliefTable, error) {
			return request.nextTables(ctx, model, relations)
		})
	}
	if p.host.Width() >= pane.Wide && p.goal() != "" {
		p.preview.want(p.host, model, p.goal())
	}
}

func (p *beliefs) show(table *beliefTable) {
	if table != p.shown {
		p.shown = table
		p.grid.ResetWidths()
		p.findPlace()
	}
	p.grid.Settle(p.painted())
	if table.rows() > 0 {
		p.key = new(table.key(p.grid.At))
	}
}

// findPlace puts the cursor back on its key. If that is gone it goes to the top, since the
// nearest row would tell where the key sorts.
func (p *beliefs) findPlace() {
	if p.key == nil {
		p.grid.Rewind()
		return
	}
	if p.grid.At < p.shown.rows() && p.shown.key(p.grid.At) == *p.key {
		return
	}
	at, found := p.shown.find(*p.key)
	if !found {
		p.grid.Rewind()
		return
	}
	offset := p.grid.At - p.grid.Top
	p.grid.At = at
	p.grid.Top = max(0, at-offset)
}

func (p *beliefs) hasRoomForOthers() bool { return p.shown.rows()+14 < p.host.Height() }

// goal returns the belief under the cursor.
func (p *beliefs) goal() string { return p.Subject().Goal }

func (p *beliefs) painter() *cellPainter { return newCellPainter(p.host.Ink(), p.strikes) }

func (p *beliefs) painted() widget.Table { return p.shown.painted(p.painter(), p.open) }

// Subject implements pane.Pointing.
func (p *beliefs) Subject() pane.Subject {
	if p.shown == nil {
		return pane.Subject{}
	}
	if p.shown.rows() == 0 {
		return pane.Subject{View: p.shown.view}
	}
	return p.shown.subject(p.grid.At, p.grid.Column, p.grid.Item)
}

func (p *beliefs) open() { explain(p.host, p.goal()) }

func (p *beliefs) Press(key widget.Key) bool {
	switch {
	case key.Is(filterKey):
		p.host.Focus(p.filter)
	case key.Is(widget.Escape) && p.filter.Text() != "":
		p.filter.Clear()
	case key.Is(widget.Enter) && p.goal() != "":
		p.open()
	case key.Is(sortKey):
		p.sort()
	case key.Is(overriddenKey):
		p.strikes = !p.strikes
	case pressRelationKey(p.host, key):
	default:
		return p.shown != nil && p.grid.MoveIn(key, p.painted())
	}
	return true
}

// sort goes on to the next order of the cursor's column, even while the last one is being made.
func (p *beliefs) sort() {
	if p.shown != nil && p.shown.rows() > 0 {
		if column := p.shown.columnAt(p.grid.Column); column != p.order.sortColumn {
			p.order = sortOrder{sortColumn: column}
		}
	}
	p.order.direction = p.order.next()
	p.key, p.grid.Item = nil, 0
}

func (p *beliefs) Draw(c *widget.Canvas) {
	if p.host.Width() < pane.Wide || p.host.Relation() == "" {
		p.drawRelation(c)
		return
	}
	c.Panels(c.Room(),
		widget.Panel{Title: "Beliefs", Focused: true, Width: c.Width * 5 / 8, Draw: p.drawRelation},
		widget.Panel{Title: "Why", Draw: p.drawPreview})
}

func (p *beliefs) drawPreview(c *widget.Canvas) {
	if p.goal() != "" {
		p.preview.draw(c)
	}
}

func (p *beliefs) drawRelation(c *widget.Canvas) {
	summary := ""
	if p.shown != nil {
		summary = p.grid.Position(p.shown.rows(), "row")
	}
	if !drawRelations(p.host, c, summary) {
		return
	}
	if p.filter.Focused() || p.filter.Text() != "" {
		p.filter.Draw(c)
	}
	if p.table.Waiting(c) {
		return
	}
	painter := p.painter()
	c.Block(c.Room()-1, func(c *widget.Canvas) { p.drawTables(c, painter) })
	c.Line(" ", painter.legend(p.shown.since))
}

func (p *beliefs) drawTables(c *widget.Canvas, painter *cellPainter) {
	if p.shown.rows() == 0 {
		c.Paragraph(widget.Plain, "No row is believed here, or none passes the filter.")
	} else {
		p.grid.DrawTable(c, p.shown.painted(painter, p.open))
	}
	description := p.host.Description()
	about := widget.Wrap(description, c.Width-2)
	if description == "" || len(about) >= c.Room() {
		about = nil
	}
	c.Block(c.Room()-len(about), func(c *widget.Canvas) { p.drawOthers(c, painter) })
	for _, line := range about {
		c.Line(" ", widget.Dim.Render(line))
	}
}

func (p *beliefs) drawOthers(c *widget.Canvas, painter *cellPainter) {
	const fewestLines = 4
	if !p.hasRoomForOthers() || !p.others.Ready {
		return
	}
	for _, table := range p.others.Value {
		if c.Room() < fewestLines {
			return
		}
		c.Line("")
		choose := func() { p.host.ChooseRelation(table.view.Relation) }
		c.Clickable(0, c.Width, choose)
		title := table.view.Relation + " · " + wording.Count(table.rows(), "row")
		if table.since.gone > 0 {
			title += " · " + table.since.goneNote()
		}
		c.Rule(title)
		if table.rows() > 0 {
			grid := widget.Grid{List: widget.List{Unfocused: true}, Passive: true}
			grid.DrawTable(c, table.painted(painter, choose))
		}
	}
}

func (*beliefs) Hints() []widget.Hint {
	return []widget.Hint{
		{Keys: "arrows", Does: "move"},
		widget.Does("why", widget.Enter),
		widget.Does("filter", filterKey),
		widget.Does("sort", sortKey),
		widget.Does("overridden", overriddenKey),
		widget.Does("relation", relationKey),
	}
}
