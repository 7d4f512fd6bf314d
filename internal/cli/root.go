package cli

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/scenarios/bundled"
	"credence/tmodel"
	"credence/tui"
)

const version = "1.0.0"

// The groups of commands in the help.
const (
	readerGroup = "reader"
	authorGroup = "author"
)

func (a *app) rootCommand() *cobra.Command {
	var options tui.Options
	root := &cobra.Command{
		Use:   "credence [SCENARIO]",
		Short: "Reason about what people believe when data carries security labels",
		Long: `Credence shows what a clearance sees, what it believes, why, and what leaks.

Without a command it opens the workbench. SCENARIO is a YAML file, or the name of a
bundled scenario. Exit status: 0 done, 1 a test failed or check or verify found an error, 2 refused.`,
		Example: `  credence mission
  credence view mission --clearance s --mode cau
  credence init staff.csv`,
		Version:           version,
		SilenceErrors:     true,
		SilenceUsage:      true,
		ValidArgsFunction: completeScenario,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 {
				return diag.New(diag.Usage, "unknown command %q%s (\"credence --help\" lists them)",
					args[0], suggestCommand(cmd, args[0]))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.workbench(cmd, args, options) },
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return diag.New(diag.Usage, "%v (\"%s --help\" lists the flags)", err, cmd.CommandPath())
	})
	a.clearanceFlag(root)
	modeFlag(root, &options.Mode, "mode", belief.Cautious, "the mode of belief")
	labelFlag(root, &options.MaxClearance, "max-clearance",
		"a ceiling for a demonstration; it turns off all that sees everything")
	a.commonFlags(root)
	root.AddGroup(
		&cobra.Group{ID: readerGroup, Title: "At a clearance:"},
		&cobra.Group{ID: authorGroup, Title: "For the author, who sees everything:"},
	)
	for group, commands := range map[string][]*cobra.Command{
		readerGroup: {
			a.viewCommand(), a.queryCommand(), a.modelCommand(), a.partitionCommand(),
			a.traceCommand(), a.whyCommand(), a.exportCommand(),
		},
		authorGroup: {
			a.whoCommand(), a.impactCommand(), a.reportCommand(),
			a.diffCommand(), a.checkCommand(), a.testCommand(), a.txCommand(),
			a.sqlCommand(), a.verifyCommand(),
			a.reduceCommand(), a.initCommand(), a.examplesCommand(), a.schemaCommand(),
		},
	} {
		for _, command := range commands {
			command.GroupID = group
			root.AddCommand(command)
		}
	}
	return root
}

func (a *app) commonFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	defaults := budget.Defaults
	flags.StringVar(&a.format, "format", "table", "table, json or csv")
	flags.Var((*seconds)(&a.timeout), "timeout", "give up after this long, such as 30s")
	flags.IntVar(&a.limits.Atoms, "max-atoms", defaults.Atoms, "the limit on derived atoms")
	flags.IntVar(&a.limits.Steps, "max-steps", defaults.Steps, "the limit on the rows that joins try")
	flags.IntVar(&a.limits.Rounds, "max-rounds", defaults.Rounds, "the limit on the rounds of one recursion")
	flags.IntVar(&a.limits.GroundClauses, "max-ground", defaults.GroundClauses, "the limit on ground clauses")
	flags.IntVar(&a.limits.ProofSteps, "max-proof", defaults.ProofSteps, "the limit on the lines of a proof")
	flags.Var((*size)(&a.limits.Memory), "max-memory",
		"the limit on memory, such as 512MiB or 4GiB (default: half of what the process may have)")
	flags.IntVar(&a.limits.FileMiB, "max-file-mib", defaults.FileMiB, "the limit on the size of a file")
	flags.Var(&a.postgres, "postgres", "the URL of PostgreSQL (default: from the PG variables)")
	formats := []string{"table", "json", "csv"}
	completeFlag(root, "format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
}

func suggestCommand(root *cobra.Command, word string) string {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	return diag.Suggest(word, names)
}

// command returns a command whose arguments are as its usage line spells them.
func (a *app) command(use, short, example string, act action, extraFormats ...string) *cobra.Command {
	names := strings.Fields(use)[1:]
	required := len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name[0] == '[' }))
	return &cobra.Command{
		Use: use, Short: short, Example: "  " + strings.ReplaceAll(example, "\n", "\n  "),
		RunE: a.headless(act, extraFormats...), ValidArgsFunction: completeArguments(names),
		Args: func(_ *cobra.Command, args []string) error {
			first, _, _ := strings.Cut(example, "\n")
			switch {
			case len(args) < required:
				missing := strings.TrimSuffix(names[len(args)], "...")
				return diag.New(diag.Usage, "%s is missing, as in: %s", missing, first)
			case len(args) > len(names) && !strings.HasSuffix(use, "..."):
				return diag.New(diag.Usage,
					"too many arguments for \"credence %s\"; quote what has spaces, as in: %s", use, first)
			}
			return nil
		},
	}
}

// readerCommand returns a command that works on the model at a clearance, and prints its warnings.
func (a *app) readerCommand(
	use, short, example string, act func(context.Context, *tmodel.Model, []string) error,
) *cobra.Command {
	cmd := a.command(use, short, example, func(ctx context.Context, args []string) error {
		s, err := a.load(ctx, args[0])
		if err != nil {
			return err
		}
		m, err := modelAt(ctx, s, a.clearance)
		if err != nil {
			return err
		}
		if err = act(ctx, m, args[1:]); err == nil {
			a.warn(m.Warnings())
		}
		return err
	})
	a.clearanceFlag(cmd)
	return cmd
}

func (a *app) load(ctx context.Context, path string) (*scenario.Scenario, error) {
	s, err := scenario.Load(ctx, path)
	if err == nil {
		a.warn(s.Warnings)
	}
	return s, err
}

func modelAt(ctx context.Context, s *scenario.Scenario, label string) (*tmodel.Model, error) {
	clearance, err := s.Clearance(label)
	if err != nil {
		return nil, err
	}
	return s.Model(ctx, clearance)
}

func (a *app) workbench(cmd *cobra.Command, args []string, options tui.Options) error {
	ctx, err := a.limited(cmd.Context())
	if err != nil {
		return err
	}
	name := "SCENARIO"
	options.Clearance = a.clearance
	options.Timeout = a.timeout
	if len(args) > 0 {
		name, options.Scenario = args[0], args[0]
		if _, err := os.Stat(name); err != nil && !slices.Contains(bundled.Names(), name) {
			return diag.New(diag.Scenario, "%q is no file, no bundled scenario and no command%s%s",
				name, diag.Suggest(name, bundled.Names()), suggestCommand(cmd, name))
		}
	}
	if !isTerminal(a.stdin) || !isTerminal(a.stdout) {
		return diag.New(diag.Usage, `the workbench needs a terminal. Without one, use the commands:
  credence view %[1]s --clearance LEVEL --mode cau
  credence query %[1]s GOAL
  credence why %[1]s ATOM
  credence --help`, name)
	}
	return tui.Run(ctx, options)
}
