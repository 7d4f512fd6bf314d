package reader

import (
	"cmp"
	"context"
	"slices"

	"credence/belief"
)

// direction is the way in which a column is sorted.
type direction int

const (
	unsorted direction = iota
	ascending
	descending
)

func (d direction) next() direction { return (d + 1) % (descending + 1) }

// mark follows the header of the column.
func (d direction) mark() string { return [...]string{"", " ↗", " ↘"}[d] }

// sortedBy orders items by a value of each. Those without one come last, and equal ones keep their order.
func sortedBy[Item any](
	ctx context.Context, items []Item, d direction, valueOf func(Item) (v belief.Value, has bool),
) []Item {
	type ranked struct {
		value belief.Value
		place int
	}
	var present []ranked
	var absent []Item
	for place := 0; place < len(items) && ctx.Err() == nil; place++ {
		if v, has := valueOf(items[place]); has {
			present = append(present, ranked{v, place})
		} else {
			absent = append(absent, items[place])
		}
	}
	slices.SortFunc(present, func(a, b ranked) int {
		if d == descending {
			a.value, b.value = b.value, a.value
		}
		return cmp.Or(a.value.Compare(b.value), cmp.Compare(a.place, b.place))
	})
	sorted := make([]Item, 0, len(items))
	for _, r := range present {
		sorted = append(sorted, items[r.place])
	}
	return append(sorted, absent...)
}

// foremost returns the value of an attribute that comes first in a direction.
func foremost(cells []belief.Cell, attribute belief.Value, d direction) (v belief.Value, has bool) {
	for _, c := range cells {
		if c.Attribute == attribute && (!has || (c.Value.Compare(v) > 0) == (d == descending)) {
			v, has = c.Value, true
		}
	}
	return v, has
}
