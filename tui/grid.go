package tui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// grid is a table with a cursor on a cell. It draws only the rows in sight, and its columns
// widen as wider cells come into sight. The first column stays when the others scroll.
type grid struct {
	list
	column, left int
	// wholeRows puts the cursor on rows, not cells.
	wholeRows bool
	// passive makes any click call open.
	passive bool
	widths  []int
}

func (g *grid) move(p press, rows, columns int) bool {
	g.column = max(0, min(g.column+p.direction(leftKey, rightKey), columns-1))
	return p.is(leftKey, rightKey) || g.list.move(p, rows)
}

// stack returns a row's lines, since a cell with several values has a line for each.
func stack(cells []string) (lines [][]string) {
	for column, cell := range cells {
		for y, text := range strings.Split(cell, "\n") {
			if y == len(lines) {
				lines = append(lines, make([]string, len(cells)))
			}
			lines[y][column] = text
		}
	}
	return lines
}

// draw fills c with styled cells. A click on the selected cell calls open.
func (g *grid) draw(c *canvas, headers []string, rows int, open func(), row func(i int) []string) {
	g.clamp(rows)
	g.column = max(0, min(g.column, len(headers)-1))
	room, stacks := c.room()-1, map[int][][]string{}
	at := func(i int) [][]string {
		if stacks[i] == nil {
			stacks[i] = stack(row(i))
		}
		return stacks[i]
	}
	g.follow(rows, room, func(i int) int { return len(at(i)) })
	lines, owners := [][]string{headers}, []int{-1}
	for g.page = 0; g.top+g.page < rows && len(lines) <= room; g.page++ {
		for _, line := range at(g.top + g.page) {
			lines, owners = append(lines, line), append(owners, g.top+g.page)
		}
	}
	shown, widths := g.layout(lines, c.width)
	for y, texts := range lines {
		line, i := "", owners[y]
		for _, column := range shown {
			text, mark := pad(texts[column], widths[column]), " "
			here := i == g.at && !g.unfocused && (g.wholeRows || column == g.column)
			if y == 0 {
				line += mark + strong.Render(text) + " "
				continue
			}
			if here {
				text = selected.Render(ansi.Strip(text))
			}
			if here && owners[y-1] != i && (!g.wholeRows || column == 0) {
				mark = accent.Render(cursorMark)
			}
			c.clickable(ansi.StringWidth(line), widths[column]+2, func() {
				if g.at, g.column, g.unfocused = i, column, false; here || g.passive {
					open()
				}
			})
			line += mark + text + " "
		}
		if line = strings.TrimSuffix(line, " "); y == 0 && len(shown) < len(headers) {
			c.ends(line, dim.Render("⋯"))
		} else {
			c.line(line)
		}
	}
}

// layout picks the columns that fit, the cursor's among them, and their widths.
func (g *grid) layout(cells [][]string, room int) (shown, widths []int) {
	const narrowest, gap = 22, 2
	if len(g.widths) != len(cells[0]) {
		g.widths = make([]int, len(cells[0]))
	}
	for _, texts := range cells {
		for column := range g.widths {
			g.widths[column] = max(g.widths[column], ansi.StringWidth(texts[column]))
		}
	}
	total := func(limit, from, to int) int {
		sum := min(g.widths[0], limit) + gap
		for _, width := range g.widths[from:to] {
			sum += min(width, limit) + gap
		}
		return sum - 1
	}
	limit := room
	for limit > narrowest && total(limit, 1, len(g.widths)) > room {
		limit--
	}
	g.left = max(1, min(g.left, g.column))
	for g.left < g.column && total(limit, g.left, g.column+1) > room {
		g.left++
	}
	for g.left > 1 && total(limit, g.left-1, len(g.widths)) <= room {
		g.left--
	}
	shown = []int{0}
	for column := g.left; column < len(g.widths) && (column <= g.column || total(limit, g.left, column+1) <= room); column++ {
		shown = append(shown, column)
	}
	for _, width := range g.widths {
		widths = append(widths, min(width, limit))
	}
	return shown, widths
}
