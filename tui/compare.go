package tui

import (
	"cmp"
	"context"
	"slices"

	"credence/belief"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
	"credence/levels"
)

// comparison sets the reader's beliefs beside those of a label that the reader dominates, or of other modes.
type comparison struct {
	grid
	other           *levels.Label // nil: the level below
	otherMode       string        // empty: the reader's, or another if the labels are the same
	allModes        bool
	differencesOnly bool
	lineup          fetch[lineupRequest, *lineup]
}

// vantage is a label and a mode.
type vantage struct {
	reader *reader
	mode   string
}

type lineupRequest struct {
	relation string
	sides    [3]vantage // the reader's own last; the first is empty if there are two
}

type lineup struct {
	*compare.Table
	differences []compare.Entry
}

func (*comparison) titles() (name, short, about string) {
	return "Compare", "Compare", "two clearances, or the modes, side by side"
}

func (p *comparison) forget(*bench) { p.grid, p.otherMode = grid{}, "" }

func (p *comparison) otherLabel(b *bench) levels.Label {
	if p.other != nil && b.dominates(*p.other) {
		return b.relabel(p.other.Level(), p.other.Compartments())
	}
	return append(b.below(), b.clearance)[0]
}

func (p *comparison) request(b *bench) lineupRequest {
	own, request := b.reader(), lineupRequest{relation: b.shownRelation()}
	other := vantage{b.session.reader(p.otherLabel(b)), b.mode}
	switch {
	case slices.Contains(b.modes(), p.otherMode):
		other.mode = p.otherMode
	case other.reader == own && b.mode == belief.Optimistic:
		other.mode = belief.Cautious
	case other.reader == own:
		other.mode = belief.Optimistic
	}
	if request.sides = [3]vantage{{}, other, {own, b.mode}}; p.allModes {
		request.sides = [3]vantage{{own, belief.Firm}, {own, belief.Optimistic}, {own, belief.Cautious}}
	}
	return request
}

func (p *comparison) sync(b *bench) {
	request := p.request(b)
	if p.wholeRows = true; request != p.lineup.request {
		p.widths = nil
	}
	if request.relation == "" {
		return
	}
	p.lineup.compute(b, b.reader(), request, func(ctx context.Context) (*lineup, error) {
		var views []*belief.View
		for _, side := range request.sides {
			if side.reader == nil {
				continue
			}
			view, err := side.reader.view(ctx, request.relation, side.mode)
			if err != nil {
				return nil, err
			}
			views = append(views, view)
		}
		t := compare.New(views...)
		return &lineup{t, t.Differences()}, nil
	})
}

func (p *comparison) entries(b *bench) []compare.Entry {
	switch {
	case !p.lineup.ready || b.shownRelation() == "":
		return nil
	case p.differencesOnly:
		return p.lineup.value.differences
	}
	return p.lineup.value.Entries
}

func (p *comparison) press(b *bench, key press) bool {
	switch {
	case key.is(leftKey, rightKey) && b.clearance != levels.Label{}:
		labels := slices.DeleteFunc(b.order().Levels(), func(l levels.Label) bool { return !b.clearance.Dominates(l) })
		if !slices.Contains(labels, b.clearance) {
			labels = append(labels, b.clearance)
		}
		if key.is(leftKey) {
			slices.Reverse(labels)
		}
		p.other, p.allModes = new(following(labels, p.otherLabel(b))), false
	case key.is(withKey) && b.clearance != levels.Label{}:
		b.overlay = newLabelPicker(b, "Compare with", p.otherLabel(b), b.clearance, func(l levels.Label) { p.other, p.allModes = &l, false })
	case key.is(otherModeKey):
		p.allModes = false
		p.otherMode = following(b.modes(), p.request(b).sides[1].mode)
	case key.is(allModesKey):
		p.allModes = !p.allModes
	case key.is(differencesKey):
		p.differencesOnly = !p.differencesOnly
	case key.is(enterKey):
		p.open(b)
	default:
		return b.relationKey(key) || p.list.move(key, len(p.entries(b)))
	}
	return true
}

// open asks why the reader believes the cell, or why not what the other side does.
func (p *comparison) open(b *bench) {
	entries := p.entries(b)
	if p.clamp(len(entries)); len(entries) == 0 {
		return
	}
	views := p.lineup.value.Views
	key, _, sides := p.lineup.value.At(entries[p.at])
	slices.Reverse(sides)
	b.explain(wording.Goal(views[len(views)-1], key, slices.Concat(sides...)[0]))
}

func (p *comparison) draw(b *bench, c *canvas) {
	summary, entries := "", p.entries(b)
	if p.lineup.ready && b.shownRelation() != "" {
		summary = "≠ " + wording.Count(len(p.lineup.value.differences), "difference") + " in " + wording.Count(len(p.lineup.value.Entries), "cell")
	}
	if !b.drawRelations(c, summary) || p.lineup.waiting(c) {
		return
	}
	t, headers := p.lineup.value, []string{"  key", "attribute"}
	for _, view := range t.Views {
		headers = append(headers, wording.Label(view.Clearance)+" · "+view.Mode)
	}
	p.grid.draw(c, headers, len(entries), func() { p.open(b) }, func(i int) []string {
		key, attribute, sides := t.At(entries[i])
		style, mark := dim, "  "
		if entries[i].Differs {
			style, mark = plain, changed.Render("≠ ")
		}
		texts := []string{mark + style.Render(wording.Value(key)), style.Render(wording.Value(attribute))}
		for _, cells := range sides {
			texts = append(texts, cmp.Or(stackCells(cells, func(c belief.Cell) string { return style.Render(wording.Cell(c)) }), dim.Render("—")))
		}
		return texts
	})
}

func (*comparison) hints(*bench) []hint {
	return []hint{
		does("label", leftKey, rightKey, withKey), does("mode", otherModeKey), does("all modes", allModesKey),
		does("only ≠", differencesKey), does("relation", relationKey), does("why", enterKey),
	}
}
