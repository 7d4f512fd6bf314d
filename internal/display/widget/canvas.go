// Package widget has the parts that a screen is made of: a canvas, and the lists, grids, trees and
// prompts that draw on it. It knows nothing of what they show.
package widget

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/diag"
	"credence/internal/base/numeral"
)

// Screen is what one drawing leaves for the next event.
type Screen struct {
	zones []zone
	// overflows says that a refusal is too long for its place, so the keys scroll it from refusalTop.
	overflows  bool
	refusalTop int
}

// zone is a stretch of one line that answers the mouse.
type zone struct {
	x, y, width int
	click       func()
}

// Begin starts a new drawing.
func (s *Screen) Begin(width, height int) *Canvas {
	s.zones = nil
	s.overflows = false
	return &Canvas{Width: width, Height: height, screen: s}
}

// Click does what the last drawing offers at a place.
func (s *Screen) Click(x, y int) {
	for _, z := range s.zones {
		if y == z.y && x >= z.x && x < z.x+z.width {
			z.click()
			return
		}
	}
}

// Overflows reports whether the last drawing had a refusal too long for its place.
func (s *Screen) Overflows() bool { return s.overflows }

// ScrollRefusal moves such a refusal by some lines.
func (s *Screen) ScrollRefusal(lines int) { s.refusalTop += lines }

// Canvas is a rectangle of the screen that is filled from the top. What does not fit is cut,
// so no size can break the layout.
type Canvas struct {
	Width, Height int

	x, y   int
	framed bool // it lies within a panel
	lines  []string
	screen *Screen
}

// String returns what has been drawn.
func (c *Canvas) String() string { return strings.Join(c.lines, "\n") }

// Room returns how many lines are left.
func (c *Canvas) Room() int { return max(0, c.Height-len(c.lines)) }

// Line adds a line, whose text must be safe to print.
func (c *Canvas) Line(parts ...string) {
	if c.Room() > 0 {
		text := numeral.Compact(strings.Join(parts, ""))
		c.lines = append(c.lines, Cut(text, c.Width))
	}
}

// Ends adds a line with text at each end. The right one stays whole.
func (c *Canvas) Ends(left, right string) {
	c.Line(Pad(left, c.Width-ansi.StringWidth(right)), right)
}

// Clickable makes a stretch of the next line answer the mouse.
func (c *Canvas) Clickable(x, width int, click func()) {
	if c.Room() > 0 && x < c.Width {
		z := zone{x: c.x + x, y: c.y + len(c.lines), width: min(width, c.Width-x), click: click}
		c.screen.zones = append(c.screen.zones, z)
	}
}

// Paragraph adds any text, wrapped.
func (c *Canvas) Paragraph(style lipgloss.Style, text string) {
	for _, line := range Wrap(text, c.Width-2) {
		c.Line(" ", style.Render(line))
	}
}

// Refusal adds an error with its code and its report.
func (c *Canvas) Refusal(err error) {
	refusal := diag.From(err)
	c.Paragraph(Bad.Bold(true), "Refused: "+refusal.Code)
	lines := Wrap(refusal.Report(), c.Width-2)
	c.screen.overflows = len(lines) > c.Room()
	c.screen.refusalTop = c.Scroll(lines, c.screen.refusalTop)
}

// Scroll adds lines that need no cursor, from a first one, which it returns as it had to be.
func (c *Canvas) Scroll(lines []string, first int) int {
	first = max(0, min(first, len(lines)-c.Room()))
	for i := first; i < len(lines) && c.Room() > 0; i++ {
		if c.Room() == 1 && i+1 < len(lines) && i > first {
			c.Line(Dim.Render(" … " + numeral.Grouped(len(lines)-i) + " more"))
		}
		c.Line(" ", lines[i])
	}
	return first
}

// Block draws into the next lines, and takes all of them.
func (c *Canvas) Block(height int, draw func(*Canvas)) { c.Columns(height, []int{c.Width}, draw) }

// Columns draws side by side into the next lines. The last column takes the width that is left.
func (c *Canvas) Columns(height int, widths []int, draws ...func(*Canvas)) {
	c.divide(height, Edge.Render("│"), widths, draws)
}

// Beside is Columns without a line between them.
func (c *Canvas) Beside(height int, widths []int, draws ...func(*Canvas)) {
	c.divide(height, "", widths, draws)
}

func (c *Canvas) divide(height int, divider string, widths []int, draws []func(*Canvas)) {
	height = max(0, min(height, c.Room()))
	joined := make([]string, height)
	x := 0
	for i, draw := range draws {
		part := &Canvas{Width: max(0, c.Width-x), Height: height, x: c.x + x, y: c.y + len(c.lines), screen: c.screen}
		part.framed = c.framed
		isLast := i+1 == len(draws)
		if !isLast {
			part.Width = max(0, min(part.Width, widths[i]))
		}
		width := part.Width
		draw(part)
		for y := range joined {
			if isLast {
				joined[y] += part.line(y)
			} else {
				joined[y] += Pad(part.line(y), width) + divider
			}
		}
		x += width + ansi.StringWidth(divider)
	}
	for _, line := range joined {
		c.lines = append(c.lines, Cut(line, c.Width))
	}
}

func (c *Canvas) line(y int) string {
	if y < len(c.lines) {
		return c.lines[y]
	}
	return ""
}

// Rule adds a line across the canvas, with a title unless that is empty.
func (c *Canvas) Rule(title string) {
	if title != "" {
		title = " " + title + " "
	}
	rest := Dashes(c.Width - 1 - ansi.StringWidth(title))
	c.Line(Edge.Render("─"), Nest(Strong, title), Edge.Render(rest))
}

// Choices adds a line of names to click on, with the current one in brackets and in sight.
func (c *Canvas) Choices(names []string, current int, choose func(int)) {
	first := 0
	for first < current && ansi.StringWidth(strings.Join(names[first:current+1], " "))+3 > c.Width {
		first++
	}
	line := ""
	for i := first; i < len(names) && ansi.StringWidth(line) < c.Width; i++ {
		shown := " " + names[i]
		if i == current {
			shown = " " + Accent.Render("["+names[i]+"]")
		}
		c.Clickable(ansi.StringWidth(line), ansi.StringWidth(shown), func() { choose(i) })
		line += shown
	}
	c.Line(line)
}

// ChoicesWithNote is Choices with a note at the end of the line, which may take up to half of it.
func (c *Canvas) ChoicesWithNote(names []string, current int, choose func(int), note string) {
	c.Block(1, func(c *Canvas) {
		c.Width = max(c.Width/2, c.Width-ansi.StringWidth(note)-2)
		c.Choices(names, current, choose)
		if len(c.lines) > 0 {
			c.lines[0] = Pad(c.lines[0], c.Width) + " " + Dim.Render(note)
		}
	})
}
