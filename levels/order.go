// Package levels defines security labels and their dominance: a partial order of levels, with
// compartments as bit sets. Labels are never enumerated.
package levels

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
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
	Aliases      map[string]string // other spellings, each with the label that it means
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
	dominated    []bitset // by level: the levels at or below it
	below        [][]int  // by level: those immediately below it
	aliases      map[string]Label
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
	lower := map[string][]string{}
	for _, step := range spec.Steps {
		for _, name := range []string{step.Low, step.High} {
			if _, err := declared.find(name, false); err != nil {
				return nil, err
			}
		}
		lower[step.High] = append(lower[step.High], step.Low)
	}
	sorted, err := lowFirst(spec.Levels, lower)
	if err != nil {
		return nil, err
	}
	order := &Order{}
	if order.levels, err = newNames("level", sorted, ""); err != nil {
		return nil, err
	}
	if order.compartments, err = newNames("compartment", spec.Compartments, "{},"); err != nil {
		return nil, err
	}
	for _, name := range sorted {
		order.link(lower[name])
	}
	return order, order.setAliases(spec.Aliases)
}

// lowFirst sorts levels topologically, keeping the declared order where it may.
func lowFirst(declared []string, lower map[string][]string) ([]string, error) {
	var sorted, path []string
	done := map[string]bool{}
	var visit func(name string) error
	visit = func(name string) error {
		if done[name] {
			return nil
		}
		if at := slices.Index(path, name); at >= 0 {
			return diag.New(diag.LevelCycle, "the levels form a cycle: %s > %s; remove one of these steps",
				strings.Join(path[at:], " > "), name)
		}
		path = append(path, name)
		for _, low := range lower[name] {
			if err := visit(low); err != nil {
				return err
			}
		}
		path = path[:len(path)-1]
		done[name] = true
		sorted = append(sorted, name)
		return nil
	}
	for _, name := range declared {
		if err := visit(name); err != nil {
			return nil, err
		}
	}
	return sorted, nil
}

// link adds the next level, above the named ones, and keeps only its immediate steps.
func (o *Order) link(lower []string) {
	var candidates, immediate []int
	for _, name := range lower {
		candidates = append(candidates, o.levels.exact[name])
	}
	slices.Sort(candidates)
	var dominated bitset
	for _, low := range slices.Backward(candidates) {
		if !dominated.has(low) {
			immediate = append(immediate, low)
			dominated = dominated.union(o.dominated[low])
		}
	}
	slices.Reverse(immediate)
	o.dominated = append(o.dominated, dominated.union(bitsetOf(len(o.dominated))))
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

// Below returns the labels whose level is immediately below l's, with l's compartments.
func (o *Order) Below(l Label) []Label {
	var labels []Label
	if l.order != nil {
		for _, low := range o.below[l.level] {
			labels = append(labels, Label{o, low, l.compartments})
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
	top.compartments = bitsetOf(all...)
	return top, true
}

// Join returns the least label that dominates all of labels. An order that is no lattice may have none.
func (o *Order) Join(labels ...Label) (Label, bool) {
	least := Label{order: o, level: -1}
	for _, l := range labels {
		least.compartments = least.compartments.union(l.compartments)
	}
	for level, dominated := range o.dominated {
		switch {
		case slices.ContainsFunc(labels, func(l Label) bool { return !dominated.has(l.level) }):
		case least.level < 0:
			least.level = level
		case !dominated.has(least.level):
			return Label{}, false
		}
	}
	if least.level < 0 {
		return Label{}, false
	}
	return least, true
}
