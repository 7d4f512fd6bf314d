package program

import "credence/internal/engine/value"

// Outline is the names under which a label can be filed, so that it is compared only with likely
// ones. One label dominates another only if its Sufficient has all of the other's Required, and
// one of its Needed.
type Outline struct {
	Required   []string // whoever satisfies the label holds all of these
	Needed     []string // and one of these, unless there are none
	Sufficient []string // whoever holds these satisfies it; they include all that they imply
}

// Outline returns that of a label.
func (l *Labels) Outline(id value.ID) *Outline {
	if known := l.outlines[id]; known != nil {
		return known
	}
	label, _ := l.Of(id)
	o := &Outline{Required: label.Compartments()}
	if len(o.Required) > 0 {
		o.Needed = o.Required[:1]
	} else if groups, _ := label.AllOf(1); len(groups) > 0 {
		o.Needed = groups[0]
	}
	switch groups, isOnly := label.AnyOf(1); {
	case isOnly:
		o.Sufficient = o.Required
	case len(groups) > 0:
		least, _ := l.order.Label(label.Level(), groups[0]...) // the order's own names
		o.Sufficient = least.Compartments()
	default:
		o.Sufficient = l.order.Compartments()
	}
	if l.outlines == nil {
		l.outlines = map[value.ID]*Outline{}
	}
	l.outlines[id] = o
	return o
}
