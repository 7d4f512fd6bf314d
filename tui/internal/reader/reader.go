// Package reader has the panes that show what one clearance knows. They are given only a pane.Host,
// so they have no way to ask for the scenario, or for a model that the clearance does not dominate.
package reader

import (
	"slices"

	"credence/internal/display/widget"
	"credence/tui/internal/pane"
)

var (
	filterKey        = widget.Bind("/", "/")
	relationKey      = widget.Bind("r", "r")
	unpartitionedKey = widget.Bind("u", "u")
	withKey          = widget.Bind("w", "w")
	otherModeKey     = widget.Bind("M", "M")
	allKey           = widget.Bind("a", "a")
	differencesKey   = widget.Bind("d", "d")
	sortKey          = widget.Bind("s", "s")
	overriddenKey    = widget.Bind("x", "x")
)

// pressRelationKey obeys the key that moves on to the next relation, and reports whether it was that key.
func pressRelationKey(host pane.Host, key widget.Key) bool {
	if key.Is(relationKey) && host.Relation() != "" {
		host.ChooseRelation(pane.Following(host.Outline().Value.Relations, host.Relation()))
	}
	return key.Is(relationKey)
}

// drawRelations draws the relations to choose from, or says why there is none, and reports whether there is one.
func drawRelations(host pane.Host, c *widget.Canvas, summary string) bool {
	if host.Outline().Waiting(c) {
		return false
	}
	relations := host.Outline().Value.Relations
	if len(relations) == 0 {
		c.Paragraph(widget.Plain, "There is no labelled relation to show here. "+
			"Pane 2 steps through all that holds, and pane 4 answers goals.")
		return false
	}
	choose := func(i int) { host.ChooseRelation(relations[i]) }
	c.ChoicesWithNote(relations, slices.Index(relations, host.Relation()), choose, summary)
	return true
}
