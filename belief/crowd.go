package belief

import (
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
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
		c.highest = newFrontier(levels.Label.Dominates)
		c.lowest = newFrontier(func(a, b levels.Label) bool { return b.Dominates(a) })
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

// frontier is the classes, among those added, that no other lies beyond.
type frontier struct {
	reaches func(a, b levels.Label) bool // a is b, or lies beyond it
	members []member
	onIt    map[value.ID]bool // has a key for every class added
}

type member struct {
	id    value.ID
	label levels.Label
}

func newFrontier(reaches func(a, b levels.Label) bool) frontier {
	return frontier{reaches: reaches, onIt: map[value.ID]bool{}}
}

func (f *frontier) has(class value.ID) bool { return f.onIt[class] }

// isPassed reports whether a class that was added lies beyond this one, which need not have been.
func (f *frontier) isPassed(class value.ID, labels *program.Labels) bool {
	if onIt, added := f.onIt[class]; added {
		return !onIt
	}
	label := labelOf(labels, class)
	return slices.ContainsFunc(f.members, func(m member) bool { return f.reaches(m.label, label) })
}

func (f *frontier) add(class value.ID, labels *program.Labels) {
	if _, added := f.onIt[class]; added {
		return
	}
	if f.isPassed(class, labels) {
		f.onIt[class] = false
		return
	}
	label := labelOf(labels, class)
	f.members = slices.DeleteFunc(f.members, func(m member) bool {
		passed := f.reaches(label, m.label)
		if passed {
			f.onIt[m.id] = false
		}
		return passed
	})
	f.members = append(f.members, member{class, label})
	f.onIt[class] = true
}
