package tmodel

import (
	"context"
	"slices"

	"credence/internal/core"
	"credence/internal/diag"
	"credence/internal/engine"
	"credence/internal/magic"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
	"credence/orlog"
)

// Answers is the distinct answers to a goal. A goal without variables has one if it holds.
type Answers = value.Table

// Query returns the answers to a goal, in order of value.
func (m *Model) Query(ctx context.Context, text string) (*Answers, error) {
	goal, m, err := m.prepare(ctx, text)
	if err != nil {
		return nil, err
	}
	w := m.world
	if err := m.evaluateFor(ctx, nil); err != nil {
		return nil, err
	}
	store, body := w.Store, goal.Body
	if demand := magic.Rewrite(body, m.onDemand); demand != nil {
		if store, err = m.satisfy(ctx, demand); err != nil {
			return nil, err
		}
		body = demand.Goal
	} else if err := m.evaluateFor(ctx, body); err != nil {
		return nil, err
	}
	rows, err := store.Answers(goal.Clause.Span, body, goal.Variables)
	if err != nil {
		return nil, err
	}
	return value.NewTable(w.Env.Symbols, goal.Variables, rows.Len(), rows.Row), nil
}

// prepare checks a goal, and returns the model that can answer it: m, unless the goal asks for
// a mode of one's own at a label that m was not made for.
func (m *Model) prepare(ctx context.Context, text string) (*program.Goal, *Model, error) {
	w := m.world
	goal, err := program.ParseGoal(w.Program.Order, &diag.Source{Name: "goal", Text: text})
	if err != nil {
		return nil, nil, err
	}
	if err := w.CheckModes(goal.Clause.Span, goal.Body); err != nil {
		return nil, nil, err
	}
	m.turnTo(goal.Clause.Span, goal.Body)
	asked, unasked := w.Unasked(goal.Body)
	if !unasked {
		return goal, m, nil
	}
	wider, err := core.NewWorld(ctx, w.Program, w.Clearance, asked)
	if err != nil {
		return nil, nil, err
	}
	wider.Env.Faults = w.Env.Faults
	return goal, New(wider, orlog.Attach(wider)), nil
}

// onDemand describes a predicate that is worth computing only for the arguments asked for.
func (m *Model) onDemand(a *syntax.Atom) (magic.Predicate, bool) {
	numbers := m.components.ReadBy(a)
	if a.Kind != syntax.Predicate || len(numbers) != 1 || m.done[numbers[0]] {
		return magic.Predicate{}, false
	}
	component := m.components.List[numbers[0]]
	rules := slices.DeleteFunc(slices.Clone(component.Rules), func(r *program.Rule) bool { return r.Head.Symbol != a.Symbol })
	// Arithmetic on demanded values could warn of instances that the program does not have.
	computes := slices.ContainsFunc(rules, func(r *program.Rule) bool { return core.Computes(r.Body) })
	return magic.Predicate{Rules: rules, Recursive: component.Recursive, Alone: len(rules) == len(component.Rules)}, !computes
}

// satisfy returns a store that adds the demanded relations to the model's.
func (m *Model) satisfy(ctx context.Context, demand *magic.Demand) (*core.Store, error) {
	if err := m.evaluateFor(ctx, demand.Whole); err != nil {
		return nil, err
	}
	w := m.world
	store := w.Overlay(func(symbol syntax.Symbol) *engine.Relation {
		if demand.Symbols[symbol] {
			return nil
		}
		return w.Relation(symbol)
	})
	defer func(atoms int) { w.Env.Atoms = atoms }(w.Env.Atoms)
	return store, derive(store, demand.Rules, true)
}
