package hudatalog

import (
	"cmp"
	"slices"

	"credence/internal/lang/dbrules"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// Round is one round of PARK. A round with conflicts is the last of its attempt: the next
// starts again from the stored state.
type Round struct {
	Step, Attempt, Number int
	Fired                 []Instance
	Updates               []string // new in this round, such as lib:+user(pat)
	Derived               []string // new atoms of derived predicates that conditions read
	Conflicts             []Resolution
}

// Resolution is a conflict, how it was decided, and the instances blocked for it.
type Resolution struct {
	Conflict
	Decision Decision
	Blocked  []Instance
}

// cause is the first instance that made an update, and the update that set it off.
type cause struct {
	by    Instance
	after *cause
	round int
}

// Chain returns the instances that led to a net change in a traced outcome: the one that made
// it first, and then back towards the transaction. It stops after most, and says if there are more.
func (o *Outcome) Chain(atom string, most int) (chain []Instance, cut bool) {
	c := o.causes[atom]
	for ; c != nil && len(chain) < most; c = c.after {
		chain = append(chain, c.by)
	}
	return chain, c != nil
}

// ground returns f's rule with its values, and with every database named.
func (p *park) ground(f firing) *syntax.Clause {
	clause := &syntax.Clause{Head: f.actor.actions, Active: true}
	if f.actor.marked == nil {
		clause.Body, clause.Name = f.actor.rule.Body, f.actor.rule.Clause.Name
	}
	clause = world.Bind(p.symbols, f.actor.variables, f.actor.fired.Row(f.row)).Clause(clause)
	clause.EachAtom(func(a *syntax.Atom) { *a = dbrules.Written(*a) })
	return clause
}

func (p *park) instance(f firing) Instance {
	clause := p.ground(f)
	rule := f.actor.rule
	text := clause.String()
	if f.actor.marked != nil {
		text = "marked " + clause.Head[0].String()
	}
	return Instance{text, clause.Name, rule.Database, rule.Clause.Place()}
}

func (p *park) instances(firings []firing) []Instance {
	instances := make([]Instance, len(firings))
	for i, f := range firings {
		instances[i] = p.instance(f)
	}
	slices.SortFunc(instances, func(a, b Instance) int {
		return cmp.Or(cmp.Compare(a.Text, b.Text), a.Place.Line-b.Place.Line)
	})
	return slices.Compact(instances)
}

// recorder writes down one round. A nil recorder, that of an untraced run, does nothing.
type recorder struct {
	*park
	number  int
	firings []firing
	updates []world.Fact
}

func (p *park) newRecorder(round int) *recorder {
	if p.outcome.causes == nil {
		return nil
	}
	if round == 1 {
		p.causes = map[string]*cause{}
	}
	return &recorder{park: p, number: round}
}

func (r *recorder) fired(f firing) {
	if r != nil {
		r.firings = append(r.firings, f)
	}
}

func (r *recorder) updated(update world.Fact, f firing) {
	if r == nil {
		return
	}
	c := &cause{by: r.instance(f), round: r.number}
	syntax.EachAtom(r.ground(f).Body, func(l *syntax.Literal, a *syntax.Atom) {
		if a.Update == syntax.NoUpdate {
			a.Update = syntax.Insert
			if l.Negated {
				a.Update = syntax.Delete
			}
		}
		trigger := r.causes[a.String()]
		if trigger != nil && trigger.round < c.round && (c.after == nil || trigger.round > c.after.round) {
			c.after = trigger
		}
	})
	r.updates = append(r.updates, update)
	r.causes[r.text(update)] = c
}

func (r *recorder) finish() {
	if r == nil {
		return
	}
	var derived []world.Fact
	for symbol, row := range r.derived {
		for rows := r.store.Relation(symbol); row < rows.Len(); row++ {
			fact := world.Fact{Symbol: symbol, Tuple: rows.Row(row)}
			if inserts, _ := r.sidesOf(syntax.Atom{Symbol: symbol}); inserts.rows.Find(fact.Tuple) < 0 {
				derived = append(derived, fact)
			}
		}
		r.derived[symbol] = row
	}
	if len(r.firings)+len(derived) > 0 {
		round := Round{
			Step:    r.step,
			Attempt: r.attempt,
			Number:  r.number,
			Fired:   r.instances(r.firings),
			Updates: r.texts(r.updates),
			Derived: r.texts(derived),
		}
		r.outcome.Rounds = append(r.outcome.Rounds, round)
	}
}

func (p *park) recordResolution(r Resolution) {
	if rounds := p.outcome.Rounds; len(rounds) > 0 {
		rounds[len(rounds)-1].Conflicts = append(rounds[len(rounds)-1].Conflicts, r)
	}
}

// keepCauses files the cause of each update that changes the state under the atom that it changes.
func (p *park) keepCauses() {
	for symbol, s := range p.sides {
		predicate := symbol
		predicate.Name = symbol.Name[1:]
		for row := 0; p.outcome.causes != nil && row < s.rows.Len(); row++ {
			tuple := s.rows.Row(row)
			stored := p.stored[predicate] != nil && p.stored[predicate].Find(tuple) >= 0
			deletes := symbol.Name[0] == '-'
			if stored == deletes {
				changed := p.text(world.Fact{Symbol: predicate, Tuple: tuple})
				update := p.text(world.Fact{Symbol: symbol, Tuple: tuple})
				p.outcome.causes[changed] = p.causes[update]
			}
		}
	}
}
