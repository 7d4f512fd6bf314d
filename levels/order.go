// Package levels defines security labels and their dominance: a partial order of levels, with
// formulas of "and" and "or" over compartments. Labels are never enumerated.
package levels

import (
	"slices"
	"sync"

	"credence/internal/base/diag"
	"credence/internal/lang/formula"
)

// maxLevels bounds the dominance matrix, which is quadratic.
const maxLevels = 4096

// Step says that the level Low lies below the level High.
type Step struct{ Low, High string }

// Spec declares an order. Steps need not be immediate.
type Spec struct {
	Levels       []string
	Steps        []Step
	Compartments []string
	Aliases      map[string]string // other spellings, each with the label or the compartment that it means
	// CompartmentSteps says which compartments lie below which. Holding one holds all below it.
	CompartmentSteps []Step
}

// Chain returns the Spec of levels that run from low to high.
func Chain(names ...string) Spec {
	spec := Spec{Levels: names}
	for i := 1; i < len(names); i++ {
		spec.Steps = append(spec.Steps, Step{names[i-1], names[i]})
	}
	return spec
}

// Order is a partial order of levels with its compartments. It is immutable.
type Order struct {
	levels       names // every level comes after those below it
	compartments names
	dominated    []formula.Set // by level: the levels at or below it
	below        [][]int       // by level: those immediately below it
	aliases      map[string]Label

	hierarchy       *formula.Hierarchy
	subcompartments map[string][]string // as declared
	interning       sync.Mutex
	interned        map[string]*alternatives
}

// New builds the order that spec declares.
func New(spec Spec) (*Order, error) {
	declared, err := newNames("level", spec.Levels, "{}")
	if err != nil {
		return nil, err
	}
	if len(spec.Levels) > maxLevels {
		return nil, diag.New(diag.Limit, "there are %d levels, and the most is %d; use compartments for the rest",
			len(spec.Levels), maxLevels)
	}
	sorted, lower, err := declared.lowFirst(spec.Steps)
	if err != nil {
		return nil, err
	}
	order := &Order{interned: map[string]*alternatives{}}
	if order.levels, err = newNames("level", sorted, ""); err != nil {
		return nil, err
	}
	if order.compartments, err = newNames("compartment", spec.Compartments, ""); err != nil {
		return nil, err
	}
	for _, name := range sorted {
		order.link(lower[name])
	}
	if err := order.setHierarchy(spec.CompartmentSteps); err != nil {
		return nil, err
	}
	return order, order.setAliases(spec.Aliases)
}

func (o *Order) setHierarchy(steps []Step) error {
	o.hierarchy = &formula.Hierarchy{}
	if len(steps) == 0 {
		return nil
	}
	sorted, lower, err := o.compartments.lowFirst(steps)
	if err != nil {
		return err
	}
	numbers, below := make([]int, len(sorted)), map[int][]int{}
	for i, name := range sorted {
		numbers[i] = o.compartments.exact[name]
		for _, low := range lower[name] {
			below[numbers[i]] = append(below[numbers[i]], o.compartments.exact[low])
		}
	}
	o.hierarchy, o.subcompartments = formula.NewHierarchy(numbers, below), lower
	return nil
}

// link adds the next level, above the named ones, and keeps only its immediate steps.
func (o *Order) link(lower []string) {
	var candidates, immediate []int
	for _, name := range lower {
		candidates = append(candidates, o.levels.exact[name])
	}
	slices.Sort(candidates)
	var dominated formula.Set
	for _, low := range slices.Backward(candidates) {
		if !dominated.Has(low) {
			immediate = append(immediate, low)
			dominated = dominated.Union(o.dominated[low])
		}
	}
	slices.Reverse(immediate)
	o.dominated = append(o.dominated, dominated.Union(formula.SetOf(len(o.dominated))))
	o.below = append(o.below, immediate)
}

// Levels returns the declared levels, without compartments, each after those below it.
func (o *Order) Levels() []Label {
	labels := make([]Label, len(o.levels.list))
	for i := range labels {
		labels[i] = Label{order: o, level: i}
	}
	return labels
}

// Compartments returns the compartments in declared order.
func (o *Order) Compartments() []string { return slices.Clone(o.compartments.list) }

// CompartmentsBelow returns the compartments that are declared to lie directly below one.
func (o *Order) CompartmentsBelow(name string) []string { return slices.Clone(o.subcompartments[name]) }

// Below returns the labels whose level is immediately below l's, with l's compartments.
func (o *Order) Below(l Label) []Label {
	var labels []Label
	if l.order != nil {
		for _, low := range o.below[l.level] {
			labels = append(labels, Label{o, low, l.compartments, l.choice})
		}
	}
	return labels
}

// Greatest returns the label that dominates all others, if there is one.
func (o *Order) Greatest() (Label, bool) {
	top, ok := o.Join(o.Levels()...)
	if !ok {
		return Label{}, false
	}
	all := make([]int, len(o.compartments.list))
	for i := range all {
		all[i] = i
	}
	top.compartments = formula.SetOf(all...)
	return top, true
}

// Join returns the least label that dominates all of labels. An order that is no lattice may have
// none, and there is none if its formula would pass the limit on groups.
func (o *Order) Join(labels ...Label) (Label, bool) {
	var needed formula.Set
	for _, l := range labels {
		needed = needed.Union(formula.SetOf(l.level))
	}
	least := -1
	for level, dominated := range o.dominated {
		switch {
		case !dominated.Contains(needed):
		case least < 0:
			least = level
		case !dominated.Has(least):
			return Label{}, false
		}
	}
	if least < 0 {
		return Label{}, false
	}
	highest := Label{order: o, level: least}
	for _, l := range labels {
		l.level = least
		switch {
		case highest.Dominates(l):
		case l.Dominates(highest):
			highest = l
		default:
			both := o.newConjunction()
			both.addLabel(highest)
			both.addLabel(l)
			var err error
			if highest, err = both.at(least); err != nil {
				return Label{}, false
			}
		}
	}
	return highest, true
}
