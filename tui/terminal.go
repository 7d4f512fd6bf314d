package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// terminal is the workbench on a real terminal, which may measure some scripts and emoji otherwise
// than the workbench does. A line that wrapped, or fell short, would leave old text in sight.
type terminal struct {
	*workbench
	colourless bool
	awaiting   bool         // the terminal has yet to tell its background
	held       []tea.KeyMsg // what may be the start of its reply
}

// Init implements tea.Model.
func (t *terminal) Init() tea.Cmd {
	if t.awaiting {
		t.commands = append(t.commands, t.askBackground)
	}
	return t.workbench.Init()
}

// Update implements tea.Model.
func (t *terminal) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var typed []tea.KeyMsg
	if key, isKey := msg.(tea.KeyMsg); isKey && t.awaiting {
		typed, msg = t.sift(key), nil
	} else if msg == replyOverdue(len(t.held)) {
		typed, t.held = t.held, nil
	}
	var commands []tea.Cmd
	for _, key := range typed {
		_, command := t.workbench.Update(key)
		commands = append(commands, command)
	}
	_, command := t.workbench.Update(msg)
	return t, tea.Batch(append(commands, command)...)
}

// View implements tea.Model.
func (t *terminal) View() string {
	view := t.workbench.View()
	if t.colourless {
		view = withoutColour(view)
	}
	lines := strings.Split(view, "\n")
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
