package stix

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/jsondoc"
	"credence/levels"
)

// The properties that hold markings.
const (
	objectMarkings   = "object_marking_refs"
	granularMarkings = "granular_markings"
)

// spells allows for letter case and blanks, since a marking that was taken for a property would restrict nothing.
func spells(key, property string) bool { return strings.EqualFold(strings.TrimSpace(key), property) }

// marker finds the markings of each value in one object after another.
type marker struct {
	*meanings
	source *diag.Source

	object    *jsondoc.Object
	own       levels.Label // of the whole object
	marks     []mark       // by node
	selectors []selector
}

// mark is what is known of a node.
type mark struct {
	label     levels.Label
	isMarking bool // it belongs to a marking, and so is no attribute
	end       int  // the node after its last descendant
}

// selector is one path of a granular marking.
type selector struct {
	path    string
	label   levels.Label
	node    *jsondoc.Node
	matched bool
}

func (m *marker) pos(node *jsondoc.Node) diag.Pos { return m.source.At(node.Offset) }

// mark gives each node of o the strictest of the markings that cover it.
func (m *marker) mark(o *jsondoc.Object) error {
	m.object, m.own, m.selectors = o, unrestricted, m.selectors[:0]
	m.marks = slices.Grow(m.marks[:0], len(o.Nodes))[:len(o.Nodes)]
	clear(m.marks)
	for i, node := range slices.Backward(o.Nodes) {
		m.marks[i].end = max(m.marks[i].end, i+1)
		if node.Parent != jsondoc.Top {
			m.marks[node.Parent].end = max(m.marks[node.Parent].end, m.marks[i].end)
		}
	}
	if err := m.readMarkings(); err != nil {
		return err
	}
	if err := m.applySelectors(); err != nil {
		return err
	}
	for i := range o.Nodes {
		node := &o.Nodes[i]
		if err := m.restrict(&m.marks[i].label, *m.labelOf(node.Parent), node); err != nil {
			return err
		}
	}
	return nil
}

func (m *marker) labelOf(node int) *levels.Label {
	if node == jsondoc.Top {
		return &m.own
	}
	return &m.marks[node].label
}

func (m *marker) restrict(label *levels.Label, by levels.Label, at *jsondoc.Node) (err error) {
	if *label, err = m.join(*label, by); err != nil {
		return diag.Placed(err, m.pos(at))
	}
	return nil
}

// readMarkings also reads those of embedded objects, such as the observables in observed data.
func (m *marker) readMarkings() error {
	for i := 0; i < len(m.marks); i++ {
		node := &m.object.Nodes[i]
		read := m.readObjectMarking
		if spells(node.Key, granularMarkings) {
			read = m.readGranularMarking
		} else if !spells(node.Key, objectMarkings) {
			continue
		}
		for _, item := range m.items(i) {
			if err := read(item, node.Parent); err != nil {
				return err
			}
		}
		for inside := i; inside < m.marks[i].end; inside++ {
			m.marks[inside].isMarking = true
		}
		i = m.marks[i].end - 1
	}
	return nil
}

func (m *marker) children(parent int) (children []int) {
	for i := parent + 1; i < m.marks[parent].end; i = m.marks[i].end {
		children = append(children, i)
	}
	return children
}

// items returns those of a list. Null has none, and anything else is its own only item.
func (m *marker) items(list int) []int {
	switch node := m.object.Nodes[list]; {
	case node.Kind == jsondoc.List:
		return m.children(list)
	case node.Kind == jsondoc.Leaf && node.Value.IsNull():
		return nil
	}
	return []int{list}
}

func (m *marker) readReference(node *jsondoc.Node) (levels.Label, error) {
	if textOf(node) == "" {
		return unrestricted, diag.At(m.pos(node), diag.Data, "the id of a marking, in quotes, must stand here")
	}
	label, err := m.of(textOf(node))
	if err != nil {
		return unrestricted, diag.Placed(err, m.pos(node))
	}
	return label, nil
}

func (m *marker) readObjectMarking(item, owner int) error {
	node := &m.object.Nodes[item]
	label, err := m.readReference(node)
	if err != nil {
		return err
	}
	return m.restrict(m.labelOf(owner), label, node)
}

func (m *marker) readGranularMarking(item, owner int) (err error) {
	nodes := m.object.Nodes
	var label levels.Label
	var paths []int
	marks := false
	for _, member := range m.children(item) {
		switch node := &nodes[member]; {
		case node.Key == "selectors":
			paths = m.items(member)
		case len(m.items(member)) == 0:
		case node.Key == "lang":
			marks = true
		case spells(node.Key, "marking_ref"):
			marks = true
			if label, err = m.readReference(node); err != nil {
				return err
			}
		}
	}
	if !marks || len(paths) == 0 {
		return diag.At(m.pos(&nodes[item]), diag.Data, "a granular marking needs selectors, and marking_ref or lang")
	}
	if label == unrestricted {
		return nil
	}
	prefix := ""
	if owner != jsondoc.Top {
		prefix = m.object.Path(&nodes[owner]) + "."
	}
	for _, path := range paths {
		node := &nodes[path]
		if textOf(node) == "" {
			return diag.At(m.pos(node), diag.Data, "a selector, in quotes, must stand here")
		}
		m.selectors = append(m.selectors, selector{path: prefix + textOf(node), label: label, node: node})
	}
	return nil
}

func (m *marker) applySelectors() error {
	if len(m.selectors) == 0 {
		return nil
	}
	type selection struct {
		label   levels.Label
		matched bool
	}
	selections := map[string]*selection{}
	for _, s := range m.selectors {
		if selections[s.path] == nil {
			selections[s.path] = &selection{}
		}
		if err := m.restrict(&selections[s.path].label, s.label, s.node); err != nil {
			return err
		}
	}
	// Nodes come after their parents, so the path of a parent is always a prefix of the last path.
	var path []byte
	lengths := make([]int, len(m.marks))
	for i := range m.object.Nodes {
		node := &m.object.Nodes[i]
		if node.Parent == jsondoc.Top {
			path = path[:0]
		} else {
			path = append(path[:lengths[node.Parent]], '.')
		}
		path = append(path, node.Step()...)
		lengths[i] = len(path)
		if s := selections[string(path)]; s != nil {
			s.matched = true
			if err := m.restrict(&m.marks[i].label, s.label, node); err != nil {
				return err
			}
		}
	}
	for i := range m.selectors {
		m.selectors[i].matched = selections[m.selectors[i].path].matched
	}
	return nil
}

// checkSelectors refuses a selector that matches nothing, unless every value has its label anyway.
// It may be a misspelling of a property that would then lie open.
func (m *marker) checkSelectors(least levels.Label) error {
	for _, s := range m.selectors {
		if !s.matched && !least.Dominates(s.label) {
			return diag.At(m.pos(s.node), diag.Data,
				"the selector %q matches nothing in this object, so what it should keep at %s could be exposed; "+
					"correct it or delete it (an item of a list is written as labels.[0])", textOf(s.node), s.label)
		}
	}
	return nil
}
