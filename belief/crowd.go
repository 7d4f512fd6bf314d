package belief

import (
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// crowd sums up what one level sees of the many m-atoms of one key and attribute.
type crowd struct {
	newest          int // the last row that it covers
	statements      map[claim]statement
	highest, lowest frontier
}

// claim is what an m-atom says of its key and attribute.
type claim struct{ class, value value.ID }

func claimOf(cell []value.ID) claim { return claim{cell[syntax.ClassArg], cell[syntax.ValueArg]} }

// statement sums up the m-atoms that make one claim.
type statement struct {
	oldest int32    // the first row
	from   value.ID // the highest level
}

// crowd returns the summary of cell's rivals as a level sees them, brought up to date.
func (x *Index) crowd(cell []value.ID, level value.ID) *crowd {
	key := [3]value.ID{cell[syntax.KeyArg], cell[syntax.AttributeArg], level}
	c := x.crowds[key]
	if c == nil {
		c = &crowd{newest: -1, statements: map[claim]statement{}}
		c.highest = newFrontier(upwards)
		c.lowest = newFrontier(downwards)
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
	s, known := c.statements[claimOf(cell)]
	if !known || row < s.oldest {
		s.oldest = row
	}
	if labels.Compare(cell[syntax.LevelArg], s.from) > 0 {
		s.from = cell[syntax.LevelArg]
	}
	c.statements[claimOf(cell)] = s
	c.highest.add(cell[syntax.ClassArg], labels)
}

func (c *crowd) standing(cell []value.ID, labels *program.Labels) standing {
	// Only a view asks what a class overrides, so beliefs do not pay for the lowest classes.
	if len(c.lowest.onIt) < len(c.highest.onIt) {
		for class := range c.highest.onIt {
			c.lowest.add(class, labels)
		}
	}
	class := cell[syntax.ClassArg]
	return standing{
		from:       c.statements[claimOf(cell)].from,
		overrides:  c.lowest.isPassed(class, labels),
		overridden: c.highest.isPassed(class, labels),
	}
}
