package cli

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/spf13/cobra"

	"credence/internal/base/inert"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/scenarios/bundled"
	"credence/tmodel"
)

// seconds is a duration, in which a bare number counts seconds.
type seconds time.Duration

func (s *seconds) Type() string { return "duration" }

func (s *seconds) String() string { return strings.TrimPrefix(time.Duration(*s).String(), "0s") }

func (s *seconds) Set(text string) error {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	*s = seconds(duration)
	return err
}

// size is a number of bytes, in which a bare number counts MiB.
type size int64

func (s *size) Type() string { return "size" }

func (s *size) String() string {
	if *s == 0 {
		return ""
	}
	return humanize.IBytes(uint64(*s))
}

func (s *size) Set(text string) error {
	if strings.Trim(text, "0123456789.") == "" {
		text += "MiB"
	}
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes == 0 || bytes > math.MaxInt64 {
		return errors.New("a size is above zero, and written as in 512MiB or 4GiB")
	}
	*s = size(bytes)
	return nil
}

// label is a flag that may be absent but not empty: an unset shell variable must not mean the greatest label.
type label string

func (l *label) Type() string { return "label" }

func (l *label) String() string { return string(*l) }

func (l *label) Set(text string) error {
	*l = label(text)
	if strings.TrimSpace(text) == "" {
		return errors.New("the label is empty")
	}
	return nil
}

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(name, complete) // it fails only for a flag that is not there
}

func (a *app) clearanceFlag(cmd *cobra.Command) {
	labelFlag(cmd, &a.clearance, "clearance", "the reader's label or name (default: the scenario's, or the greatest)")
}

func labelFlag(cmd *cobra.Command, target *string, name, usage string) {
	cmd.Flags().Var((*label)(target), name, usage)
	completeFlag(cmd, name, completeLabel)
}

func completeLabel(cmd *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if s := scenarioIn(cmd, args); s != nil {
		for _, level := range s.Order().Levels() {
			names = append(names, inert.Line(level.String()))
		}
		for _, reader := range s.Readers {
			names = append(names, inert.Line(reader.Name))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
}

func modeFlag(cmd *cobra.Command, target *string, name, absent, usage string) {
	cmd.Flags().StringVar(target, name, absent, usage+": fir, opt, cau or one of the scenario's own")
	completeFlag(cmd, name, func(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if m := modelIn(cmd, args); m != nil {
			return m.Modes(), cobra.ShellCompDirectiveNoFileComp
		}
		return program.BuiltInModes(), cobra.ShellCompDirectiveNoFileComp
	})
}

// scenarioIn loads the scenario on a command line that is being completed, or returns nil.
func scenarioIn(cmd *cobra.Command, args []string) *scenario.Scenario {
	if len(args) == 0 {
		return nil
	}
	ctx := cmd.Context()
	if given, is := cmd.Flag("postgres").Value.(*connection); is {
		ctx = postgres.WithURL(ctx, given.url)
	}
	s, _ := scenario.Load(ctx, args[0]) // the command itself will report it
	return s
}

func modelIn(cmd *cobra.Command, args []string) *tmodel.Model {
	s, clearance := scenarioIn(cmd, args), ""
	if s == nil {
		return nil
	}
	if flag := cmd.Flags().Lookup("clearance"); flag != nil {
		clearance = flag.Value.String()
	}
	m, _ := modelAt(cmd.Context(), s, clearance) // the command itself will report it
	return m
}

// completeScenario offers the bundled scenarios; where none fits, the shell offers files.
func completeScenario(_ *cobra.Command, args []string, start string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return slices.DeleteFunc(append(bundled.Names(), scenario.InFolder(".")...), func(name string) bool {
		return !strings.HasPrefix(name, start) || inert.Line(name) != name
	}), cobra.ShellCompDirectiveDefault
}

func completeArguments(names []string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, start string) ([]string, cobra.ShellCompDirective) {
		name := names[min(len(args), len(names)-1)]
		switch {
		case name == "PATH..." || name == "[TABLE]":
			return nil, cobra.ShellCompDirectiveDefault
		case name == "[NAME]" && len(args) == 0:
			return bundled.Names(), cobra.ShellCompDirectiveNoFileComp
		case name == "[RELATION]" && len(args) == 1:
			if m := modelIn(cmd, args); m != nil {
				return m.Relations(), cobra.ShellCompDirectiveNoFileComp
			}
		}
		return completeScenario(cmd, args, start)
	}
}
