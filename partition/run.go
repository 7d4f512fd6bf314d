package partition

import (
	"iter"
	"slices"

	"credence/internal/base/heap"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// Run evaluates the ground clauses of a mapping one iteration at a time. The graph says which
// clauses a new atom could wake, and the engine says whether their bodies hold.
// The engine uses it; programs use a tmodel.Stepper.
type Run struct {
	// Store holds the atoms derived so far.
	Store *world.Store
	// Partition and Iteration number the last iteration, from 1.
	Partition, Iteration int

	mapping       *Mapping
	checks        []*check // by group
	holds         []bool   // by node, for heads
	woken         []int32  // by node: the last clock at which it was
	clock         int32
	agenda, fired []int32
	added         []int32
	unfired       int // of this partition's instances
	fetched       int // how far fetch has read in the members
}

// check asks the engine about the instances of one group.
type check struct {
	rule *engine.Rule
	prepared
	holds bool
}

// Start begins a run from no atoms.
func (m *Mapping) Start() *Run {
	return m.start(m.world.Overlay(func(symbol syntax.Symbol) *engine.Relation {
		if given(symbol) {
			return m.world.Relation(symbol).Copy()
		}
		return nil
	}))
}

func (m *Mapping) start(store *world.Store) *Run {
	return &Run{
		Store:   store,
		mapping: m,
		checks:  make([]*check, len(m.groups)),
		holds:   make([]bool, m.firstPattern),
		woken:   make([]int32, m.graph.Len()),
	}
}

// Next is Advance with the new atoms.
func (r *Run) Next() (atoms []world.Fact, more bool) {
	more = r.Advance()
	_, added := r.Added()
	return slices.Collect(added), more
}

// Advance runs to the end of the next iteration that adds atoms, or of the next partition that adds
// none. It returns false after the last partition. A run that an error has stopped cannot go on.
func (r *Run) Advance() bool {
	for r.hasWork() {
		r.iterate()
		if len(r.added) > 0 || r.Iteration == 1 {
			r.added = r.mapping.byHead(r.withIdle(r.added), func(head int32) int32 { return head })
			return r.Store.Env.Err() == nil
		}
	}
	r.added = nil
	return false
}

// Added returns the number of atoms that the last iteration added, and those atoms in order.
func (r *Run) Added() (int, iter.Seq[world.Fact]) {
	return len(r.added), func(yield func(world.Fact) bool) {
		for _, head := range r.added {
			if !yield(r.mapping.fact(head)) {
				return
			}
		}
	}
}

// Fired returns at most some of the clauses that gave the atoms of the last iteration.
func (r *Run) Fired(most int) []Clause {
	fired := r.withIdle(r.fired)
	return slices.Collect(r.mapping.clauses(fired[:min(len(fired), most)]))
}

// withIdle puts the idle facts before the other nodes of the first iteration.
func (r *Run) withIdle(nodes []int32) []int32 {
	if r.clock != 1 || len(r.mapping.idle) == 0 {
		return nodes
	}
	return append(slices.Clip(r.mapping.idle), nodes...)
}

// hasWork moves to the next partition if this one is finished, and reports whether work is left.
func (r *Run) hasWork() bool {
	if len(r.agenda) == 0 && r.Partition < r.mapping.Len() {
		r.Partition++
		r.Iteration = 0
		r.agenda = append(r.agenda, r.mapping.linked(r.Partition)...)
		r.unfired = len(r.agenda)
		r.fetch()
	}
	awaitsIdle := r.clock == 0 && len(r.mapping.idle) > 0
	return (len(r.agenda) > 0 || awaitsIdle) && r.Store.Env.Err() == nil
}

// fetch prefetches what the next small partitions will need, if one rule has them all. Their instances lie scattered.
func (r *Run) fetch() {
	m := r.mapping
	start := int(m.starts[r.Partition-1])
	if start < r.fetched {
		return
	}
	r.fetched = min(len(m.members), start+engine.Lookahead)
	ahead := m.members[start:r.fetched]
	number := m.groupOf(ahead[0])
	g, c := m.groups[number], r.checks[number]
	outsideGroup := func(i int32) bool { return i < g.first || i >= g.first+int32(g.size) }
	if c == nil || len(g.variables) == 0 || slices.ContainsFunc(ahead, outsideGroup) {
		return
	}
	for _, instance := range ahead {
		heap.Prefetch(&g.instances.Row(int(instance - g.first))[0])
		heap.Prefetch(&m.headOf[instance])
	}
	head := func(i int) []value.ID { return g.heads.rows.Row(int(m.headOf[ahead[i]] - g.heads.first)) }
	for i := 0; i < len(ahead) && g.heads.rows.Width() > 0; i++ {
		heap.Prefetch(&head(i)[0])
		heap.Prefetch(&r.holds[m.headOf[ahead[i]]])
	}
	c.plan.Expect(len(ahead), func(i int) { c.set(g.instances.Row(int(ahead[i] - g.first))) })
	c.rule.Head.Expect(len(ahead), head)
}

// iterate tests every clause on the agenda before it adds any head.
func (r *Run) iterate() {
	m, env := r.mapping, r.Store.Env
	r.Iteration++
	r.clock++
	env.Clock++
	r.fired, r.added = r.fired[:0], r.added[:0]
	if r.clock == 1 {
		r.deriveIdle()
	}
	for _, instance := range r.agenda {
		if !r.holds[m.headOf[instance]] && r.bodyHolds(instance) {
			r.fired = append(r.fired, instance)
		}
	}
	r.agenda = r.agenda[:0]
	r.unfired -= len(r.fired)
	for _, instance := range r.fired {
		if head := m.headOf[instance]; !r.holds[head] && env.Tick() && env.Err() == nil {
			r.holds[head] = true
			r.added = append(r.added, head)
			r.derive(instance)
			if r.unfired > 0 && len(m.instances(r.Partition)) > 1 {
				r.wake(head)
			}
		}
	}
}

func (r *Run) bodyHolds(instance int32) bool {
	number := r.mapping.groupOf(instance)
	g, c := r.mapping.groups[number], r.check(number)
	if g.rule == nil {
		return true
	}
	c.set(g.instances.Row(int(instance - g.first)))
	c.holds = false
	return c.plan.Run() == nil && c.holds
}

func (r *Run) check(number int) *check {
	if r.checks[number] != nil {
		return r.checks[number]
	}
	g := r.mapping.groups[number]
	c := &check{}
	r.checks[number] = c
	if g.rule == nil {
		c.rule = &engine.Rule{Head: r.Store.Relation(g.heads.symbol)}
		return c
	}
	compiler := r.Store.Compiler(g.rule.Clause.Span)
	compiler.Guard = g.pruning
	query := compiler.Query(g.undecided, nil)
	query.Given = compiler.Variables(g.variables)
	c.rule = r.Store.Rule(g.rule)
	c.given = query.Given
	c.plan = r.Store.Env.Plan(query, func([]value.ID) bool {
		c.holds = true
		return false
	})
	return c
}

func (r *Run) derive(instance int32) {
	number := r.mapping.groupOf(instance)
	env := r.Store.Env
	heads := r.mapping.groups[number].heads
	rule := r.checks[number].rule
	atoms := env.Atoms
	env.Derive(rule, heads.rows.Row(int(r.mapping.headOf[instance]-heads.first)))
	rule.Head.Stamp(env.Clock)
	env.Atoms = atoms // the limit on ground clauses has counted these
}

// wake puts the clauses of this partition that node bears on onto the agenda.
func (r *Run) wake(node int32) {
	m := r.mapping
	for _, arc := range m.graph.Out(node) {
		next := arc.To()
		if r.woken[next] == r.clock || int(m.mu[next]) >= r.Partition {
			continue
		}
		r.woken[next] = r.clock
		if next >= m.firstPattern {
			r.wake(next)
		} else if int(m.partitionOf(next)) == r.Partition-1 {
			r.agenda = append(r.agenda, next)
		}
	}
}
