// Package hudatalog runs transactions across cooperating databases: it marks the updates that a
// goal requests, lets active rules react by PARK, and commits all together.
package hudatalog

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// System is the databases in one state. A transaction leaves it as it is and returns another,
// so undoing is going back to the old one. The states of one origin serve one goroutine at a time.
type System struct {
	rules      *dbrules.Federation
	symbols    *value.Symbols
	stored     map[syntax.Symbol]*engine.Relation // by dbrules.Relation
	conditions func() (*conditions, error)        // planned once for all states
}

// Outcome is the result of a sequence of transactions.
type Outcome struct {
	Aborted bool
	// Answers are those of the last step.
	Answers *value.Table
	// Inserted and Deleted are the net changes, such as lib:user(pat), in order.
	Inserted, Deleted []string
	// Notes says why a step changed nothing, and warns of what is undefined or has no value.
	Notes []string
	// State is the databases afterwards.
	State *System
	// Rounds is filled by Trace.
	Rounds []Round

	causes map[string]*cause
}

// Result gives commit or abort.
func (o *Outcome) Result() string {
	if o.Aborted {
		return "abort"
	}
	return "commit"
}

// New returns the databases in their first state. The engine uses it; programs use scenarios.Scenario.System.
func New(rules *dbrules.Federation, symbols *value.Symbols) *System {
	s := &System{rules: rules, symbols: symbols.Extend(), stored: map[syntax.Symbol]*engine.Relation{}}
	s.conditions = sync.OnceValues(func() (*conditions, error) { return planConditions(rules) })
	relation := func(a *syntax.Atom) *engine.Relation {
		symbol := dbrules.Relation(a)
		if s.stored[symbol] == nil {
			s.stored[symbol] = engine.NewRelation(symbol.Arity)
		}
		return s.stored[symbol]
	}
	for _, table := range rules.Tables {
		rows := relation(&syntax.Atom{Symbol: dbrules.Stored(table.Symbol)})
		tuple := []value.ID{s.symbols.InternText(table.Database)}
		for row := range table.Rows.Len() {
			tuple = append(tuple[:1], table.Rows.Row(row)...)
			rows.Add(tuple)
		}
	}
	for _, fact := range rules.Facts {
		var tuple []value.ID
		for _, t := range fact.Args {
			tuple = append(tuple, s.symbols.Intern(t.Value))
		}
		relation(&fact).Add(tuple)
	}
	return s
}

// Databases lists the names of the databases.
func (s *System) Databases() []string { return slices.Clone(s.rules.Names) }

// Facts lists the stored facts of a database, without its label, in order.
func (s *System) Facts(database string) []string {
	var facts []world.Fact
	for symbol, rows := range s.stored {
		for row, id := 0, s.symbols.InternText(database); row < rows.Len(); row++ {
			if rows.Row(row)[0] == id {
				facts = append(facts, world.Fact{Symbol: symbol, Tuple: rows.Row(row)})
			}
		}
	}
	texts := s.texts(facts)
	for i := range texts {
		texts[i] = texts[i][len(value.Text(database).String())+1:]
	}
	return texts
}

// Calls lists the derived predicates, each as the head of its first rule with its database.
func (s *System) Calls() (calls []string) {
	for _, rules := range s.rules.Deductive {
		for i, rule := range rules {
			if !rule.IsHelper() && (i == 0 || rules[i-1].Database != rule.Database) {
				calls = append(calls, dbrules.Written(rule.Head[0]).String())
			}
		}
	}
	slices.Sort(calls)
	return calls
}

func (s *System) text(f world.Fact) string {
	return dbrules.Written(syntax.Ground(f.Symbol, s.symbols.Values(f.Tuple)...)).String()
}

func (s *System) compare(a, b world.Fact) int {
	if order := s.symbols.Compare(a.Tuple[0], b.Tuple[0]); order != 0 {
		return order
	}
	if a.Symbol != b.Symbol {
		return a.Symbol.Compare(b.Symbol)
	}
	return slices.CompareFunc(a.Tuple, b.Tuple, s.symbols.Compare)
}

// texts prints facts in order of database, predicate and value.
func (s *System) texts(facts []world.Fact) []string {
	slices.SortFunc(facts, s.compare)
	texts := make([]string, len(facts))
	for i, f := range facts {
		texts[i] = s.text(f)
	}
	return texts
}

// store returns a store that reads s.
func (s *System) store(env *engine.Env) *world.Store {
	return world.NewStore(env).Overlay(func(symbol syntax.Symbol) *engine.Relation { return s.stored[symbol] })
}

// Transact runs goals joined by semicolons, all or nothing.
func (s *System) Transact(ctx context.Context, goals string, policy Policy) (*Outcome, error) {
	return s.transact(ctx, goals, policy, nil)
}

// Trace is Transact, and records every round and the cause of every update.
func (s *System) Trace(ctx context.Context, goals string, policy Policy) (*Outcome, error) {
	return s.transact(ctx, goals, policy, map[string]*cause{})
}

func (s *System) transact(ctx context.Context, text string, policy Policy, causes map[string]*cause) (*Outcome, error) {
	goals, err := s.rules.Goals(&diag.Source{Name: "goal", Text: text})
	if err != nil {
		return nil, err
	}
	env := engine.NewEnv(ctx, s.symbols)
	outcome := &Outcome{State: s, causes: causes}
	for i, goal := range goals {
		outcome.Notes = append(outcome.Notes, s.undefined(goal)...)
		if err := outcome.step(env, i+1, goal, policy); err != nil {
			return nil, err
		}
		if outcome.Aborted {
			outcome.State = s
			outcome.Answers = value.NewTable(s.symbols, program.Shown(goals[len(goals)-1].Body), 0, nil)
			break
		}
	}
	for _, fault := range world.NewStore(env).Faults() {
		outcome.Notes = append(outcome.Notes, fault.Error())
	}
	outcome.Inserted, outcome.Deleted = outcome.State.lacking(s), s.lacking(outcome.State)
	return outcome, nil
}

func (o *Outcome) step(env *engine.Env, number int, goal *dbrules.Rule, policy Policy) error {
	marking, err := o.State.mark(env, goal)
	if err != nil {
		return err
	}
	o.Answers = marking.answers
	if marking.notGround != "" {
		o.Notes = append(o.Notes, fmt.Sprintf(
			"%s requests the update %s, which is not ground: it commits with no answer and no change",
			goal.Clause, marking.notGround))
		return nil
	}
	conditions, err := o.State.conditions()
	if err != nil {
		return err
	}
	p := newPark(o, env, number, marking.requests, conditions)
	if err := p.run(policy); err != nil || o.Aborted {
		return err
	}
	o.State = p.commit()
	return nil
}

func (s *System) undefined(goal *dbrules.Rule) (notes []string) {
	for _, warning := range program.PercentWarning(goal.Clause) {
		notes = append(notes, warning.Error())
	}
	name := func(symbol syntax.Symbol) string { return fmt.Sprintf("%s/%d", symbol.Name, symbol.Arity-1) }
	syntax.EachAtom(goal.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		if homes := s.rules.Known[a.Symbol]; len(homes) > 0 {
			asked := a.Args[0]
			if !asked.IsVar() && !slices.Contains(homes, asked.Value.Plain()) {
				notes = append(notes, fmt.Sprintf("%s does not define %s, so it is empty there; it is defined in %s",
					asked, name(a.Symbol), diag.List(homes)))
			}
			return
		}
		var names []string
		for symbol := range maps.Keys(s.rules.Known) {
			names = append(names, name(symbol))
		}
		suggestion := diag.Suggest(name(a.Symbol), names)
		notes = append(notes, fmt.Sprintf("no database defines %s, so it is empty%s", name(a.Symbol), suggestion))
	})
	return notes
}

// lacking lists the facts of s that other lacks.
func (s *System) lacking(other *System) []string {
	var facts []world.Fact
	for symbol, rows := range s.stored {
		for row, others := 0, other.stored[symbol]; others != rows && row < rows.Len(); row++ {
			if others == nil || others.Find(rows.Row(row)) < 0 {
				facts = append(facts, world.Fact{Symbol: symbol, Tuple: rows.Row(row)})
			}
		}
	}
	return s.texts(facts)
}
