// Package tui is the workbench. It draws results and sends requests; it holds no logic of belief.
package tui

import (
	"cmp"
	"context"
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	_ "credence/internal/display/noquery" // see its comment
	"credence/tui/internal/pane"
)

// Options says how the workbench opens. Each field may be left empty.
type Options struct {
	Scenario  string // a path or a bundled name; without one, a picker opens
	Clearance string
	Mode      string
	// MaxClearance is a ceiling. It also turns off all that sees everything.
	MaxClearance string
	Timeout      time.Duration // for each evaluation
}

// Run opens the workbench on the terminal, and returns when the person quits. A signal that ends it
// gives an error with the code interrupted.
func Run(ctx context.Context, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	screen, err := newTerminal()
	if err != nil {
		return err
	}
	w, err := newWorkbench(ctx, options)
	if err != nil {
		return err
	}
	screen.workbench = w
	program := tea.NewProgram(screen,
		tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithContext(ctx), tea.WithoutSignalHandler())
	w.watcher = watch(ctx, func() { program.Send(onLoop(w.reload)) })
	w.watchFiles()
	w.suspendOnSignal(program.Send)
	received := quitOnSignal(ctx, program, w.editing.Load)
	_, err = program.Run()
	return cmp.Or(received(), err)
}

func newWorkbench(ctx context.Context, options Options) (*workbench, error) {
	w := &workbench{
		ctx:     ctx,
		options: options,
		width:   80,
		height:  24,
		jobs:    map[*pane.Job]*jobControl{},
		timer:   tea.Tick,
		execute: tea.ExecProcess,
		out:     os.Stdout,
	}
	if options.Scenario == "" {
		w.overlay = newChooser(w)
		return w, nil
	}
	opened, err := load(ctx, options.Scenario, options)
	if err != nil {
		return nil, err
	}
	w.open(opened)
	return w, nil
}
