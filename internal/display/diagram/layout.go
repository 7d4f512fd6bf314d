package diagram

import (
	"cmp"
	"math"
	"slices"

	"credence/internal/engine/graph"
)

// Point is a place in a layer. X counts from the left edge of the layout.
type Point struct{ X, Layer int }

// Layout says where the nodes and the edges go.
type Layout struct {
	Width, Layers int
	Nodes         []Point   // the middle of each
	Routes        [][]Point // by edge: a point in each layer from its one end to the other
}

// sweeps is how often the layers are put in order, and then spaced. More hardly help.
const sweeps = 12

// slot is a node, or the place where a long edge passes through a layer.
type slot struct {
	width, layer int
	x            float64 // while the layers are put in order, its number in its layer
	before, next []*slot // its neighbours in the adjoining layers
}

type layers [][]*slot

// Lay places nodes of some widths at least gap apart. Nodes that no edge leads to are in layer 0.
// The edges must form no cycle. The same arguments always give the same layout.
func Lay(widths []int, edges []Edge, gap int) Layout {
	var all layers
	nodes := make([]*slot, len(widths))
	for node, layer := range layerNumbers(len(widths), edges) {
		nodes[node] = all.add(widths[node], int(layer))
	}
	routes := make([][]*slot, len(edges))
	for i, edge := range edges {
		routes[i] = all.route(nodes[edge.From], nodes[edge.To])
	}
	all.untangle()
	all.space(gap)
	layout := Layout{Width: all.moveToOrigin(), Layers: len(all), Nodes: points(nodes)}
	for _, route := range routes {
		layout.Routes = append(layout.Routes, points(route))
	}
	return layout
}

func layerNumbers(nodes int, edges []Edge) []int32 {
	steps := make([]graph.Edge, len(edges))
	for i, edge := range edges {
		steps[i] = graph.Edge{From: int32(edge.From), To: int32(edge.To), Strict: true}
	}
	numbers, _ := graph.New(nodes, steps).Layers() // there is no cycle
	return numbers
}

func points(slots []*slot) (list []Point) {
	for _, s := range slots {
		list = append(list, Point{int(s.x), s.layer})
	}
	return list
}

func (all *layers) add(width, layer int) *slot {
	for len(*all) <= layer {
		*all = append(*all, nil)
	}
	s := &slot{width: width, layer: layer, x: float64(len((*all)[layer]))}
	(*all)[layer] = append((*all)[layer], s)
	return s
}

// route joins two nodes, through a slot in each layer between them.
func (all *layers) route(from, to *slot) []*slot {
	route := []*slot{from}
	for layer := from.layer + 1; layer < to.layer; layer++ {
		route = append(route, all.add(0, layer))
	}
	route = append(route, to)
	for i, s := range route[1:] {
		route[i].next = append(route[i].next, s)
		s.before = append(s.before, route[i])
	}
	return route
}

// sweep visits the layers, forwards if its number is even, with where each slot is drawn by the layer just left.
func (all layers) sweep(number int, visit func(layer []*slot, pull func(*slot) float64)) {
	order, pull := slices.All(all), func(s *slot) float64 { return s.meanOf(s.before) }
	if number%2 == 1 {
		order, pull = slices.Backward(all), func(s *slot) float64 { return s.meanOf(s.next) }
	}
	for _, layer := range order {
		visit(layer, pull)
	}
}

func (s *slot) meanOf(neighbours []*slot) float64 {
	if len(neighbours) == 0 {
		return s.x
	}
	sum := 0.0
	for _, neighbour := range neighbours {
		sum += neighbour.x
	}
	return sum / float64(len(neighbours))
}

// untangle orders each layer by the barycentres of its neighbours, and keeps the best order that it meets.
func (all layers) untangle() {
	best, fewest := all.clone(), all.crossings()
	for number := 0; number < sweeps && fewest > 0; number++ {
		all.sweep(number, func(layer []*slot, pull func(*slot) float64) {
			slices.SortStableFunc(layer, func(a, b *slot) int { return cmp.Compare(pull(a), pull(b)) })
			renumber(layer)
		})
		for _, layer := range all {
			swapNeighbours(layer)
		}
		if crossings := all.crossings(); crossings < fewest {
			best, fewest = all.clone(), crossings
		}
	}
	copy(all, best)
}

func (all layers) clone() (copied layers) {
	for _, layer := range all {
		copied = append(copied, slices.Clone(layer))
	}
	return copied
}

func renumber(layer []*slot) {
	for i, s := range layer {
		s.x = float64(i)
	}
}

// swapNeighbours mends what barycentres miss, since they look to one side only.
func swapNeighbours(layer []*slot) {
	cost := func(left, right *slot) int {
		return crossed(left.before, right.before) + crossed(left.next, right.next)
	}
	for i := 1; i < len(layer); i++ {
		if a, b := layer[i-1], layer[i]; cost(b, a) < cost(a, b) {
			layer[i-1], layer[i] = b, a
			a.x, b.x = b.x, a.x
		}
	}
}

// crossed counts the crossings between the edges of two slots, given by their far ends.
func crossed(ofLeft, ofRight []*slot) (count int) {
	for _, a := range ofLeft {
		for _, b := range ofRight {
			if a.x > b.x {
				count++
			}
		}
	}
	return count
}

func (all layers) crossings() (count int) {
	for _, layer := range all {
		for i, left := range layer {
			for _, right := range layer[i+1:] {
				count += crossed(left.next, right.next)
			}
		}
	}
	return count
}

// space moves the slots towards their neighbours, in the order that they have.
func (all layers) space(gap int) {
	for _, layer := range all {
		pack(layer, gap, func(*slot) float64 { return 0 })
	}
	for number := range sweeps {
		all.sweep(number, func(layer []*slot, pull func(*slot) float64) { pack(layer, gap, pull) })
	}
}

// pack puts each slot as near to where it is pulled as the others allow: slots that would
// overlap are pooled, and a pool lies at the mean of its wishes.
func pack(layer []*slot, gap int, pull func(*slot) float64) {
	type pool struct{ sum, size float64 }
	var pools []pool
	offsets, left := make([]int, len(layer)), 0
	for i, s := range layer {
		offsets[i] = left + s.width/2
		left += s.width + gap
		last := pool{pull(s) - float64(offsets[i]), 1}
		for n := len(pools) - 1; n >= 0 && pools[n].sum/pools[n].size > last.sum/last.size; n-- {
			last, pools = pool{last.sum + pools[n].sum, last.size + pools[n].size}, pools[:n]
		}
		pools = append(pools, last)
	}
	i := 0
	for _, p := range pools {
		for range int(p.size) {
			layer[i].x = math.Floor(p.sum/p.size+0.5) + float64(offsets[i])
			i++
		}
	}
}

// moveToOrigin makes the leftmost slot start at 0, and returns the width.
func (all layers) moveToOrigin() (width int) {
	slots, left := slices.Concat(all...), math.Inf(1)
	for _, s := range slots {
		left = min(left, s.x-float64(s.width/2))
	}
	for _, s := range slots {
		s.x -= left
		width = max(width, int(s.x)-s.width/2+s.width)
	}
	return width
}
