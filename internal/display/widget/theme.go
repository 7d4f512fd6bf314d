package widget

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// A hue means a label, so these styles have none. Whatever a style says, a mark says too.
var (
	Plain    = lipgloss.NewStyle()
	Dim      = Plain.Faint(true)
	Strong   = Plain.Bold(true)
	Selected = Plain.Reverse(true)
	Accent   = Strong
	Good     = Plain
	Bad      = Strong
	Notable  = Plain.Italic(true)
	Changed  = Notable.Bold(true)
	// Edge and FocusedEdge draw frames.
	Edge        = Dim
	FocusedEdge = Plain
)

// UseGreys refines the styles for a terminal of 256 colours or more, since many draw faint text badly.
func UseGreys() {
	grey := func(onLight, onDark string) lipgloss.Style {
		return Plain.Foreground(lipgloss.AdaptiveColor{Light: onLight, Dark: onDark})
	}
	Dim, Edge, FocusedEdge = grey("242", "246"), grey("249", "240"), grey("240", "248")
	Strong = grey("16", "231").Bold(true)
	Accent, Bad = Strong, Strong
}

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
