package access

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
)

// standing is who sees one value of a cell, and who believes it cautiously.
type standing struct {
	value          value.ID
	seen, believed audience.Set
}

// judge works out the standings of one cell after another, in the same memory.
type judge struct {
	*sight
	standings []standing
	classes   []classSeen
	words     audience.Set
}

// classSeen is who sees a class in the cell, and who sees one above it.
type classSeen struct {
	class        value.ID
	seen, higher audience.Set
}

// none returns an empty set that lasts until the next cell.
func (j *judge) none() audience.Set {
	size := len(j.answered)
	if len(j.words)+size > cap(j.words) {
		j.words = make(audience.Set, 0, 2*cap(j.words)+16*size)
	}
	j.words = j.words[:len(j.words)+size]
	set := j.words[len(j.words)-size:]
	clear(set)
	return set
}

// cell returns the standings of the values in some rows, in order of their IDs. It reorders rows.
func (j *judge) cell(r *relation, rows []int) []standing {
	j.standings, j.classes, j.words = j.standings[:0], j.classes[:0], j.words[:0]
	arg := func(row, arg int) value.ID { return r.cells.Row(row)[arg] }
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(arg(a, syntax.ClassArg), arg(b, syntax.ClassArg)) })
	for i, row := range rows {
		if class := arg(row, syntax.ClassArg); i == 0 || class != j.classes[len(j.classes)-1].class {
			j.classes = append(j.classes, classSeen{class, j.none(), j.none()})
		}
		j.classes[len(j.classes)-1].seen.Or(j.holders(r, row))
	}
	for _, low := range j.classes {
		for _, high := range j.classes {
			if j.sight.classes.Above(high.class, low.class) {
				low.higher.Or(high.seen)
			}
		}
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(arg(a, syntax.ValueArg), arg(b, syntax.ValueArg)) })
	believing := j.none()
	for i, row := range rows {
		if v := arg(row, syntax.ValueArg); i == 0 || v != j.standings[len(j.standings)-1].value {
			j.standings = append(j.standings, standing{v, j.none(), j.none()})
		}
		class, _ := slices.BinarySearchFunc(j.classes, arg(row, syntax.ClassArg), func(c classSeen, id value.ID) int {
			return cmp.Compare(c.class, id)
		})
		s, holders := j.standings[len(j.standings)-1], j.holders(r, row)
		s.seen.Or(holders)
		copy(believing, holders)
		s.believed.Or(believing.Without(j.classes[class].higher))
	}
	return j.standings
}
