package reader

import (
	"math"
	"sort"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
)

var barEighths = []rune(" ▁▂▃▄▅▆▇█")

// timeline draws the steps from left to right under their partitions, each with a bar for its new atoms.
type timeline struct {
	first int // the leftmost position in sight
}

// tick is the column of one position.
type tick struct {
	position, width int
	text            string
	opens           int // the partition that starts here, or 0
	atoms           int
}

func tickAt(s *snapshot, position int, leftmost bool) tick {
	if position == 0 {
		return tick{text: "start", width: len("[start]")}
	}
	step := s.steps[position-1]
	t := tick{position: position, text: strconv.Itoa(step.Iteration), atoms: len(step.Atoms)}
	t.width = len(t.text) + 2
	if step.Iteration == 1 || leftmost {
		t.opens = step.Partition
		t.width = max(t.width, wording.Width(partitionTag(t.opens)))
	}
	return t
}

func partitionTag(number int) string { return "μ" + wording.Number(number) + " " }

// ticks returns the columns that fit in a width, from a first position.
func ticks(s *snapshot, first, width int) (row []tick) {
	for position := first; position <= len(s.steps); position++ {
		t := tickAt(s, position, position == first)
		if width -= t.width + min(1, t.opens); width < 0 && row != nil {
			break
		}
		row = append(row, t)
	}
	return row
}

// inSight scrolls only when the present step nears an edge, so that a column stays where it was clicked.
func (l *timeline) inSight(s *snapshot, width int) []tick {
	row := ticks(s, l.first, width)
	if max(0, s.position-1) < l.first || min(s.position+1, len(s.steps)) >= l.first+len(row) {
		l.first = s.position
		for used := 0; l.first > 0 && used < width/2; l.first-- {
			t := tickAt(s, l.first, false)
			used += t.width + min(1, t.opens)
		}
	}
	for row = ticks(s, l.first, width); l.first > 0 && l.first+len(row) > len(s.steps); l.first-- {
		fuller := ticks(s, l.first-1, width)
		if len(fuller) <= len(row) {
			break
		}
		row = fuller
	}
	return row
}

// height returns how many lines draw takes.
func (l *timeline) height(s *snapshot, width, barHeight int) int {
	return 2 + barHeight + len(sliders(s, l.inSight(s, width-2)))
}

func (l *timeline) draw(c *widget.Canvas, s *snapshot, barHeight int, goTo func(stepTarget)) {
	row := l.inSight(s, c.Width-2)
	most := 1
	for _, t := range row {
		most = max(most, t.atoms)
	}
	line := func(end string, cell func(t tick) string) {
		text := " "
		for _, t := range row {
			if t.opens > 0 {
				text += widget.Dim.Render("│")
			}
			c.Clickable(ansi.StringWidth(text), t.width, func() { goTo(stepTarget{position: t.position}) })
			text += widget.Pad(cell(t), t.width)
		}
		c.Line(text, widget.Dim.Render(end))
	}
	more := ""
	if row[len(row)-1].position < len(s.steps) || !s.finished {
		more = "…"
	}
	line("", func(t tick) string {
		if t.opens == 0 {
			return ""
		}
		return widget.Strong.Render(partitionTag(t.opens))
	})
	for floor := barHeight - 1; floor >= 0; floor-- {
		line("", func(t tick) string {
			// On a scale of roots, a step of a few atoms still shows beside one of thousands.
			eighths := math.Ceil(math.Sqrt(float64(t.atoms)/float64(most)) * float64(8*barHeight))
			bar := string(barEighths[max(0, min(int(eighths)-8*floor, 8))])
			return t.styled(s, " "+bar+bar)
		})
	}
	line(more, func(t tick) string {
		if t.position == s.position {
			return t.styled(s, "["+t.text+"]")
		}
		return t.styled(s, " "+t.text)
	})
	for _, slider := range sliders(s, row) {
		slider.draw(c, goTo)
	}
}

func (t tick) styled(s *snapshot, text string) string {
	switch {
	case t.position == s.position:
		return widget.Accent.Render(text)
	case t.position > s.position:
		return widget.Dim.Render(text)
	}
	return text
}

// slider spans things that are numbered from 1, when there are too many of them for a column each.
type slider struct {
	noun      string
	at, count int
	target    func(number int) stepTarget
}

func sliders(s *snapshot, row []tick) (all []slider) {
	// startOf gives the first position of a partition, or the one after all that are known.
	startOf := func(partition int) int {
		return 1 + sort.Search(len(s.steps), func(i int) bool { return s.steps[i].Partition >= partition })
	}
	first, last := row[0].position, row[len(row)-1].position
	if s.partitions > 1 && (first >= startOf(2) || last < startOf(s.partitions)) {
		all = append(all, slider{"partition", s.Partition, s.partitions, func(number int) stepTarget {
			return stepTarget{partition: number}
		}})
	}
	if start, end := startOf(s.Partition), startOf(s.Partition+1); end-start > len(row) {
		all = append(all, slider{"iteration", max(1, s.Iteration), end - start, func(number int) stepTarget {
			return stepTarget{position: start + number - 1}
		}})
	}
	return all
}

func (s slider) draw(c *widget.Canvas, goTo func(stepTarget)) {
	lead, end := " "+s.noun+" 1 ", " "+wording.Number(s.count)
	span := max(1, c.Width-len(lead)-len(end)-2)
	knob := (s.at - 1) * span / max(1, s.count-1)
	for x := range span + 1 {
		c.Clickable(len(lead)+x, 1, func() { goTo(s.target(1 + (x*(s.count-1)+span/2)/span)) })
	}
	c.Clickable(0, len(lead), func() { goTo(s.target(1)) })
	c.Clickable(len(lead)+span+1, len(end), func() { goTo(s.target(s.count)) })
	behind, ahead := widget.Dashes(knob)+"●", widget.Dashes(span-knob)
	c.Line(widget.Dim.Render(lead), widget.Accent.Render(behind), widget.Dim.Render(ahead+end))
}
