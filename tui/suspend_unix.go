//go:build unix

package tui

import (
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
)

// suspend gives the terminal back to the shell until the job is resumed.
func (w *workbench) suspend() {
	if w.suspending {
		return
	}
	w.suspending = true
	resumed := onLoop(func() {
		w.suspending = false
		w.commands = append(w.commands, tea.EnableMouseCellMotion)
	})
	w.commands = append(w.commands, tea.Exec(suspension{}, func(error) tea.Msg { return resumed }))
}

// suspendOnSignal makes SIGTSTP do what the suspend key does. An open editor looks after the terminal itself.
func (w *workbench) suspendOnSignal(send func(tea.Msg)) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTSTP)
	go func() {
		defer signal.Stop(signals)
		for {
			select {
			case <-w.ctx.Done():
				return
			case <-signals:
				if w.editing.Load() {
					_ = stop(os.Getpid()) // a process may always signal itself
				} else {
					send(onLoop(w.suspend))
				}
			}
		}
	}()
}

// stop stops a process, or the whole job if pid is 0. It sends SIGSTOP, since Go never again stops on a SIGTSTP that
// it has once caught. A job in the group of its session's leader has no shell to resume it, and so goes on.
func stop(pid int) error {
	session, err := unix.Getsid(0)
	if err != nil {
		return err
	}
	group, err := unix.Getpgid(0)
	if err != nil || group == session {
		return err
	}
	return syscall.Kill(pid, syscall.SIGSTOP)
}

// suspension stops the job. Unlike tea.Suspend, it does not wait for ever where no shell controls jobs.
type suspension struct{}

// Run implements tea.ExecCommand.
func (suspension) Run() error {
	const patience = 250 * time.Millisecond
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)
	err := stop(0)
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
