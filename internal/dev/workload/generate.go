package workload

import (
	"fmt"
	"math"
	"strconv"
)

func name(stem string, n int) string { return fmt.Sprint(stem, n) }

// assets gives each key a tuple at u, and at each higher level perhaps one that changes some cells.
func assets(g *generator, scale float64) {
	for key := range int(100_000 * scale) {
		cells := []string{name("k", key), "u", "", "", "", "", "", "", ""}
		for i, level := range levels {
			if i > 0 && g.IntN(5) >= 2 {
				continue
			}
			for column := 2; column < 8; column += 2 {
				if i == 0 || g.IntN(2) == 0 {
					cells[column], cells[column+1] = name("v", g.IntN(5000)), level
				}
			}
			cells[8] = level
			g.row(cells...)
		}
	}
}

// links is a random graph in which some links are closed at a higher level. Its closure grows with scale.
func links(g *generator, scale float64) {
	nodes := int(1500 * math.Sqrt(scale))
	for key := range 4 * nodes {
		from, to := name("n", g.IntN(nodes)), name("n", g.IntN(nodes))
		g.row(name("l", key), from, to, "u", "open", "u")
		if g.IntN(10) < 3 {
			g.row(name("l", key), from, to, "u", "closed", levels[1+g.IntN(3)])
		}
	}
}

const taxonomySize = 82_000

// taxonomy is a tree about nine deep, in which one object in forty has a second parent.
func taxonomy(g *generator, scale float64) {
	for child := 1; child < int(taxonomySize*scale); child++ {
		parent := func() int { return child/6 + g.IntN(child/4+1) }
		first := parent()
		g.row(name("n", child), name("n", first))
		if second := parent(); g.IntN(40) == 0 && second != first {
			g.row(name("n", child), name("n", second))
		}
	}
}

// classes is a taxonomy in which the root and one class in thirty define each of four methods.
func classes(g *generator, scale float64) {
	taxonomy(g, scale)
	for _, method := range []string{"a", "b", "c", "d"} {
		for object := range int(taxonomySize * scale * 0.4) {
			v := g.IntN(100)
			if object == 0 || object > 100 && g.IntN(30) == 0 {
				printf(g.scenario, "  n%d[%s -> %d].\n", object, method, v)
				printf(g.peer, "written(n%d,%s,%d).\n", object, method, v)
			}
		}
	}
}

// chain is one long path, with its links in random order.
func chain(g *generator, scale float64) {
	for _, i := range g.Perm(int(100_000 * scale)) {
		g.row(name("p", i), name("p", i+1))
	}
}

// statements is the assignments of a program whose modules each have a hundred variables.
func statements(g *generator, scale float64) {
	for module := range int(400 * scale) {
		variable := func() string { return fmt.Sprintf("v%d_%d", module, g.IntN(100)) }
		for i, count := range []int{40, 70, 20, 20} {
			for range count {
				g.row([]string{"new", "copy", "load", "store"}[i], variable(), variable())
			}
		}
	}
}

// hubs is a graph of ten edges to a node, most of which touch the first few nodes.
func hubs(g *generator, scale float64) {
	nodes := 30_000 * scale
	node := func() int { return int(nodes * math.Pow(g.Float64(), 3)) }
	seen := map[[2]int]bool{}
	for range int(10 * nodes) {
		if edge := [2]int{node(), node()}; edge[0] != edge[1] && !seen[edge] {
			seen[edge] = true
			g.row(strconv.Itoa(edge[0]), strconv.Itoa(edge[1]))
		}
	}
}
