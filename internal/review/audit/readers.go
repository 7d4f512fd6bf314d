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

	holding map[string]readerSet // by compartment
	seeing  map[levels.Label]readerSet
}

// newReaders takes the declared levels, the maximal labels, the labels that occur, and for each
// of those the greatest readers who may not see it.
func newReaders(order *levels.Order, occurring []levels.Label) *readers {
	maximal := program.Maximal(order)
	list := slices.Concat(order.Levels(), maximal, occurring, greatestExcluded(order, maximal, occurring))
	slices.SortFunc(list, levels.Label.Compare)
	if len(list) == 0 {
		list = []levels.Label{{}}
		maximal = list
	}
	r := &readers{
		order:   order,
		list:    slices.Compact(list),
		holding: map[string]readerSet{},
		seeing:  map[levels.Label]readerSet{},
	}
	r.everyone = r.setOf(r.list)
	r.maximal = r.setOf(maximal)
	r.required = r.setOf(order.Levels())
	if len(maximal) == 1 {
		r.required.or(r.maximal)
	}
	for number, label := range r.list {
		for _, compartment := range label.Compartments() {
			if r.holding[compartment] == nil {
				r.holding[compartment] = r.none()
			}
			r.holding[compartment].add(number)
		}
	}
	return r
}

// greatestExcluded returns, for each of labels, the greatest readers who may not see it. Such a
// reader either lacks just one of its compartments, or has them all at too low a level.
func greatestExcluded(order *levels.Order, maximal, labels []levels.Label) (excluded []levels.Label) {
	all := order.Compartments()
	if len(all) == 0 { // they are among the declared levels
		return nil
	}
	type lack struct{ level, compartment string }
	lacks := map[lack]bool{}
	occurring := map[levels.Label]bool{}
	for _, label := range labels {
		occurring[exactly(order, label.Level())] = true
		for _, top := range maximal {
			if !top.Dominates(label) {
				continue
			}
			for _, compartment := range label.Compartments() {
				lacks[lack{top.Level(), compartment}] = true
			}
		}
	}
	for l := range lacks {
		others := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return name == l.compartment })
		excluded = append(excluded, exactly(order, l.level, others...))
	}
	for _, level := range highestExcluded(order, slices.Collect(maps.Keys(occurring))) {
		excluded = append(excluded, exactly(order, level.Level(), all...))
	}
	return excluded
}

// highestExcluded returns the levels that fail to dominate one of some which all levels above them do.
func highestExcluded(order *levels.Order, some []levels.Label) []levels.Label {
	above := map[levels.Label][]levels.Label{}
	for _, high := range order.Levels() {
		for _, low := range order.Below(high) {
			above[low] = append(above[low], high)
		}
	}
	return slices.DeleteFunc(order.Levels(), func(level levels.Label) bool {
		return !slices.ContainsFunc(some, func(secret levels.Label) bool {
			misses := func(l levels.Label) bool { return !l.Dominates(secret) }
			return misses(level) && !slices.ContainsFunc(above[level], misses)
		})
	})
}

// exactly returns the label with names that order itself has given.
func exactly(order *levels.Order, level string, compartments ...string) levels.Label {
	label, _ := order.Label(level, compartments...)
	return label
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
	const mostKeptWords = 1 << 22
	if set, known := r.seeing[label]; known {
		return set
	}
	set := r.none()
	compartments := label.Compartments()
	if len(compartments) == 0 {
		for number, reader := range r.list {
			if reader.Dominates(label) {
				set.add(number)
			}
		}
	} else {
		set.or(r.who(exactly(r.order, label.Level())))
	}
	for _, compartment := range compartments {
		set.and(r.holding[compartment])
	}
	if len(compartments) == 0 || len(r.seeing)*len(set) < mostKeptWords {
		r.seeing[label] = set
	}
	return set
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
