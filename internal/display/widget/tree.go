package widget

import "slices"

// Hierarchy is numbered items, each of which may have several parents.
type Hierarchy interface {
	Roots() []int
	Children(item int) []int
	Parents(item int) []int
}

// Tree is a hierarchy as an outline that folds. An item stands under each of its parents, and
// only what is unfolded is ever listed.
type Tree struct {
	hierarchy Hierarchy
	cursor    List
	nodes     []node
}

type node struct {
	item, parent, depth int // parent is -1 for a root
	open                bool
}

// Show starts afresh with a hierarchy, unfolded as far as is comfortable.
func (t *Tree) Show(hierarchy Hierarchy) {
	const comfortable = 60
	*t = Tree{hierarchy: hierarchy}
	for _, root := range hierarchy.Roots() {
		t.nodes = append(t.nodes, node{item: root, parent: -1})
	}
	for depth := range comfortable {
		for i := 0; i < len(t.nodes) && len(t.nodes) < comfortable; i++ {
			n := t.nodes[i]
			if n.depth == depth && len(t.nodes)+len(hierarchy.Children(n.item)) <= comfortable {
				t.unfold(i)
			}
		}
	}
}

// Swap takes another version of the hierarchy and keeps the folds, if all that is listed stands
// as it did. It reports whether it could.
func (t *Tree) Swap(next Hierarchy) bool {
	old := t.hierarchy
	moved := func(n node) bool {
		sameChildren := slices.Equal(old.Children(n.item), next.Children(n.item))
		return !sameChildren || !slices.Equal(old.Parents(n.item), next.Parents(n.item))
	}
	if old == nil || slices.ContainsFunc(t.nodes, moved) || !slices.Equal(old.Roots(), next.Roots()) {
		return false
	}
	t.hierarchy = next
	return true
}

// ShareFocus hides the cursor unless the tree has the focus, and has take called on a click.
func (t *Tree) ShareFocus(focused bool, take func()) {
	t.cursor.Unfocused, t.cursor.Clicked = !focused, take
}

// Empty reports whether there is no item.
func (t *Tree) Empty() bool { return len(t.nodes) == 0 }

// Chosen returns the item under the cursor. The tree must not be empty.
func (t *Tree) Chosen() int {
	t.cursor.Clamp(len(t.nodes))
	return t.here().item
}

func (t *Tree) here() *node { return &t.nodes[t.cursor.At] }

func (t *Tree) unfold(i int) {
	n := t.nodes[i]
	var children []node
	for _, child := range t.hierarchy.Children(n.item) {
		children = append(children, node{item: child, parent: n.item, depth: n.depth + 1})
	}
	if !n.open && len(children) > 0 {
		t.nodes[i].open = true
		t.nodes = slices.Insert(t.nodes, i+1, children...)
	}
}

func (t *Tree) toggle() {
	here := t.here()
	if !here.open {
		t.unfold(t.cursor.At)
		return
	}
	end := t.cursor.At + 1
	for end < len(t.nodes) && t.nodes[end].depth > here.depth {
		end++
	}
	here.open = false
	t.nodes = slices.Delete(t.nodes, t.cursor.At+1, end)
}

// Reveal unfolds the way down to an item, through first parents, and puts the cursor on it.
func (t *Tree) Reveal(item int) {
	way := []int{item}
	for parents := t.hierarchy.Parents(item); len(parents) > 0; parents = t.hierarchy.Parents(parents[0]) {
		way = append(way, parents[0])
	}
	slices.Reverse(way)
	t.cursor.At = 0
	for depth, step := range way {
		for t.here().item != step || t.here().depth != depth {
			t.cursor.At++
		}
		if depth < len(way)-1 {
			t.unfold(t.cursor.At)
		}
	}
}

// Press obeys a key that moves or folds, and reports whether it was one.
func (t *Tree) Press(key Key) bool {
	here := *t.here()
	switch {
	case key.Is(Space), key.Is(Left) && here.open, key.Is(Right) && !here.open:
		t.toggle()
	case key.Is(Right):
		t.cursor.At++
	case key.Is(Left):
		for here.depth > 0 && t.here().depth >= here.depth {
			t.cursor.At--
		}
	default:
		return t.cursor.Move(key, len(t.nodes))
	}
	return true
}

// Draw fills c. It asks describe for an item's name and for a note after it; parent is -1 for a root.
func (t *Tree) Draw(c *Canvas, describe func(item, parent int) (name, note string)) {
	t.cursor.Clamp(len(t.nodes))
	shift := max(0, t.here().depth-c.Width/4) // keeps a deep item in sight
	t.cursor.Draw(c, len(t.nodes), t.toggle, func(i int) []string {
		n := t.nodes[i]
		name, note := describe(n.item, n.parent)
		indent := Spaces(min(2*(n.depth-shift), c.Width))
		return []string{indent + Dim.Render(t.mark(n)) + " " + t.cursor.Highlight(i, name) + note}
	})
}

func (t *Tree) mark(n node) string {
	switch {
	case n.open:
		return UnfoldedMark
	case len(t.hierarchy.Children(n.item)) > 0:
		return FoldedMark
	}
	return " "
}
