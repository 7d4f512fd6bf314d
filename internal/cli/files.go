package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/diag"
	"credence/internal/propose"
	"credence/internal/safe"
	"credence/internal/table"
	"credence/internal/textfile"
	"credence/scenarios"
)

func (a *app) exportCommand() *cobra.Command {
	var folder string
	cmd := a.command("export SCENARIO", "Write a scenario that holds only what a clearance may see",
		"credence export hospital --clearance billing --out for-billing",
		func(ctx context.Context, args []string) error {
			if a.clearance == "" || folder == "" {
				return diag.New(diag.Usage, "export needs --clearance, the reader that it is for, and --out, a new or empty folder")
			}
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			clearance, err := s.Clearance(a.clearance)
			if err != nil {
				return err
			}
			var names []string
			if err := a.write(func() (err error) { names, err = s.Export(clearance, folder); return err }); err != nil {
				return err
			}
			switch a.format {
			case "json":
				a.out.object(field{"clearance", jsonLabel(clearance)}, field{"files", jsonTexts(names)})
			case "csv":
				a.out.line("file\n%s", strings.Join(names, "\n"))
			default:
				a.out.banner(clearance, "exported")
				a.out.line("%s", strings.Join(names, "\n"))
			}
			return nil
		})
	labelFlag(cmd, &a.clearance, "clearance", "the reader's label (required)")
	cmd.Flags().StringVar(&folder, "out", "", "a new or empty folder (required)")
	return cmd
}

func (a *app) reduceCommand() *cobra.Command {
	cmd := a.command("reduce SCENARIO", "Print the first-order program, in clingo's syntax", "credence reduce aircraft | clingo",
		func(ctx context.Context, args []string) error {
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			clearance, err := s.Clearance(a.clearance)
			if err != nil {
				return err
			}
			program, err := s.Reduce(ctx, clearance)
			if err == nil && a.format == "json" {
				a.out.object(field{"clearance", jsonLabel(clearance)}, field{"program", jsonText(string(program))})
			} else if err == nil {
				a.out.bytes(program)
			}
			return err
		})
	a.clearanceFlag(cmd)
	return cmd
}

func (a *app) examplesCommand() *cobra.Command {
	return a.command("examples [NAME]", "List the bundled scenarios, or print one to start from",
		"credence examples\ncredence examples mission > mine.yaml",
		func(ctx context.Context, args []string) error {
			if len(args) > 0 {
				text, err := scenarios.BundledText(args[0])
				a.out.bytes(text)
				return err
			}
			var rows [][]string
			for _, name := range scenarios.Bundled() {
				text, _ := scenarios.BundledText(name) // it is bundled
				s, err := scenarios.Parse(ctx, name, text)
				if err != nil {
					return err
				}
				rows = append(rows, []string{name, s.Name, s.Description})
			}
			switch a.format {
			case "json":
				a.out.object(field{"examples", linesOf(a.out, rows, func(row []string) jsonValue {
					return jsonObject(field{"name", jsonText(row[0])}, field{"title", jsonText(row[1])}, field{"description", jsonText(row[2])})
				})})
			case "csv":
				for _, row := range append([][]string{{"name", "title", "description"}}, rows...) {
					a.out.csvTexts(row...)
				}
			default:
				a.out.textGrid([]string{"name", "title"}, len(rows), func(i int) []string { return rows[i] })
			}
			return nil
		})
}

// initFlags say how to read a table where that cannot be told.
type initFlags struct{ out, sheet, encoding, separator string }

func (a *app) initCommand() *cobra.Command {
	var flags initFlags
	cmd := a.command("init TABLE", "Write a scenario for a CSV, TSV or xlsx file, and say what was guessed",
		"credence init staff.csv\ncredence init staff.xlsx --sheet 2026 --out policy.yaml",
		func(ctx context.Context, args []string) error { return a.initialise(ctx, args[0], flags) })
	cmd.Flags().StringVar(&flags.out, "out", "", "the file to write, or - to print it (default: the table's name with .yaml)")
	cmd.Flags().StringVar(&flags.sheet, "sheet", "", "the sheet of a workbook that has several")
	cmd.Flags().StringVar(&flags.encoding, "encoding", "", "the table's encoding, where it cannot be told")
	cmd.Flags().StringVar(&flags.separator, "separator", "", "the table's separator, where it cannot be told")
	return cmd
}

func (a *app) initialise(ctx context.Context, path string, flags initFlags) error {
	spec := table.Spec{Path: path, Sheet: flags.sheet, Encoding: textfile.Lookup(flags.encoding)}
	if flags.encoding != "" && spec.Encoding == nil || len(flags.separator) > 1 {
		return diag.New(diag.Usage, "--encoding takes a name such as windows-1251, and --separator one character")
	}
	if flags.separator != "" {
		spec.Separator = flags.separator[0]
	}
	content, err := textfile.Read(ctx, path, diag.Data)
	if err != nil {
		return err
	}
	header, rows, err := table.Cells(ctx, spec, content)
	if err != nil {
		return err
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	out, proposal := cmp.Or(flags.out, stem+".yaml"), propose.New(filepath.Base(stem), header, rows)
	settings := [][2]string{{"file", textfile.Relative(filepath.Dir(out), path)}}
	for _, setting := range [][2]string{{"sheet", flags.sheet}, {"encoding", flags.encoding}, {"separator", flags.separator}} {
		if setting[1] != "" {
			settings = append(settings, setting)
		}
	}
	text := proposal.YAML(settings)
	if out == "-" {
		a.out.bytes(text)
		return nil
	}
	if err := a.write(func() error { return textfile.Create(out, text) }); err != nil {
		return err
	}
	if _, err := scenarios.Load(ctx, out); err != nil {
		a.report("warning: the scenario does not load yet: ", diag.From(err))
	}
	if a.format == "json" {
		a.out.object(field{"file", jsonText(out)}, field{"guesses", jsonTexts(proposal.Guesses)})
		return nil
	}
	a.out.line("Wrote %s. Check what it guessed:\n  - %s\nThen try: credence check %[1]s", safe.Line(out), strings.Join(proposal.Guesses, "\n  - "))
	return nil
}
