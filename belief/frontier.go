package belief

import (
	"iter"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/levels"
)

// direction says which way a frontier faces.
type direction bool

const (
	upwards   direction = true
	downwards direction = false
)

// frontier is the classes, among those added, that no other lies beyond. They can be thousands,
// so past a few they are filed by compartment, and a class is compared only with likely ones.
type frontier struct {
	facing  direction
	onIt    map[value.ID]bool // has a key for every class added
	members []*member
	holding map[string][]*member // under each of their compartments
	byFirst map[string][]*member // under their first, or under ""
}

type member struct {
	id     value.ID
	label  levels.Label
	passed bool
}

func newFrontier(facing direction) frontier {
	return frontier{facing: facing, onIt: map[value.ID]bool{}}
}

func (f *frontier) has(class value.ID) bool { return f.onIt[class] }

// isPassed reports whether a class that was added lies beyond this one, which need not have been.
func (f *frontier) isPassed(class value.ID, labels *program.Labels) bool {
	if onIt, added := f.onIt[class]; added {
		return !onIt
	}
	for range f.from(labelOf(labels, class), f.facing) {
		return true
	}
	return false
}

func (f *frontier) add(class value.ID, labels *program.Labels) {
	const few = 32
	if _, added := f.onIt[class]; added {
		return
	}
	if f.isPassed(class, labels) {
		f.onIt[class] = false
		return
	}
	m := &member{id: class, label: labelOf(labels, class)}
	for behind := range f.from(m.label, !f.facing) {
		behind.passed = true
		f.onIt[behind.id] = false
	}
	f.onIt[class] = true
	if f.holding != nil {
		f.members = append(f.members, m)
		f.file(m)
		return
	}
	f.members = append(slices.DeleteFunc(f.members, func(m *member) bool { return m.passed }), m)
	if len(f.members) > few {
		f.holding, f.byFirst = map[string][]*member{}, map[string][]*member{}
		for _, m := range f.members {
			f.file(m)
		}
	}
}

func (f *frontier) file(m *member) {
	compartments := m.label.Compartments()
	for _, compartment := range compartments {
		f.holding[compartment] = append(f.holding[compartment], m)
	}
	first := append(compartments, "")[0]
	f.byFirst[first] = append(f.byFirst[first], m)
}

// from yields the members that lie in a direction from a label.
func (f *frontier) from(label levels.Label, towards direction) iter.Seq[*member] {
	return func(yield func(*member) bool) {
		for _, candidates := range f.candidates(label, towards) {
			for _, m := range candidates {
				high, low := m.label, label
				if towards == downwards {
					high, low = low, high
				}
				if !m.passed && high.Dominates(low) && !yield(m) {
					return
				}
			}
		}
	}
}

func (f *frontier) candidates(label levels.Label, towards direction) (lists [][]*member) {
	if f.holding == nil {
		return [][]*member{f.members}
	}
	if towards == downwards {
		for _, first := range append(label.Compartments(), "") {
			lists = append(lists, f.byFirst[first])
		}
		return lists
	}
	fewest := f.members
	for _, compartment := range label.Compartments() {
		if len(f.holding[compartment]) < len(fewest) {
			fewest = f.holding[compartment]
		}
	}
	return [][]*member{fewest}
}
