//go:build unix

package tui

import (
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// suspend gives the terminal back to the shell until the job is resumed.
func (w *workbench) suspend() {
	resumed := func(error) tea.Msg { return tea.EnableMouseCellMotion() }
	w.commands = append(w.commands, tea.Exec(suspension{}, resumed))
}

// suspension stops the job. Unlike tea.Suspend, it does not wait for ever where no shell controls
// jobs, and the system therefore discards the request.
type suspension struct{}

// Run implements tea.ExecCommand.
func (suspension) Run() error {
	const patience = 250 * time.Millisecond
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)
	err := syscall.Kill(0, syscall.SIGTSTP)
	select {
	case <-resumed:
	case <-time.After(patience):
	}
	time.Sleep(signalDelay) // a shell that ends a stopped job resumes it too
	return err
}

func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}

// allowRestoringInBackground keeps a job that is ending from being stopped when it touches the terminal.
func allowRestoringInBackground() { signal.Ignore(syscall.SIGTTOU, syscall.SIGTTIN) }
