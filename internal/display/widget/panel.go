package widget

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// FrameSize is how many columns, and how many lines, a panel's frame takes.
const FrameSize = 2

// Panel is a part of the screen in a frame.
type Panel struct {
	// Title and Note stand at the ends of the top edge. They must be safe to print. A title without styles is bold.
	Title, Note string
	// Focused gives the frame heavy lines, to say that the keys act here.
	Focused bool
	// Width includes the frame. The last of several panels takes what is left.
	Width int
	Draw  func(*Canvas)
}

// Panel draws a panel across the next lines, which include its frame.
func (c *Canvas) Panel(height int, panel Panel) { c.Panels(height, panel) }

// Panels draws panels side by side into the next lines.
func (c *Canvas) Panels(height int, panels ...Panel) {
	var widths []int
	var draws []func(*Canvas)
	for _, panel := range panels {
		widths, draws = append(widths, panel.Width), append(draws, panel.fill)
	}
	c.Beside(height, widths, draws...)
}

func (p Panel) fill(c *Canvas) {
	if c.Height <= FrameSize || c.Width <= 2*FrameSize {
		p.Draw(c)
		return
	}
	style, edges := Edge, []string{"╭", "╮", "╰", "╯", "─", "│"}
	if p.Focused {
		style, edges = FocusedEdge, []string{"┏", "┓", "┗", "┛", "━", "┃"}
	}
	inner := &Canvas{Width: c.Width - FrameSize, Height: c.Height - FrameSize, x: c.x + 1, y: c.y + 1, screen: c.screen}
	p.Draw(inner)
	title := Cut(spaced(p.Title), inner.Width-1)
	if !strings.Contains(title, "\x1b") {
		title = Strong.Render(title)
	}
	note := spaced(p.Note)
	rest := inner.Width - 1 - ansi.StringWidth(title)
	if ansi.StringWidth(note) > rest {
		note = ""
	}
	level := repeated(edges[4], rest-ansi.StringWidth(note))
	c.Line(style.Render(edges[0]+edges[4]), title, style.Render(level), Nest(Dim, note),
		style.Render(edges[1]))
	side := style.Render(edges[5])
	for y := range inner.Height {
		c.lines = append(c.lines, side+Pad(inner.line(y), inner.Width)+side)
	}
	c.Line(style.Render(edges[2] + repeated(edges[4], inner.Width) + edges[3]))
}

func spaced(text string) string {
	if text == "" {
		return ""
	}
	return " " + text + " "
}
