package pane

import (
	"credence/belief"
	"credence/internal/base/diag"
)

// Pointing is a component whose cursor is on something that can be copied, edited, changed or pinned.
type Pointing interface {
	Subject() Subject
}

// Subject is what the cursor is on. Whatever does not apply is left empty.
type Subject struct {
	// Text is the atom or clause, and Whole the row or the proof round it. Both are plain text.
	Text, Whole string
	// Place is where it is written. If that is not known, the proof of Goal at the clearance leads there.
	Place diag.Place
	Goal  string
	// Row holds the cells under the cursor: one, or all of them on a row's key or level.
	Row        belief.Row
	IsWholeRow bool
	// View is the one that Row is of, and that a test would pin.
	View *belief.View
	// Query is the goal that a test would pin.
	Query string
}
