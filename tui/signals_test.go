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
