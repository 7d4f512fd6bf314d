package tmodel

import (
	"context"
	"slices"

	"credence/internal/engine"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/internal/world/magic"
)

// onDemand describes a predicate that is worth computing only for the arguments asked for.
func (m *Model) onDemand(a *syntax.Atom) (magic.Predicate, bool) {
	if a.Kind != syntax.Predicate {
		return magic.Predicate{}, false
	}
	numbers := m.components.ReadBy(a)
	if len(numbers) != 1 || m.done[numbers[0]] {
		return magic.Predicate{}, false
	}
	component := m.components.List[numbers[0]]
	rules := slices.DeleteFunc(slices.Clone(m.world.Defining(a.Symbol)), func(r *program.Rule) bool {
		return !m.world.Live(r)
	})
	// Arithmetic on demanded values could warn of instances that the program does not have.
	computes := slices.ContainsFunc(rules, func(r *program.Rule) bool { return world.Computes(r.Body) })
	alone := len(rules) == len(component.Rules)
	return magic.Predicate{Rules: rules, Recursive: component.Recursive, Alone: alone}, !computes
}

// answerOnDemand races the rewritten rules against the plain ones. The rewriting is mostly far
// cheaper, but it can ask for more than the whole model holds.
func (m *Model) answerOnDemand(
	ctx context.Context, goal *program.Goal, demand *magic.Demand,
) (*engine.Relation, error) {
	if err := m.evaluateFor(ctx, demand.Whole); err != nil {
		return nil, err
	}
	var answers *engine.Relation
	way := func(rules []*program.Rule, body []syntax.Literal) func(*engine.Env) error {
		return func(env *engine.Env) error {
			store := m.world.Trial(rules)
			store.Env = env
			if err := derive(store, rules, true); err != nil {
				return err
			}
			rows, err := store.Answers(goal.Clause.Span, body, goal.Variables)
			if err == nil {
				answers = rows
			}
			return err
		}
	}
	err := m.world.Env.Race(way(demand.Rules, demand.Goal), way(demand.Plain, goal.Body))
	return answers, err
}
