package engine

import (
	"math/bits"
	"slices"

	"credence/internal/base/diag"
)

// Fixpoint applies rules one round at a time, semi-naively: after the first round a rule sees
// only the combinations of rows that hold a new one. The caller may add rows between rounds.
// What a Not or an Aggregate reads must not change in a way that makes it true.
type Fixpoint struct {
	env     *Env
	rules   []*Rule
	tracks  map[*Relation]*track
	watched []*track
	// news holds the tracks that may have news in this round, and grown those that will in the next.
	news, grown []*track
	round       int

	weighed  int // the size of the last round that was weighed for going on by sets
	batch    batch
	lastRule *Rule // the last one to derive anything, unless an earlier one did so by arithmetic
}

// track follows one relation: rows [old, end) are the news of the current round.
type track struct {
	relation *Relation
	derived  bool // it is the head of a rule
	old, end int
	readers  []*variant
	// byConstant holds the readers that want a constant in a column, so that a long run of
	// ground rules costs a lookup a round, not a try of each rule.
	byConstant map[constantAt][]*variant
}

type constantAt struct {
	column int
	id     ID
}

// variant is a rule that reads the news at one of its atoms, or, with delta -1, reads everything.
type variant struct {
	rule    *Rule
	body    []Literal
	delta   int
	plan    *Plan
	tracks  []*track // of the plan's windows
	planned int      // the bit length of the round in which it was planned
	ran     int
}

// NewFixpoint prepares the rounds of rules.
func (e *Env) NewFixpoint(rules []*Rule) *Fixpoint {
	f := &Fixpoint{env: e, batch: batch{env: e}, rules: rules, tracks: map[*Relation]*track{}}
	for _, rule := range rules {
		f.track(rule.Head).derived = true
		EachRelation(rule.Body, func(r *Relation) { f.track(r) })
	}
	for _, rule := range rules {
		f.subscribe(rule)
	}
	return f
}

// mostVariants bounds the plans of one rule, each of which is as long as the rule. Past it, one
// plan that reads everything is cheaper than a plan for the news at each atom.
const mostVariants = 48

func (f *Fixpoint) subscribe(rule *Rule) {
	recursive := 0
	EachRelation(rule.Body, func(r *Relation) {
		if f.tracks[r].derived {
			recursive++
		}
	})
	whole := &variant{rule: rule, body: rule.Body, delta: -1}
	// each subscribes the literals body[from:to]. The news at an atom of a choice is read by a
	// body in which that atom's alternative stands for the choice.
	var each func(body []Literal, from, to int)
	each = func(body []Literal, from, to int) {
		for i := from; i < to; i++ {
			switch l := body[i].(type) {
			case Atom:
				reader := whole
				if recursive <= mostVariants {
					reader = &variant{rule: rule, body: body, delta: i}
				}
				f.tracks[l.Relation].subscribe(reader, l)
			case Choice:
				for _, alternative := range l.Alternatives {
					each(slices.Concat(body[:i], alternative, body[i+1:]), i, i+len(alternative))
				}
			case Path:
				f.tracks[l.Nodes].subscribe(whole, Atom{})
				f.tracks[l.Edges].subscribe(whole, Atom{})
			}
		}
	}
	each(rule.Body, 0, len(rule.Body))
}

func (f *Fixpoint) track(r *Relation) *track {
	if f.tracks[r] == nil {
		f.tracks[r] = &track{relation: r}
		f.watched = append(f.watched, f.tracks[r])
	}
	return f.tracks[r]
}

func (t *track) subscribe(v *variant, atom Atom) {
	const fewReaders = 16
	scope := v.rule.Scope
	column := slices.IndexFunc(atom.Args, func(reg Reg) bool { return scope.constant[reg] })
	if column < 0 || len(t.readers) < fewReaders {
		t.readers = append(t.readers, v)
		return
	}
	if t.byConstant == nil {
		t.byConstant = map[constantAt][]*variant{}
	}
	// Of several constants, the least shared one wakes the fewest rules in vain.
	best := constantAt{column, scope.initial[atom.Args[column]]}
	for column, reg := range atom.Args {
		other := constantAt{column, scope.initial[reg]}
		if scope.constant[reg] && len(t.byConstant[other]) < len(t.byConstant[best]) {
			best = other
		}
	}
	t.byConstant[best] = append(t.byConstant[best], v)
}

// Step runs one round on the rows that exist when it starts, and reports whether it added any.
func (f *Fixpoint) Step() (bool, error) { return f.step(f.watched) }

// step is Step where only some relations can have grown since the last round.
func (f *Fixpoint) step(grown []*track) (bool, error) {
	f.env.Clock++
	if err := f.countRound(); err != nil {
		return false, err
	}
	for _, t := range f.news {
		t.old = t.end
	}
	f.news = append(f.news[:0], grown...)
	f.grown = f.grown[:0]
	for _, t := range f.news {
		t.end = t.relation.rows
		f.env.fuel--
	}
	if f.round == 1 {
		for _, rule := range f.rules {
			f.run(&variant{rule: rule, body: rule.Body, delta: -1})
		}
	} else {
		for _, t := range f.news {
			f.announce(t)
		}
	}
	for _, t := range f.grown {
		t.relation.Stamp(f.env.Clock)
	}
	return len(f.grown) > 0, f.env.err
}

func (f *Fixpoint) countRound() error {
	f.round++
	if most := f.env.limits.Rounds; f.round > most && f.lastRule != nil {
		return diag.In(f.lastRule.Clause, f.lastRule.Clause.Pos, diag.Limit,
			"this rule is still deriving new atoms after %d rounds; "+
				"give it a bound, such as N < 100, or raise --max-rounds",
			most)
	}
	return nil
}

// Run steps until nothing is new.
func (f *Fixpoint) Run() error {
	grew, err := f.Step()
	for grew && err == nil {
		if sets := f.bySets(); sets != nil {
			grew, err = sets.run()
		} else {
			grew, err = f.step(f.grown)
		}
	}
	return err
}

// RunOnce is Run for rules none of which reads what another derives.
func (f *Fixpoint) RunOnce() error {
	_, err := f.Step()
	return err
}

// Collect applies a rule once to all that there is. Unlike a round, it does not move the clock.
func (e *Env) Collect(rule *Rule) error {
	f := &Fixpoint{env: e, batch: batch{env: e}, tracks: map[*Relation]*track{}, round: 1}
	f.track(rule.Head)
	EachRelation(rule.Body, func(r *Relation) { f.track(r).end = r.rows })
	f.run(&variant{rule: rule, body: rule.Body, delta: -1})
	return e.err
}

func (f *Fixpoint) announce(t *track) {
	if t.old == t.end {
		return
	}
	for _, v := range t.readers {
		f.run(v)
	}
	for row := t.old; row < t.end && t.byConstant != nil; row++ {
		for column, id := range t.relation.Row(row) {
			for _, v := range t.byConstant[constantAt{column, id}] {
				f.run(v)
			}
		}
	}
}

func (f *Fixpoint) run(v *variant) {
	if v.ran == f.round || f.env.err != nil {
		return
	}
	v.ran = f.round
	f.env.Clause = v.rule.Clause
	// Sizes drift, so a plan is made afresh each time the number of rounds doubles.
	if age := bits.Len(uint(f.round)); v.planned != age {
		f.replan(v)
		v.planned = age
	}
	for i, w := range v.plan.windows {
		t := v.tracks[i]
		w.low, w.end = 0, t.end
		switch {
		case w.inside != inBody:
		case w.index == v.delta:
			w.low = t.old
		case w.index < v.delta && !isPath(v.body[w.index]):
			w.end = t.old
		}
	}
	before := v.rule.Head.rows
	f.batch.areNew = v.rule.Distinct && before == 0 && !v.rule.Head.Functional && v.delta < 0
	if !f.runVectors(v) {
		_ = v.plan.run() // Step returns the error
	}
	f.batch.flush(v.rule)
	if v.rule.Head.rows == before {
		return
	}
	if head := f.tracks[v.rule.Head]; before == head.end {
		f.grown = append(f.grown, head)
	}
	f.noteDeriving(v.rule)
}

func (f *Fixpoint) noteDeriving(rule *Rule) {
	if f.lastRule == nil || f.lastRule != rule && (computes(rule.Body) || !computes(f.lastRule.Body)) {
		f.lastRule = rule
	}
}

func computes(body []Literal) bool {
	return slices.ContainsFunc(body, func(l Literal) bool {
		c, is := l.(Compare)
		return is && c.computes()
	})
}

func isPath(literal Literal) bool {
	_, is := literal.(Path)
	return is
}

func (f *Fixpoint) replan(v *variant) {
	env, rule := f.env, v.rule
	query := rule.Query
	query.Body = v.body
	v.plan = env.plan(query, v.delta, func(regs []ID) func() bool { return f.batch.sink(rule, regs) })
	v.tracks = v.tracks[:0]
	for _, w := range v.plan.windows {
		v.tracks = append(v.tracks, f.tracks[w.relation])
	}
}
