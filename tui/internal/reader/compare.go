package reader

import (
	"slices"

	"credence/belief"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
	"credence/levels"
	"credence/tui/internal/pane"
)

// comparison sets the reader's beliefs beside those of a label that the reader dominates, or of other modes.
type comparison struct {
	host            pane.Host
	grid            widget.Grid
	other           *levels.Label // nil: the level below
	otherMode       string        // empty: the reader's, or another if the labels are the same
	allModes        bool
	differencesOnly bool
	strikes         bool // overridden values are shown, struck through
	order           comparisonOrder
	preview         proofView
	table           pane.Fetch[comparisonRequest, *comparisonTable]
}

// NewCompare returns the Compare pane.
func NewCompare(host pane.Host) pane.Pane {
	p := &comparison{host: host}
	p.preview.list.Unfocused = true
	return p
}

func (*comparison) Title() pane.Title {
	return pane.Title{Name: "Compare", Short: "Compare", About: "two clearances, or the modes, side by side"}
}

func (p *comparison) Forget() {
	p.grid = widget.Grid{}
	p.otherMode = ""
	p.order = comparisonOrder{}
}

// Release implements pane.Releasing.
func (p *comparison) Release() {
	if p.table.Ready && len(p.table.Value.Entries) > pane.Large {
		p.table = pane.Fetch[comparisonRequest, *comparisonTable]{Request: p.table.Request}
	}
}

func (p *comparison) otherLabel() levels.Label {
	if p.other != nil && pane.Dominates(p.host, *p.other) {
		return pane.Carry(p.host.Order(), *p.other)
	}
	if below := pane.Below(p.host); len(below) > 0 {
		return below[0]
	}
	return p.host.Clearance()
}

func (p *comparison) compareWith(label levels.Label) {
	p.other = &label
	p.allModes = false
}

func (p *comparison) otherSide(own side) side {
	other := side{p.host.ModelAt(p.otherLabel()), own.mode}
	switch {
	case slices.Contains(pane.Modes(p.host), p.otherMode):
		other.mode = p.otherMode
	case other.model == own.model && own.mode == belief.Optimistic:
		other.mode = belief.Cautious
	case other.model == own.model:
		other.mode = belief.Optimistic
	}
	return other
}

func (p *comparison) request() comparisonRequest {
	own := side{p.host.Model(), p.host.Mode()}
	sides := [3]side{{}, p.otherSide(own), own}
	if p.allModes {
		sides = [3]side{{own.model, belief.Firm}, {own.model, belief.Optimistic}, {own.model, belief.Cautious}}
	}
	request := comparisonRequest{relation: p.host.Relation(), sides: sides, order: p.order, overridden: p.strikes}
	if previous := p.host.Previous(); previous != nil && previous.Edited {
		request.edit = previous
	}
	return request
}

func (p *comparison) Sync() {
	request := p.request()
	p.grid.KeepsColumn = true
	p.grid.Column = firstSideColumn + len(request.usedSides()) - 1 // the reader's own side
	if request != p.table.Request {
		p.grid.ResetWidths()
	}
	if request.relation != "" {
		p.table.Compute(p.host, p.host.Model(), request, request.answer)
	}
	if p.host.Width() >= pane.Wide && len(p.entries()) > 0 {
		p.preview.want(p.host, p.host.Model(), p.Subject().Goal)
	}
}

func (p *comparison) ready() bool { return p.table.Ready && p.host.Relation() != "" }

func (p *comparison) entries() []compare.Entry {
	switch {
	case !p.ready():
		return nil
	case p.differencesOnly:
		return p.table.Value.differences
	}
	return p.table.Value.listed
}

func (p *comparison) Press(key widget.Key) bool {
	hasLevels := p.host.Clearance() != pane.NoLabel
	switch {
	case key.Is(widget.Left, widget.Right) && hasLevels:
		p.stepOtherLabel(key.Is(widget.Left))
	case key.Is(withKey) && hasLevels:
		p.host.Overlay(NewLabelPicker(p.host, "Compare with", p.otherLabel(), p.host.Roster(), p.compareWith))
	case key.Is(otherModeKey):
		p.allModes = false
		p.otherMode = pane.Following(pane.Modes(p.host), p.request().sides[1].mode)
	case key.Is(allKey):
		p.allModes = !p.allModes
	case key.Is(differencesKey):
		p.differencesOnly = !p.differencesOnly
	case key.Is(sortKey):
		p.order = p.order.following(len(p.request().usedSides()))
		p.grid.Rewind()
	case key.Is(overriddenKey):
		p.strikes = !p.strikes
	case key.Is(widget.Enter):
		p.open()
	case pressRelationKey(p.host, key):
	default:
		return p.move(key)
	}
	return true
}

// move steps through the reader's own values, so that each can be picked.
func (p *comparison) move(key widget.Key) bool {
	if !p.ready() || key.Is(widget.Left, widget.Right, widget.FirstColumn, widget.LastColumn) {
		return false
	}
	return p.grid.MoveIn(key, p.painted(newCellPainter(p.host.Ink(), p.strikes)))
}

func (p *comparison) painted(painter *cellPainter) widget.Table {
	table := p.table.Value.painted(painter, p.entries())
	table.Open = p.open
	if p.strikes {
		table.Uncut = roomForOverridden
	}
	return table
}

func (p *comparison) stepOtherLabel(downwards bool) {
	labels := append(pane.LevelsSeen(p.host), p.host.Clearance())
	for _, reader := range p.host.Roster().Readers {
		labels = append(labels, reader.Clearance)
	}
	slices.SortFunc(labels, levels.Label.Compare)
	labels = slices.Compact(labels)
	if downwards {
		slices.Reverse(labels)
	}
	p.compareWith(pane.Following(labels, p.otherLabel()))
}

// Subject implements pane.Pointing.
func (p *comparison) Subject() pane.Subject {
	entries := p.entries()
	if len(entries) == 0 {
		return pane.Subject{}
	}
	p.grid.Clamp(len(entries))
	return p.table.Value.subject(entries[p.grid.At], p.grid.Item)
}

// open asks why the reader believes the cell, or why not what the other side does.
func (p *comparison) open() {
	if goal := p.Subject().Goal; goal != "" {
		explain(p.host, goal)
	}
}

func (p *comparison) Draw(c *widget.Canvas) {
	if p.host.Width() < pane.Wide || p.host.Relation() == "" {
		p.drawTable(c)
		return
	}
	c.Panels(c.Room(),
		widget.Panel{Title: "Compare", Focused: true, Width: c.Width * 5 / 8, Draw: p.drawTable},
		widget.Panel{Title: "Why", Draw: func(c *widget.Canvas) {
			if len(p.entries()) > 0 {
				p.preview.draw(c)
			}
		}})
}

func (p *comparison) drawTable(c *widget.Canvas) {
	table := p.table.Value
	summary := ""
	if p.ready() {
		differences := wording.Count(len(table.differences), "difference")
		summary = differsMark + " " + differences + " in " + wording.Count(len(table.Entries), "cell")
	}
	if !drawRelations(p.host, c, summary) || p.table.Waiting(c) {
		return
	}
	painter := newCellPainter(p.host.Ink(), p.strikes)
	c.Block(c.Room()-1, func(c *widget.Canvas) { p.grid.DrawTable(c, p.painted(painter)) })
	c.Line(" ", painter.legend(table.since))
}

func (*comparison) Hints() []widget.Hint {
	return []widget.Hint{
		widget.Does("label", widget.Left, widget.Right, withKey),
		widget.Does("mode", otherModeKey),
		widget.Does("all", allKey),
		widget.Does("only ≠", differencesKey),
		widget.Does("sort", sortKey),
		widget.Does("overridden", overriddenKey),
		widget.Does("relation", relationKey),
	}
}
