package engine

import (
	"maps"
	"slices"

	"credence/internal/engine/value"
)

// Query is a conjunction to solve.
type Query struct {
	Scope  *Scope
	Body   []Literal
	Given  []Reg // set by the caller before each run
	Output []Reg // read by the caller; solutions that differ only elsewhere may be reported once
	First  bool  // the caller stops at the first solution
}

// Plan is a query compiled to a chain of closures, one for each literal. Each calls the next
// for every way in which it holds, and returns false to stop the whole search.
type Plan struct {
	// Regs holds the values of the registers: the given ones before a run, and all in a callback.
	Regs []ID

	env       *Env
	start     func() bool
	windows   []*window
	sites     []*probeSite  // whose keys are given
	computed  []value.Value // by register, where it holds value.Uninterned
	arguments []value.Value // of the calls that are being evaluated
	truncated bool          // the last expression dropped a remainder

	// What a rule's body needs for being run as vectors instead.
	steps      []step
	rests      []rest // by step, unless it stops at a witness
	projects   bool
	hasVectors bool
	vectors    *vectorJoin // nil if it cannot be
}

// rest is what follows a step.
type rest struct {
	run   func() bool
	sites []*probeSite
}

// window is the range of rows that one atom reads in a run.
type window struct {
	relation *Relation
	index    int // of the atom in the body, if it is inBody
	inside   nesting
	low, end int
}

// nesting says where in a body an atom stands.
type nesting uint8

const (
	inBody     nesting = iota
	inChoice           // it never reads only the news
	inNegation         // under a Not or an Aggregate: it always reads all rows
)

// Plan compiles q. Each run calls emit for its solutions, until emit returns false.
func (e *Env) Plan(q Query, emit func(regs []ID) bool) *Plan {
	return e.plan(q, -1, func(regs []ID) func() bool { return func() bool { return emit(regs) } })
}

func (e *Env) plan(q Query, first int, sink func(regs []ID) func() bool) *Plan {
	plan := &Plan{Regs: slices.Clone(q.Scope.initial), env: e}
	bound := slices.Clone(q.Scope.constant)
	for _, reg := range q.Given {
		bound[reg] = true
	}
	b := &builder{env: e, scope: q.Scope, plan: plan, once: len(q.Given) == 0 && first < 0}
	b.onlyFirst = q.First
	plan.start = b.body(q.Body, bound, first, q.Output, sink(plan.Regs))
	plan.sites = q.Scope.knowing(b.sites, q.Given)
	if e.err != nil { // ordering was cut short, so the chain is not the query
		plan.start = func() bool { return false }
	}
	return plan
}

// Run reports the solutions among the rows that exist now.
func (p *Plan) Run() error { return p.RunBefore(Now) }

// RunBefore is Run with positive atoms confined to the rows that arrived before a time.
func (p *Plan) RunBefore(time int) error {
	for _, w := range p.windows {
		w.end = w.relation.rows
		if time != Now && w.inside != inNegation {
			w.end = w.relation.before(time)
		}
	}
	return p.run()
}

func (p *Plan) run() error {
	if p.env.err == nil && p.env.Tick() {
		p.start()
	}
	return p.env.err
}

type builder struct {
	env       *Env
	scope     *Scope
	plan      *Plan
	once      bool // the next step is reached once only, so an index may not pay
	inside    nesting
	onlyFirst bool
	sites     []*probeSite // steps are compiled last first, so these come after the one in hand
}

func (b *builder) window(relation *Relation, index int) *window {
	w := &window{relation: relation, index: index, inside: b.inside}
	b.plan.windows = append(b.plan.windows, w)
	return w
}

// join is one ordered body on its way to closures.
type join struct {
	*builder
	steps       []step
	lastUse     map[Reg]int   // the last step that reads each register, where the output is one more
	lastRead    map[Reg]int   // the same, as far as it decides which solutions matter
	projections []*projection // of the search that is being compiled
	entry       []bool        // the registers known before the first step
	leading     bool          // the first step is reached once only
	asking      int           // how many searches for a witness enclose the step in hand
	computed    []Reg         // those that may hold value.Uninterned
}

func (b *builder) body(body []Literal, bound []bool, first int, output []Reg, next func() bool) func() bool {
	j := &join{builder: b, entry: slices.Clone(bound), lastUse: map[Reg]int{}, leading: b.once}
	// Tries pay where they are built once: for a body that is run once, or that reads only what is finished.
	if b.once || b.inside == inNegation {
		body = b.byVariables(body, output)
	}
	j.steps = b.order(body, bound, first)
	j.linkVariables()
	if b.inside == inBody {
		b.plan.steps, b.plan.rests = j.steps, make([]rest, len(j.steps))
	}
	b.once = false
	for i, s := range j.steps {
		for _, reg := range s.literal.registers() {
			j.lastUse[reg] = i
		}
	}
	j.lastRead = j.lastUse
	if b.onlyFirst && b.inside == inBody {
		j.lastRead = maps.Clone(j.lastUse)
	}
	for _, reg := range output {
		j.lastUse[reg] = len(j.steps)
	}
	j.markComputed()
	return j.search(0, len(j.steps), first >= 0, j.identifying(output, b.env.keep, next))
}

// nestedBody compiles the body of a Not or an Aggregate, which knows only needs.
func (b *builder) nestedBody(body []Literal, needs, output []Reg, next func() bool) func() bool {
	return b.innerBody(inNegation, body, needs, output, next)
}

func (b *builder) innerBody(inside nesting, body []Literal, needs, output []Reg, next func() bool) func() bool {
	bound := slices.Clone(b.scope.constant)
	for _, reg := range needs {
		bound[reg] = true
	}
	defer func(outer nesting) { b.inside = outer }(b.inside)
	b.inside = inside
	return b.body(body, bound, -1, output, next)
}

// chain compiles steps[from:to]. A run of steps whose bindings nothing later reads is only
// asked whether it has a solution, unless the caller has done so already.
func (j *join) chain(from, to int, asked bool, next func() bool) func() bool {
	if from == to {
		return next
	}
	end := from + 1
	for i := from; i < end && end <= to; i++ {
		for _, reg := range j.steps[i].binds {
			end = max(end, j.lastUse[reg]+1)
		}
	}
	if asked || end > to || !readsRows(j.steps[from].literal) || len(j.steps[from].binds) == 0 {
		after := j.projected(from, to, j.chain(from+1, to, false, next))
		if j.isOutermost() {
			j.plan.rests[from] = rest{after, j.sites}
		}
		return j.withIDs(j.steps[from].literal, j.compile(from, after))
	}
	j.asking++
	solvable := j.solvable(func(found func() bool) func() bool { return j.search(from, end, true, found) })
	j.asking--
	return j.branch(solvable, true, j.chain(end, to, false, next))
}

func (j *join) isOutermost() bool { return j.inside == inBody && j.asking == 0 }

func readsRows(literal Literal) bool {
	switch literal.(type) {
	case Atom, *variable:
		return true
	}
	return false
}

// solvable turns a search into a question.
func (b *builder) solvable(compile func(found func() bool) func() bool) func() bool {
	found := false
	search := compile(func() bool {
		found = true
		return false
	})
	return func() bool {
		found = false
		search()
		return found
	}
}

// branch goes on to next when the question has the wanted answer.
func (b *builder) branch(question func() bool, wanted bool, next func() bool) func() bool {
	env := b.env
	return func() bool {
		answer := question()
		return env.err == nil && (answer != wanted || next())
	}
}

func (j *join) compile(at int, next func() bool) func() bool {
	s := j.steps[at]
	regs := j.plan.Regs
	switch l := s.literal.(type) {
	case Atom:
		return j.atom(l, s, j.leading && !slices.ContainsFunc(j.steps[:at], multiplies), next)
	case Test:
		holds := l.Holds
		return func() bool { return !holds(regs) || next() }
	case Not:
		solvable := j.solvable(func(found func() bool) func() bool { return j.nestedBody(l.Body, l.Needs, nil, found) })
		return j.branch(solvable, false, next)
	case Compare:
		return j.compare(l, at, next)
	case Aggregate:
		return j.aggregate(l, s, j.faultReporter(at, l.Origin), next)
	case BuiltIn:
		return j.builtIn(l, s, j.faultReporter(at, l.Origin), next)
	case Choice:
		return j.choice(l, s, next)
	case Path:
		return j.path(l, s, next)
	case *variable:
		return j.intersect(l, s, next)
	}
	return next
}
