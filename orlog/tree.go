package orlog

import (
	"slices"

	"credence/internal/engine/graph"
	"credence/internal/engine/value"
)

// Tree is the is-a hierarchy. Objects are numbered by their place in Objects. It is immutable.
type Tree struct {
	Objects []value.Value // in order

	parents, children *graph.Graph
}

// Tree returns the hierarchy of a finished model.
func (h *Hierarchy) Tree() *Tree {
	sorted := h.world.Env.Symbols.Sort(h.objects.Len(), 1, h.objects.Row)
	byRank, rank := make([]int32, len(sorted.Values)), make([]int32, len(sorted.Values))
	for i, name := range sorted.Values {
		byRank[i] = h.number(h.world.Env.Symbols.Intern(name))
		rank[byRank[i]] = int32(i)
	}
	var up, down []graph.Edge
	for child, object := range byRank {
		for _, arc := range h.parents.Out(object) {
			up = append(up, graph.Edge{From: int32(child), To: rank[arc.To()]})
			down = append(down, graph.Edge{From: rank[arc.To()], To: int32(child)})
		}
	}
	return &Tree{sorted.Values, graph.New(len(rank), up), graph.New(len(rank), down)}
}

// Roots returns the objects without a parent.
func (t *Tree) Roots() (roots []int) {
	for object := range t.Objects {
		if len(t.parents.Out(int32(object))) == 0 {
			roots = append(roots, object)
		}
	}
	return roots
}

// Parents returns an object's immediate parents.
func (t *Tree) Parents(object int) []int { return ends(t.parents, object) }

// Children returns an object's immediate children.
func (t *Tree) Children(object int) []int { return ends(t.children, object) }

func ends(g *graph.Graph, object int) (objects []int) {
	for _, arc := range g.Out(int32(object)) {
		objects = append(objects, int(arc.To()))
	}
	slices.Sort(objects)
	return objects
}
