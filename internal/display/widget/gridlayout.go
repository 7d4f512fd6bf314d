package widget

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/numeral"
)

const columnGap = 2

// layout picks the columns of a grid that fit, the cursor's among them.
type layout struct {
	*Grid
	headers []string
	room    int
	held    int // how many columns stay in place
	uncut   int
	// limit and heldLimit bound the width of a column that scrolls, and of one that stays.
	limit, heldLimit int
	// signWidth is the room for each sign of the columns that are out of sight.
	signWidth int
}

type shownColumn struct {
	number, width int
	after         int // the room that follows it, for a sign
}

func newLayout(g *Grid, t Table, room int) *layout {
	const usualUncut = 22
	held := min(max(1, t.Held), len(t.Headers))
	return &layout{Grid: g, headers: t.Headers, room: room, held: held, uncut: max(usualUncut, t.Uncut)}
}

// nearSight returns the columns that could share a screen with the cursor's, and makes them as wide as their headers.
func (l *layout) nearSight() (columns []int) {
	add := func(column int) (leastWidth int) {
		columns = append(columns, column)
		width := ansi.StringWidth(l.headers[column])
		l.widths[column] = max(l.widths[column], width)
		return min(width, l.uncut) + columnGap
	}
	for column := range l.held {
		add(column)
	}
	from := max(l.held, l.Column)
	for column, used := from, 0; column < len(l.headers) && used <= l.room; column++ {
		used += add(column)
	}
	for column, used := from-1, 0; column >= l.held && used <= l.room; column-- {
		used += add(column)
	}
	return columns
}

func (l *layout) width(column int) int {
	if column < l.held {
		return min(l.widths[column], l.heldLimit)
	}
	return min(l.widths[column], l.limit)
}

func (l *layout) heldWidth() (sum int) {
	for column := range l.held {
		sum += l.width(column) + columnGap
	}
	return sum
}

// fits reports whether there is room for the columns from one up to another, after those that stay.
func (l *layout) fits(from, to int) bool {
	sum := l.heldWidth() - 1
	if from > l.held {
		sum += l.signWidth
	}
	if to < len(l.widths) {
		sum += l.signWidth
	}
	for column := from; column < to && sum <= l.room; column++ {
		sum += l.width(column) + columnGap
	}
	return sum <= l.room
}

// narrow cuts wide columns if that brings all into sight, and leaves room for scrolling if not.
func (l *layout) narrow() {
	const narrowest, widestScrolling = 6, 36
	count := len(l.widths)
	l.limit, l.heldLimit = l.room, l.room
	for l.limit > l.uncut && !l.fits(l.held, count) {
		l.limit--
		l.heldLimit--
	}
	if l.fits(l.held, count) {
		return
	}
	l.signWidth = len(numeral.Grouped(count-l.held)) + 2
	for l.heldLimit > narrowest && l.heldWidth() > l.room*3/5 {
		l.heldLimit--
	}
	l.limit = max(l.uncut, widestScrolling) // cutting them further would not end the scrolling
	l.limit = min(l.limit, max(narrowest, l.room-l.heldWidth()-2*l.signWidth-1))
}

func (l *layout) choose() (shown []shownColumn) {
	count := len(l.widths)
	l.narrow()
	l.left = max(l.held, min(l.left, l.Column), l.Column-l.room)
	for l.left < l.Column && !l.fits(l.left, l.Column+1) {
		l.left++
	}
	for l.left > l.held && l.fits(l.left-1, count) {
		l.left--
	}
	for column := range l.held {
		shown = append(shown, shownColumn{number: column, width: l.width(column)})
	}
	if l.left > l.held {
		shown[l.held-1].after = l.signWidth
	}
	restFits := l.fits(l.left, count)
	for column := l.left; column < count; column++ {
		if column > l.Column && !restFits && !l.fits(l.left, column+1) {
			break
		}
		shown = append(shown, shownColumn{number: column, width: l.width(column)})
	}
	return shown
}

// drawHeaders also says how many columns are out of sight on each side.
func (l *layout) drawHeaders(c *Canvas, columns []shownColumn) {
	var line strings.Builder
	for _, column := range columns {
		header := l.headers[column.number]
		if !strings.Contains(header, "\x1b") { // it has no style of its own
			header = Strong.Render(header)
		}
		line.WriteString(" " + Pad(header, column.width) + " ")
		if column.after > 0 {
			line.WriteString(Accent.Render(Pad("◂"+numeral.Grouped(l.left-l.held), column.after)))
		}
	}
	text := strings.TrimSuffix(line.String(), " ")
	if beyond := len(l.headers) - 1 - columns[len(columns)-1].number; beyond > 0 {
		c.Ends(text, Accent.Render(numeral.Grouped(beyond)+"▸"))
	} else {
		c.Line(text)
	}
}
