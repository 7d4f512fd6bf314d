package reader

import (
	"context"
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
		c.gone = countGone(ctx, c.before, view)
	}
	return c
}

// countGone counts the values of before that the same key and attribute no longer have, in any class.
func countGone(ctx context.Context, before, now *belief.View) (gone int) {
	missing := map[[2]belief.Value]bool{}
	for old, present := 0, 0; old < before.Len() && ctx.Err() == nil; {
		key := before.Key(old)
		clear(missing)
		for ; old < before.Len() && before.Key(old) == key; old++ {
			for _, c := range before.Row(old).Cells {
				missing[[2]belief.Value{c.Attribute, c.Value}] = true
			}
		}
		for present < now.Len() && now.Key(present).Compare(key) < 0 {
			present++
		}
		for ; present < now.Len() && now.Key(present) == key; present++ {
			for _, c := range now.Row(present).Cells {
				delete(missing, [2]belief.Value{c.Attribute, c.Value})
			}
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
