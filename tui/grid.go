package tui

import (
	"github.com/charmbracelet/x/ansi"
)

// grid is a table with a cursor on a cell. It draws only the rows in sight, and its columns
// widen as wider cells come into sight. The first column stays when the others scroll.
type grid struct {
	list
	column, left int
	// wholeRows puts the cursor on rows, not cells.
	wholeRows bool
	widths    []int
}

func (g *grid) move(p press, rows, columns int) bool {
	g.column = max(0, min(g.column+p.direction(leftKey, rightKey), columns-1))
	return p.is(leftKey, rightKey) || g.list.move(p, rows)
}

// draw fills c with styled cells. A click on the selected cell calls open.
func (g *grid) draw(c *canvas, headers []string, rows int, open func(), row func(i int) []string) {
	g.clamp(rows)
	g.page, g.column = max(1, c.room()-1), max(0, min(g.column, len(headers)-1))
	g.top = max(0, min(max(g.top, g.at-g.page+1), g.at, rows-g.page))
	cells := [][]string{headers}
	for i := g.top; i < min(rows, g.top+g.page); i++ {
		cells = append(cells, row(i))
	}
	shown, widths := g.layout(cells, c.width)
	for y, texts := range cells {
		line, i := "", g.top+y-1
		for _, column := range shown {
			text, mark, here := pad(texts[column], widths[column]), " ", y > 0 && i == g.at && !g.unfocused
			switch {
			case y == 0:
				text = strong.Render(text)
			case here && (g.wholeRows || column == g.column):
				if text = selected.Render(ansi.Strip(text)); !g.wholeRows || column == 0 {
					mark = accent.Render(cursorMark)
				}
			}
			if y > 0 {
				c.clickable(ansi.StringWidth(line), widths[column]+2, func() {
					if here && (g.wholeRows || column == g.column) {
						open()
					}
					g.at, g.column, g.unfocused = i, column, false
				})
			}
			line += mark + text + " "
		}
		if y == 0 && len(shown) < len(headers) {
			c.ends(line, dim.Render("⋯"))
		} else {
			c.line(line[:max(0, len(line)-1)])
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
