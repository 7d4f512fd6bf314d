// Package testrun runs a scenario's tests, and updates what they expect. It sees everything.
package testrun

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
	"credence/internal/review/audit"
	"credence/levels"
	"credence/tmodel"
)

// Options adjusts a run of tests.
type Options struct {
	Run *regexp.Regexp // if set, only tests whose names it matches run
	// Update rewrites what failing tests expect, in their file, to what they got. A refusal
	// that a test does not expect is never written.
	Update bool
	// Coverage, if set, is told what the tests exercise.
	Coverage *Coverage
}

// Result is the outcome of one test.
type Result struct {
	Name    string
	Place   diag.Place
	Failure string // empty if it passed
	Updated bool
	// Warnings holds those that the commands would print for its question, unless an earlier test has them.
	Warnings string
}

// runner runs the tests of one file.
type runner struct {
	*scenario.File
	scenario *scenario.Scenario
	refusal  error // of loading
	models   map[levels.Label]*tmodel.Model
	findings []audit.Finding
	traces   bool              // whether transactions are traced
	rounds   []hudatalog.Round // of those
	warnings warningLog
	editor   *yamldoc.Editor // takes what an update changes
	updated  []int           // the indexes of the tests that it changes
}

// File runs the tests of the scenario at a path, or of a bundled one. If the scenario is
// refused and no test expects a refusal, the refusal is the error.
func File(ctx context.Context, path string, options Options) ([]Result, error) {
	f, err := scenario.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	if options.Update && f.Bundled {
		return nil, diag.New(diag.Usage,
			"%s is bundled, so it cannot be updated; copy it with \"credence examples %s\"", path, path)
	}
	r := &runner{File: f, editor: f.Edit(), traces: options.Coverage != nil}
	r.scenario, r.refusal = f.Load(ctx)
	expectsRefusal := func(t *scenario.Test) bool { return t.Keys["error"] != nil }
	if r.refusal != nil && !slices.ContainsFunc(f.Tests, expectsRefusal) {
		return nil, r.refusal
	}
	f.Err = nil
	if r.refusal == nil {
		r.warnings.add(r.scenario.Warnings...)
	}
	results, err := r.runAll(ctx, options)
	if err == nil && r.refusal == nil && options.Coverage != nil {
		err = options.Coverage.add(ctx, r.scenario, slices.Collect(maps.Keys(r.models)), r.rounds)
	}
	if err != nil || len(r.updated) == 0 {
		return results, err
	}
	return results, f.Rewrite(r.editor, f.Path, func(edited *scenario.File) error { return r.recheck(ctx, edited) })
}

// recheck runs the updated tests as the edited file has them.
func (r *runner) recheck(ctx context.Context, edited *scenario.File) error {
	again := *r
	again.File = edited
	for _, i := range r.updated {
		t := edited.Tests[i]
		result := again.run(ctx, t, false)
		if err := cmp.Or(budget.Stopped(ctx), edited.Err); err != nil {
			return err
		}
		if result.Failure != "" {
			return diag.New(diag.Scenario, "the test %q would still fail: %s", t.Name, result.Failure)
		}
	}
	return nil
}

// Loaded runs a loaded scenario's tests. They see everything.
func Loaded(ctx context.Context, s *scenario.Scenario) ([]Result, error) {
	f := s.File.Fork()
	return (&runner{File: f, scenario: s}).runAll(ctx, Options{})
}

func (r *runner) runAll(ctx context.Context, options Options) (results []Result, err error) {
	r.models = map[levels.Label]*tmodel.Model{}
	for i, t := range r.Tests {
		if options.Run != nil && !options.Run.MatchString(t.Name) {
			continue
		}
		if !t.ExpectsSomething() && !options.Update {
			return nil, diag.At(r.Pos(t.Node), diag.Scenario,
				"the test %q expects nothing; give it %s or error, or let --update fill it in",
				t.Name, strings.Join(t.Expectations(), ", "))
		}
		result := r.run(ctx, t, options.Update)
		results = append(results, result)
		if result.Updated {
			r.updated = append(r.updated, i)
		}
		if r.Err != nil {
			return nil, r.Err
		}
		if err := budget.Stopped(ctx); err != nil {
			return nil, err
		}
	}
	return results, nil
}

func (r *runner) run(ctx context.Context, t *scenario.Test, update bool) Result {
	result := Result{Name: t.Name, Place: r.Pos(t.Node).Place()}
	err := r.refusal
	var observed []observation
	if err == nil {
		observed, err = r.observe(ctx, t)
	}
	result.Warnings = r.warnings.take()
	wanted := r.Name(t.Keys["error"], "error")
	switch {
	case err != nil && diag.From(err).Code == wanted:
	case err != nil && wanted != "":
		refusal := diag.From(err)
		result.Failure = fmt.Sprintf("expected the refusal %s, got %s:\n%s", wanted, refusal.Code, refusal.Report())
	case err != nil:
		result.Failure = fmt.Sprintf("refused (%s):\n%s", diag.From(err).Code, diag.From(err).Report())
	case wanted != "":
		result.Failure = "expected the refusal " + wanted + ", but there was none"
	default:
		unset := !t.ExpectsSomething()
		var failures []string
		for _, o := range observed {
			differences := o.differences()
			if update && (unset || len(differences) > 0) {
				r.editor.Set(t.Path.Key(o.key), o.node())
				result.Updated = true
			} else {
				failures = append(failures, differences...)
			}
		}
		result.Failure = strings.Join(failures, "\n")
	}
	return result
}
