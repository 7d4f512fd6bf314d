package tmodel

import (
	"context"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/world"
	"credence/internal/world/magic"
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
	rows, err := m.answer(ctx, goal)
	if err != nil {
		return nil, err
	}
	return value.NewTable(m.world.Env.Symbols, goal.Variables, rows.Len(), rows.Row), nil
}

func (m *Model) answer(ctx context.Context, goal *program.Goal) (*engine.Relation, error) {
	if rows, err := m.answerIfOnDemand(ctx, goal); err != nil || rows != nil {
		return rows, err
	}
	return m.world.Answers(goal.Clause.Span, goal.Body, goal.Variables)
}

// answerIfOnDemand returns the answers if they are best derived for the goal's constants alone.
// Otherwise it finishes all that the goal reads, and returns nil.
func (m *Model) answerIfOnDemand(ctx context.Context, goal *program.Goal) (*engine.Relation, error) {
	if err := m.evaluateFor(ctx, nil); err != nil {
		return nil, err
	}
	if demand := magic.Rewrite(goal.Body, m.onDemand); demand != nil {
		return m.answerOnDemand(ctx, goal, demand)
	}
	return nil, m.evaluateFor(ctx, goal.Body)
}

// prepare checks a goal, and returns the model that can answer it: m, unless the goal asks for
// a mode of one's own at a label that m was not made for.
func (m *Model) prepare(ctx context.Context, text string) (*program.Goal, *Model, error) {
	w := m.world
	goal, err := w.Program.ParseGoal(&diag.Source{Name: "goal", Text: text})
	if err != nil {
		return nil, nil, err
	}
	if err := w.CheckModes(goal.Clause.Span, goal.Body); err != nil {
		return nil, nil, err
	}
	m.turnTo(goal.Clause.Span, goal.Body)
	m.goalWarnings = append(m.goalWarnings, program.PercentWarning(goal.Clause)...)
	asked, unasked := w.Unasked(goal.Body)
	if !unasked {
		return goal, m, nil
	}
	wider, err := world.New(ctx, w.Program, w.Clearance, asked)
	if err != nil {
		return nil, nil, err
	}
	wider.Env.Faults = w.Env.Faults
	return goal, New(wider, orlog.Attach(wider)), nil
}

// Count returns how many answers a goal has. Where they cannot repeat, it holds none of them.
func (m *Model) Count(ctx context.Context, text string) (int, error) {
	goal, m, err := m.prepare(ctx, text)
	if err != nil {
		return 0, err
	}
	rows, err := m.answerIfOnDemand(ctx, goal)
	switch {
	case err != nil:
		return 0, err
	case rows != nil:
		return rows.Len(), nil
	}
	return m.world.Count(goal.Clause.Span, goal.Body, goal.Variables)
}
