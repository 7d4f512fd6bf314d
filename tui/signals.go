package tui

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/budget"
)

// signalDelay is how long a signal may take to arrive after its cause has been seen.
const signalDelay = 20 * time.Millisecond

// quitOnSignal makes a signal end the program as the quit key does, so that the terminal is restored. An open editor
// is never cut short, and the signals of the keyboard are its own. The result gives the signal that came, if one did.
func quitOnSignal(ctx context.Context, program *tea.Program, editing func() bool) (received func() error) {
	signals := make(chan os.Signal, 1)
	ending := make(chan error, 1)
	for _, s := range []os.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case s := <-signals:
				if !editing() || s == syscall.SIGHUP || s == syscall.SIGTERM {
					number, _ := s.(syscall.Signal)
					ending <- budget.Signalled{Signal: number}
					allowRestoringInBackground()
					program.Quit()
					return
				}
			}
		}
	}()
	return func() error {
		defer signal.Stop(signals)
		select {
		case err := <-ending:
			return err
		case <-time.After(signalDelay): // a terminal that hangs up fails a read before its signal comes
			return nil
		}
	}
}
