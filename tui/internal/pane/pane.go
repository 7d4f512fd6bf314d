// Package pane is the contract between the workbench and its panes: what a pane must do, and what
// a reader's pane may ask for. Nothing here leads to the scenario or to a higher clearance.
package pane

import (
	"context"
	"slices"
	"time"

	"credence/internal/display/ink"
	"credence/internal/display/widget"
	"credence/levels"
)

// Wide is the width from which panes put things side by side.
const Wide = 120

// The keys of the workbench that panes obey or mention.
var (
	PromptKey = widget.Bind(":", ":")
	RetryKey  = widget.Bind("ctrl+r", "ctrl+r")
)

// Component is a pane, or something that opens over the panes.
type Component interface {
	// Sync asks for what the component is about to draw. It is called after every event.
	Sync()
	// Press obeys a key, and reports whether it knew it.
	Press(key widget.Key) bool
	Draw(c *widget.Canvas)
	Hints() []widget.Hint
}

// Pane is a component with a tab.
type Pane interface {
	Component
	Title() Title
	// Forget drops what the person typed or chose at a clearance that the new one does not dominate.
	Forget()
}

// Releasing is a pane whose results can be too large to keep while it is hidden.
type Releasing interface {
	// Release drops the results that have more than Large items, and keeps the person's place.
	Release()
}

// Large is the number of items past which memory matters more than the time to work them out again.
const Large = 100_000

// Title gives a pane a name and a short one, and says in a sentence what it is for.
type Title struct{ Name, Short, About string }

// Host is all that a reader's pane gets of the workbench.
type Host interface {
	Knowledge
	Window
	Worker
}

// Knowledge is what the present reader may know.
type Knowledge interface {
	Order() *levels.Order
	Clearance() levels.Label
	Mode() string
	// Roster is the named readers whom the clearance dominates.
	Roster() Roster
	// Previous is where the last switch came from, or nil if the reader may not know what is seen from there.
	Previous() *Viewpoint
	// Model is the model at the clearance.
	Model() *Model
	// ModelAt is the model at a label, or nil unless the clearance dominates that label.
	ModelAt(label levels.Label) *Model
	// Outline is the names that the reader knows, once they are ready.
	Outline() *Fetch[Once, Outline]
	// Relation is the chosen relation if the reader knows it, or else the one with most to show, if any.
	Relation() string
	ChooseRelation(name string)
	// Description is empty unless the reader sees everything, since it may tell of anything.
	Description() string
}

// Window is the screen and the keyboard.
type Window interface {
	// Ink colours labels and highlights clauses. It knows only the order. Use it on the loop alone.
	Ink() *ink.Ink
	// Width is that of the pane, without its frame and the side panel.
	Width() int
	Height() int
	// Focus gives the keys to a prompt, or takes them back if it is nil.
	Focus(prompt *widget.Prompt)
	// Overlay opens a component over the panes, or closes the open one if it is nil.
	Overlay(component Component)
	InFront(component Component) bool
	// Notify shows a notice until the next key.
	Notify(notice string)
}

// Worker runs work off the UI loop.
type Worker interface {
	// Start runs work off the loop, and then on the loop what the work returns, or fail.
	Start(work Work, fail func(error)) *Job
	// Running reports whether a job, which may be nil, has yet to land.
	Running(job *Job) bool
	// Drop stops a job, which may be nil, so that it never lands.
	Drop(job *Job)
	// After runs act on the loop once some time has passed.
	After(delay time.Duration, act func())
	// Retry lets failed work be tried again, and Attempt counts how often that was asked.
	Retry()
	Attempt() int
}

// Work runs off the UI loop, and returns what to do on the loop with its result.
type Work func(context.Context) (land func(), err error)

// Job is work that has been started.
type Job struct {
	// Slow work has outlasted a tick.
	Slow bool
	// Quiet work shows no progress, which would tell of data above the clearance.
	Quiet bool
	// Unlabelled work goes on when the clearance changes.
	Unlabelled bool
}

// Viewpoint is who is looking, and how.
type Viewpoint struct {
	Clearance levels.Label
	Mode      string
	// Model is what was seen from there. After a reload or a what-if it is of the version before,
	// whose labels may belong to another Order.
	Model *Model
	// Edited says that the scenario has changed since, and not the reader.
	Edited    bool
	Reordered bool // the edit has changed the labels or their order
}

// Following returns the item after current, or the first.
func Following[T comparable](items []T, current T) T {
	return items[(slices.Index(items, current)+1)%len(items)]
}
