package widget

import "github.com/charmbracelet/lipgloss"

// The styles use only the terminal's own palette, so they suit light and dark alike. Whatever
// a style says, a mark says too, for terminals without colour.
var (
	Plain    = lipgloss.NewStyle()
	Dim      = Plain.Faint(true)
	Strong   = Plain.Bold(true)
	Selected = Plain.Reverse(true)
	Accent   = Plain.Foreground(lipgloss.Color("4")).Bold(true)
	Good     = Plain.Foreground(lipgloss.Color("2"))
	Bad      = Plain.Foreground(lipgloss.Color("1"))
	Notable  = Plain.Foreground(lipgloss.Color("5"))
	Changed  = Notable.Bold(true)
)

// The marks.
const (
	CursorMark   = "›"
	FoldedMark   = "▸"
	UnfoldedMark = "▾"
)
