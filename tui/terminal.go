package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// terminal is the workbench on a real terminal, which may measure some scripts and emoji otherwise
// than the workbench does. A line that wrapped, or fell short, would leave old text in sight.
type terminal struct{ *workbench }

// Update implements tea.Model.
func (t terminal) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	_, command := t.workbench.Update(msg)
	return t, command
}

// View implements tea.Model.
func (t terminal) View() string {
	lines := strings.Split(t.workbench.View(), "\n")
	for i, line := range lines {
		if strings.ContainsFunc(line, hasDisputedWidth) {
			lines[i] = ansi.EraseEntireLine + ansi.ResetModeAutoWrap + line + ansi.SetModeAutoWrap
		}
	}
	return strings.Join(lines, "\n")
}

// hasDisputedWidth is false for Latin text, and for the punctuation, arrows and boxes that the workbench draws with.
func hasDisputedWidth(r rune) bool {
	return r >= 0x300 && (r < 0x2010 || r > 0x22ff) && (r < 0x2500 || r > 0x25ff)
}
