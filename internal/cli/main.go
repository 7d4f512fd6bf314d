// Package cli is the command line.
package cli

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/base/heap"
	"credence/internal/display/wording"
	"credence/internal/files/postgres"
)

// The exit statuses.
const (
	statusFailed      = 1 // a test failed, or check found an error
	statusRefused     = 2
	statusInterrupted = 130
)

// grace is how long work that has been told to stop may take before the program leaves it behind.
const grace = 250 * time.Millisecond

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	out            *printer
	progress       *progress
	status         int

	format    string
	clearance string
	postgres  connection
	limits    budget.Limits
	timeout   time.Duration

	// writing is held while files are written, so that an interruption leaves none half done.
	writing sync.Mutex
}

// Main runs the program with args, and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, progress: &progress{to: stderr}}
	a.out = &printer{bufio.NewWriterSize(a.progress.before(stdout), 1<<16)}
	root := a.rootCommand()
	root.SetArgs(a.postgres.hide(args))
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.Execute()
	a.progress.stop()
	if err == nil || errors.Is(err, syscall.EPIPE) {
		return a.status
	}
	if signalled, is := errors.AsType[budget.Signalled](err); is {
		return signalled.Status()
	}
	refusal := a.postgres.explain(diag.From(err))
	if refusal.Code == diag.Interrupted {
		return statusInterrupted
	}
	// The flags may not have been read, if they are what is wrong.
	if asksForJSON(args) {
		out := &printer{bufio.NewWriter(stdout)}
		out.object(field{"error", refusalJSON(refusal)})
		_ = out.Flush() // there is nowhere left to report it
	} else {
		a.report("", refusal)
	}
	return statusRefused
}

// report prints a refusal or a warning on standard error.
func (a *app) report(kind string, e *diag.Error) {
	shown := *e
	shown.Message = kind + e.Message
	if e.File == "" {
		shown.Message = "credence: " + shown.Message
	}
	a.tell(postgres.Conceal(shown.Report()))
}

func (a *app) tell(message string) {
	// If this fails, there is nowhere left to report it.
	_, _ = io.WriteString(a.progress.before(a.stderr), wording.Compact(message)+"\n")
}

func (a *app) warn(warnings []*diag.Error) {
	for _, warning := range warnings {
		a.report("warning: ", warning)
	}
}

// action is what a headless command does.
type action func(ctx context.Context, args []string) error

// headless runs act within the limits, and stops at once on Ctrl-C or when time runs out.
func (a *app) headless(act action, extraFormats ...string) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if formats := append([]string{"table", "json", "csv"}, extraFormats...); !slices.Contains(formats, a.format) {
			return diag.New(diag.Usage, "unknown format %q (the formats are %s)", a.format, strings.Join(formats, ", "))
		}
		ctx, err := a.limited(cmd.Context())
		if err != nil {
			return err
		}
		ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		defer stop()
		ctx, stop = budget.GuardMemory(ctx)
		defer stop()
		if a.timeout > 0 {
			ctx, stop = context.WithTimeout(ctx, a.timeout)
			defer stop()
		}
		if isTerminal(a.stderr) {
			ctx = budget.WithListener(ctx, a.progress.start())
		}
		if a.format == "csv" && isTerminal(a.stdout) {
			a.out.Reset(inertWriter{a.progress.before(a.stdout)})
		}
		err = a.await(ctx, act, args)
		if err != nil && diag.From(err).Code == diag.Interrupted && postgres.WasAsked(ctx) {
			a.tell("credence: interrupted before the result was complete")
		}
		return err
	}
}

// await runs act, and leaves it behind if it does not end soon after ctx does.
func (a *app) await(ctx context.Context, act action, args []string) error {
	done := make(chan error, 1)
	go func() {
		err := act(ctx, args)
		if err == nil {
			err = a.out.Flush()
		}
		done <- err
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	patience := grace
	if budget.OutOfMemory(ctx) {
		patience /= 10 // work that does not look at its context goes on allocating
	} else if postgres.IsConnected(ctx) {
		patience = postgres.Parting
	}
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		a.writing.Lock()
		return budget.Stopped(ctx)
	}
}

func (a *app) limited(ctx context.Context) (context.Context, error) {
	l := a.limits
	if min(l.FileMiB, l.Atoms, l.Steps, l.Rounds, l.GroundClauses, l.ProofSteps) < 1 || a.timeout < 0 {
		return nil, diag.New(diag.Usage, "a limit must be above zero")
	}
	if l.Memory == 0 {
		l.Memory = heap.SafeLimit()
	}
	heap.KeepUnder(l.Memory)
	return budget.WithLimits(postgres.WithURL(ctx, a.postgres.url), l), nil
}

// write runs something that writes files to its end, whatever interrupts.
func (a *app) write(files func() error) error {
	a.writing.Lock()
	defer a.writing.Unlock()
	return files()
}

// isTerminal takes a reader or a writer.
func isTerminal(stream any) bool {
	file, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(file.Fd())
}

func asksForJSON(args []string) bool {
	at := slices.Index(args, "--format")
	return slices.Contains(args, "--format=json") || at >= 0 && at+1 < len(args) && args[at+1] == "json"
}
