package tui

import (
	"slices"
	"strings"

	"credence/internal/display/wording"
	"credence/orlog"
	"credence/tmodel"
)

// foldingTree is the hierarchy as an outline. An object stands under each of its parents, and
// only what is unfolded is ever listed.
type foldingTree struct {
	*orlog.Tree
	list
	nodes []node
}

type node struct {
	object, parent, depth int // parent is -1 for a root
	open                  bool
}

// replace shows another version of the hierarchy, with the cursor on the same object if it is there.
func (t *foldingTree) replace(tree *orlog.Tree, chosen *tmodel.Value) {
	const comfortable = 60
	same := t.Tree != nil && slices.Equal(t.Objects, tree.Objects) && !slices.ContainsFunc(t.nodes, func(n node) bool {
		return !slices.Equal(t.Children(n.object), tree.Children(n.object)) || !slices.Equal(t.Parents(n.object), tree.Parents(n.object))
	}) && slices.Equal(t.Roots(), tree.Roots())
	if t.Tree = tree; same {
		return
	}
	t.nodes, t.list = nil, list{}
	for _, root := range tree.Roots() {
		t.nodes = append(t.nodes, node{object: root, parent: -1})
	}
	for depth := range comfortable {
		for i := 0; i < len(t.nodes) && len(t.nodes) < comfortable; i++ {
			if t.nodes[i].depth == depth && len(t.nodes)+len(tree.Children(t.nodes[i].object)) <= comfortable {
				t.unfold(i)
			}
		}
	}
	if chosen != nil {
		if object, found := slices.BinarySearchFunc(tree.Objects, *chosen, tmodel.Value.Compare); found {
			t.reveal(object)
		}
	}
}

func (t *foldingTree) chosen() tmodel.Value {
	t.clamp(len(t.nodes))
	return t.Objects[t.nodes[t.at].object]
}

func (t *foldingTree) unfold(i int) {
	n := t.nodes[i]
	var children []node
	for _, child := range t.Children(n.object) {
		children = append(children, node{object: child, parent: n.object, depth: n.depth + 1})
	}
	if !n.open && len(children) > 0 {
		t.nodes[i].open = true
		t.nodes = slices.Insert(t.nodes, i+1, children...)
	}
}

func (t *foldingTree) toggle() {
	if !t.nodes[t.at].open {
		t.unfold(t.at)
		return
	}
	end := t.at + 1
	for end < len(t.nodes) && t.nodes[end].depth > t.nodes[t.at].depth {
		end++
	}
	t.nodes[t.at].open = false
	t.nodes = slices.Delete(t.nodes, t.at+1, end)
}

// reveal unfolds the way down to an object, through first parents, and puts the cursor on it.
func (t *foldingTree) reveal(object int) {
	way := []int{object}
	for parents := t.Parents(object); len(parents) > 0; parents = t.Parents(parents[0]) {
		way = append(way, parents[0])
	}
	t.at = 0
	for depth := range way {
		for step := way[len(way)-1-depth]; t.nodes[t.at].object != step || t.nodes[t.at].depth != depth; {
			t.at++
		}
		if depth < len(way)-1 {
			t.unfold(t.at)
		}
	}
}

// search reveals the object with a name, or else the first whose name holds it.
func (t *foldingTree) search(text string) bool {
	found := slices.IndexFunc(t.Objects, func(v tmodel.Value) bool { return v.Plain() == text })
	if text = strings.ToLower(text); found < 0 {
		found = slices.IndexFunc(t.Objects, func(v tmodel.Value) bool { return strings.Contains(strings.ToLower(v.Plain()), text) })
	}
	if found >= 0 {
		t.reveal(found)
	}
	return found >= 0
}

func (t *foldingTree) press(key press) bool {
	switch here := t.nodes[t.at]; {
	case key.is(spaceKey), key.is(leftKey) && here.open, key.is(rightKey) && !here.open:
		t.toggle()
	case key.is(rightKey):
		t.at++
	case key.is(leftKey):
		for here.depth > 0 && t.nodes[t.at].depth >= here.depth {
			t.at--
		}
	default:
		return t.move(key, len(t.nodes))
	}
	return true
}

func (t *foldingTree) names(objects []int) string {
	var names []string
	for _, object := range objects {
		names = append(names, wording.Value(t.Objects[object]))
	}
	return strings.Join(names, ", ")
}

func (t *foldingTree) draw(c *canvas) {
	t.clamp(len(t.nodes))
	shift := max(0, t.nodes[t.at].depth-c.width/4) // keeps a deep object in sight
	t.list.draw(c, len(t.nodes), t.toggle, func(i int) []string {
		n, mark := t.nodes[i], " "
		if n.open {
			mark = unfoldedMark
		} else if len(t.Children(n.object)) > 0 {
			mark = foldedMark
		}
		line := pad("", min(2*(n.depth-shift), c.width)) + dim.Render(mark) + " " + t.highlight(i, wording.Value(t.Objects[n.object]))
		if others := slices.DeleteFunc(t.Parents(n.object), func(parent int) bool { return parent == n.parent }); len(others) > 0 {
			line += notable.Render(" (also : " + t.names(others) + ")")
		}
		return []string{line}
	})
}
