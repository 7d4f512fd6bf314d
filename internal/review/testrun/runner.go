package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/yamldoc"
	"credence/levels"
	"credence/tmodel"
)

// TestOptions adjusts a run of tests.
type TestOptions struct {
	Run *regexp.Regexp // if set, only tests whose names it matches run
	// Update rewrites what failing tests expect, in their file, to what they got. A refusal
	// that a test does not expect is never written.
	Update bool
}

// TestResult is the outcome of one test.
type TestResult struct {
	Name    string
	Place   diag.Place
	Failure string // empty if it passed
	Updated bool
	// Warnings holds those that the commands would print for its question, unless an earlier test has them.
	Warnings string
}

// runner runs the tests of one file.
type runner struct {
	*file
	scenario *Scenario
	refusal  error // of loading
	models   map[levels.Label]*tmodel.Model
	findings []Finding
	warnings warningLog
	editor   *yamldoc.Editor // takes what an update changes
	updated  []int           // the indexes of the tests that it changes
}

// RunTests runs the tests of the scenario at a path, or of a bundled one. If the scenario is
// refused and no test expects a refusal, the refusal is the error.
func RunTests(ctx context.Context, path string, options TestOptions) ([]TestResult, error) {
	f, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	if options.Update && f.bundled {
		return nil, diag.New(diag.Usage, "%s is bundled, so it cannot be updated; copy it with \"credence examples %s\"", path, path)
	}
	r := &runner{file: f, editor: f.Edit()}
	r.scenario, r.refusal = f.load(ctx)
	if r.refusal != nil && !slices.ContainsFunc(f.tests, func(t *testCase) bool { return t.fields["error"] != nil }) {
		return nil, r.refusal
	}
	if f.Err = nil; r.refusal == nil {
		r.warnings.add(r.scenario.Warnings...)
	}
	results, err := r.runAll(ctx, options)
	if err != nil || len(r.updated) == 0 {
		return results, err
	}
	return results, f.rewrite(r.editor, f.path, func(edited *file) error { return r.recheck(ctx, edited) })
}

// recheck runs the updated tests as the edited file has them.
func (r *runner) recheck(ctx context.Context, edited *file) error {
	again := *r
	again.file = edited
	for _, i := range r.updated {
		t := edited.tests[i]
		result := again.run(ctx, t, false)
		if err := cmp.Or(budget.Stopped(ctx), edited.Err); err != nil {
			return err
		}
		if result.Failure != "" {
			return diag.New(diag.Scenario, "the test %q would still fail: %s", t.name, result.Failure)
		}
	}
	return nil
}

// Test runs the scenario's tests. They see everything.
func (s *Scenario) Test(ctx context.Context) ([]TestResult, error) {
	f := *s.file
	f.Document = new(*f.Document) // faults are recorded in it
	return (&runner{file: &f, scenario: s}).runAll(ctx, TestOptions{})
}

func (r *runner) runAll(ctx context.Context, options TestOptions) (results []TestResult, err error) {
	r.models = map[levels.Label]*tmodel.Model{}
	for i, t := range r.tests {
		if options.Run != nil && !options.Run.MatchString(t.name) {
			continue
		}
		if !t.expectsSomething() && !options.Update {
			return nil, diag.At(r.Pos(t.node), diag.Scenario, "the test %q expects nothing; give it %s or error, or let --update fill it in", t.name, strings.Join(testKinds[t.asks].expects, ", "))
		}
		result := r.run(ctx, t, options.Update)
		if results = append(results, result); result.Updated {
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

func (r *runner) run(ctx context.Context, t *testCase, update bool) TestResult {
	result, err := TestResult{Name: t.name, Place: r.Pos(t.node).Place()}, r.refusal
	var observed []observation
	if err == nil {
		observed, err = r.observe(ctx, t)
	}
	result.Warnings = r.warnings.take()
	switch wanted := r.Name(t.fields["error"], "error"); {
	case err != nil && diag.From(err).Code == wanted:
	case err != nil && wanted != "":
		result.Failure = fmt.Sprintf("expected the refusal %s, got %s:\n%s", wanted, diag.From(err).Code, diag.From(err).Report())
	case err != nil:
		result.Failure = fmt.Sprintf("refused (%s):\n%s", diag.From(err).Code, diag.From(err).Report())
	case wanted != "":
		result.Failure = "expected the refusal " + wanted + ", but there was none"
	default:
		unset := !t.expectsSomething()
		var failures []string
		for _, o := range observed {
			differences := o.differences()
			if update && (unset || len(differences) > 0) {
				r.editor.Set(t.path.Key(o.key), o.node())
				result.Updated = true
			} else {
				failures = append(failures, differences...)
			}
		}
		result.Failure = strings.Join(failures, "\n")
	}
	return result
}

// observation is what a test expects under one key and what it got, each as a set of lines.
type observation struct {
	key       string
	want, got []string
	single    bool // each is one value, not a set
	node      func() *yaml.Node
}

func (o observation) differences() []string {
	if o.single && !slices.Equal(o.want, o.got) {
		return []string{fmt.Sprintf("%s: expected %s, got %s", o.key, strings.Join(o.want, ""), strings.Join(o.got, ""))}
	}
	return append(lacking("missing", o.key, o.want, o.got), lacking("extra", o.key, o.got, o.want)...)
}

// mended returns a list for what o got, whose items are fresh. Each item of old that is still right stays in its
// place as it is written, and the fresh ones take the places of the others.
func (o observation) mended(old []*yaml.Node, fresh *yaml.Node) *yaml.Node {
	if len(old) != len(o.want) { // one item stands for several
		return fresh
	}
	wanted, got := setOf(o.want), setOf(o.got)
	var added []*yaml.Node
	for i, line := range o.got {
		if !wanted[line] {
			added = append(added, fresh.Content[i])
		}
	}
	list := yamldoc.Sequence(fresh.Style == yaml.FlowStyle)
	for i, item := range old {
		if got[o.want[i]] {
			list.Content = append(list.Content, item)
		} else if len(added) > 0 {
			list.Content, added = append(list.Content, added[0]), added[1:]
		}
	}
	list.Content = append(list.Content, added...)
	return list
}

func setOf(lines []string) map[string]bool {
	set := make(map[string]bool, len(lines))
	for _, line := range lines {
		set[line] = true
	}
	return set
}

func lacking(word, key string, these, those []string) (lines []string) {
	const most = 20
	only := setOf(these)
	for _, item := range those {
		delete(only, item)
	}
	if key == "inserted" || key == "deleted" {
		word += " in " + key
	}
	for i, item := range slices.Sorted(maps.Keys(only)) {
		if i == most {
			return append(lines, fmt.Sprintf("%s: %d more", word, len(only)-most))
		}
		lines = append(lines, word+": "+item)
	}
	return lines
}
