package reader

import (
	"context"
	"iter"
	"slices"

	"credence/belief"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
	"credence/tui/internal/pane"
)

// change is how a view differs from the one before the last switch or edit. The zero value marks nothing.
type change struct {
	known  bool
	before *belief.View // nil if the relation is new
	edited bool
	// gone counts the values that an edit took away. They are never spelled, since they may now be secret.
	gone int
}

// changeSince compares a view with what was seen from a viewpoint, which may be nil.
func changeSince(ctx context.Context, previous *pane.Viewpoint, view *belief.View) change {
	if previous == nil {
		return change{}
	}
	outline, err := previous.Model.Outline(ctx)
	if err != nil {
		return change{}
	}
	c := change{known: true, edited: previous.Edited}
	if !slices.Contains(outline.Relations, view.Relation) {
		c.known = c.edited // after a switch, a mark on every cell would say nothing
		return c
	}
	if c.before, err = previous.Model.View(ctx, view.Relation, previous.Mode); err != nil {
		return change{}
	}
	if c.edited {
		keys := c.before.KeysChangedIn(view)
		if previous.Reordered {
			keys = c.before.KeysChangedIn(&belief.View{}) // all of them
		}
		c.gone = countGone(ctx, keys, c.before, view)
	}
	return c
}

// countGone counts the values that some keys had before, and that the same attribute no longer has, in any class.
func countGone(ctx context.Context, keys iter.Seq[belief.Value], before, now *belief.View) (gone int) {
	missing := map[[2]belief.Value]bool{}
	for key := range keys {
		if ctx.Err() != nil {
			break
		}
		clear(missing)
		for _, c := range cellsOfKey(before, key) {
			missing[[2]belief.Value{c.Attribute, c.Value}] = true
		}
		for _, c := range cellsOfKey(now, key) {
			delete(missing, [2]belief.Value{c.Attribute, c.Value})
		}
		gone += len(missing)
	}
	return gone
}

// isNew returns the test of whether a cell of a key was not there before.
func (c change) isNew(key belief.Value) func(belief.Cell) bool {
	earlier := cellsOfKey(c.before, key)
	return func(cell belief.Cell) bool {
		return c.known && !slices.ContainsFunc(earlier, func(old belief.Cell) bool { return compare.Same(old, cell) })
	}
}

func (c change) goneNote() string { return wording.Count(c.gone, "value") + " went" }
