package tui

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
)

// canvas is a rectangle of the screen that is filled from the top. What does not fit is cut,
// so no size can break the layout.
type canvas struct {
	x, y, width, height int
	lines               []string
	*screen
}

// screen is what one drawing leaves for the next event.
type screen struct {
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

func (c *canvas) room() int { return max(0, c.height-len(c.lines)) }

// line adds a line, whose text must be safe to print.
func (c *canvas) line(parts ...string) {
	if c.room() > 0 {
		c.lines = append(c.lines, cut(wording.Compact(strings.Join(parts, "")), c.width))
	}
}

// ends adds a line with text at each end. The right one stays whole.
func (c *canvas) ends(left, right string) {
	c.line(pad(left, c.width-ansi.StringWidth(right)), right)
}

// clickable makes a stretch of the next line answer the mouse.
func (c *canvas) clickable(x, width int, click func()) {
	if c.room() > 0 && x < c.width {
		c.zones = append(c.zones, zone{c.x + x, c.y + len(c.lines), min(width, c.width-x), click})
	}
}

// paragraph adds any text, wrapped.
func (c *canvas) paragraph(style lipgloss.Style, text string) {
	for _, line := range wrap(text, c.width-2) {
		c.line(" ", style.Render(line))
	}
}

func (c *canvas) refusal(err error) {
	c.paragraph(bad.Bold(true), "Refused: "+diag.From(err).Code)
	lines := wrap(diag.From(err).Report(), c.width-2)
	c.overflows = len(lines) > c.room()
	c.refusalTop = scroll(c, lines, c.refusalTop)
}

// block draws into the next lines, and takes all of them.
func (c *canvas) block(height int, draw func(*canvas)) { c.columns(height, []int{c.width}, draw) }

// columns draws side by side into the next lines. The last column takes the width that is left.
func (c *canvas) columns(height int, widths []int, draws ...func(*canvas)) {
	height = max(0, min(height, c.room()))
	joined, x := make([]string, height), 0
	for i, draw := range draws {
		part, gap := &canvas{x: c.x + x, y: c.y + len(c.lines), width: max(0, c.width-x), height: height, screen: c.screen}, ""
		if i+1 < len(draws) {
			part.width, gap = max(0, min(part.width, widths[i])), dim.Render("│")
		}
		draw(part)
		for y := range joined {
			line := ""
			if y < len(part.lines) {
				line = part.lines[y]
			}
			if gap != "" {
				line = pad(line, part.width) + gap
			}
			joined[y] += line
		}
		x += part.width + 1
	}
	for _, line := range joined {
		c.line(line)
	}
}

func (c *canvas) rule(title string) {
	if title != "" {
		title = " " + title + " "
	}
	c.line(dim.Render("─"), strong.Render(title), dim.Render(strings.Repeat("─", max(0, c.width-1-ansi.StringWidth(title)))))
}

// choices adds a line of names to click on, with the current one in brackets and in sight.
func (c *canvas) choices(names []string, current int, choose func(int)) {
	first, line := 0, ""
	for first < current && ansi.StringWidth(strings.Join(names[first:current+1], " "))+3 > c.width {
		first++
	}
	for i := first; i < len(names) && ansi.StringWidth(line) < c.width; i++ {
		shown := " " + names[i]
		if i == current {
			shown = " " + accent.Render("["+names[i]+"]")
		}
		c.clickable(ansi.StringWidth(line), ansi.StringWidth(shown), func() { choose(i) })
		line += shown
	}
	c.line(line)
}

func cut(text string, width int) string {
	if len(text) <= width || ansi.StringWidth(text) <= width {
		return text
	}
	if width <= 0 {
		return ""
	}
	return ansi.Truncate(text, width, "…")
}

func pad(text string, width int) string {
	text = cut(text, width)
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

// wrap makes any text safe and breaks it at spaces. Lines that follow a break keep its indentation.
func wrap(text string, width int) (lines []string) {
	const longest = 4000
	for line := range strings.SplitSeq(inert.Lines(wording.Compact(text)), "\n") {
		words := strings.TrimLeft(cut(line, longest), " ")
		indent := line[:len(line)-len(strings.TrimLeft(line, " "))]
		room, current := max(8, width-len(indent)), ""
		for i, word := range strings.Split(words, " ") {
			if i > 0 && ansi.StringWidth(current+" "+word) > room {
				lines, current = append(lines, indent+current), ""
			} else if i > 0 {
				current += " "
			}
			pieces := strings.Split(ansi.Hardwrap(current+word, room, true), "\n")
			for _, piece := range pieces[:len(pieces)-1] {
				lines = append(lines, indent+piece)
			}
			current = pieces[len(pieces)-1]
		}
		lines = append(lines, indent+current)
	}
	return lines
}
