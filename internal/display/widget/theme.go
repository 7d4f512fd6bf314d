package widget

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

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

// Pen is a style as the codes that start and end it. It writes far faster than a style renders.
type Pen struct{ start, end string }

// PenOf returns the pen of a style, for the terminal as it is now known.
func PenOf(style lipgloss.Style) Pen {
	start, end, _ := strings.Cut(style.Render("x"), "x")
	return Pen{start, end}
}

// Write styles text that has no styles of its own.
func (p Pen) Write(text string) string { return p.start + text + p.end }

// Nest styles a line whose parts may have styles of their own, which they keep.
func Nest(style lipgloss.Style, text string) string {
	pen := PenOf(style)
	if pen.end == "" || text == "" {
		return text
	}
	return pen.Write(strings.ReplaceAll(text, pen.end, pen.end+pen.start))
}
