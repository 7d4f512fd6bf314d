package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/emit/clingo"
	"credence/internal/emit/export"
	"credence/internal/files/scenario"
	"credence/levels"
	"credence/scenarios/bundled"
)

// loadAt loads a scenario, and reads the clearance that the flag gives it.
func (a *app) loadAt(ctx context.Context, path string) (*scenario.Scenario, levels.Label, error) {
	s, err := a.load(ctx, path)
	if err != nil {
		return nil, levels.Label{}, err
	}
	clearance, err := s.Clearance(a.clearance)
	return s, clearance, err
}

func (a *app) exportCommand() *cobra.Command {
	var folder string
	cmd := a.command("export SCENARIO", "Write a scenario that holds only what a clearance may see",
		"credence export hospital --clearance billing --out for-billing",
		func(ctx context.Context, args []string) error {
			if a.clearance == "" || folder == "" {
				return diag.New(diag.Usage,
					"export needs --clearance, the reader that it is for, and --out, a new or empty folder")
			}
			s, clearance, err := a.loadAt(ctx, args[0])
			if err != nil {
				return err
			}
			var names []string
			err = a.write(func() (err error) {
				names, err = export.Write(s, clearance, folder)
				return err
			})
			if err != nil {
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
	cmd := a.command("reduce SCENARIO", "Print the first-order program, in clingo's syntax",
		"credence reduce aircraft | clingo",
		func(ctx context.Context, args []string) error {
			s, clearance, err := a.loadAt(ctx, args[0])
			if err != nil {
				return err
			}
			program, err := clingo.Program(ctx, s, clearance)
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
				text, err := scenario.BundledText(args[0])
				a.out.bytes(text)
				return err
			}
			var rows [][]string
			for _, name := range bundled.Names() {
				text, _ := scenario.BundledText(name) // it is bundled
				s, err := scenario.Parse(ctx, name, text)
				if err != nil {
					return err
				}
				rows = append(rows, []string{name, s.Name, s.Description})
			}
			switch a.format {
			case "json":
				a.out.object(field{"examples", linesOf(a.out, rows, func(row []string) jsonValue {
					return jsonObject(
						field{"name", jsonText(row[0])},
						field{"title", jsonText(row[1])},
						field{"description", jsonText(row[2])},
					)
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
