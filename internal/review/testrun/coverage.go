package testrun

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

	"credence/hudatalog"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/access"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// Coverage gathers what the tests of any number of scenarios exercise. Scenarios that include one
// file cover its rules together.
type Coverage struct {
	rules, readers map[subject]*Item
}

// Item is a rule, or a reader.
type Item struct {
	Text      string // the rule, or the reader's name
	Clearance levels.Label
	Place     diag.Place
	covered   bool
}

type subject struct {
	place diag.Place
	name  string
}

// NewCoverage returns a coverage of nothing.
func NewCoverage() *Coverage { return &Coverage{map[subject]*Item{}, map[subject]*Item{}} }

// Rules returns the rules that fired in no test's model, in order, and how many there are in all.
func (c *Coverage) Rules() (uncovered []Item, all int) { return uncoveredOf(c.rules) }

// Readers returns the readers that no test ran as, in order, and how many there are in all.
func (c *Coverage) Readers() (uncovered []Item, all int) { return uncoveredOf(c.readers) }

func uncoveredOf(items map[subject]*Item) (uncovered []Item, all int) {
	for item := range maps.Values(items) {
		if !item.covered {
			uncovered = append(uncovered, *item)
		}
	}
	slices.SortFunc(uncovered, func(a, b Item) int {
		order := diag.CompareErrors(&diag.Error{Place: a.Place}, &diag.Error{Place: b.Place})
		if order != 0 {
			return order
		}
		return a.Clearance.Compare(b.Clearance)
	})
	return uncovered, len(items)
}

func subjectAt(place diag.Place, name string) subject {
	place.File, _ = filepath.Abs(place.File) // so that two ways to an included file are one
	return subject{place, name}
}

func (c *Coverage) rule(clause *syntax.Clause) *Item {
	key := subjectAt(clause.Place(), "")
	if c.rules[key] == nil {
		c.rules[key] = &Item{Text: clause.String(), Place: clause.Place()}
	}
	return c.rules[key]
}

// isCounted leaves out facts, and the rules that only serve another's choices.
func isCounted(rule *program.Rule) bool {
	return rule.Clause != nil && !rule.Clause.IsFact() && rule.Head.Kind != syntax.Helper
}

// add records what the tests of a scenario did, given the clearances that they ran at and their transactions.
func (c *Coverage) add(ctx context.Context, s *scenario.Scenario, ran []levels.Label, rounds []hudatalog.Round) error {
	for _, clause := range s.Program.Clauses {
		if !clause.IsFact() {
			c.rule(clause)
		}
	}
	c.addReaders(s, ran)
	c.addTransactions(s.Federation, rounds)
	for _, clearance := range ran {
		if err := c.addModel(ctx, s, clearance); err != nil {
			return err
		}
	}
	return nil
}

func (c *Coverage) addReaders(s *scenario.Scenario, ran []levels.Label) {
	if len(s.Order().Levels()) == 0 {
		return
	}
	for i, reader := range access.Readers(s) {
		place := s.LevelsPos.Place()
		if len(s.Readers) > 0 {
			place = s.Readers[i].Pos.Place()
		}
		key := subjectAt(place, reader.Name)
		if c.readers[key] == nil {
			c.readers[key] = &Item{Text: reader.Name, Clearance: reader.Clearance, Place: place}
		}
		c.readers[key].covered = c.readers[key].covered || slices.Contains(ran, reader.Clearance)
	}
}

// addTransactions counts the rules of the databases that request updates, since only those fire.
func (c *Coverage) addTransactions(f *dbrules.Federation, rounds []hudatalog.Round) {
	for _, rule := range slices.Concat(append(slices.Collect(maps.Values(f.Deductive)), f.Active)...) {
		if rule.Clause.Active || len(rule.Updates) > 0 {
			c.rule(rule.Clause)
		}
	}
	for _, round := range rounds {
		for _, instance := range round.Fired {
			if item := c.rules[subjectAt(instance.Place, "")]; item != nil {
				item.covered = true
			}
		}
	}
}

func (c *Coverage) addModel(ctx context.Context, s *scenario.Scenario, clearance levels.Label) error {
	w, err := world.New(ctx, s.Program, clearance, program.Asking{Data: true})
	if err == nil {
		err = tmodel.New(w, orlog.Attach(w)).Evaluate(ctx)
	}
	if err != nil && diag.From(err).Code != diag.Limit {
		return budget.Stopped(ctx) // a reader who is refused has no model
	}
	for i := 0; err == nil && i < len(w.Rules); i++ {
		rule := w.Rules[i]
		if !isCounted(rule) || !w.Live(rule) || c.rule(rule.Clause).covered {
			continue
		}
		err = w.Solve(rule.Clause.Span, rule.Body, nil, func([]value.ID) bool {
			c.rule(rule.Clause).covered = true
			return false
		})
	}
	return err
}
