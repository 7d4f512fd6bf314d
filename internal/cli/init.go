package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/postgres"
	"credence/internal/files/propose"
	"credence/internal/files/scenario"
	"credence/internal/files/stix"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
)

// initFlags say how to read a table where that cannot be told.
type initFlags struct{ out, sheet, encoding, separator, skip, table string }

func (a *app) initCommand() *cobra.Command {
	var flags initFlags
	cmd := a.command("init [TABLE]",
		"Write a scenario for a CSV, TSV, xlsx or JSON file or a table in PostgreSQL, and say what was guessed",
		"credence init staff.csv\ncredence init staff.xlsx --sheet 2026 --out policy.yaml\n"+
			"credence init --table hr.staff",
		func(ctx context.Context, args []string) error {
			switch {
			case flags.table == "" && len(args) == 0:
				return diag.New(diag.Usage, "TABLE is missing, as in: credence init staff.csv")
			case flags.table == "":
				return a.initialise(ctx, args[0], flags)
			case len(args) > 0:
				return diag.New(diag.Usage, "init takes either the file %s or --table", args[0])
			case flags.sheet+flags.encoding+flags.separator+flags.skip != "":
				return diag.New(diag.Usage, "--sheet, --encoding, --separator and --skip do not apply to --table")
			}
			return a.initialiseRemote(ctx, flags)
		})
	cmd.Flags().StringVar(&flags.table, "table", "", "a table or view in PostgreSQL, as schema.name")
	cmd.Flags().StringVar(&flags.out, "out", "",
		"the file to write, or - to print it (default: the table's name with .yaml)")
	cmd.Flags().StringVar(&flags.sheet, "sheet", "", "the sheet of a workbook that has several")
	cmd.Flags().StringVar(&flags.encoding, "encoding", "", "the table's encoding, where it cannot be told")
	cmd.Flags().StringVar(&flags.separator, "separator", "", "the table's separator, where it cannot be told")
	cmd.Flags().StringVar(&flags.skip, "skip", "", "the number of rows above the header, where it cannot be told")
	return cmd
}

func (f initFlags) spec(path string) (table.Spec, error) {
	spec := table.Spec{
		Path:      path,
		Sheet:     f.sheet,
		Encoding:  textfile.Lookup(f.encoding),
		Resembles: propose.NamesLabels,
	}
	if f.encoding != "" && spec.Encoding == nil {
		return spec, diag.New(diag.Usage, "--encoding: %s", textfile.WhyUnknown(f.encoding))
	}
	skip, err := strconv.Atoi(cmp.Or(f.skip, "0"))
	if len(f.separator) > 1 || err != nil || skip < 0 {
		return spec, diag.New(diag.Usage, "--separator takes one character, and --skip a number")
	}
	if f.separator != "" {
		spec.Separator = f.separator[0]
	}
	if f.skip != "" {
		spec.Skip = &skip
	}
	return spec, nil
}

func (a *app) initialise(ctx context.Context, path string, flags initFlags) error {
	spec, err := flags.spec(path)
	if err != nil {
		return err
	}
	content, err := textfile.Read(ctx, path, diag.Data)
	if err != nil {
		return err
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	out := cmp.Or(flags.out, stem+".yaml")
	if stix.Recognises(ctx, content) {
		survey, err := stix.Inspect(ctx, path, content)
		if err != nil {
			return err
		}
		text, guesses := propose.ForBundle(filepath.Base(stem), textfile.Relative(filepath.Dir(out), path), survey)
		return a.offer(ctx, out, text, guesses)
	}
	proposal, err := flags.propose(ctx, filepath.Base(stem), spec, content)
	if err != nil {
		return err
	}
	settings := [][2]string{{"file", textfile.Relative(filepath.Dir(out), path)}}
	optional := [][2]string{
		{"sheet", flags.sheet}, {"encoding", flags.encoding}, {"separator", flags.separator}, {"skip", flags.skip},
	}
	for _, setting := range optional {
		if setting[1] != "" {
			settings = append(settings, setting)
		}
	}
	return a.offer(ctx, out, proposal.YAML(settings), proposal.Guesses)
}

func (a *app) initialiseRemote(ctx context.Context, flags initFlags) error {
	session := &postgres.Session{}
	survey, err := session.Survey(ctx, flags.table)
	session.Close(ctx)
	if err != nil {
		return err
	}
	proposal := propose.ForRemote(survey)
	text := proposal.YAML([][2]string{{"table", survey.Spelled()}})
	return a.offer(ctx, cmp.Or(flags.out, proposal.Name()+".yaml"), text, proposal.Guesses)
}

// propose guesses from a table, and sets skip where the header was found below the first row.
func (f *initFlags) propose(
	ctx context.Context, stem string, spec table.Spec, content []byte,
) (*propose.Proposal, error) {
	source, err := table.RawJSON(spec, content)
	switch {
	case err != nil:
		return nil, err
	case source != nil && f.separator+f.sheet+f.skip != "":
		return nil, diag.New(diag.Usage, "--separator, --sheet and --skip do not apply to JSON")
	case source != nil:
		return propose.ForJSON(ctx, stem, source)
	}
	raw, err := table.ReadRaw(ctx, spec, content)
	if err != nil {
		refusal := diag.From(err)
		refusal.Message += "\n  For init, those settings are the flags --encoding, --separator, --sheet and --skip."
		return nil, refusal
	}
	if raw.Skip > 0 { // loading finds the header by other signs
		f.skip = strconv.Itoa(raw.Skip)
	}
	return propose.New(stem, raw), nil
}

// offer writes a proposed scenario, and says what was guessed.
func (a *app) offer(ctx context.Context, out string, text []byte, guesses []string) error {
	if out == "-" {
		a.out.bytes(text)
	} else if err := a.write(func() error { return textfile.Create(out, text) }); err != nil {
		return err
	}
	if _, err := scenario.Parse(ctx, out, text); err != nil {
		a.report("warning: the scenario does not load yet: ", diag.From(err))
	}
	if out == "-" {
		return nil
	}
	if a.format == "json" {
		a.out.object(field{"file", jsonText(out)}, field{"guesses", jsonTexts(guesses)})
		return nil
	}
	if strings.ContainsAny(out, " ()&;$'\"`*?<>|") {
		out = "'" + strings.ReplaceAll(out, "'", `'\''`) + "'"
	}
	listed := strings.Join(guesses, "\n  - ")
	a.out.line("Wrote %s. Check what it guessed:\n  - %s\nThen try: credence check %[1]s", inert.Line(out), listed)
	if a.postgres.url != "" {
		a.out.line("A scenario holds no connection, so give --postgres again, or set the PG variables.")
	}
	return nil
}
