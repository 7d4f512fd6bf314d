package graph

import "credence/internal/base/heap"

// state is all that a step of layerAcyclic needs to know of a node, in one place.
type state struct {
	waiting, layer int32
	only           Arc   // its one arc, or else negative
	ahead          int32 // the node some steps down the first arcs
}

// layerAcyclic is Layers in a fraction of the time, unless g has a cycle of any kind.
func (g *Graph) layerAcyclic(layers []int32) bool {
	states := make([]state, g.Len())
	for node := range states {
		arcs := g.Out(int32(node))
		for _, arc := range arcs {
			states[arc.To()].waiting++
		}
		states[node].only, states[node].ahead = -1, int32(node)
		if len(arcs) > 0 {
			states[node].ahead = arcs[0].To()
		}
		if len(arcs) == 1 {
			states[node].only = arcs[0]
		}
	}
	lookAhead(states, layers)
	ready := layers[:0] // borrowed until the end
	for node := range states {
		if states[node].waiting == 0 {
			ready = append(ready, int32(node))
		}
	}
	for i := 0; i < len(ready); i++ {
		from := states[ready[i]]
		heap.Prefetch(&states[from.ahead])
		arcs := []Arc{from.only}
		if from.only < 0 {
			arcs = g.Out(ready[i])
		}
		for _, arc := range arcs {
			to := &states[arc.To()]
			to.layer = max(to.layer, from.layer+int32(arc&1))
			if to.waiting--; to.waiting == 0 {
				ready = append(ready, arc.To())
			}
		}
	}
	for node := range states {
		layers[node] = states[node].layer
	}
	return len(ready) == g.Len()
}

// lookAhead takes each node's ahead further. Down a long chain each step would wait for memory,
// while these reads do not depend on one another.
func lookAhead(states []state, next []int32) {
	const cached, doublings = 1 << 15, 2
	for pass := 0; pass < doublings && len(states) > cached; pass++ {
		for node := range states {
			next[node] = states[node].ahead
		}
		for node := range states {
			states[node].ahead = next[next[node]]
		}
	}
}
