// Package diagram lays a partial order out in layers, with few crossings. Its units are the
// caller's, so that one layout serves pixels and a terminal's cells alike.
package diagram

import "slices"

// Edge joins two nodes, by number. To lies in a later layer than From.
type Edge struct{ From, To int }

// Covers returns the edges of the Hasse diagram of n nodes: the pairs of a strict order that have
// nothing between them. It takes cubic time, so choose the nodes first.
func Covers(n int, precedes func(a, b int) bool) (edges []Edge) {
	for from := range n {
		var later []int
		for to := range n {
			if precedes(from, to) {
				later = append(later, to)
			}
		}
		for _, to := range later {
			if !slices.ContainsFunc(later, func(between int) bool { return precedes(between, to) }) {
				edges = append(edges, Edge{from, to})
			}
		}
	}
	return edges
}

// Hierarchy is a graph without cycles, which may be too large to draw.
type Hierarchy interface {
	Roots() []int
	Children(node int) []int
}

// Excerpt returns the top of a hierarchy: at most widest nodes at each distance from the roots, down to
// deepest of them. Nodes that have children come first. The edges number the nodes by their place in kept.
func Excerpt(h Hierarchy, widest, deepest int) (kept []int, edges []Edge) {
	places := map[int]int{}
	for candidates := h.Roots(); deepest > 0 && len(candidates) > 0; deepest-- {
		var next []int
		chosen := choose(h, candidates, widest)
		for _, node := range chosen {
			places[node] = len(kept)
			kept = append(kept, node)
			next = append(next, h.Children(node)...)
		}
		slices.Sort(next)
		candidates = slices.DeleteFunc(slices.Compact(next), func(node int) bool {
			_, isKept := places[node]
			return isKept
		})
	}
	for from, node := range kept {
		for _, child := range h.Children(node) {
			if to, isKept := places[child]; isKept {
				edges = append(edges, Edge{from, to})
			}
		}
	}
	return kept, edges
}

func choose(h Hierarchy, candidates []int, most int) []int {
	var inner, leaves []int
	for _, node := range candidates {
		if len(h.Children(node)) > 0 {
			inner = append(inner, node)
		} else {
			leaves = append(leaves, node)
		}
	}
	chosen := append(inner, leaves...)[:min(most, len(candidates))]
	slices.Sort(chosen)
	return chosen
}
