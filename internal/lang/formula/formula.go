package formula

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// Formula is one in its one form. It is immutable.
type Formula struct {
	Op     Op      // that joins the names within a group
	Groups [][]int // each in order, and in the order of those lists
	// Required holds the names that whoever satisfies the formula has.
	Required Set

	hierarchy *Hierarchy
	closures  []Set        // of the groups
	least     func() []Set // the least sets that satisfy it, in order; nil if they are too many
}

func (b *Builder) newFormula(op Op, closures []Set) *Formula {
	f := &Formula{Op: op, hierarchy: b.Hierarchy, closures: closures, Groups: b.reduceAll(op, closures)}
	f.least = sync.OnceValue(func() []Set {
		least, complete := f.form(And, MostGroups)
		if !complete {
			return nil
		}
		return slices.SortedFunc(slices.Values(least), Set.Compare)
	})
	if op == And {
		f.Required = intersection(closures)
		return f
	}
	for _, group := range f.Groups {
		implied := make([]Set, len(group))
		for i, name := range group {
			implied[i] = b.Closure(And, name)
		}
		f.Required = f.Required.Union(intersection(implied))
	}
	return f
}

func intersection(sets []Set) Set {
	common := sets[0]
	for _, set := range sets[1:] {
		common = common.Intersection(set)
	}
	return common
}

func (h *Hierarchy) reduceAll(op Op, closures []Set) [][]int {
	groups := make([][]int, len(closures))
	for i, closure := range closures {
		groups[i] = h.Reduce(op, closure)
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}

func (f *Formula) size() (names int) {
	for _, group := range f.Groups {
		names += len(group)
	}
	return names
}

// IsPlain reports whether f asks for no more than Required.
func (f *Formula) IsPlain() bool { return f.HoldsFor(f.Required.Has) }

// Term returns f for building on.
func (f *Formula) Term() *Term {
	t := &Term{}
	t.forms[f.Op] = f.closures
	return t
}

// Form returns at most some groups of f's minimal form by op, and whether those are all.
func (f *Formula) Form(op Op, most int) (groups [][]int, complete bool) {
	closures, complete := f.form(op, most)
	return f.hierarchy.reduceAll(op, closures), complete
}

func (f *Formula) form(op Op, most int) (closures []Set, complete bool) {
	if op == f.Op {
		return f.closures[:min(most, len(f.closures))], len(f.closures) <= most
	}
	return (&Builder{Hierarchy: f.hierarchy}).dual(f.Op, f.closures, most, math.MaxInt)
}

// HoldsFor reports whether f is true of someone who holds some names, with all that those imply.
func (f *Formula) HoldsFor(holds func(name int) bool) bool {
	// One true name settles an "or", and one false name an "and".
	settling := f.Op == Or
	for _, group := range f.Groups {
		settled := false
		for i := 0; i < len(group) && !settled; i++ {
			settled = holds(group[i]) == settling
		}
		if !settled {
			return !settling
		}
	}
	return settling
}

// Compare is an order in which a formula comes after those that it implies. It returns 0 for
// different ones only if neither implies the other, and one has too many least sets to list.
func (f *Formula) Compare(other *Formula) int {
	own, others := f.least(), other.least()
	switch {
	case own != nil && others != nil:
		// The least set on which they differ satisfies the weaker one.
		shared := min(len(own), len(others))
		return cmp.Or(slices.CompareFunc(own[:shared], others[:shared], Set.Compare), len(others)-len(own))
	case f.Implies(other):
		return 1
	case other.Implies(f):
		return -1
	}
	return 0
}
