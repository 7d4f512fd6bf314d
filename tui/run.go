// Package tui is the workbench. It draws results and sends requests; it holds no logic of belief.
package tui

import (
	"cmp"
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	_ "credence/internal/display/noquery" // see its comment
	"credence/internal/files/scenario"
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
	b, err := newBench(ctx, options)
	if err != nil {
		return err
	}
	program := tea.NewProgram(terminal{b},
		tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithContext(ctx), tea.WithoutSignalHandler())
	b.watcher = watch(ctx, func() { program.Send(onLoop(b.reload)) })
	b.watchFiles()
	received := quitOnSignal(ctx, program, b.editing.Load)
	_, err = program.Run()
	return cmp.Or(received(), err)
}

func newBench(ctx context.Context, options Options) (*bench, error) {
	b := &bench{ctx: ctx, options: options, width: 80, height: 24, jobs: map[*job]bool{}, timer: tea.Tick}
	if options.Scenario == "" {
		b.overlay = newChooser()
		return b, nil
	}
	s, err := scenario.Load(ctx, options.Scenario)
	if err != nil {
		return nil, err
	}
	opened, err := begin(ctx, s, options)
	if err != nil {
		return nil, err
	}
	b.open(opened)
	return b, nil
}
