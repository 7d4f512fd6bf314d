package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"credence/internal/emit/sql"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
)

func (a *app) sqlCommand() *cobra.Command {
	var options sql.Options
	cmd := a.command("sql SCENARIO", "Print a script that enforces a scenario in PostgreSQL",
		"credence sql coalition | psql -v ON_ERROR_STOP=1\ncredence sql staff.yaml --schema hr --skip-unsupported",
		func(ctx context.Context, args []string) error {
			session := &postgres.Session{}
			defer session.Close(ctx)
			s, err := scenario.LoadInPlace(ctx, args[0], session)
			if err != nil {
				return err
			}
			script, err := sql.NewScript(ctx, s, session, options)
			if err != nil {
				return err
			}
			session.Close(ctx) // a script that is piped to psql would wait for its locks
			a.warn(slices.Concat(s.Warnings, script.Warnings))
			script.Write(a.out.Writer)
			return nil
		})
	cmd.Flags().StringVar(&options.Schema, "schema", sql.DefaultSchema, "the schema for the script's tables and views")
	cmd.Flags().BoolVar(&options.SkipUnsupported, "skip-unsupported", false,
		"leave out what views cannot hold, and all that depends on it")
	return cmd
}
