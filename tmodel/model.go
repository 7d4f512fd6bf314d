// Package tmodel is the layered fixpoint: the model of a scenario at one clearance, with its
// queries, views, steps and proofs.
package tmodel

import (
	"context"
	"errors"
	"maps"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/partition"
)

// Value is null, a number or text.
type Value = value.Value

// Model is the T-model at one clearance. It evaluates what each call needs and keeps the result,
// so it serves one goroutine at a time. A call that its context ends may be made again.
type Model struct {
	world      *world.World
	components *world.Components
	hierarchy  *orlog.Hierarchy
	done       []bool
	refusals   []error
	risky      []int // the components that could refuse, until all of them are done
	warnings   []*diag.Error
	undefined  map[syntax.Symbol]bool // what warnings covers
	// goal is the last one asked, and goalWarnings are about it.
	goal         *diag.Source
	goalWarnings []*diag.Error
	mapping      *partition.Mapping
}

// New returns the model of a world and its hierarchy. The engine uses it; programs use scenarios.Scenario.Model.
func New(w *world.World, hierarchy *orlog.Hierarchy) *Model {
	m := &Model{world: w, hierarchy: hierarchy, undefined: map[syntax.Symbol]bool{}}
	m.components = w.Components()
	m.done = make([]bool, len(m.components.List))
	m.refusals = make([]error, len(m.components.List))
	for number, component := range m.components.List {
		m.done[number] = w.IsFinished(component)
		if component.MayRefuse {
			m.risky = append(m.risky, number)
		}
	}
	m.warnings = w.UndefinedInRules(m.undefined)
	return m
}

// turnTo replaces the warnings about the last goal by those about another.
func (m *Model) turnTo(goal diag.Span, body []syntax.Literal) {
	maps.DeleteFunc(m.world.Env.Faults, func(f engine.Fault, _ bool) bool { return f.Pos.Source == m.goal })
	m.goal = goal.Source
	m.goalWarnings = m.world.Undefined(goal, body, maps.Clone(m.undefined))
}

// Clearance returns the reader's label, which is the zero Label in a scenario without levels.
func (m *Model) Clearance() levels.Label { return m.world.Clearance }

// Warnings returns the warnings about the clauses, as far as they have been evaluated, and about the last goal.
func (m *Model) Warnings() []*diag.Error {
	return slices.Concat(m.warnings, m.goalWarnings, m.world.Faults())
}

// Evaluate computes the whole model.
func (m *Model) Evaluate(ctx context.Context) error {
	all := make([]int, len(m.done))
	for number := range all {
		all[number] = number
	}
	return m.evaluate(ctx, all)
}

// evaluate finishes the wanted components and all that could refuse, each after those that it needs.
func (m *Model) evaluate(ctx context.Context, wanted []int) error {
	m.world.Env.Begin(ctx)
	for _, number := range m.unfinished(append(wanted, m.risky...)) {
		if m.refusals[number] != nil {
			return m.refusals[number]
		}
		if err := m.run(ctx, number); err != nil {
			if ctx.Err() == nil {
				m.refusals[number] = err
			}
			return err
		}
		m.done[number] = true
		m.world.Finish(m.components.List[number])
	}
	m.risky = nil
	return budget.Stopped(ctx)
}

// unfinished returns, in order, the components that are not done among some and all that they need.
func (m *Model) unfinished(wanted []int) (numbers []int) {
	seen := map[int]bool{}
	for i := 0; i < len(wanted); i++ {
		if number := wanted[i]; !m.done[number] && !seen[number] {
			seen[number] = true
			numbers = append(numbers, number)
			wanted = append(wanted, m.components.List[number].Needs...)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// evaluateFor finishes what some atoms read.
func (m *Model) evaluateFor(ctx context.Context, body []syntax.Literal) error {
	var wanted []int
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		wanted = append(wanted, m.components.ReadBy(a)...)
	})
	return m.evaluate(ctx, wanted)
}

func (m *Model) run(ctx context.Context, number int) (err error) {
	w, component := m.world, m.components.List[number]
	rules := component.Rules
	switch {
	case component.Refusal != nil:
		return component.Refusal
	case component.Pass != nil:
		return component.Pass.Run()
	case component.Grounded:
		err = partition.Solve(w, m.components, number)
		// Nothing new can follow, but arithmetic without a value has not had its warning yet.
		rules = slices.DeleteFunc(slices.Clone(rules), func(r *program.Rule) bool { return !world.MayWarn(r.Body) })
	}
	if err == nil {
		err = derive(w.Store, rules, component.Recursive)
	}
	if conflict, is := errors.AsType[*engine.Conflict](err); is {
		w.Env.Begin(ctx)
		derivesIt := func(r *program.Rule) bool { return w.Relation(r.Head.Symbol) == conflict.Relation }
		at := slices.IndexFunc(component.Rules, derivesIt)
		return w.Deriver().Clash(component.Rules[at].Head.Symbol, conflict)
	}
	return err
}

func derive(store *world.Store, rules []*program.Rule, recursive bool) error {
	compiled := make([]*engine.Rule, len(rules))
	for i, rule := range rules {
		compiled[i] = store.Rule(rule)
	}
	if recursive {
		return store.Env.NewFixpoint(compiled).Run()
	}
	return store.Env.NewFixpoint(compiled).RunOnce()
}

// Partitions grounds every clause and returns μ, or refuses with the cycle that prevents one.
func (m *Model) Partitions(ctx context.Context) (*partition.Mapping, error) {
	if err := m.Evaluate(ctx); err != nil || m.mapping != nil {
		return m.mapping, err
	}
	mapping, err := partition.Ground(m.world, m.components, true)
	if err != nil {
		return nil, err
	}
	m.mapping = mapping
	return mapping, nil
}
