package hudatalog

import (
	"maps"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// unbound stands for a variable that nothing gave a value. It is no valid text, so no data has it.
var unbound = value.Text("\xfe")

// domain holds what such a variable ranges over.
var domain = syntax.Symbol{Kind: syntax.Helper, Name: "any value", Arity: 1}

// marking is the answers to a goal, and the updates of all their derivations.
type marking struct {
	answers   *value.Table
	requests  []request
	notGround string // an update that is not
}

// request is the tuples for which one update atom of a deductive rule was marked.
type request struct {
	rule   *dbrules.Rule
	update syntax.Atom
	symbol syntax.Symbol
	tuples *engine.Relation
}

// mark solves a goal. A variable that is left without a value ranges over every constant and
// unbound, which is exact; but unbound alone is tried first, as it mostly settles the matter.
func (s *System) mark(env *engine.Env, goal *dbrules.Rule) (*marking, error) {
	plan, err := planMarking(s.rules, goal)
	if err != nil {
		return nil, err
	}
	store := s.store(env)
	store.Relation(domain).Add([]value.ID{s.symbols.Intern(unbound)})
	var rules []*engine.Rule
	for _, rule := range plan.rules {
		rules = append(rules, store.Rule(rule))
	}
	defer func(atoms int) { env.Atoms = atoms }(env.Atoms)
	fixpoint := env.NewFixpoint(rules)
	if err := fixpoint.Run(); err != nil {
		return nil, err
	}
	m, err := s.readMarking(store, plan, goal)
	if err != nil || m.notGround != "" || !plan.open {
		return m, err
	}
	s.addConstants(store.Relation(domain), goal)
	if err := fixpoint.Run(); err != nil {
		return nil, err
	}
	return s.readMarking(store, plan, goal)
}

func (s *System) readMarking(store *world.Store, plan *markingPlan, goal *dbrules.Rule) (*marking, error) {
	variables := program.Shown(goal.Body)
	open := s.symbols.Intern(unbound)
	m := &marking{answers: value.NewTable(s.symbols, variables, 0, nil)}
	for _, r := range plan.requests {
		r.tuples = store.Relation(r.symbol)
		for row := range r.tuples.Len() {
			if tuple := r.tuples.Row(row); slices.Contains(tuple, open) {
				text := s.text(world.Fact{Symbol: dbrules.Relation(&r.update), Tuple: tuple})
				m.notGround = strings.ReplaceAll(text, unbound.String(), "_")
				return m, nil
			}
		}
		m.requests = append(m.requests, r)
	}
	answers := store.Relation(plan.answers)
	for row := range answers.Len() {
		if at := slices.Index(answers.Row(row), open); at >= 0 {
			return nil, diag.At(goal.Clause.Pos, diag.Unsafe,
				"the rules give %s no value; put a constant in its place, or bind it with another atom", variables[at])
		}
	}
	m.answers = value.NewTable(s.symbols, variables, answers.Len(), answers.Row)
	return m, nil
}

// addConstants adds every value that is stored, or written in a deductive rule or the goal.
func (s *System) addConstants(to *engine.Relation, goal *dbrules.Rule) {
	rules := []*dbrules.Rule{goal}
	for _, symbol := range slices.SortedFunc(maps.Keys(s.rules.Deductive), syntax.Symbol.Compare) {
		rules = append(rules, s.rules.Deductive[symbol]...)
	}
	for _, rule := range rules {
		rule.Clause.EachTerm(func(t *syntax.Term) {
			if !t.IsVar() {
				to.Add([]value.ID{s.symbols.Intern(t.Value)})
			}
		})
	}
	for _, symbol := range slices.SortedFunc(maps.Keys(s.stored), syntax.Symbol.Compare) {
		for rows, row := s.stored[symbol], 0; row < rows.Len(); row++ {
			for id := range slices.Chunk(rows.Row(row), 1) {
				to.Add(id)
			}
		}
	}
}
