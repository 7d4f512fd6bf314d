package audit

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
)

// rivals is the m-atoms of one key and attribute, whoever has them.
type rivals struct {
	*auditor
	relation *relation
	rows     []int

	one, several audience.Set // room for seeingSeveral, since the readers can be tens of thousands
}

// checkCells makes the findings about single m-atoms and their rivals.
func (a *auditor) checkCells(ctx context.Context, r *relation) {
	index := r.cells.Index(syntax.KeyArg, syntax.AttributeArg)
	c := &rivals{auditor: a, relation: r, one: a.readers.None(), several: a.readers.None()}
	checked := make([]bool, r.cells.Len())
	for newest := r.cells.Len() - 1; newest >= 0 && ctx.Err() == nil; newest-- {
		if checked[newest] {
			continue
		}
		c.rows = c.rows[:0]
		for row := newest; row >= 0; row = index.Older(row) {
			checked[row] = true
			c.rows = append(c.rows, row)
		}
		c.checkAmbiguity()
		if newest < r.stated {
			continue
		}
		for rows := range c.runs(c.rows, syntax.ValueArg) {
			c.checkInference(rows)
			for copies := range c.runs(rows, syntax.ClassArg, syntax.LevelArg) {
				c.checkWriteDown(copies)
			}
		}
	}
}

func (c *rivals) cell(row int) []value.ID { return c.relation.cells.Row(row) }

func (c *rivals) pos(row int) diag.Pos { return c.relation.tupleOf(row).pos }

func (c *rivals) holdersOf(row int) audience.Set {
	return c.holders(c.relation, c.relation.tupleOf(row))
}

// anyHolders returns a new set of the readers who have any of rows.
func (c *rivals) anyHolders(rows []int) audience.Set {
	set := c.readers.None()
	for _, row := range rows {
		set.Or(c.holdersOf(row))
	}
	return set
}

// heldBy returns the first of rows that a reader has, who must have one.
func (c *rivals) heldBy(reader int, rows []int) int {
	return rows[slices.IndexFunc(rows, func(row int) bool { return c.holdersOf(row).Has(reader) })]
}

// runs sorts rows, and yields those that agree in some arguments, each oldest first.
func (c *rivals) runs(rows []int, args ...int) iter.Seq[[]int] {
	compare := func(x, y int) int {
		for _, arg := range args {
			if order := cmp.Compare(c.cell(x)[arg], c.cell(y)[arg]); order != 0 {
				return order
			}
		}
		return 0
	}
	slices.SortFunc(rows, func(x, y int) int { return cmp.Or(compare(x, y), x-y) })
	return func(yield func([]int) bool) {
		for start, end := 0, 1; start < len(rows); end++ {
			if end < len(rows) && compare(rows[start], rows[end]) == 0 {
				continue
			}
			if !yield(rows[start:end]) {
				return
			}
			start = end
		}
	}
}

// checkWriteDown looks for a reader who lacks an m-atom of their level that a higher reader has.
func (c *rivals) checkWriteDown(copies []int) {
	if c.relation.tupleOf(copies[0]).holders == nil {
		return
	}
	cell := c.cell(copies[0])
	holders := c.anyHolders(copies)
	lacking := slices.Clone(c.who(cell[syntax.LevelArg])).And(c.answered).Without(holders)
	for reader := range lacking.All {
		low := c.readers.Labels[reader]
		higher, found := slices.Clone(holders).And(c.readers.Who(low)).Lowest()
		if !found {
			continue
		}
		high := c.readers.Labels[higher]
		text := c.text(c.relation, cell)
		c.warn(Finding{Code: diag.WriteDown, Reader: low, Goal: text, ShownAt: high}, c.pos(c.heldBy(higher, copies)),
			"%s holds at clearance %s but not at %s, which may read its level: it rests on what %[3]s cannot see; "+
				"raise the head to %[2]s, or derive it from lower data alone", text, high.Compact(), low.Compact())
		return
	}
}

// checkInference looks for a reader who derives one value and sees none of the rows that state it.
func (c *rivals) checkInference(rows []int) {
	split, _ := slices.BinarySearch(rows, c.relation.stated)
	stated, derived := rows[:split], rows[split:]
	if len(stated) == 0 || len(derived) == 0 {
		return
	}
	number, found := c.anyHolders(derived).And(c.answered).Without(c.anyHolders(stated)).Lowest()
	if !found {
		return
	}
	reader := c.readers.Labels[number]
	row := c.heldBy(number, derived)
	text := c.text(c.relation, c.cell(row))
	c.warn(Finding{Code: diag.Inference, Reader: reader, Goal: text, ShownAt: reader}, c.pos(row),
		"a reader at %s derives %s, whose value is stated only above that reader, in %s (%s); "+
			"raise what this rule reads, or lower the secret",
		reader.Compact(), text, c.text(c.relation, c.cell(stated[0])), c.pos(stated[0]).Place().Short())
}
