package audience

import (
	"slices"

	"credence/levels"
)

// Index numbers some readers, and finds those who see a label.
type Index struct {
	Labels   []levels.Label // by reader; the zero Label sees no label
	Everyone Set

	order *levels.Order
	// holding gives the readers with each compartment. One who has alternatives is among the
	// choosing, and counts as someone who satisfies the first of them.
	holding  map[string]Set
	choosing Set
	seeing   map[levels.Label]Set
}

// mostGroups is how many groups of alternatives narrow the readers down before each is asked.
const mostGroups = 64

// NewIndex returns the index of readers with these clearances. Those that hold nearly every
// compartment are quicker to take in if lacking says which they do not.
func NewIndex(order *levels.Order, labels []levels.Label, lacking map[levels.Label][]string) *Index {
	r := &Index{order: order, Labels: labels, holding: map[string]Set{}, seeing: map[levels.Label]Set{}}
	r.Everyone, r.choosing = r.None(), r.None()
	broad := r.None()
	for number, label := range labels {
		r.Everyone.Add(number)
		if _, isBroad := lacking[label]; isBroad {
			broad.Add(number)
		}
	}
	for _, compartment := range order.Compartments() {
		r.holding[compartment] = slices.Clone(broad)
	}
	for number, label := range labels {
		if broad.Has(number) {
			for _, compartment := range lacking[label] {
				r.holding[compartment].Remove(number)
			}
			continue
		}
		if least, isOnly := label.AnyOf(1); !isOnly && len(least) > 0 {
			label = Exactly(order, label.Level(), least[0]...)
			r.choosing.Add(number)
		}
		for _, compartment := range label.Compartments() {
			r.holding[compartment].Add(number)
		}
	}
	return r
}

// None returns a new empty set.
func (r *Index) None() Set { return make(Set, (len(r.Labels)+63)/64) }

// Of returns a new set of some readers.
func (r *Index) Of(readers ...int) Set {
	set := r.None()
	for _, reader := range readers {
		set.Add(reader)
	}
	return set
}

// Who returns the readers who dominate a label. The caller must not change the set.
func (r *Index) Who(label levels.Label) Set {
	const mostKeptWords = 1 << 24
	if set, known := r.seeing[label]; known {
		return set
	}
	level := Exactly(r.order, label.Level())
	set := slices.Clone(r.Everyone)
	doubtful := r.Everyone
	if label != level {
		set.And(r.Who(level))
		if r.narrow(set, label) {
			doubtful = r.choosing
		}
	}
	for reader := range slices.Clone(set).And(doubtful).All {
		if !r.Labels[reader].Dominates(label) {
			set.Remove(reader)
		}
	}
	if label == level || len(r.seeing)*len(set) < mostKeptWords {
		r.seeing[label] = set
	}
	return set
}

// narrow keeps the readers who hold one of each group of a label. It reports whether it tried every group.
func (r *Index) narrow(set Set, label levels.Label) (complete bool) {
	groups, complete := label.AllOf(len(label.Compartments()) + mostGroups)
	holders := r.None()
	for _, group := range groups {
		clear(holders)
		for _, compartment := range group {
			holders.Or(r.holding[compartment])
		}
		set.And(holders)
	}
	return complete
}

// Alike parts some readers into groups who dominate the same of labels, each lowest first.
func (r *Index) Alike(some Set, labels []levels.Label) (groups [][]int) {
	kinds := Kinds(len(r.Labels), func(yield func(Set) bool) {
		for _, label := range labels {
			if !yield(slices.Clone(some).And(r.Who(label))) {
				return
			}
		}
	})
	numbers := map[int]int{}
	for reader := range some.All {
		if _, known := numbers[kinds[reader]]; !known {
			numbers[kinds[reader]] = len(groups)
			groups = append(groups, nil)
		}
		number := numbers[kinds[reader]]
		groups[number] = append(groups[number], reader)
	}
	return groups
}

// Exactly returns the label with names that order itself has given.
func Exactly(order *levels.Order, level string, compartments ...string) levels.Label {
	label, _ := order.Label(level, compartments...)
	return label
}
