package access

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/tmodel"
)

// Grid is the answers to a goal, each with the readers who get it. It is immutable.
type Grid struct {
	Readers   []Reader
	Columns   []Column
	Variables []string
	// Warnings are those that every reader has, and the refusals of some readers.
	Warnings []*diag.Error

	scenario *scenario.Scenario
	text     string
	goal     *program.Goal
	symbols  *value.Symbols
	answers  *sharedRows
	order    []int32
	refusals map[int]*diag.Error
}

// Who asks a goal for each of some readers.
func Who(ctx context.Context, s *scenario.Scenario, readers []Reader, text string) (*Grid, error) {
	goal, err := s.Program.ParseGoal(&diag.Source{Name: "goal", Text: text})
	if err != nil {
		return nil, err
	}
	m := newModels(s, clearancesOf(readers))
	g := &Grid{Readers: readers, Variables: goal.Variables, scenario: s, text: text, goal: goal, symbols: m.symbols}
	g.answers, g.refusals = newSharedRows(len(goal.Variables), &audience.Pool{}), m.refusals
	topics := m.All()
	syntax.EachAtom(goal.Body, func(_ *syntax.Literal, a *syntax.Atom) { topics = append(topics, audience.TopicOf(a)) })
	var log warningLog
	err = m.each(ctx, m.Part(topics), goal.Body, func(_ *world.World, model *tmodel.Model, group audience.Set) error {
		answers, err := model.Query(ctx, text)
		if err != nil {
			return err
		}
		symbols, row := value.Unsorted(answers)
		g.answers.add(group, answers.Len(), row, audience.Adopter(symbols, m.symbols, s.Program.Symbols.Len()))
		log.add(model.Warnings())
		return nil
	})
	if err == nil && len(m.refusals) == len(readers) {
		err = m.refusals[len(readers)-1]
	}
	if err != nil {
		return nil, err
	}
	g.Warnings = append(log.kept(), m.refused(readers)...)
	g.order = m.symbols.Order(g.answers.rows.Len(), len(g.Variables), g.answers.rows.Row)
	g.Columns = columns(len(readers), slices.Values(g.usedSets()))
	return g, nil
}

func (g *Grid) usedSets() (sets []audience.Set) {
	used := make([]bool, len(g.answers.pool.Sets))
	for _, number := range g.answers.holders {
		if !used[number] {
			used[number] = true
			sets = append(sets, g.answers.pool.Sets[number])
		}
	}
	return sets
}

// Len returns the number of answers.
func (g *Grid) Len() int { return len(g.order) }

// Values returns the values of an answer. Answers are in order of value.
func (g *Grid) Values(answer int) []value.Value {
	return g.symbols.Values(g.answers.rows.Row(int(g.order[answer])))
}

// Holders returns the readers who get an answer. The caller must not change the set.
func (g *Grid) Holders(answer int) audience.Set { return g.answers.holdersOf(int(g.order[answer])) }

// warningLog merges the warnings of several models. A name is undefined only if it is so in all of them.
type warningLog struct {
	models int
	counts map[diag.Place]int
	last   map[warningKey]*diag.Error
}

type warningKey struct {
	diag.Place
	message string
}

func (l *warningLog) add(warnings []*diag.Error) {
	l.models++
	if l.last == nil {
		l.counts, l.last = map[diag.Place]int{}, map[warningKey]*diag.Error{}
	}
	for _, warning := range warnings {
		key := warningKey{warning.Place, warning.Message}
		if warning.Code == diag.Undefined { // its message names the clearance
			key.message = ""
			l.counts[warning.Place]++
		}
		l.last[key] = warning
	}
}

func (l *warningLog) kept() (warnings []*diag.Error) {
	for _, warning := range l.last {
		if warning.Code != diag.Undefined || l.counts[warning.Place] == l.models {
			warnings = append(warnings, warning)
		}
	}
	slices.SortFunc(warnings, diag.CompareErrors)
	return warnings
}
