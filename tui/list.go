package tui

import (
	"fmt"

	"credence/internal/display/wording"
)

// list is a cursor over items of any height. It asks only for the items in sight.
type list struct {
	at, top int
	page    int // how many items were last in sight
	// unfocused hides the cursor.
	unfocused bool
}

// move obeys a key that moves among n items, and reports whether it was one.
func (l *list) move(p press, n int) bool {
	switch {
	case p.is(upKey, downKey):
		l.at += p.direction(upKey, downKey)
	case p.is(pageUpKey, pageDownKey):
		l.at += p.direction(pageUpKey, pageDownKey) * max(1, l.page-1)
	case p.is(firstKey):
		l.at = 0
	case p.is(lastKey):
		l.at = n
	default:
		return false
	}
	l.clamp(n)
	return true
}

func (l *list) clamp(n int) { l.at = max(0, min(l.at, n-1)) }

// follow scrolls as little as keeps the cursor in sight and leaves no room unused.
func (l *list) follow(n, room int, height func(i int) int) {
	// highest returns the first item from which all up to last fit.
	highest := func(last int) int {
		first := last
		for used := height(last); first > 0 && used+height(first-1) <= room; first-- {
			used += height(first - 1)
		}
		return first
	}
	if l.top = min(l.top, l.at); n == 0 {
		return
	}
	if l.top = max(l.top, highest(l.at)); l.top > 0 && l.top+room >= n {
		l.top = min(l.top, highest(n-1))
	}
}

// draw fills c. A click selects an item, and a click on the selected one calls open, if it is set.
func (l *list) draw(c *canvas, n int, open func(), item func(i int) []string) {
	if l.clamp(n); n == 0 {
		return
	}
	l.follow(n, c.room(), func(i int) int { return len(item(i)) })
	l.page = 0
	for i := l.top; i < n && c.room() > 0; i++ {
		for row, line := range item(i) {
			mark := " "
			if i == l.at && row == 0 && !l.unfocused {
				mark = accent.Render(cursorMark)
			}
			c.clickable(0, c.width, func() {
				if l.at == i && open != nil && !l.unfocused {
					open()
				}
				l.at, l.unfocused = i, false
			})
			c.line(mark, line)
		}
		l.page++
	}
}

// highlight shows text as selected if item i is.
func (l *list) highlight(i int, text string) string {
	if i == l.at && !l.unfocused {
		return selected.Render(text)
	}
	return text
}

// position says where the cursor is among n things.
func (l *list) position(n int, noun string) string {
	if l.clamp(n); n <= 1 {
		return wording.Count(n, noun)
	}
	return fmt.Sprintf("%s %s of %s", noun, wording.Number(l.at+1), wording.Number(n))
}

// scroll draws lines that need no cursor, from a first one, which it returns as it had to be.
func scroll(c *canvas, lines []string, first int) int {
	first = max(0, min(first, len(lines)-c.room()))
	for i := first; i < len(lines) && c.room() > 0; i++ {
		if c.room() == 1 && i+1 < len(lines) && i > first {
			c.line(dim.Render(" … " + wording.Number(len(lines)-i) + " more"))
		}
		c.line(" ", lines[i])
	}
	return first
}
