package formula

import "slices"

// Hierarchy says which names imply which. Names are numbers. The zero Hierarchy has none imply another.
type Hierarchy struct {
	// related holds, by And, the names that each implies, and by Or those that imply it. Only
	// names that have any are keys.
	related [2]map[int]Set
}

// NewHierarchy takes names that each come after those below them, and those directly below each.
func NewHierarchy(lowFirst []int, below map[int][]int) *Hierarchy {
	h := &Hierarchy{[2]map[int]Set{{}, {}}}
	for _, high := range lowFirst {
		for _, low := range below[high] {
			h.related[And][high] = h.related[And][high].Union(h.Closure(And, low))
		}
	}
	for _, high := range slices.Backward(lowFirst) {
		for _, low := range below[high] {
			h.related[Or][low] = h.related[Or][low].Union(h.Closure(Or, high))
		}
	}
	return h
}

// Closure returns a group with every name that could be added to it without changing its meaning:
// under And those that its names imply, and under Or those that imply one of them.
func (h *Hierarchy) Closure(op Op, group ...int) Set {
	return SetOf(group...).Union(h.relatives(op, group))
}

func (h *Hierarchy) relatives(op Op, group []int) (relatives Set) {
	for i := 0; i < len(group) && len(h.related[op]) > 0; i++ {
		relatives = relatives.Union(h.related[op][group[i]])
	}
	return relatives
}

// Reduce returns, in order, the fewest names of a closure that mean the same.
func (h *Hierarchy) Reduce(op Op, closure Set) []int {
	names := slices.Collect(closure.Members)
	return slices.DeleteFunc(names, h.relatives(op, names).Has)
}
