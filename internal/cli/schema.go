package cli

import (
	"context"

	"github.com/spf13/cobra"

	"credence/internal/files/scenario"
)

func (a *app) schemaCommand() *cobra.Command {
	return a.command("schema", "Print the JSON Schema of scenario files, for editors to complete and check them",
		"credence schema > credence.schema.json",
		func(context.Context, []string) error {
			text, err := scenario.Schema()
			if err == nil {
				a.out.bytes(text)
			}
			return err
		})
}
