package partition

import (
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/graph"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// headTable numbers the distinct heads of one symbol.
type headTable struct {
	symbol syntax.Symbol
	rows   *engine.Relation
	first  int32   // the node of the first row
	order  []int32 // of idle facts: the first of each set of equal rows, in order of value
}

// pattern is a body atom that many heads can bear on. It has a node for each way in which
// instances fill it in, so that m heads and n instances need m+n edges.
type pattern struct {
	literal  *syntax.Literal // in the rule's body
	atom     *syntax.Atom
	first    int32
	template *syntax.Template // of what is read, once asked for
}

// linker builds the graph of a mapping. Its nodes are instances, then heads, then patterns, and
// its edges lead from each to what depends on it.
type linker struct {
	*Mapping
	store    *world.Store // holds the heads
	possible *world.Store // holds every atom that may come to hold, if a negated belief needs that
	edges    []graph.Edge
	nodes    int32
}

func newLinker(w *world.World) *linker {
	heads := w.Overlay(func(syntax.Symbol) *engine.Relation { return nil })
	return &linker{Mapping: &Mapping{world: w, tables: map[syntax.Symbol]*headTable{}}, store: heads, possible: heads}
}

func (l *linker) table(symbol syntax.Symbol) *headTable {
	if l.tables[symbol] == nil {
		l.tables[symbol] = &headTable{symbol: symbol, rows: l.store.Relation(symbol)}
		l.heads = append(l.heads, l.tables[symbol])
	}
	return l.tables[symbol]
}

// link adds groups, and the edges of the body atoms that bears picks.
func (l *linker) link(groups []*group, bears func(*syntax.Atom) bool) error {
	facts := len(l.headOf)
	for _, g := range groups {
		g.heads = l.table(g.rule.Head.Symbol)
		g.first = int32(len(l.headOf))
		head := l.filler(g.solutions, g.rule.Head.Args)
		for i := 0; i < g.size && l.world.Env.Tick(); i++ {
			g.heads.rows.Expect(window(i, g.size), func(ahead int) []value.ID { return head(i + ahead) })
			row, _ := g.heads.rows.Intern(head(i))
			l.headOf = append(l.headOf, int32(row))
		}
	}
	if err := l.world.Env.Err(); err != nil {
		return err
	}
	l.groups = append(l.groups, groups...)
	l.nodes = int32(len(l.headOf))
	l.edges = make([]graph.Edge, 0, 4*(len(l.headOf)-facts))
	for _, table := range l.heads {
		table.first = l.nodes
		l.nodes += int32(table.rows.Len())
	}
	l.firstPattern = l.nodes
	for _, g := range l.groups {
		for instance := g.first; instance < g.first+int32(g.size); instance++ {
			l.headOf[instance] += g.heads.first
			if g.rule != nil { // nothing leads to a fact, so it holds nothing back
				l.edges = append(l.edges, graph.Edge{From: instance, To: l.headOf[instance]})
			}
		}
	}
	for _, g := range groups {
		l.linkBody(part{g.solutions, g, func(i int) int32 { return g.first + int32(i) }}, g.rule.Body, bears)
		g.compiler = nil
	}
	for _, table := range l.heads {
		table.rows = table.rows.Copy() // without its indexes
	}
	l.graph = graph.New(int(l.nodes), l.edges)
	l.edges, l.store, l.possible = nil, nil, nil
	return l.world.Env.Err()
}

// window returns how many instances to prefetch for on reaching one of n: mostly none.
func window(instance, n int) int {
	if instance%engine.Lookahead != 0 {
		return 0
	}
	return min(engine.Lookahead, n-instance)
}

// filler returns a function that gives the values of terms in an instance of g.
func (l *linker) filler(g solutions, terms []syntax.Term) func(instance int) []value.ID {
	tuple := make([]value.ID, len(terms))
	columns := make([]int, len(terms))
	for i, t := range terms {
		tuple[i] = l.world.Env.Symbols.Intern(t.Value)
		columns[i] = slices.Index(g.variables, t.Var)
	}
	return func(instance int) []value.ID {
		values := g.instances.Row(instance)
		for i, column := range columns {
			if column >= 0 {
				tuple[i] = values[column]
			}
		}
		return tuple
	}
}
