package audit

import (
	"maps"
	"slices"

	"credence/internal/lang/program"
	"credence/levels"
)

// readers is the clearances that an audit tries, numbered so that each comes after those that it dominates.
type readers struct {
	order *levels.Order
	list  []levels.Label
	// A refusal for one of the required is a finding even if another reader has had it.
	required, maximal, everyone readerSet

	// holding gives the readers with each compartment. One who has alternatives is among the
	// choosing, and counts as someone who satisfies the first of them.
	holding  map[string]readerSet
	choosing readerSet
	seeing   map[levels.Label]readerSet
}

// newReaders numbers some labels. The declared levels and the maximal labels must be among them.
// Those that hold nearly every compartment are quicker to take in by what they are lacking.
func newReaders(order *levels.Order, labels []levels.Label, lacking map[levels.Label][]string) *readers {
	r := &readers{order: order, list: labels, holding: map[string]readerSet{}, seeing: map[levels.Label]readerSet{}}
	r.everyone, r.required, r.choosing = r.setOf(r.list), r.setOf(order.Levels()), r.none()
	r.maximal = r.everyone
	if len(order.Levels()) > 0 {
		r.maximal = r.setOf(program.Maximal(order))
	}
	if len(slices.Collect(r.maximal.all)) == 1 {
		r.required.or(r.maximal)
	}
	broad := r.setOf(slices.Collect(maps.Keys(lacking)))
	for _, compartment := range order.Compartments() {
		r.holding[compartment] = slices.Clone(broad)
	}
	for number, label := range r.list {
		if broad.has(number) {
			for _, compartment := range lacking[label] {
				r.holding[compartment].remove(number)
			}
			continue
		}
		if least, isOnly := label.AnyOf(1); !isOnly && len(least) > 0 {
			label = exactly(order, label.Level(), least[0]...)
		}
		if label != r.list[number] {
			r.choosing.add(number)
		}
		for _, compartment := range label.Compartments() {
			r.holding[compartment].add(number)
		}
	}
	return r
}

func (r *readers) none() readerSet { return newReaderSet(len(r.list)) }

func (r *readers) setOf(labels []levels.Label) readerSet {
	set := r.none()
	for _, label := range labels {
		number, _ := slices.BinarySearchFunc(r.list, label, levels.Label.Compare)
		set.add(number)
	}
	return set
}

// who returns the readers who dominate a label. The caller must not change the set.
func (r *readers) who(label levels.Label) readerSet {
	const mostKeptWords = 1 << 24
	if set, known := r.seeing[label]; known {
		return set
	}
	level := exactly(r.order, label.Level())
	set := slices.Clone(r.everyone)
	doubtful := r.everyone
	if label != level {
		set.and(r.who(level))
		if r.narrow(set, label) {
			doubtful = r.choosing
		}
	}
	for reader := range slices.Clone(set).and(doubtful).all {
		if !r.list[reader].Dominates(label) {
			set.remove(reader)
		}
	}
	if label == level || len(r.seeing)*len(set) < mostKeptWords {
		r.seeing[label] = set
	}
	return set
}

// narrow keeps the readers who hold one of each group of a label. It reports whether it tried every group.
func (r *readers) narrow(set readerSet, label levels.Label) (complete bool) {
	groups, complete := label.AllOf(len(label.Compartments()) + mostGroupsTried)
	holders := r.none()
	for _, group := range groups {
		clear(holders)
		for _, compartment := range group {
			holders.or(r.holding[compartment])
		}
		set.and(holders)
	}
	return complete
}

// alike parts some readers into groups who dominate the same of labels, each lowest first.
func (r *readers) alike(some readerSet, labels []levels.Label) (groups [][]int) {
	kinds := make([]int, len(r.list))
	count := 0
	for _, label := range labels {
		splits := map[int]int{}
		for reader := range slices.Clone(some).and(r.who(label)).all {
			if splits[kinds[reader]] == 0 {
				count++
				splits[kinds[reader]] = count
			}
			kinds[reader] = splits[kinds[reader]]
		}
	}
	numbers := map[int]int{}
	for reader := range some.all {
		if _, known := numbers[kinds[reader]]; !known {
			numbers[kinds[reader]] = len(groups)
			groups = append(groups, nil)
		}
		number := numbers[kinds[reader]]
		groups[number] = append(groups[number], reader)
	}
	return groups
}
