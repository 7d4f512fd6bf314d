package access

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
)

// comparison finds what differs between the sights of two versions, whose rows share their IDs.
type comparison struct {
	*Impact
	values        *value.Symbols
	before, after judge
}

func (c *comparison) look(ctx context.Context, earlier, later *models, scope *scope) (err error) {
	if c.before.sight, err = look(ctx, earlier, c.values, scope); err != nil {
		return err
	}
	if c.after.sight, err = look(ctx, later, c.values, scope); err != nil {
		return err
	}
	scope.widen(c.before.sight)
	scope.widen(c.after.sight)
	c.before.loadStated()
	c.after.loadStated()
	return nil
}

// shift returns who has something only after and only before, if anyone does.
func (c *comparison) shift(before, after audience.Set) (Shift, bool) {
	if slices.Equal(before, after) {
		return Shift{}, false
	}
	gained := c.sets.Intern(slices.Clone(after).Without(before))
	lost := c.sets.Intern(slices.Clone(before).Without(after))
	return Shift{c.sets.Sets[gained], c.sets.Sets[lost]}, true
}

func (c *comparison) compareCells(ctx context.Context) {
	pool := &audience.Pool{}
	names := slices.Concat(slices.Collect(maps.Keys(c.before.relations)), slices.Collect(maps.Keys(c.after.relations)))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		earlier, later := c.before.relation(name, pool), c.after.relation(name, pool)
		matched := make([]bool, earlier.cells.Len())
		var others []int
		for rows := range later.eachCell {
			if ctx.Err() != nil {
				return
			}
			cell := later.cells.Row(rows[0])[:syntax.ClassArg]
			others = earlier.from(earlier.index().Newest(cell), others[:0])
			if len(others) > 0 {
				matched[others[0]] = true
			}
			if !c.isUntouched(earlier, later, others, rows) {
				c.compareCell(name, cell, c.before.cell(earlier, others), c.after.cell(later, rows))
			}
		}
		for rows := range earlier.eachCell {
			if !matched[rows[0]] {
				c.compareCell(name, earlier.cells.Row(rows[0]), c.before.cell(earlier, rows), nil)
			}
		}
	}
	slices.SortFunc(c.Seen, compareChanges)
	slices.SortFunc(c.Believed, compareChanges)
}

// isUntouched reports whether a cell has the same rows, holders and order of classes, as most have.
func (c *comparison) isUntouched(earlier, later *relation, oldRows, newRows []int) bool {
	const few = 8
	if len(oldRows) != len(newRows) || len(oldRows) > few {
		return false
	}
	for i, row := range oldRows {
		cell := earlier.cells.Row(row)
		if !slices.Equal(cell, later.cells.Row(newRows[i])) ||
			!slices.Equal(c.before.holders(earlier, row), c.after.holders(later, newRows[i])) {
			return false
		}
		for _, other := range oldRows {
			high, low := cell[syntax.ClassArg], earlier.cells.Row(other)[syntax.ClassArg]
			if c.before.sight.classes.Above(high, low) != c.after.sight.classes.Above(high, low) {
				return false
			}
		}
	}
	return true
}

// compareCell merges two lists of standings, which are in order of their values' IDs.
func (c *comparison) compareCell(relation string, cell []value.ID, before, after []standing) {
	none := c.before.index.None()
	for len(before)+len(after) > 0 {
		was, is := standing{seen: none, believed: none}, standing{seen: none, believed: none}
		var id value.ID
		switch {
		case len(after) == 0 || len(before) > 0 && before[0].value < after[0].value:
			id, was, before = before[0].value, before[0], before[1:]
		case len(before) == 0 || after[0].value < before[0].value:
			id, is, after = after[0].value, after[0], after[1:]
		default:
			id, was, is = after[0].value, before[0], after[0]
			before, after = before[1:], after[1:]
		}
		change := ValueChange{
			Relation:  relation,
			Key:       c.values.Value(cell[syntax.KeyArg]),
			Attribute: c.values.Value(cell[syntax.AttributeArg]),
			Value:     c.values.Value(id),
		}
		var shifts bool
		if change.Shift, shifts = c.shift(was.seen, is.seen); shifts {
			c.Seen = append(c.Seen, change)
		}
		if change.Shift, shifts = c.shift(was.believed, is.believed); shifts {
			c.Believed = append(c.Believed, change)
		}
	}
}

func compareChanges(a, b ValueChange) int {
	if order := cmp.Or(cmp.Compare(a.Relation, b.Relation), a.Key.Compare(b.Key)); order != 0 {
		return order
	}
	return cmp.Or(a.Attribute.Compare(b.Attribute), a.Value.Compare(b.Value))
}

func (c *comparison) compareAtoms() {
	symbols := slices.Concat(slices.Collect(maps.Keys(c.before.atoms)), slices.Collect(maps.Keys(c.after.atoms)))
	slices.SortFunc(symbols, syntax.Symbol.Compare)
	none := c.before.index.None()
	for _, symbol := range slices.Compact(symbols) {
		absent := newSharedRows(symbol.Width(), nil)
		earlier, later := cmp.Or(c.before.atoms[symbol], absent), cmp.Or(c.after.atoms[symbol], absent)
		var tuples [][]value.ID
		var shifts []Shift
		note := func(tuple []value.ID, before, after audience.Set) {
			if shift, changed := c.shift(before, after); changed {
				tuples, shifts = append(tuples, tuple), append(shifts, shift)
			}
		}
		for row := range later.rows.Len() {
			before := none
			if old := earlier.rows.Find(later.rows.Row(row)); old >= 0 {
				before = earlier.holdersOf(old)
			}
			note(later.rows.Row(row), before, later.holdersOf(row))
		}
		for row := range earlier.rows.Len() {
			if later.rows.Find(earlier.rows.Row(row)) < 0 {
				note(earlier.rows.Row(row), earlier.holdersOf(row), none)
			}
		}
		for _, i := range c.values.Order(len(tuples), symbol.Width(), func(i int) []value.ID { return tuples[i] }) {
			atom := syntax.Ground(symbol, c.values.Values(tuples[i])...)
			c.Atoms = append(c.Atoms, AtomChange{atom.String(), shifts[i]})
		}
	}
}
