package widget

import (
	"fmt"

	"credence/internal/base/numeral"
)

// List is a cursor over items of any height. It asks only for the items in sight.
type List struct {
	At        int  // the item under the cursor
	Top       int  // the first item in sight
	Unfocused bool // hides the cursor
	// Clicked, if set, hears of a click on an item, so that a pane can take the focus from its other lists.
	Clicked func()

	page int // how many items were last in sight
}

// Move obeys a key that moves among n items, and reports whether it was one.
func (l *List) Move(key Key, n int) bool {
	switch {
	case key.Is(Up, Down):
		l.At += key.Direction(Up, Down)
	case key.Is(PageUp, PageDown):
		l.At += key.Direction(PageUp, PageDown) * max(1, l.page-1)
	case key.Is(Home):
		l.At = 0
	case key.Is(End):
		l.At = n
	default:
		return false
	}
	l.Clamp(n)
	return true
}

// Clamp keeps the cursor among n items.
func (l *List) Clamp(n int) { l.At = max(0, min(l.At, n-1)) }

// Rewind goes back to the first item.
func (l *List) Rewind() { l.At, l.Top = 0, 0 }

// HasCursor reports whether the cursor shows on item i.
func (l *List) HasCursor(i int) bool { return i == l.At && !l.Unfocused }

// follow scrolls as little as keeps the cursor in sight and leaves no room unused.
func (l *List) follow(n, room int, height func(i int) int) {
	// highest returns the first item from which all up to last fit.
	highest := func(last int) int {
		first := last
		for used := height(last); first > 0 && used+height(first-1) <= room; first-- {
			used += height(first - 1)
		}
		return first
	}
	l.Top = min(l.Top, l.At)
	if n == 0 {
		return
	}
	l.Top = max(l.Top, highest(l.At))
	if l.Top > 0 && l.Top+room >= n {
		l.Top = min(l.Top, highest(n-1))
	}
}

// Draw fills c. A click selects an item, and a click on the selected one calls open, if it is set.
func (l *List) Draw(c *Canvas, n int, open func(), item func(i int) []string) {
	l.Clamp(n)
	if n == 0 {
		return
	}
	l.follow(n, c.Room(), func(i int) int { return len(item(i)) })
	l.page = 0
	for i := l.Top; i < n && c.Room() > 0; i++ {
		for row, line := range item(i) {
			mark := " "
			if l.HasCursor(i) && row == 0 {
				mark = Accent.Render(CursorMark)
			}
			c.Clickable(0, c.Width, func() { l.click(i, open) })
			c.Line(mark, line)
		}
		l.page++
	}
}

func (l *List) click(i int, open func()) {
	if l.HasCursor(i) && open != nil {
		open()
	}
	l.At = i
	l.Unfocused = false
	if l.Clicked != nil {
		l.Clicked()
	}
}

// Highlight shows text as selected if item i is.
func (l *List) Highlight(i int, text string) string {
	if l.HasCursor(i) {
		return Nest(Selected, text)
	}
	return text
}

// Position says where the cursor is among n things.
func (l *List) Position(n int, noun string) string {
	l.Clamp(n)
	if n <= 1 {
		return numeral.Count(n, noun)
	}
	return fmt.Sprintf("%s %s of %s", noun, numeral.Grouped(l.At+1), numeral.Grouped(n))
}
