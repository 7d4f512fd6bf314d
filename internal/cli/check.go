package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/review/audit"
)

// shownOfEach is how many findings of one code the table lists unless it is asked for all.
const shownOfEach = 10

// findingOptions are the flags of a command that reports findings.
type findingOptions struct{ strict, all bool }

func (o *findingOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.strict, "strict", false, "fail on warnings too")
	cmd.Flags().BoolVar(&o.all, "all", false, "list every finding in the table, not only the first of each code")
}

func (a *app) checkCommand() *cobra.Command {
	var options findingOptions
	cmd := a.command("check SCENARIO", "Audit every clearance: consistency, integrity and leaks",
		"credence check mission\ncredence check staff.yaml --strict --format json",
		func(ctx context.Context, args []string) error {
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			report, err := audit.Run(ctx, s)
			if err != nil {
				return err
			}
			a.warn(append(audit.Lint(ctx, s), report.Warnings...))
			a.printFindings(report.Findings, options, "audit", "the author's view: every clearance")
			return nil
		})
	options.addFlags(cmd)
	return cmd
}

// printFindings also sets the exit status. The errors come first among the findings.
func (a *app) printFindings(findings []audit.Finding, options findingOptions, heading ...string) {
	if len(findings) > 0 && (options.strict || findings[0].Severity == audit.Error) {
		a.status = statusFailed
	}
	switch a.format {
	case "json":
		a.out.object(field{"findings", linesOf(a.out, findings, findingJSON)})
	case "csv":
		a.out.csvTexts("code", "severity", "reader", "file", "line", "message")
		for _, f := range findings {
			a.out.csv(value.Text(f.Code), value.Text(f.Severity), labelValue(f.Reader),
				value.Text(f.Place.File), number(f.Place.Line), value.Text(f.Message))
		}
	default:
		a.out.heading(heading...)
		a.out.findingsTable(findings, options.all)
	}
}

func (p *printer) findingsTable(findings []audit.Finding, all bool) {
	var summary [][]string
	for rest := findings; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(f audit.Finding) bool { return f.Code != rest[0].Code })
		if n < 0 {
			n = len(rest)
		}
		for i, f := range rest[:n] {
			if i == shownOfEach && !all {
				p.line("… and %s more of %s; --all lists them", wording.Number(n-i), f.Code)
				break
			}
			p.line("%s: %s: %s\n  %s", inert.Line(f.Place.Short()), f.Severity, f.Code, inert.Lines(f.Message))
		}
		summary = append(summary, []string{rest[0].Code, rest[0].Severity, wording.Number(n)})
		rest = rest[n:]
	}
	if len(summary) > 0 {
		p.line("")
		p.textGrid([]string{"finding", "severity", "count"}, len(summary), func(i int) []string { return summary[i] })
	}
	p.line("(%s)", wording.Count(len(findings), "finding"))
}

func findingJSON(f audit.Finding) jsonValue {
	return placed(f.Place,
		field{"code", jsonText(f.Code)},
		field{"severity", jsonText(f.Severity)},
		field{"message", jsonText(f.Message)},
		field{"reader", jsonLabel(f.Reader)},
	)
}
