package reader

import (
	"cmp"
	"context"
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
	table           pane.Fetch[comparisonRequest, *comparisonTable]
}

// side is the model and the mode behind one column.
type side struct {
	model *pane.Model
	mode  string
}

type comparisonRequest struct {
	relation string
	sides    [3]side // the reader's own last; the first is empty if there are two
}

type comparisonTable struct {
	*compare.Table
	differences []compare.Entry
}

// NewCompare returns the Compare pane.
func NewCompare(host pane.Host) pane.Pane { return &comparison{host: host} }

func (*comparison) Title() pane.Title {
	return pane.Title{Name: "Compare", Short: "Compare", About: "two clearances, or the modes, side by side"}
}

func (p *comparison) Forget() {
	p.grid = widget.Grid{}
	p.otherMode = ""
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
	return comparisonRequest{relation: p.host.Relation(), sides: sides}
}

func (r comparisonRequest) answer(ctx context.Context) (*comparisonTable, error) {
	var views []*belief.View
	for _, side := range r.sides {
		if side.model == nil {
			continue
		}
		view, err := side.model.View(ctx, r.relation, side.mode)
		if err != nil {
			return nil, err
		}
		views = append(views, view)
	}
	table := compare.New(views...)
	return &comparisonTable{table, table.Differences()}, nil
}

func (p *comparison) Sync() {
	p.grid.WholeRows = true
	request := p.request()
	if request != p.table.Request {
		p.grid.ResetWidths()
	}
	if request.relation != "" {
		p.table.Compute(p.host, p.host.Model(), request, request.answer)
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
	return p.table.Value.Entries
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
	case key.Is(widget.Enter):
		p.open()
	case pressRelationKey(p.host, key):
	default:
		return p.grid.List.Move(key, len(p.entries()))
	}
	return true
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

// open asks why the reader believes the cell, or why not what the other side does.
func (p *comparison) open() {
	entries := p.entries()
	p.grid.Clamp(len(entries))
	if len(entries) == 0 {
		return
	}
	table := p.table.Value
	key, _, sides := table.At(entries[p.grid.At])
	slices.Reverse(sides)
	own := table.Views[len(table.Views)-1]
	explain(p.host, wording.Goal(own, key, slices.Concat(sides...)[0]))
}

func (p *comparison) Draw(c *widget.Canvas) {
	table := p.table.Value
	summary := ""
	if p.ready() {
		differences := wording.Count(len(table.differences), "difference")
		summary = "≠ " + differences + " in " + wording.Count(len(table.Entries), "cell")
	}
	if !drawRelations(p.host, c, summary) || p.table.Waiting(c) {
		return
	}
	headers := []string{"  key", "attribute"}
	for _, view := range table.Views {
		headers = append(headers, wording.Label(view.Clearance)+" · "+view.Mode)
	}
	entries := p.entries()
	p.grid.Draw(c, headers, len(entries), p.open, func(i int) []string { return table.cells(entries[i]) })
}

func (t *comparisonTable) cells(entry compare.Entry) []string {
	key, attribute, sides := t.At(entry)
	style, mark := widget.Dim, "  "
	if entry.Differs {
		style, mark = widget.Plain, widget.Changed.Render("≠ ")
	}
	spell := func(c belief.Cell) string { return style.Render(wording.Cell(c)) }
	texts := []string{mark + style.Render(wording.Value(key)), style.Render(wording.Value(attribute))}
	for _, cells := range sides {
		texts = append(texts, cmp.Or(stackCells(cells, spell), widget.Dim.Render("—")))
	}
	return texts
}

func (*comparison) Hints() []widget.Hint {
	return []widget.Hint{
		widget.Does("label", widget.Left, widget.Right, withKey),
		widget.Does("mode", otherModeKey),
		widget.Does("all modes", allKey),
		widget.Does("only ≠", differencesKey),
		widget.Does("relation", relationKey),
		widget.Does("why", widget.Enter),
	}
}
