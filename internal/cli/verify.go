package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"credence/internal/display/wording"
	"credence/internal/emit/sql"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/review/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	var schema string
	var options findingOptions
	cmd := a.command("verify SCENARIO", "Test the row security of a PostgreSQL database against a scenario",
		"credence verify staff.yaml\ncredence verify coalition --schema hr --strict --format json",
		func(ctx context.Context, args []string) error {
			session := &postgres.Session{}
			defer session.Close(ctx)
			s, err := scenario.LoadInPlace(ctx, args[0], session)
			if err != nil {
				return err
			}
			report, err := verify.Run(ctx, s, session, schema)
			if err != nil {
				return err
			}
			a.warn(slices.Concat(s.Warnings, report.Warnings))
			a.printFindings(report.Findings, options,
				"verify", wording.Count(report.Tables, "table"), wording.Count(len(s.Readers), "reader"))
			return nil
		})
	cmd.Flags().StringVar(&schema, "schema", sql.DefaultSchema, "the schema that the script of credence sql was given")
	options.addFlags(cmd)
	return cmd
}
