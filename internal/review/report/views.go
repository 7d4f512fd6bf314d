package report

import (
	"context"
	"strings"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/levels"
	"credence/tmodel"
)

const (
	mostRelations = 20 // and as many predicates
	mostAnswers   = 12
)

// readerView is what one reader believes.
type readerView struct {
	ID, Name             string
	Clearance            *chip
	Others               int // the readers who see the same, whom Alike names
	Alike                string
	Refusal              string
	Relations            excerpt[table]
	Predicates           excerpt[predicate]
	Believed, Overridden int
}

type predicate struct {
	Name    string
	Count   int
	Answers excerpt[string]
}

// viewer makes the views. It reads the optimistic one, whose cells are the cautious beliefs and what they override.
type viewer struct {
	inks *inks
	uses map[levels.Label]int // counts the labels that it meets
	// highest holds, by relation, the views that tell a cover story. A reader's report has none.
	highest map[string][]*belief.View
}

func (v *viewer) learnFrom(ctx context.Context, highest *tmodel.Model) error {
	if v.highest == nil {
		v.highest = map[string][]*belief.View{}
	}
	for _, relation := range highest.Relations() {
		view, err := highest.View(ctx, relation, belief.Optimistic)
		if err != nil {
			return err
		}
		v.highest[relation] = append(v.highest[relation], view)
	}
	return nil
}

func (v *viewer) view(ctx context.Context, m *tmodel.Model) (shown readerView, err error) {
	if err := m.Evaluate(ctx); err != nil {
		return shown, err
	}
	var tables []table
	for _, relation := range m.Relations() {
		view, err := v.optimistic(ctx, m, relation)
		if err != nil {
			return shown, err
		}
		t := v.table(view)
		shown.Believed += t.Believed
		shown.Overridden += t.Overridden
		tables = append(tables, t)
	}
	shown.Relations = firstOf(tables, mostRelations)
	goals := firstOf(m.Predicates(), mostRelations)
	shown.Predicates.More = goals.More
	for _, goal := range goals.Shown {
		answers, err := m.Query(ctx, goal)
		if err != nil {
			return shown, err
		}
		shown.Predicates.Shown = append(shown.Predicates.Shown, predicateOf(goal, answers))
	}
	return shown, budget.Stopped(ctx)
}

func (v *viewer) optimistic(ctx context.Context, m *tmodel.Model, relation string) (*belief.View, error) {
	for _, view := range v.highest[relation] {
		if view.Clearance == m.Clearance() {
			return view, nil
		}
	}
	return m.View(ctx, relation, belief.Optimistic)
}

func predicateOf(goal string, answers *tmodel.Answers) predicate {
	name, _, _ := strings.Cut(goal, "(")
	p := predicate{Name: short(name), Count: answers.Len()}
	for i := range min(answers.Len(), mostAnswers) {
		var texts []string
		for _, v := range answers.Row(i) {
			texts = append(texts, v.String())
		}
		text := strings.Join(texts, ", ")
		if len(texts) == 0 {
			text = "true"
		}
		p.Answers.Shown = append(p.Answers.Shown, short(text))
	}
	p.Answers.More = answers.Len() - len(p.Answers.Shown)
	return p
}
