package cli

import (
	"bufio"
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/emit/stream"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
)

// The engines.
const (
	inMemory   = "memory"
	inPostgres = "postgres"
)

// streamedAction is what a reader's command does in PostgreSQL. It prints to out.
type streamedAction func(ctx context.Context, e *stream.Engine, out *printer, args []string) error

// engineFlag lets a reader's command do its work in PostgreSQL.
func (a *app) engineFlag(cmd *cobra.Command, act streamedAction) {
	engine := cmd.Flags().String("engine", inMemory, "where the work is done: memory or postgres")
	engines := []string{inMemory, inPostgres}
	completeFlag(cmd, "engine", cobra.FixedCompletions(engines, cobra.ShellCompDirectiveNoFileComp))
	ordinary := cmd.RunE
	streamed := a.headless(func(ctx context.Context, args []string) error { return a.stream(ctx, act, args) })
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch *engine {
		case inMemory:
			return ordinary(cmd, args)
		case inPostgres:
			return streamed(cmd, args)
		}
		return diag.New(diag.Usage, "unknown engine %q (the engines are %s)%s",
			*engine, diag.List(engines), diag.Suggest(*engine, engines))
	}
}

func (a *app) stream(ctx context.Context, act streamedAction, args []string) error {
	session := &postgres.Session{}
	defer session.Close(ctx)
	s, err := scenario.LoadInPlace(ctx, args[0], session)
	if err != nil {
		return err
	}
	a.warn(s.Warnings)
	clearance, err := s.Clearance(a.clearance)
	if err != nil {
		return err
	}
	e, err := stream.New(ctx, s, session, clearance)
	if err != nil {
		return err
	}
	defer e.Close()
	g := &gate{to: a.out.Writer, fault: func() error { return cmp.Or(budget.Stopped(ctx), e.Err()) }}
	out := &printer{bufio.NewWriterSize(g, a.out.Size())}
	if err := act(ctx, e, out, args[1:]); err != nil {
		return err
	}
	if err := cmp.Or(out.Flush(), e.Err()); err != nil {
		g.markIncomplete()
		return err
	}
	a.warn(e.Warnings())
	return nil
}

// gate passes output on until there is a fault, so that a result that was cut short gets no proper end.
type gate struct {
	to        *bufio.Writer
	fault     func() error
	isStarted bool
}

func (g *gate) Write(text []byte) (int, error) {
	if err := g.fault(); err != nil {
		g.markIncomplete()
		return 0, err
	}
	g.isStarted = true
	n, err := g.to.Write(text)
	return n, cmp.Or(err, g.to.Flush())
}

// markIncomplete opens a quote and never closes it, since CSV has no other end that could be missed.
func (g *gate) markIncomplete() {
	if g.isStarted {
		g.isStarted = false
		_, _ = g.to.WriteString("\n\"incomplete: the output was cut short\n") // the fault is what gets reported
		_ = g.to.Flush()
	}
}
