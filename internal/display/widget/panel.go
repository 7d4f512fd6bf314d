package widget

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
)

// FrameSize is how many columns, and how many lines, a panel's frame takes.
const FrameSize = 2

// TitleColumn is where the title of a panel with a whole frame starts.
const TitleColumn = 3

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
	if c.framed {
		c.Columns(height, widths, draws...)
	} else {
		c.Beside(height, widths, draws...)
	}
}

// frame is the characters that a panel is drawn with.
type frame struct{ topLeft, topRight, bottomLeft, bottomRight, level, upright string }

var (
	lightFrame = frame{"╭", "╮", "╰", "╯", "─", "│"}
	heavyFrame = frame{"┏", "┓", "┗", "┛", "━", "┃"}
)

// fill draws only the top edge of a panel within another, whose frame serves for both.
func (p Panel) fill(c *Canvas) {
	style, f := Edge, lightFrame
	if p.Focused {
		style, f = FocusedEdge, heavyFrame
	}
	switch {
	case c.Height <= FrameSize || c.Width <= 2*FrameSize:
		p.Draw(c)
	case c.framed:
		c.Line(p.topEdge(style, f.level, c.Width))
		c.Block(c.Room(), p.Draw)
	default:
		inner := &Canvas{Width: c.Width - FrameSize, Height: c.Height - FrameSize, framed: true}
		inner.x, inner.y, inner.screen = c.x+1, c.y+1, c.screen
		p.Draw(inner)
		width, side := c.Width-FrameSize, style.Render(f.upright)
		c.Line(style.Render(f.topLeft), p.topEdge(style, f.level, width), style.Render(f.topRight))
		for y := range c.Height - FrameSize {
			c.lines = append(c.lines, side+Pad(inner.line(y), width)+side)
		}
		c.Line(style.Render(f.bottomLeft + repeated(f.level, width) + f.bottomRight))
	}
}

func (p Panel) topEdge(style lipgloss.Style, level string, width int) string {
	title, note := Cut(spaced(p.Title), width-1), spaced(p.Note)
	if !strings.Contains(title, "\x1b") {
		title = Strong.Render(title)
	}
	rest := width - 1 - ansi.StringWidth(title)
	if ansi.StringWidth(note) > rest {
		note = ""
	}
	return style.Render(level) + title + style.Render(repeated(level, rest-ansi.StringWidth(note))) + Nest(Dim, note)
}

func spaced(text string) string {
	if text == "" {
		return ""
	}
	return " " + text + " "
}
