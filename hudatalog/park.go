package hudatalog

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// actor is an active rule, or the marked updates of one atom, each a rule without a body.
type actor struct {
	rule      *dbrules.Rule
	actions   []syntax.Atom
	variables []string
	marked    *engine.Relation // the instances, if they are marked updates
	blocked   *engine.Relation
	fired     *engine.Relation // since the last restart
	applied   int              // how many of those have had their actions
}

// firing is an instance that has fired since the last restart.
type firing struct {
	actor *actor
	row   int
}

// side is the updates of one sign to one predicate, each with the instances that made it.
type side struct {
	symbol  syntax.Symbol
	rows    *engine.Relation
	firings [][]firing
}

// park is the reaction to one step's marked updates.
type park struct {
	*System
	outcome               *Outcome
	env                   *engine.Env
	step, attempt, rounds int
	actors                []*actor
	conditions            *conditions
	asked                 map[syntax.Symbol]*engine.Relation // kept across restarts
	unbound               value.ID

	store     *world.Store // valid atoms under a predicate's own name, updates under +name and -name
	sides     map[syntax.Symbol]*side
	conflicts []world.Fact // under the predicate's own name
	derived   map[syntax.Symbol]int
	causes    map[string]*cause // by update, in a traced run
}

func newPark(o *Outcome, env *engine.Env, step int, requests []request, c *conditions) *park {
	p := &park{
		System:     o.State,
		outcome:    o,
		env:        env,
		step:       step,
		conditions: c,
		asked:      map[syntax.Symbol]*engine.Relation{},
		unbound:    env.Symbols.Intern(unbound),
	}
	for _, rule := range c.asks {
		p.asked[rule.Head[0].Symbol] = engine.NewRelation(rule.Head[0].Arity)
	}
	// An update is one rule, however many deductive rules request it.
	seen := world.NewStore(env)
	for _, r := range requests {
		a := &actor{rule: r.rule, actions: []syntax.Atom{r.update.Clone()}, marked: engine.NewRelation(r.update.Arity)}
		for i := range r.update.Args {
			a.variables = append(a.variables, fmt.Sprint("Marked", i))
		}
		a.actions[0].Args = variables(a.variables)
		for row, all := 0, seen.Relation(dbrules.Relation(&r.update)); row < r.tuples.Len(); row++ {
			if all.Add(r.tuples.Row(row)) {
				a.marked.Append(r.tuples.Row(row))
			}
		}
		p.actors = append(p.actors, a)
	}
	for _, rule := range p.rules.Active {
		p.actors = append(p.actors, &actor{rule: rule, actions: rule.Head, variables: syntax.BodyVariables(rule.Body)})
	}
	for _, a := range p.actors {
		a.blocked = engine.NewRelation(len(a.variables))
	}
	return p
}

// run iterates until an attempt ends without a conflict. Each restart blocks an instance that
// had fired, so there are finitely many.
func (p *park) run(policy Policy) error {
	atoms := p.env.Atoms
	for p.attempt = 1; ; {
		p.env.Atoms = atoms
		recorded := len(p.outcome.Rounds)
		asked := p.askedCount()
		if err := p.try(); err != nil {
			return err
		}
		// The atoms for values that were asked for on the way came late, or not at all.
		if p.askedCount() > asked {
			p.outcome.Rounds = p.outcome.Rounds[:recorded]
			continue
		}
		if len(p.conflicts) == 0 {
			return nil
		}
		if err := p.settle(policy); err != nil || p.outcome.Aborted {
			return err
		}
		p.attempt++
	}
}

func (p *park) askedCount() (n int) {
	for _, relation := range p.asked {
		n += relation.Len()
	}
	return n
}

// try runs rounds from the stored state until nothing is new or there is a conflict. Once a new
// value has been asked for the attempt is void, and goes on only as long again, to find more.
func (p *park) try() error {
	fixpoint := p.restart()
	asked := p.askedCount()
	last := math.MaxInt
	for round := 1; len(p.conflicts) == 0 && round <= last; round++ {
		grew, err := fixpoint.Step()
		if err != nil {
			return err
		}
		p.rounds++
		if p.rounds > p.env.Limits().Rounds+1 {
			return diag.New(diag.Limit, "the transaction has not settled after %d rounds; raise --max-rounds",
				p.env.Limits().Rounds)
		}
		if last == math.MaxInt && p.askedCount() > asked {
			last = 2 * round
		}
		applied, err := p.apply(round)
		if err != nil || !grew && !applied {
			return err
		}
	}
	return nil
}

func (p *park) side(action *syntax.Atom) *side {
	symbol := dbrules.Relation(action)
	if p.sides[symbol] == nil {
		p.sides[symbol] = &side{symbol: symbol, rows: p.store.Relation(symbol)}
	}
	return p.sides[symbol]
}

// sidesOf returns the insertions and the deletions of the predicate that a is about.
func (p *park) sidesOf(a syntax.Atom) (inserts, deletes *side) {
	a.Update = syntax.Insert
	inserts = p.side(&a)
	a.Update = syntax.Delete
	return inserts, p.side(&a)
}

// apply carries out the actions of the instances that fired in a round, and notes the conflicts.
func (p *park) apply(round int) (applied bool, err error) {
	record := p.newRecorder(round)
	for _, a := range p.actors {
		for i := 0; i < len(a.actions) && a.applied < a.fired.Len(); i++ {
			if err := p.act(a, a.actions[i], record); err != nil {
				return false, err
			}
		}
		for ; a.applied < a.fired.Len(); a.applied++ {
			applied = true
			record.fired(firing{a, a.applied})
		}
	}
	record.finish()
	return applied, nil
}

func (p *park) act(a *actor, action syntax.Atom, record *recorder) error {
	own, opposite := p.sidesOf(action)
	if action.Update == syntax.Delete {
		own, opposite = opposite, own
	}
	predicate := dbrules.Relation(&syntax.Atom{Symbol: action.Symbol})
	valid := p.store.Relation(predicate)
	tuple := p.store.Tuple(&action)
	for instance := a.applied; instance < a.fired.Len(); instance++ {
		for i, t := range action.Args {
			if t.IsVar() {
				tuple[i] = a.fired.Row(instance)[slices.Index(a.variables, t.Var)]
			}
		}
		row, isNew := own.rows.Intern(tuple)
		if !isNew {
			own.firings[row] = append(own.firings[row], firing{a, instance})
			continue
		}
		if err := p.checkTarget(a, action, tuple); err != nil {
			return err
		}
		own.firings = append(own.firings, []firing{{a, instance}})
		record.updated(world.Fact{Symbol: own.symbol, Tuple: own.rows.Row(row)}, firing{a, instance})
		if action.Update == syntax.Insert {
			valid.Add(tuple)
		}
		if opposite.rows.Find(tuple) >= 0 {
			p.conflicts = append(p.conflicts, world.Fact{Symbol: predicate, Tuple: own.rows.Row(row)})
		}
	}
	return nil
}

// checkTarget refuses an action that lacks a value, or whose database came from data and cannot take it.
func (p *park) checkTarget(a *actor, action syntax.Atom, tuple []value.ID) error {
	if at := slices.Index(tuple, p.unbound); at >= 0 {
		return diag.At(action.Args[at].Pos, diag.Unsafe,
			"the deductive rules give %s no value; bind it with an event or a stored atom", action.Args[at])
	}
	if a.marked != nil || !action.Args[0].IsVar() {
		return nil
	}
	action.Args = p.store.Atom(action.Symbol, tuple).Args
	return p.rules.CheckUpdate(action)
}

// settle asks the policy about each conflict, and blocks the losing instances whole.
func (p *park) settle(policy Policy) error {
	slices.SortFunc(p.conflicts, p.compare)
	for _, atom := range p.conflicts {
		inserts, deletes := p.sidesOf(syntax.Atom{Symbol: atom.Symbol})
		inserting := inserts.firings[inserts.rows.Find(atom.Tuple)]
		deleting := deletes.firings[deletes.rows.Find(atom.Tuple)]
		stored := p.stored[atom.Symbol]
		conflict := Conflict{
			Atom:      p.text(atom),
			Stored:    stored != nil && stored.Find(atom.Tuple) >= 0,
			Inserting: p.instances(inserting),
			Deleting:  p.instances(deleting),
		}
		decision, err := policy(conflict)
		if err != nil {
			return err
		}
		losers, blocked := deleting, conflict.Deleting
		switch decision {
		case Insert:
		case Delete:
			losers, blocked = inserting, conflict.Inserting
		case Abort:
			p.recordResolution(Resolution{Conflict: conflict, Decision: decision})
			p.outcome.Aborted = true
			p.outcome.Notes = append(p.outcome.Notes, "aborted by the conflict over "+conflict.Atom)
			return nil
		default:
			return diag.New(diag.Usage, "the policy answered %q, which is no decision", decision)
		}
		for _, f := range losers {
			f.actor.blocked.Add(f.actor.fired.Row(f.row))
		}
		p.recordResolution(Resolution{Conflict: conflict, Decision: decision, Blocked: blocked})
		if !p.env.Tick() {
			break
		}
	}
	return p.env.Err()
}

// commit returns the state with the updates of the last attempt.
func (p *park) commit() *System {
	next := new(*p.System)
	next.stored = maps.Clone(p.stored)
	for _, a := range p.actors {
		for _, action := range a.actions {
			symbol := dbrules.Relation(&syntax.Atom{Symbol: action.Symbol})
			inserts, deletes := p.sidesOf(action)
			if inserts.rows.Len()+deletes.rows.Len() == 0 || next.stored[symbol] != p.stored[symbol] {
				continue
			}
			next.stored[symbol] = inserts.rows.Copy()
			for old, row := p.stored[symbol], 0; old != nil && row < old.Len(); row++ {
				if tuple := old.Row(row); deletes.rows.Find(tuple) < 0 && inserts.rows.Find(tuple) < 0 {
					next.stored[symbol].Append(tuple)
				}
			}
		}
	}
	p.keepCauses()
	return next
}
