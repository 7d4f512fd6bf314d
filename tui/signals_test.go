//go:build unix

package tui

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/budget"
)

func TestASignalRestoresTheScreenAndGivesItsStatus(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGQUIT: 131, syscall.SIGTERM: 143} {
		var screen strings.Builder
		program := tea.NewProgram(open(t, "mission").workbench,
			tea.WithInput(nil), tea.WithOutput(&screen), tea.WithAltScreen(), tea.WithoutSignalHandler())
		received := quitOnSignal(t.Context(), program, func() bool { return false })
		if err := syscall.Kill(os.Getpid(), signal); err != nil {
			t.Fatal(err)
		}
		_, err := program.Run()
		signalled, _ := errors.AsType[budget.Signalled](received())
		restored := strings.Contains(screen.String(), ansi.ResetModeAltScreenSaveCursor)
		if err != nil || signalled.Status() != status || !restored {
			t.Errorf("%v gives %v and status %d; restored: %t", signal, err, signalled.Status(), restored)
		}
	}
}

func TestSIGTSTPSuspendsAsTheKeyDoes(t *testing.T) {
	w := open(t, "mission").workbench
	messages := make(chan tea.Msg)
	w.suspendOnSignal(func(msg tea.Msg) { messages <- msg })
	if err := syscall.Kill(os.Getpid(), syscall.SIGTSTP); err != nil {
		t.Fatal(err)
	}
	if _, command := w.Update(<-messages); command == nil || !w.suspending {
		t.Error("the signal does not suspend the workbench")
	}
	if _, command := w.Update(tea.KeyMsg{Type: tea.KeyCtrlZ}); command != nil {
		t.Error("a second request would stop the job again once it is resumed")
	}
}
