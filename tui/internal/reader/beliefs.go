package reader

import (
	"context"
	"sort"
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

func (p *beliefs) Forget() { p.filter.Clear() }

func (p *beliefs) Sync() {
	source := tableSource{model: p.host.Model()}
	request := tableRequest{
		relation: p.host.Relation(),
		mode:     p.host.Mode(),
		filter:   strings.ToLower(strings.TrimSpace(p.filter.Text())),
		previous: p.host.Previous(),
	}
	if request.relation == "" {
		p.shown = nil
		return
	}
	if request.previous != nil {
		source.previous = request.previous.Model
	}
	ready := p.table.Compute(p.host, source.model, request, func(ctx context.Context) (*beliefTable, error) {
		return source.table(ctx, request)
	})
	if !ready {
		p.shown = nil
		return
	}
	p.show(p.table.Value)
	if p.hasRoomForOthers() {
		relations := p.host.Outline().Value.Relations
		p.others.Compute(p.host, source.model, request, func(ctx context.Context) ([]*beliefTable, error) {
			return source.nextTables(ctx, request, relations)
		})
	}
	if goal := p.goal(); goal != "" && p.host.Width() >= pane.Wide {
		p.preview.want(p.host, source.model, goal)
	}
}

func (p *beliefs) show(table *beliefTable) {
	if table != p.shown {
		p.shown = table
		p.grid.ResetWidths()
		p.findPlace()
	}
	p.grid.Clamp(table.rows())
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
	table, key := p.shown, *p.key
	hasKey := func(i int) bool { return i < table.rows() && table.key(i) == key }
	if hasKey(p.grid.At) {
		return
	}
	at := sort.Search(table.rows(), func(i int) bool { return table.key(i).Compare(key) >= 0 })
	if !hasKey(at) {
		p.grid.Rewind()
		return
	}
	offset := p.grid.At - p.grid.Top
	p.grid.At = at
	p.grid.Top = max(0, at-offset)
}

func (p *beliefs) hasRoomForOthers() bool { return p.shown.rows()+14 < p.host.Height() }

// goal returns the belief under the cursor.
func (p *beliefs) goal() string {
	if p.shown == nil || p.shown.rows() == 0 {
		return ""
	}
	return p.shown.goal(p.grid.At, p.grid.Column)
}

// Subject implements pane.Pointing.
func (p *beliefs) Subject() pane.Subject {
	if p.shown == nil {
		return pane.Subject{}
	}
	if p.shown.rows() == 0 {
		return pane.Subject{View: p.shown.view}
	}
	return p.shown.subject(p.grid.At, p.grid.Column)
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
	case pressRelationKey(p.host, key):
	default:
		return p.shown != nil && p.grid.Move(key, p.shown.rows(), len(p.shown.headers()))
	}
	return true
}

func (p *beliefs) Draw(c *widget.Canvas) {
	if c.Width < pane.Wide || p.host.Relation() == "" {
		p.drawRelation(c)
		return
	}
	c.Columns(c.Room(), []int{c.Width * 3 / 5}, p.drawRelation, p.drawPreview)
}

func (p *beliefs) drawPreview(c *widget.Canvas) {
	if p.goal() != "" {
		c.Paragraph(widget.Strong, "Why")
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
	c.Block(c.Room()-1, p.drawTables)
	c.Line(" ", p.shown.legend())
}

func (p *beliefs) drawTables(c *widget.Canvas) {
	if p.shown.rows() == 0 {
		c.Paragraph(widget.Plain, "No row is believed here, or none passes the filter.")
	} else {
		p.grid.Draw(c, p.shown.headers(), p.shown.rows(), p.open, p.shown.cells)
	}
	description := p.host.Description()
	about := widget.Wrap(description, c.Width-2)
	if description == "" || len(about) >= c.Room() {
		about = nil
	}
	c.Block(c.Room()-len(about), p.drawOthers)
	for _, line := range about {
		c.Line(" ", widget.Dim.Render(line))
	}
}

func (p *beliefs) drawOthers(c *widget.Canvas) {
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
		c.Rule(table.view.Relation + " · " + wording.Count(table.rows(), "row"))
		if table.rows() > 0 {
			grid := widget.Grid{List: widget.List{Unfocused: true}, Passive: true}
			grid.Draw(c, table.headers(), table.rows(), choose, table.cells)
		}
	}
}

func (*beliefs) Hints() []widget.Hint {
	return []widget.Hint{
		{Keys: "arrows", Does: "move"},
		widget.Does("why", widget.Enter),
		widget.Does("filter", filterKey),
		widget.Does("next relation", relationKey),
	}
}
