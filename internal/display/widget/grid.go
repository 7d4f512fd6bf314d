package widget

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// Grid is a table with a cursor on a cell. It draws only the rows in sight, and its columns
// widen as wider cells come into sight. The first column stays when the others scroll.
type Grid struct {
	List
	Column    int
	WholeRows bool // puts the cursor on rows, not cells
	Passive   bool // makes any click call open

	left   int // the first column in sight, after the one that stays
	widths []int
}

// gridLine is one line of the screen. A cell with several values takes a line for each.
type gridLine struct {
	texts     []string
	row       int
	startsRow bool
}

// ResetWidths lets the columns narrow again, for other contents.
func (g *Grid) ResetWidths() { g.widths = nil }

// Move obeys a key that moves among the cells, and reports whether it was one.
func (g *Grid) Move(key Key, rows, columns int) bool {
	g.Column = max(0, min(g.Column+key.Direction(Left, Right), columns-1))
	return key.Is(Left, Right) || g.List.Move(key, rows)
}

// Draw fills c with styled cells. A click on the selected cell calls open.
func (g *Grid) Draw(c *Canvas, headers []string, rows int, open func(), cells func(row int) []string) {
	g.Clamp(rows)
	g.Column = max(0, min(g.Column, len(headers)-1))
	lines := g.linesInSight(rows, c.Room()-1, cells)
	if len(g.widths) != len(headers) {
		g.widths = make([]int, len(headers))
	}
	g.widen(headers)
	for _, line := range lines {
		g.widen(line.texts)
	}
	columns := g.layout(c.Width)
	drawHeaders(c, headers, columns)
	for _, line := range lines {
		g.drawLine(c, line, columns, open)
	}
}

func (g *Grid) linesInSight(rows, room int, cells func(row int) []string) (lines []gridLine) {
	known := map[int][]gridLine{}
	linesOf := func(row int) []gridLine {
		if known[row] == nil {
			known[row] = splitRow(row, cells(row))
		}
		return known[row]
	}
	g.follow(rows, room, func(row int) int { return len(linesOf(row)) })
	for g.page = 0; g.Top+g.page < rows && len(lines) < room; g.page++ {
		lines = append(lines, linesOf(g.Top+g.page)...)
	}
	return lines
}

func splitRow(row int, cells []string) (lines []gridLine) {
	for column, cell := range cells {
		for y, text := range strings.Split(cell, "\n") {
			if y == len(lines) {
				lines = append(lines, gridLine{texts: make([]string, len(cells)), row: row, startsRow: y == 0})
			}
			lines[y].texts[column] = text
		}
	}
	return lines
}

func (g *Grid) widen(texts []string) {
	for column := range g.widths {
		g.widths[column] = max(g.widths[column], ansi.StringWidth(texts[column]))
	}
}

type shownColumn struct{ number, width int }

// layout picks the columns that fit, the cursor's among them.
func (g *Grid) layout(room int) []shownColumn {
	const narrowest, gap = 22, 2
	count := len(g.widths)
	limit := room // on the width of one column
	fits := func(from, to int) bool {
		sum := min(g.widths[0], limit) + gap
		for _, width := range g.widths[from:to] {
			sum += min(width, limit) + gap
		}
		return sum-1 <= room
	}
	for limit > narrowest && !fits(1, count) {
		limit--
	}
	g.left = max(1, min(g.left, g.Column))
	for g.left < g.Column && !fits(g.left, g.Column+1) {
		g.left++
	}
	for g.left > 1 && fits(g.left-1, count) {
		g.left--
	}
	shown := []shownColumn{{0, min(g.widths[0], limit)}}
	for column := g.left; column < count; column++ {
		if column > g.Column && !fits(g.left, column+1) {
			break
		}
		shown = append(shown, shownColumn{column, min(g.widths[column], limit)})
	}
	return shown
}

func drawHeaders(c *Canvas, headers []string, columns []shownColumn) {
	var parts []string
	for _, column := range columns {
		parts = append(parts, " "+Strong.Render(Pad(headers[column.number], column.width)))
	}
	line := strings.Join(parts, " ")
	if len(columns) < len(headers) {
		c.Ends(line, Dim.Render("⋯"))
	} else {
		c.Line(line)
	}
}

func (g *Grid) drawLine(c *Canvas, line gridLine, columns []shownColumn, open func()) {
	drawn := ""
	for _, column := range columns {
		text := Pad(line.texts[column.number], column.width)
		selected := g.HasCursor(line.row) && (g.WholeRows || column.number == g.Column)
		if selected {
			text = Selected.Render(ansi.Strip(text))
		}
		mark := " "
		if selected && line.startsRow && (!g.WholeRows || column.number == 0) {
			mark = Accent.Render(CursorMark)
		}
		c.Clickable(ansi.StringWidth(drawn), column.width+2, func() {
			g.At, g.Column = line.row, column.number
			g.Unfocused = false
			if selected || g.Passive {
				open()
			}
		})
		drawn += mark + text + " "
	}
	c.Line(strings.TrimSuffix(drawn, " "))
}
