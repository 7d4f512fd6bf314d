package widget

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/numeral"
)

// mostItems is how many items of one cell are in sight at once.
const mostItems = 4

// Grid is a table with a cursor on an item of a cell. It asks only for the cells in or near sight, and
// its columns widen as wider cells come into sight. The first columns stay when the others scroll.
type Grid struct {
	List
	Column      int
	Item        int  // which of the cell's items has the cursor
	WholeRows   bool // puts the cursor on rows, not cells
	KeepsColumn bool // makes a click anywhere on a line pick its item of the cursor's column
	Passive     bool // makes any click call Open

	left   int // the first column in sight, after those that stay
	widths []int
}

// Table is what a Grid shows. Its text is styled, and safe to print.
type Table struct {
	Headers []string
	Rows    int
	// Row returns the cells of a row, by column.
	Row func(row int) func(column int) Cell
	// Held is how many columns stay in place, if more than one.
	Held int
	// Uncut is the width up to which a column is never cut to make room, if more than the usual.
	Uncut int
	// Open is called by a click on the selected cell.
	Open func()
}

// Cell is some items, each of which takes a line.
type Cell struct {
	Items int
	Item  func(i int) string
}

// Text returns a cell with an item for each line of text.
func Text(text string) Cell {
	lines := strings.Split(text, "\n")
	return Cell{len(lines), func(i int) string { return lines[i] }}
}

// gridLine is one line of the screen, by column.
type gridLine struct {
	items     map[int]gridItem
	row       int
	startsRow bool
}

type gridItem struct {
	text   string
	number int
}

// ResetWidths lets the columns narrow again, for other contents.
func (g *Grid) ResetWidths() { g.widths = nil }

// Move obeys a key that moves among the cells, and reports whether it was one.
func (g *Grid) Move(key Key, rows, columns int) bool {
	switch {
	case key.Is(FirstColumn):
		g.Column = 0
	case key.Is(LastColumn):
		g.Column = max(0, columns-1)
	case key.Is(Left, Right):
		g.Column = max(0, min(g.Column+key.Direction(Left, Right), columns-1))
	case !g.List.Move(key, rows):
		return false
	}
	g.Item = 0
	return true
}

// The keys that go to the ends of a row.
var (
	FirstColumn = Bind("0", "0", "^")
	LastColumn  = Bind("$", "$")
)

// MoveIn is Move that steps through the items of a cell before it leaves the cell.
func (g *Grid) MoveIn(key Key, t Table) bool {
	step := key.Direction(Up, Down)
	if step == 0 || t.Rows == 0 {
		return g.Move(key, t.Rows, len(t.Headers))
	}
	g.Settle(t)
	switch item, row := g.Item+step, g.At+step; {
	case item >= 0 && item < t.Row(g.At)(g.Column).Items:
		g.Item = item
	case row >= 0 && row < t.Rows && step > 0:
		g.At, g.Item = row, 0
	case row >= 0 && row < t.Rows:
		g.At, g.Item = row, max(0, t.Row(row)(g.Column).Items-1)
	}
	return true
}

// Settle keeps the cursor within a table.
func (g *Grid) Settle(t Table) {
	g.Clamp(t.Rows)
	g.Column = max(0, min(g.Column, len(t.Headers)-1))
	if g.Item > 0 && t.Rows > 0 {
		g.Item = max(0, min(g.Item, t.Row(g.At)(g.Column).Items-1))
	}
}

// Draw is DrawTable for rows that are quick to spell whole.
func (g *Grid) Draw(c *Canvas, headers []string, rows int, open func(), cells func(row int) []string) {
	g.DrawTable(c, Table{Headers: headers, Rows: rows, Open: open, Row: func(row int) func(int) Cell {
		texts := cells(row)
		return func(column int) Cell { return Text(texts[column]) }
	}})
}

// DrawTable fills c.
func (g *Grid) DrawTable(c *Canvas, t Table) {
	if len(t.Headers) == 0 {
		return
	}
	g.Settle(t)
	if len(g.widths) != len(t.Headers) {
		g.widths = make([]int, len(t.Headers))
	}
	l := newLayout(g, t, c.Width)
	near := l.nearSight()
	lines := g.linesInSight(t, near, c.Room()-1)
	for _, line := range lines {
		for column, item := range line.items {
			g.widths[column] = max(g.widths[column], ansi.StringWidth(item.text))
		}
	}
	columns := l.choose()
	l.drawHeaders(c, columns)
	for _, line := range lines {
		g.drawLine(c, line, columns, t.Open)
	}
}

func (g *Grid) linesInSight(t Table, columns []int, room int) (lines []gridLine) {
	known := map[int][]gridLine{}
	linesOf := func(row int) []gridLine {
		if known[row] == nil {
			known[row] = g.splitRow(row, t.Row(row), columns)
		}
		return known[row]
	}
	g.follow(t.Rows, room, func(row int) int { return len(linesOf(row)) })
	for g.page = 0; g.Top+g.page < t.Rows && len(lines) < room; g.page++ {
		lines = append(lines, linesOf(g.Top+g.page)...)
	}
	return lines
}

func (g *Grid) splitRow(row int, cell func(column int) Cell, columns []int) []gridLine {
	lines := []gridLine{{items: map[int]gridItem{}, row: row, startsRow: true}}
	for _, column := range columns {
		wanted := 0
		if row == g.At && column == g.Column {
			wanted = g.Item
		}
		for y, item := range cell(column).inSight(wanted) {
			if y == len(lines) {
				lines = append(lines, gridLine{items: map[int]gridItem{}, row: row})
			}
			lines[y].items[column] = item
		}
	}
	return lines
}

// inSight returns a few items with the wanted one among them, and a count of the others.
func (c Cell) inSight(wanted int) (items []gridItem) {
	first, end := 0, c.Items
	if c.Items > mostItems+1 {
		first = max(0, wanted-mostItems+1)
		end = first + mostItems
	}
	for i := first; i < end; i++ {
		items = append(items, gridItem{c.Item(i), i})
	}
	switch {
	case end < c.Items:
		items = append(items, gridItem{Dim.Render("… " + numeral.Grouped(c.Items-end) + " more"), end})
	case first > 0:
		items = append(items, gridItem{Dim.Render("… " + numeral.Grouped(first) + " above"), first - 1})
	}
	return items
}

func (g *Grid) click(line gridLine, column int, open func()) {
	if g.KeepsColumn {
		column = g.Column
	}
	item := line.items[column].number
	again := g.HasCursor(line.row) && (g.WholeRows || column == g.Column && item == g.Item)
	g.At, g.Column, g.Item = line.row, column, item
	g.Unfocused = false
	if again || g.Passive {
		open()
	}
}

func (g *Grid) drawLine(c *Canvas, line gridLine, columns []shownColumn, open func()) {
	var drawn strings.Builder
	x := 0
	for _, column := range columns {
		item, isItem := line.items[column.number]
		text := Pad(item.text, column.width)
		onItem := column.number == g.Column && item.number == g.Item && (isItem || line.startsRow)
		selected := g.HasCursor(line.row) && (g.WholeRows || onItem)
		if selected {
			text = Selected.Render(ansi.Strip(text))
		}
		mark := " "
		if selected && (!g.WholeRows || line.startsRow && column.number == 0) {
			mark = Accent.Render(CursorMark)
		}
		c.Clickable(x, column.width+columnGap, func() { g.click(line, column.number, open) })
		drawn.WriteString(mark + text + " " + Spaces(column.after))
		x += column.width + columnGap + column.after
	}
	c.Line(strings.TrimSuffix(drawn.String(), " "))
}
