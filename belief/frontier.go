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
	holding map[string][]*member // under each compartment that is sufficient for them
	needing map[string][]*member // under each of which they need one, or under ""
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
	for range f.from(class, f.facing, labels) {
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
	for behind := range f.from(class, !f.facing, labels) {
		behind.passed = true
		f.onIt[behind.id] = false
	}
	f.onIt[class] = true
	if f.holding != nil {
		f.members = append(f.members, m)
		f.file(m, labels)
		return
	}
	f.members = append(slices.DeleteFunc(f.members, func(m *member) bool { return m.passed }), m)
	if len(f.members) > few {
		f.holding, f.needing = map[string][]*member{}, map[string][]*member{}
		for _, m := range f.members {
			f.file(m, labels)
		}
	}
}

func (f *frontier) file(m *member, labels *program.Labels) {
	outline := labels.Outline(m.id)
	for _, compartment := range outline.Sufficient {
		f.holding[compartment] = append(f.holding[compartment], m)
	}
	for _, compartment := range outline.Needed {
		f.needing[compartment] = append(f.needing[compartment], m)
	}
	if len(outline.Needed) == 0 {
		f.needing[""] = append(f.needing[""], m)
	}
}

// from yields the members that lie in a direction from a class, some perhaps twice.
func (f *frontier) from(class value.ID, towards direction, labels *program.Labels) iter.Seq[*member] {
	label := labelOf(labels, class)
	return func(yield func(*member) bool) {
		for _, candidates := range f.candidates(class, towards, labels) {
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

func (f *frontier) candidates(class value.ID, towards direction, labels *program.Labels) (lists [][]*member) {
	if f.holding == nil {
		return [][]*member{f.members}
	}
	outline := labels.Outline(class)
	switch {
	case towards == downwards:
		for _, compartment := range outline.Sufficient {
			lists = append(lists, f.needing[compartment])
		}
		return append(lists, f.needing[""])
	case len(outline.Required) == 0 && len(outline.Needed) > 0:
		for _, compartment := range outline.Needed {
			lists = append(lists, f.holding[compartment])
		}
		return lists
	}
	fewest := f.members
	for _, compartment := range outline.Required {
		if len(f.holding[compartment]) < len(fewest) {
			fewest = f.holding[compartment]
		}
	}
	return [][]*member{fewest}
}

func labelOf(labels *program.Labels, id value.ID) levels.Label {
	label, _ := labels.Of(id)
	return label
}
