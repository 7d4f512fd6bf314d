package cli

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/scenario"
	"credence/internal/files/textfile"
	"credence/internal/review/report"
	"credence/levels"
)

func (a *app) reportCommand() *cobra.Command {
	var path string
	cmd := a.command("report SCENARIO", "Write a review of every reader, or one reader's view, as an HTML file",
		"credence report coalition --out review.html\ncredence report coalition --clearance pilot --out pilot.html",
		func(ctx context.Context, args []string) error {
			if path == "" {
				return diag.New(diag.Usage, "report needs --out, the HTML file to write")
			}
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			if isFileOf(s, path) {
				return diag.New(diag.Usage, "%s is one of the scenario's own files; give --out another name", path)
			}
			page, clearance, err := a.reportOn(ctx, s)
			if err != nil {
				return err
			}
			if err := a.write(func() error { return textfile.Replace(path, page) }); err != nil {
				return err
			}
			a.printWritten(path, clearance)
			return nil
		})
	labelFlag(cmd, &a.clearance, "clearance", "the reader whom it is for (default: the author, who sees everything)")
	cmd.Flags().StringVar(&path, "out", "", "the HTML file to write (required)")
	return cmd
}

// isFileOf compares files and not names, which links and letter case can disguise.
func isFileOf(s *scenario.Scenario, path string) bool {
	target, err := os.Stat(path)
	if err != nil {
		return false
	}
	for _, file := range s.Files {
		if own, err := os.Stat(file); err == nil && os.SameFile(own, target) {
			return true
		}
	}
	return false
}

func (a *app) reportOn(ctx context.Context, s *scenario.Scenario) (page []byte, clearance levels.Label, err error) {
	if a.clearance == "" {
		page, err = report.ForAuthor(ctx, s)
		return page, clearance, err
	}
	m, err := modelAt(ctx, s, a.clearance)
	if err != nil {
		return nil, clearance, err
	}
	if page, err = report.ForReader(ctx, s.Order(), m); err == nil {
		a.warn(m.Warnings())
	}
	return page, m.Clearance(), err
}

func (a *app) printWritten(path string, clearance levels.Label) {
	switch {
	case a.format == "json":
		a.out.object(field{"clearance", jsonLabel(clearance)}, field{"file", jsonText(path)})
	case a.format == "csv":
		a.out.csvTexts("file")
		a.out.csvTexts(path)
	case a.clearance == "":
		a.out.heading("report", authorsView)
		a.out.line("%s", inert.Line(path))
	default:
		a.out.banner(clearance, "report")
		a.out.line("%s", inert.Line(path))
	}
}
