package diagram

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func crossingsOf(l Layout) (count int) {
	var steps [][2]Point
	for _, route := range l.Routes {
		for i, end := range route[1:] {
			steps = append(steps, [2]Point{route[i], end})
		}
	}
	for _, a := range steps {
		for _, b := range steps {
			if a[0].Layer == b[0].Layer && a[0].X < b[0].X && a[1].X > b[1].X {
				count++
			}
		}
	}
	return count
}

func TestTheSubsetsOfThreeThingsFormACube(t *testing.T) {
	edges := Covers(8, func(a, b int) bool { return a != b && a&b == a })
	layout := Lay(slices.Repeat([]int{5}, 8), edges, 2)
	if len(edges) != 12 || layout.Layers != 4 || layout.Width != 19 || crossingsOf(layout) != 2 {
		t.Errorf("%d edges and %d crossings in %+v", len(edges), crossingsOf(layout), layout)
	}
}

func TestTreesHaveNoCrossings(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		names := r.Perm(30)
		var edges []Edge
		for i := 1; i < len(names); i++ {
			edges = append(edges, Edge{names[r.IntN(i)], names[i]})
		}
		if n := crossingsOf(Lay(slices.Repeat([]int{3}, len(names)), edges, 1)); n > 0 {
			t.Errorf("seed %d: %d crossings", seed, n)
		}
	}
}

func TestNothingOverlapsAndRoutesJoinTheirNodes(t *testing.T) {
	const gap = 2
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		var widths []int
		var edges []Edge
		for node := range r.IntN(25) {
			widths = append(widths, 1+r.IntN(12))
			for range min(node, r.IntN(3)) {
				edges = append(edges, Edge{r.IntN(node), node})
			}
		}
		layout := Lay(widths, edges, gap)
		for a, at := range layout.Nodes {
			left := at.X - widths[a]/2
			if left < 0 || left+widths[a] > layout.Width {
				t.Fatalf("seed %d: node %d lies outside", seed, a)
			}
			for b, other := range layout.Nodes {
				if a != b && at.Layer == other.Layer && at.X <= other.X && left+widths[a]+gap > other.X-widths[b]/2 {
					t.Fatalf("seed %d: nodes %d and %d are too close", seed, a, b)
				}
			}
		}
		for i, route := range layout.Routes {
			from, to := layout.Nodes[edges[i].From], layout.Nodes[edges[i].To]
			if route[0] != from || route[len(route)-1] != to || len(route) != to.Layer-from.Layer+1 {
				t.Fatalf("seed %d: %v leads from %v to %v", seed, route, from, to)
			}
		}
	}
}

// endless gives each node ten children.
type endless struct{}

func (endless) Roots() []int { return []int{0} }

func (endless) Children(node int) (children []int) {
	for i := range 10 {
		children = append(children, 10*node+i+1)
	}
	return children
}

func TestAnExcerptIsBounded(t *testing.T) {
	kept, edges := Excerpt(endless{}, 2, 3)
	if !slices.Equal(kept, []int{0, 1, 2, 11, 12}) || !slices.Equal(edges, []Edge{{0, 1}, {0, 2}, {1, 3}, {1, 4}}) {
		t.Error(kept, edges)
	}
}
