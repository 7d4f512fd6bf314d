package cli

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/textfile"
	"credence/internal/review/testrun"
)

// suite is the tests of one scenario.
type suite struct {
	path    string
	results []testrun.Result
	refusal *diag.Error
}

type tally struct{ passed, failed, updated, refused int }

func (a *app) testCommand() *cobra.Command {
	var pattern string
	var covers bool
	var options testrun.Options
	cmd := a.command("test PATH...", "Run the tests of scenario files, or of the folders that hold them",
		"credence test mission\ncredence test policies/ --run cautious --format junit",
		func(ctx context.Context, args []string) error {
			if covers {
				options.Coverage = testrun.NewCoverage()
			}
			suites, err := runSuites(ctx, args, pattern, options)
			if err != nil && a.format == "junit" && diag.From(err).Code != diag.Interrupted {
				// Whatever reads the report must find one, whichever refusal it was.
				suites = []suite{{path: strings.Join(args, " "), refusal: diag.From(err)}}
				err = nil
			}
			if err != nil {
				return err
			}
			return a.printSuites(suites, options.Coverage)
		}, "junit")
	cmd.Flags().StringVar(&pattern, "run", "", "run only the tests whose names match this regular expression")
	cmd.Flags().BoolVar(&options.Update, "update", false, "rewrite what failing tests expect to what they get")
	cmd.Flags().BoolVar(&covers, "coverage", false, "list the rules that never fired, and the readers who never asked")
	cmd.Long = cmd.Short + ".\n\n--format also takes junit."
	return cmd
}

func runSuites(ctx context.Context, args []string, run string, options testrun.Options) ([]suite, error) {
	var err error
	if options.Run, err = regexp.Compile(run); err != nil {
		return nil, diag.New(diag.Usage, "--run takes a regular expression: %v", err)
	}
	var paths []string
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
			continue
		}
		root := arg + string(filepath.Separator) // so that a link to a folder is followed
		if err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return textfile.Refusal(path, diag.Scenario, "read", err)
			case entry.IsDir() && path != root && entry.Name()[0] == '.':
				return filepath.SkipDir
			case entry.IsDir():
				paths = append(paths, scenario.InFolder(path)...)
			}
			return nil
		}); err != nil {
			return nil, err
		}
	}
	paths = scenario.WithoutFragments(ctx, paths)
	var suites []suite
	for _, path := range paths {
		results, err := testrun.File(ctx, path, options)
		switch {
		case err != nil && (ctx.Err() != nil || len(paths) == 1):
			return nil, err
		case err != nil:
			suites = append(suites, suite{path: path, refusal: diag.From(err)})
		case len(results) > 0:
			suites = append(suites, suite{path: path, results: results})
		}
	}
	if len(suites) == 0 {
		return nil, diag.New(diag.Usage, "found no test to run in %s", strings.Join(args, ", "))
	}
	return suites, nil
}

func outcome(r testrun.Result) string {
	switch {
	case r.Failure != "":
		return "fail"
	case r.Updated:
		return "updated"
	}
	return "pass"
}

func count(suites ...suite) (t tally) {
	for _, s := range suites {
		if s.refusal != nil {
			t.refused++
		}
		for _, r := range s.results {
			*map[string]*int{"fail": &t.failed, "updated": &t.updated, "pass": &t.passed}[outcome(r)]++
		}
	}
	return t
}

func (a *app) printSuites(suites []suite, coverage *testrun.Coverage) error {
	var results []testrun.Result
	var refusals []*diag.Error
	for _, s := range suites {
		results = append(results, s.results...)
		if s.refusal != nil {
			refusals = append(refusals, s.refusal)
			a.report("", s.refusal)
		}
	}
	for _, r := range results {
		if r.Warnings != "" {
			a.tell(r.Warnings)
		}
	}
	total := count(suites...)
	if total.refused > 0 {
		a.status = statusRefused
	} else if total.failed > 0 {
		a.status = statusFailed
	}
	switch a.format {
	case "junit":
		for _, line := range coverageLines(coverage) {
			a.tell(line + "\n")
		}
		return a.out.junit(suites)
	case "json":
		fields := []field{
			{"passed", jsonInt(total.passed)},
			{"failed", jsonInt(total.failed)},
			{"updated", jsonInt(total.updated)},
			{"refusals", jsonList(refusals, refusalJSON)},
			{"tests", linesOf(a.out, results, resultJSON)},
		}
		if coverage != nil {
			fields = append(fields, field{"coverage", coverageJSON(coverage)})
		}
		a.out.object(fields...)
	case "csv":
		a.out.csvTexts("file", "line", "name", "result", "message")
		for _, r := range results {
			a.out.csv(value.Text(r.Place.File), number(r.Place.Line),
				value.Text(r.Name), value.Text(outcome(r)), value.Text(r.Failure))
		}
		a.out.coverageCSV(coverage)
	default:
		a.out.suitesTable(suites, total)
		for _, line := range coverageLines(coverage) {
			a.out.line("%s", line)
		}
	}
	return nil
}

func resultJSON(r testrun.Result) jsonValue {
	return placed(r.Place,
		field{"name", jsonText(r.Name)},
		field{"result", jsonText(outcome(r))},
		field{"message", jsonText(r.Failure)},
	)
}

func (p *printer) suitesTable(suites []suite, total tally) {
	for _, s := range suites {
		t := count(s)
		switch {
		case t.refused > 0:
			p.line("REFUSED  %s", inert.Line(s.path))
		case t.failed == 0:
			p.line("ok       %s (%s)", inert.Line(s.path), wording.Count(len(s.results), "test"))
		}
		for _, r := range s.results {
			if r.Failure != "" {
				failure := strings.ReplaceAll(inert.Lines(r.Failure), "\n", "\n    ")
				p.line("FAIL     %s: %s\n    %s", inert.Line(r.Place.Short()), inert.Line(r.Name), failure)
			} else if r.Updated {
				p.line("updated  %s: %s", inert.Line(r.Place.Short()), inert.Line(r.Name))
			}
		}
	}
	summary := wording.Number(total.passed) + " passed, " + wording.Number(total.failed) + " failed"
	if total.updated > 0 {
		summary += ", " + wording.Number(total.updated) + " updated"
	}
	if total.refused > 0 {
		summary += ", " + wording.Count(total.refused, "file") + " refused"
	}
	p.line("%s", summary)
}
