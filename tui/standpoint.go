package tui

import (
	"slices"

	"credence/belief"
	"credence/internal/display/wording"
	"credence/internal/lang/program"
	"credence/levels"
)

// standpoint is who is looking, and how.
type standpoint struct {
	clearance levels.Label
	ceiling   levels.Label // the zero Label if there is none
	mode      string
	// doubtful is a mode of the scenario's own that waits to be confirmed, as a lower reader may not know it.
	doubtful string
	// last is where the last switch came from, if the reader may know what is seen from there.
	last    *standpoint
	visited []levels.Label // the most recent last
}

func (s *standpoint) capped() bool { return s.ceiling != levels.Label{} }

func (s *standpoint) allows(label levels.Label) bool {
	return !s.capped() || s.ceiling.Dominates(label)
}

// seesAll reports whether nothing can lie above the clearance.
func (b *bench) seesAll() bool {
	greatest, exists := b.order().Greatest()
	return !b.capped() && (exists && greatest == b.clearance || b.clearance == levels.Label{})
}

func (b *bench) standpointKey(p press) bool {
	switch {
	case p.is(lowerKey, raiseKey, labelKey) && b.clearance == levels.Label{}:
		b.notice = "This scenario has no levels."
	case p.is(lowerKey):
		b.step(b.below(), "below")
	case p.is(raiseKey):
		b.step(b.above(), "above")
	case p.is(labelKey):
		b.overlay = newLabelPicker(b, "Clearance", b.clearance, b.ceiling, b.setClearance)
	case p.is(firmKey):
		b.setMode(belief.Firm)
	case p.is(optimisticKey):
		b.setMode(belief.Optimistic)
	case p.is(cautiousKey):
		b.setMode(belief.Cautious)
	case p.is(modeKey):
		b.setMode(following(b.modes(), b.mode))
	default:
		return false
	}
	return true
}

// following returns the item after current, or the first.
func following[T comparable](items []T, current T) T {
	return items[(slices.Index(items, current)+1)%len(items)]
}

func (b *bench) modes() []string {
	if b.outline.ready {
		return b.outline.value.modes
	}
	return program.BuiltInModes()
}

func (b *bench) relabel(level string, compartments []string) levels.Label {
	label, _ := b.order().Label(level, compartments...) // the names come from the order
	return label
}

// below lists the labels one step down: a lower level or, at the bottom, no compartments.
func (b *bench) below() []levels.Label {
	labels := b.order().Below(b.clearance)
	if bare := b.relabel(b.clearance.Level(), nil); len(labels) == 0 && bare != b.clearance {
		return []levels.Label{bare}
	}
	return labels
}

// above lists the labels one step up: a higher level or, at the top, every compartment.
func (b *bench) above() (labels []levels.Label) {
	for _, level := range b.order().Levels() {
		if high := b.relabel(level.Level(), b.clearance.Compartments()); slices.Contains(b.order().Below(high), b.clearance) && b.allows(high) {
			labels = append(labels, high)
		}
	}
	all := b.order().Compartments()
	if b.capped() {
		all = b.ceiling.Compartments()
	}
	if full := b.relabel(b.clearance.Level(), all); len(labels) == 0 && full != b.clearance {
		return []levels.Label{full}
	}
	return labels
}

// step moves to one of the neighbours: the one last visited, or else the first.
func (b *bench) step(neighbours []levels.Label, where string) {
	if len(neighbours) == 0 {
		if b.notice = "Nothing lies " + where + " " + wording.Label(b.clearance) + "."; b.capped() && where == "above" {
			b.notice = "The ceiling is " + wording.Label(b.ceiling) + "."
		}
		return
	}
	next := slices.MaxFunc(neighbours, func(x, y levels.Label) int { return slices.Index(b.visited, x) - slices.Index(b.visited, y) })
	if b.setClearance(next); len(neighbours) > 1 {
		b.notice = "The order branches here: " + labelKey.Help().Key + " picks any label, such as " + wording.Label(following(neighbours, next)) + "."
	}
}

func (b *bench) setClearance(label levels.Label) {
	if label == b.clearance || !b.allows(label) {
		return
	}
	from := b.clearance
	b.visited = append(slices.DeleteFunc(b.visited, func(l levels.Label) bool { return l == from }), from)
	b.clearance, b.last = label, &standpoint{clearance: from, mode: b.mode}
	for j := range b.jobs {
		if !j.quiet && !j.unlabelled {
			b.drop(j)
		}
	}
	if !label.Dominates(from) {
		b.forget()
	}
}

// forget drops all that came from a clearance that the present one does not dominate. Even
// marks on what has changed would tell where the secrets are.
func (b *bench) forget() {
	b.focus(nil)
	b.last, b.overlay = nil, nil
	b.doubtMode()
	for _, p := range b.panes {
		p.forget(b)
	}
}

func (b *bench) doubtMode() {
	if !belief.HasMolecules(b.mode) && b.mode != belief.Cautious {
		b.mode, b.doubtful = belief.Cautious, b.mode
	}
}

func (b *bench) settleMode() {
	if slices.Contains(b.modes(), b.doubtful) {
		b.mode = b.doubtful
	}
	b.doubtful = ""
}

func (b *bench) setMode(mode string) {
	if mode != b.mode {
		b.mode, b.doubtful, b.last = mode, "", &standpoint{clearance: b.clearance, mode: b.mode}
	}
}

// shownRelation is the chosen relation if the reader knows it, or else the first that the reader does.
func (b *bench) shownRelation() string {
	relations := b.outline.value.relations
	if !b.outline.ready || len(relations) == 0 {
		return ""
	}
	return relations[max(0, slices.Index(relations, b.relation))]
}

// relationKey obeys the key that moves on to the next relation.
func (b *bench) relationKey(p press) bool {
	if p.is(relationKey) && b.shownRelation() != "" {
		b.relation = following(b.outline.value.relations, b.shownRelation())
	}
	return p.is(relationKey)
}

// drawRelations draws the relations to choose from, or says why there is none, and reports whether there is one.
func (b *bench) drawRelations(c *canvas, summary string) bool {
	if b.outline.waiting(c) {
		return false
	}
	relations := b.outline.value.relations
	if len(relations) == 0 {
		c.paragraph(plain, "There is no labelled relation to show here. Pane 2 steps through all that holds, and pane 4 answers goals.")
		return false
	}
	c.block(1, func(c *canvas) {
		room := c.width
		c.width = max(room/2, room-wording.Width(summary)-2)
		c.choices(relations, slices.Index(relations, b.shownRelation()), func(i int) { b.relation = relations[i] })
		if len(c.lines) > 0 {
			c.lines[0] = pad(c.lines[0], c.width) + " " + dim.Render(summary)
		}
	})
	return true
}
