package engine

import (
	"math"
	"slices"
)

func (p Path) cost(bound []bool) float64 {
	const typicalDepth = 8
	nodes := float64(p.Nodes.rows)
	switch {
	case bound[p.From] && bound[p.To]:
		return foldCost
	case bound[p.From]:
		return typicalDepth
	case bound[p.To]:
		return typicalDepth + math.Sqrt(nodes)
	}
	return (nodes + 1) * typicalDepth
}

// Reach returns start and all that the first rows of edges lead to from it, nearest first.
// It follows edges from the column from to the other one.
func (e *Env) Reach(edges *Relation, rows, from int, start ID) *Relation {
	reached := NewRelation(1)
	index := edges.Index(from)
	reached.Add([]ID{start})
	for i := 0; i < reached.rows; i++ {
		for row := index.newestOf(reached.Row(i), rows); row >= 0 && e.Tick(); row = index.Older(row) {
			if row < rows {
				reached.Add(edges.Row(row)[1-from : 2-from])
			}
		}
	}
	return reached
}

// path searches from one end, and remembers the last search: a constant end is searched once.
func (b *builder) path(p Path, s step, next func() bool) func() bool {
	env, regs := b.env, b.plan.Regs
	free := func(reg Reg) bool { return slices.Contains(s.binds, reg) }
	start, end := p.From, p.To
	from := 0
	if b.scope.constant[p.To] || free(p.From) && !free(p.To) {
		start, end = p.To, p.From
		from = 1
	}
	edges := b.window(p.Edges, s.index)
	var reached *Relation
	var searched int
	binds := free(end)
	search := func() bool {
		if reached == nil || reached.Row(0)[0] != regs[start] || searched != edges.end {
			reached = env.Reach(p.Edges, edges.end, from, regs[start])
			searched = edges.end
		}
		if env.err != nil {
			reached = nil
			return false
		}
		if !binds {
			return reached.Find(regs[end:end+1]) < 0 || next()
		}
		for row := range reached.rows {
			regs[end] = reached.Row(row)[0]
			if !env.Tick() || !next() {
				return false
			}
		}
		return true
	}
	if start == end {
		search = next
	}
	return b.atom(Atom{Relation: p.Nodes, Args: []Reg{start}}, s, false, search)
}
