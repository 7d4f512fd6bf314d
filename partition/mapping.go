// Package partition grounds clauses and computes the consistency mapping μ: the least numbering
// of their heads under which nothing is believed before all that could override it is known.
package partition

import (
	"slices"
	"sort"

	"credence/internal/base/diag"
	"credence/internal/engine/graph"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// Mapping is the ground clauses at one clearance, with μ. It shares state with the model that
// it came from, so the two serve one goroutine at a time.
type Mapping struct {
	world        *world.World
	groups       []*group
	heads        []*headTable
	tables       map[syntax.Symbol]*headTable
	patterns     []pattern
	firstPattern int32
	headOf       []int32 // by instance
	graph        *graph.Graph
	idle         []int32 // the facts that are left out of the graph

	mu      []int32 // by node, from 0
	members []int32 // the instances, partition by partition; the idle facts come first
	starts  []int32 // where each partition starts in members, and where the last ends
	reasons []link  // by partition, once asked for

	printer *world.Printer // once asked for
	deriver *world.Deriver // likewise
	// Clauses that are shown together often come from one row or rule.
	lastPos   diag.Pos
	lastPlace diag.Place
}

// Solve evaluates one grounded component in w. The engine uses it; programs use a tmodel.Model.
func Solve(w *world.World, components *world.Components, number int) error {
	g := &grounder{world: w}
	if err := g.groundComponent(components, number, components.List[number].Rules); err != nil {
		return err
	}
	inner := func(a *syntax.Atom) bool { return components.Inner(number, a) }
	for _, group := range g.groups {
		group.dropDecided(inner)
	}
	l := newLinker(w)
	groups := g.groups
	if slices.ContainsFunc(groups, (*group).negatesCaution) {
		l.possible = g.possible
	}
	g.possible = nil
	if err := l.link(groups, inner); err != nil {
		return err
	}
	m := l.Mapping // lets go of all else
	if err := m.number(); err != nil {
		return err
	}
	run := m.start(w.Store)
	for run.hasWork() {
		run.iterate()
	}
	return w.Env.Err()
}

// Ground returns the mapping of a world whose model is finished or, with layered false, one
// that puts everything in one partition. The engine uses it; programs use a tmodel.Model.
func Ground(w *world.World, components *world.Components, layered bool) (*Mapping, error) {
	m, err := groundWith(w, layered, (*grounder).groundAll)
	if err == nil || !w.Env.Resume() {
		return m, err
	}
	// The model exists, so only instances that cannot fire stood in the way.
	return groundWith(w, layered, func(g *grounder) error { return g.groundPruned(components) })
}

func groundWith(w *world.World, layered bool, ground func(*grounder) error) (*Mapping, error) {
	g := &grounder{world: w}
	l := newLinker(w)
	if err := ground(g); err != nil {
		return nil, err
	}
	if g.isPruned { // it does not matter what could override a belief that never comes to hold
		l.possible = w.Store
	}
	idle := l.addFacts(g.groups)
	if err := l.link(g.groups, func(a *syntax.Atom) bool { return !given(a.Symbol) }); err != nil {
		return nil, err
	}
	for _, symbol := range idle {
		l.addIdle(symbol)
	}
	if err := w.Env.Err(); err != nil {
		return nil, err
	}
	if layered {
		return l.Mapping, l.number()
	}
	l.mu = make([]int32, l.graph.Len())
	l.distribute()
	return l.Mapping, nil
}

// number computes the least μ: the most strict edges on any way to each node.
func (m *Mapping) number() error {
	var onCycle *graph.Edge
	if m.mu, onCycle = m.graph.Layers(); onCycle != nil {
		return m.cycle(*onCycle)
	}
	m.distribute()
	return nil
}

func (m *Mapping) isIdle(node int32) bool { return int(node) >= m.graph.Len() }

// head returns the head of an instance.
func (m *Mapping) head(instance int32) int32 {
	if m.isIdle(instance) {
		return instance
	}
	return m.headOf[instance]
}

func (m *Mapping) partitionOf(instance int32) int32 { return m.mu[m.headOf[instance]] }

func (m *Mapping) distribute() {
	count := int32(min(len(m.idle), 1))
	for _, head := range m.headOf {
		count = max(count, m.mu[head]+1)
	}
	starts := make([]int32, count+2)
	for _, head := range m.headOf {
		starts[m.mu[head]+2]++
	}
	if len(m.idle) > 0 {
		starts[1] = int32(len(m.idle))
		starts[2] += starts[1]
	}
	for i := int32(1); i < count; i++ {
		starts[i+2] += starts[i+1]
	}
	m.members = slices.Grow(m.idle, len(m.headOf))[:len(m.idle)+len(m.headOf)]
	m.idle = m.members[:len(m.idle)]
	for instance, head := range m.headOf {
		m.members[starts[m.mu[head]+1]] = int32(instance)
		starts[m.mu[head]+1]++
	}
	m.starts = starts[:count+1]
}

// Len returns the number of partitions.
func (m *Mapping) Len() int { return len(m.starts) - 1 }

func (m *Mapping) instances(partition int) []int32 {
	return m.members[m.starts[partition-1]:m.starts[partition]]
}

// linked is instances without the idle facts.
func (m *Mapping) linked(partition int) []int32 {
	return m.members[max(int(m.starts[partition-1]), len(m.idle)):m.starts[partition]]
}

func (m *Mapping) groupOf(instance int32) int {
	return sort.Search(len(m.groups), func(i int) bool { return m.groups[i].first > instance }) - 1
}

func (m *Mapping) bindings(instance int32) syntax.Bindings {
	g := m.groups[m.groupOf(instance)]
	return world.Bind(m.world.Env.Symbols, g.variables, g.instances.Row(int(instance-g.first)))
}
