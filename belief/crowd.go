package belief

import (
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// crowd sums up what one level sees of the many m-atoms of one key and attribute.
type crowd struct {
	newest  int             // the last row that it covers
	oldest  map[claim]int32 // the first row that makes each claim
	highest frontier
}

// claim is what an m-atom says of its key and attribute.
type claim struct{ class, value value.ID }

func claimOf(cell []value.ID) claim { return claim{cell[syntax.ClassArg], cell[syntax.ValueArg]} }

// crowd returns the summary of cell's rivals as a level sees them, brought up to date.
func (x *Index) crowd(cell []value.ID, level value.ID) *crowd {
	key := [3]value.ID{cell[syntax.KeyArg], cell[syntax.AttributeArg], level}
	c := x.crowds[key]
	if c == nil {
		c = &crowd{newest: -1, oldest: map[claim]int32{}, highest: newFrontier(upwards)}
		x.crowds[key] = c
	}
	newest := x.rivals.Newest(key[:2])
	for row := newest; row > c.newest; row = x.rivals.Older(row) {
		if rival := x.cells.Row(row); x.labels.Dominates(level, rival[syntax.LevelArg]) {
			c.add(rival, int32(row), x.labels)
		}
	}
	c.newest = newest
	return c
}

func (c *crowd) add(cell []value.ID, row int32, labels *program.Labels) {
	if oldest, known := c.oldest[claimOf(cell)]; !known || row < oldest {
		c.oldest[claimOf(cell)] = row
	}
	c.highest.add(cell[syntax.ClassArg], labels)
}
