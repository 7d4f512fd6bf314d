// Package graph holds directed graphs as flat slices, and searches them without recursion.
package graph

import "slices"

// Edge leads from one node to another. A strict edge may not lie on a cycle.
type Edge struct {
	From, To int32
	Strict   bool
}

// Arc is the far end of an edge.
type Arc int32

// To returns the node that a leads to.
func (a Arc) To() int32 { return int32(a >> 1) }

// Strict reports whether a's edge is strict.
func (a Arc) Strict() bool { return a&1 != 0 }

// Graph has the nodes 0 to Len()-1.
type Graph struct {
	starts []int32
	arcs   []Arc
}

// New returns a graph. The arcs of a node keep the order of edges.
func New(nodes int, edges []Edge) *Graph {
	g := &Graph{starts: make([]int32, nodes+2), arcs: make([]Arc, len(edges))}
	for _, e := range edges {
		g.starts[e.From+2]++
	}
	for node := range nodes {
		g.starts[node+2] += g.starts[node+1]
	}
	for _, e := range edges {
		arc := Arc(e.To << 1)
		if e.Strict {
			arc++
		}
		g.arcs[g.starts[e.From+1]] = arc
		g.starts[e.From+1]++
	}
	return g
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.starts) - 2 }

// Out returns the arcs that leave node.
func (g *Graph) Out(node int32) []Arc { return g.arcs[g.starts[node]:g.starts[node+1]] }

// Layers gives each node the most strict edges on any way to it. If one lies on a cycle there
// is no such number, and it returns that edge instead.
func (g *Graph) Layers() (layers []int32, onCycle *Edge) {
	layers = make([]int32, g.Len())
	if g.layerAcyclic(layers) {
		return layers, nil
	}
	component, sorted := g.Components()
	least := make([]int32, g.Len()) // by component
	for _, node := range slices.Backward(sorted) {
		layers[node] = least[component[node]]
		for _, arc := range g.Out(node) {
			to := component[arc.To()]
			if arc.Strict() && to == component[node] {
				return nil, &Edge{node, arc.To(), true}
			}
			least[to] = max(least[to], layers[node]+int32(arc&1))
		}
	}
	return layers, nil
}

// Components numbers the strongly connected components from 0, so that no edge leads to a
// higher number, and lists the nodes in order of their components. It is Tarjan's algorithm.
func (g *Graph) Components() (component, sorted []int32) {
	type frame struct{ node, arc, low int32 }
	const open = -1
	component = make([]int32, g.Len())
	sorted = make([]int32, 0, g.Len())
	visited := make([]int32, g.Len()) // the order of arrival, from 1
	var stack []int32
	var frames []frame
	var clock, count int32
	enter := func(node int32) {
		clock++
		visited[node] = clock
		component[node] = open
		stack = append(stack, node)
		frames = append(frames, frame{node, g.starts[node], clock})
	}
	for root := range int32(g.Len()) {
		if visited[root] == 0 {
			enter(root)
		}
		for len(frames) > 0 {
			top := &frames[len(frames)-1]
			if top.arc < g.starts[top.node+1] {
				next := g.arcs[top.arc].To()
				top.arc++
				if visited[next] == 0 {
					enter(next)
				} else if component[next] == open {
					top.low = min(top.low, visited[next])
				}
				continue
			}
			frames = frames[:len(frames)-1]
			if top.low < visited[top.node] {
				frames[len(frames)-1].low = min(frames[len(frames)-1].low, top.low)
				continue
			}
			for component[top.node] == open {
				member := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				sorted = append(sorted, member)
				component[member] = count
			}
			count++
		}
	}
	return component, sorted
}

// Path returns the edges of a shortest way from one node to another, or nil if there is none.
// From a node to itself it is a shortest cycle.
func (g *Graph) Path(from, to int32) []Edge {
	arrival := map[int32]Edge{}
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range g.Out(queue[0]) {
			if _, seen := arrival[arc.To()]; !seen {
				arrival[arc.To()] = Edge{From: queue[0], To: arc.To(), Strict: arc.Strict()}
				queue = append(queue, arc.To())
			}
		}
		if last, arrived := arrival[to]; arrived {
			path := []Edge{last}
			for ; last.From != from; path = append(path, last) {
				last = arrival[last.From]
			}
			slices.Reverse(path)
			return path
		}
	}
	return nil
}
