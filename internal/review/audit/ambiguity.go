package audit

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/levels"
)

// checkAmbiguity looks for the lowest reader who cautiously believes several values.
func (c *rivals) checkAmbiguity() {
	if !c.mayTie() || c.repeatOneRecord() {
		return
	}
	highestFirst := slices.Clone(c.rows)
	for reader := range c.seeingSeveral().All {
		believed := c.believed(reader, highestFirst)
		valueAt := func(row int) value.ID { return c.cell(row)[syntax.ValueArg] }
		if first, second, found := disagreement(believed, c.recordOf, valueAt); found {
			c.reportAmbiguity(c.leastSeeing(c.readers.Labels[reader], first, second), first, second)
			return
		}
	}
}

// leastSeeing lowers a reader to the join of two rows' levels, where those have alternatives. Hardly
// any tried reader satisfies two such labels, but for those who hold nearly every compartment.
func (c *rivals) leastSeeing(reader levels.Label, first, second int) levels.Label {
	x, y := c.cell(first)[syntax.LevelArg], c.cell(second)[syntax.LevelArg]
	isPlain := func(level value.ID) bool {
		outline := c.labels.Outline(level)
		return len(outline.Sufficient) == len(outline.Required)
	}
	if isPlain(x) && isPlain(y) || slices.Max(c.rows) >= c.relation.stated {
		return reader
	}
	if least, exists := c.program.Order.Join(c.label(x), c.label(y)); exists {
		return least
	}
	return reader
}

func (c *rivals) recordOf(row int) record { return c.relation.tupleOf(row).record }

// repeatOneRecord reports whether the rows are one list, or copies of it, so that no reader need be tried.
func (c *rivals) repeatOneRecord() bool {
	if c.recordOf(c.rows[0]) == noRecord {
		return false
	}
	whole := func(row int) [syntax.CellArity]value.ID { return [syntax.CellArity]value.ID(c.cell(row)) }
	_, _, found := disagreement(slices.Sorted(slices.Values(c.rows)), c.recordOf, whole)
	return !found && !slices.ContainsFunc(c.rows, func(row int) bool { return c.recordOf(row) == noRecord })
}

// mayTie sorts the rows from the highest class down, and reports false if the classes form a
// chain with one value each, as they mostly do.
func (c *rivals) mayTie() bool {
	slices.SortFunc(c.rows, func(x, y int) int {
		return c.labels.Compare(c.cell(y)[syntax.ClassArg], c.cell(x)[syntax.ClassArg])
	})
	for i := 1; i < len(c.rows); i++ {
		high, low := c.cell(c.rows[i-1]), c.cell(c.rows[i])
		repeats := valueOf(high) == valueOf(low)
		if !repeats && !c.labels.Above(high[syntax.ClassArg], low[syntax.ClassArg]) {
			return true
		}
	}
	return false
}

// seeingSeveral returns the readers who have more than one value. The set lasts until the next call.
func (c *rivals) seeingSeveral() audience.Set {
	one, several := c.one, c.several
	clear(one)
	clear(several)
	for rows := range c.runs(c.rows, syntax.ValueArg) {
		holders := c.holdersOf(rows[0])
		if len(rows) > 1 {
			holders = c.anyHolders(rows)
		}
		for i, word := range holders {
			several[i] |= one[i] & word
			one[i] |= word
		}
	}
	return several.And(c.answered)
}

// believed returns, oldest first, the rows that a reader has and sees no higher class than.
func (c *rivals) believed(reader int, highestFirst []int) (rows []int) {
	var highest []value.ID
	for _, row := range highestFirst {
		class := c.cell(row)[syntax.ClassArg]
		overrides := func(other value.ID) bool { return c.labels.Above(other, class) }
		if !c.has(reader, row) || slices.ContainsFunc(highest, overrides) {
			continue
		}
		if len(highest) == 0 || highest[len(highest)-1] != class {
			highest = append(highest, class)
		}
		rows = append(rows, row)
	}
	slices.Sort(rows)
	return rows
}

func (c *rivals) has(reader, row int) bool {
	if row >= c.relation.stated {
		return c.holdersOf(row).Has(reader)
	}
	return c.readers.Labels[reader].Dominates(c.label(c.cell(row)[syntax.LevelArg]))
}

func (c *rivals) reportAmbiguity(reader levels.Label, first, second int) {
	goal := syntax.Ground(c.relation.symbol, c.symbols.Values(c.cell(first))...)
	goal.Mode = program.Cautious
	goal.Args[syntax.ClassArg] = syntax.Variable("C")
	goal.Args[syntax.ValueArg] = syntax.Variable("V")
	goal.Args[syntax.LevelArg].Value = value.Text(reader.String())
	values := c.symbols.Values([]value.ID{c.cell(first)[syntax.ValueArg], c.cell(second)[syntax.ValueArg]})
	slices.SortFunc(values, value.Value.Compare)
	c.warn(Finding{Code: diag.AmbiguousBelief, Reader: reader, Goal: goal.String(), ShownAt: reader}, c.pos(second),
		"a reader at %s cautiously believes both %s and %s as the %s of %s in %s, "+
			"since neither class is above the other; state one value with a class above both, or remove one",
		reader.Compact(), values[0], values[1], goal.Args[syntax.AttributeArg], goal.Args[syntax.KeyArg], goal.Name)
}
