package yamldoc

import (
	"maps"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
)

// Path leads from the root to a value as readers see it: through aliases and merge keys. The root's is empty.
type Path []step

// step is a key, or else an index.
type step struct {
	key   string
	index int
}

const byKey = -1

// Key returns the path to a key of the mapping at p.
func (p Path) Key(name string) Path { return append(slices.Clip(p), step{name, byKey}) }

// Item returns the path to an item of the list at p, counted from 0 as List does.
func (p Path) Item(index int) Path { return append(slices.Clip(p), step{index: index}) }

// Editor collects changes to a document, whose own nodes stay as they are. A change holds at its
// path alone: whatever shares the value through an alias or a merge key keeps its meaning.
type Editor struct {
	document *Document
	root     *yaml.Node
	// copies holds the collections on the way to a change, each with the places of its keys' values.
	copies map[*yaml.Node]map[string]int
}

// Edit starts a set of changes.
func (d *Document) Edit() *Editor {
	return &Editor{document: d, root: d.Root, copies: map[*yaml.Node]map[string]int{}}
}

// Set puts a value at a path, of which only the last key may be new. The value may hold the
// document's own nodes: a list's items that it holds in their old order stay as they are written.
func (e *Editor) Set(path Path, value *yaml.Node) { *e.slot(path) = value }

// Remove takes items out of the list at a path. Later paths count those that remain.
func (e *Editor) Remove(path Path, isGone func(index int) bool) {
	slot, kept := e.slot(path), Sequence(false)
	for i, item := range e.document.List(*slot) {
		if !isGone(i) {
			kept.Content = append(kept.Content, item)
		}
	}
	*slot = kept
}

func (e *Editor) slot(path Path) **yaml.Node {
	slot := &e.root
	for _, step := range path {
		if step.index != byKey && Resolve(*slot).Kind != yaml.SequenceNode {
			continue // it is the list's only item
		}
		parent := e.copyOf(*slot)
		*slot = parent
		if step.index == byKey {
			places := e.copies[parent]
			if places[step.key] == 0 {
				Set(parent, step.key, nil)
				places[step.key] = len(parent.Content) - 1
			}
			step.index = places[step.key]
		}
		slot = &parent.Content[step.index]
	}
	return slot
}

// copyOf returns a collection that means what n does, and that may be changed.
func (e *Editor) copyOf(n *yaml.Node) *yaml.Node {
	if _, isCopy := e.copies[n]; isCopy {
		return n
	}
	copied := new(*Resolve(n))
	places := map[string]int{}
	copied.Content = slices.Clone(copied.Content)
	if copied.Kind == yaml.MappingNode {
		copied.Content = nil
		for _, entry := range entriesOf(n) {
			copied.Content = append(copied.Content, entry.Key, entry.Value)
			places[entry.Name] = len(copied.Content) - 1
		}
	}
	e.copies[copied] = places
	return copied
}

// Text returns the document's text with the changes made, and with every comment still in it.
// It reads that text again, and refuses if it does not mean what the changes asked for.
func (e *Editor) Text() (string, error) {
	source := e.document.Source
	before := scan(source.Text, e.document.Root)
	text, err := patched(before, e.root)
	if err == nil {
		after, err := Parse(&diag.Source{Name: source.Name, Text: text})
		if err == nil && same(after.Root, e.root) && len(scan(text, after.Root).comments) == len(before.comments) {
			return text, nil
		}
	}
	const unsafe = "%s cannot be rewritten without changing what else it says, so nothing was written; edit it by hand"
	return "", diag.New(diag.Scenario, unsafe, source.Name)
}

// entriesOf is Entries for a mapping that is well formed.
func entriesOf(n *yaml.Node) []Entry { return (&Document{Source: &diag.Source{}}).Entries(n, "") }

// isWellFormed reports whether Entries finds no fault in a mapping, such as a key that stands twice.
func isWellFormed(n *yaml.Node) bool {
	reader := &Document{Source: &diag.Source{}}
	reader.Entries(n, "")
	return reader.Err == nil
}

func valuesOf(entries []Entry) map[string]*yaml.Node {
	values := make(map[string]*yaml.Node, len(entries))
	for _, entry := range entries {
		values[entry.Name] = entry.Value
	}
	return values
}

// same reports whether two nodes mean the same. Nil is the same as nothing else.
func same(a, b *yaml.Node) bool {
	a = Resolve(a)
	b = Resolve(b)
	switch {
	case a == b:
		return true
	case a == nil || b == nil || a.Kind != b.Kind:
		return false
	case a.Kind == yaml.ScalarNode:
		return a.ShortTag() == b.ShortTag() && (a.Value == b.Value || a.ShortTag() == "!!null")
	case a.Kind == yaml.SequenceNode:
		return slices.EqualFunc(a.Content, b.Content, same)
	}
	return maps.EqualFunc(valuesOf(entriesOf(a)), valuesOf(entriesOf(b)), same)
}
