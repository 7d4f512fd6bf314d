package testrun

import (
	"context"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
	"credence/levels"
	"credence/tmodel"
)

// A longer view is pinned by its number of rows. A goal with more answers is refused.
const mostPinned = 200

// Question is what a test asks: a goal, or else a view.
type Question struct {
	Clearance      levels.Label
	Goal           string
	Relation, Mode string
}

func (q Question) name() string {
	name := q.Goal
	if name == "" {
		name = q.Relation + " in mode " + q.Mode
	}
	if q.Clearance != (levels.Label{}) {
		name += " at " + q.Clearance.Compact()
	}
	return name
}

// Pin adds a test to the scenario's file that expects what a question gives now, and returns its name.
func Pin(ctx context.Context, s *scenario.Scenario, q Question) (name string, err error) {
	f := s.File.Fork()
	if f.Bundled {
		return "", diag.New(diag.Usage, "this scenario is bundled; copy it: credence examples NAME > mine.yaml")
	}
	name = q.name()
	if slices.ContainsFunc(f.Tests, func(t *scenario.Test) bool { return t.Name == name }) {
		return "", diag.New(diag.Usage, "the test %q is there already; credence test --update renews it", name)
	}
	r := &runner{File: f, scenario: s, updated: []int{len(f.Tests)}, models: map[levels.Label]*tmodel.Model{}}
	test := yamldoc.Mapping(false)
	yamldoc.Set(test, "name", yamldoc.String(name))
	if q.Clearance != (levels.Label{}) {
		yamldoc.Set(test, "clearance", yamldoc.String(q.Clearance.Compact()))
	}
	if err := r.ask(ctx, q, test); err != nil {
		return "", err
	}
	tests := yamldoc.Sequence(false)
	tests.Content = append(slices.Clone(f.List(f.Keys["tests"])), test)
	editor := f.Edit()
	editor.Set(yamldoc.Path{}.Key("tests"), tests)
	return name, f.Rewrite(editor, f.Path, func(edited *scenario.File) error { return r.recheck(ctx, edited) })
}

// ask writes a question and what it gives into a test.
func (r *runner) ask(ctx context.Context, q Question, test *yaml.Node) (err error) {
	m, err := r.scenario.Model(ctx, q.Clearance)
	if err != nil {
		return err
	}
	r.models[q.Clearance] = m
	if q.Goal != "" {
		answers, err := m.Query(ctx, q.Goal)
		if err != nil {
			return err
		}
		if answers.Len() > mostPinned {
			return diag.New(diag.Limit,
				"a test should have at most %d answers; narrow the goal, or count them", mostPinned)
		}
		yamldoc.Set(test, "query", yamldoc.String(q.Goal))
		yamldoc.Set(test, "expect", r.answers(nil, answers).node())
		return nil
	}
	view, err := m.View(ctx, q.Relation, q.Mode)
	if err != nil {
		return err
	}
	form := yamldoc.Sequence(false)
	if view.Len() > mostPinned {
		form = nil
	}
	yamldoc.Set(test, "view", yamldoc.String(q.Relation))
	yamldoc.Set(test, "mode", yamldoc.String(q.Mode))
	yamldoc.Set(test, "rows", r.rows(form, view).node())
	return nil
}
