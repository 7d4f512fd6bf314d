package reader

import (
	"slices"
	"sort"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"credence/belief"
	"credence/internal/display/ink"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/compare"
)

// The marks on a cell.
const (
	overridesMark  = "▲"
	overriddenMark = "▽"
	tiedMark       = "≈"
	lowerMark      = "↓"
	changedMark    = "*"
)

// roomForOverridden is the width that a column may keep while it shows overridden values too.
const roomForOverridden = 48

var struck = widget.Dim.Strikethrough(true)

// statedValue is the cells of one attribute that have the same value, and differ in class.
type statedValue []belief.Cell

// byValue gathers the cells of one attribute, in the order in which the values first occur.
func byValue(cells []belief.Cell) (values []statedValue) {
	places := map[belief.Value]int{}
	for _, cell := range cells {
		at, known := places[cell.Value]
		if !known {
			at, places[cell.Value] = len(values), len(values)
			values = append(values, nil)
		}
		values[at] = append(values[at], cell)
	}
	return values
}

// cellsOfKey returns all that a view, which may be nil, has for a key.
func cellsOfKey(view *belief.View, key belief.Value) (cells []belief.Cell) {
	if view == nil {
		return nil
	}
	first := sort.Search(view.Len(), func(i int) bool { return view.Key(i).Compare(key) >= 0 })
	for i := first; i < view.Len() && view.Key(i) == key; i++ {
		cells = append(cells, view.Row(i).Cells...)
	}
	return cells
}

// cellPainter spells cells for one drawing, and notes the marks that it uses for the legend.
type cellPainter struct {
	ink     *ink.Ink
	strikes bool // overridden values are struck through
	used    map[string]bool
}

func newCellPainter(ink *ink.Ink, strikes bool) *cellPainter {
	return &cellPainter{ink: ink, strikes: strikes, used: map[string]bool{}}
}

// cellContext is what a cell's values are shown against.
type cellContext struct {
	style lipgloss.Style
	// seen is all that the reader sees of the key, if overridden values are wanted beside those that won.
	seen  []belief.Cell
	isNew func(belief.Cell) bool
	marks func(statedValue) string
}

// cell gives each value of an attribute a line.
func (p *cellPainter) cell(cells []belief.Cell, against cellContext) widget.Cell {
	values := byValue(cells)
	return widget.Cell{Items: len(values), Item: func(i int) string {
		text := p.value(values[i], against)
		if against.marks != nil {
			text += against.marks(values[i])
		}
		return text + p.overridden(overriddenBy(values, i, against.seen))
	}}
}

func (p *cellPainter) value(v statedValue, against cellContext) string {
	style, text := against.style, wording.Value(v[0].Value)
	star := ""
	if slices.ContainsFunc(v, against.isNew) {
		style, star = widget.Strong, p.mark(changedMark)
	}
	if p.strikes && v.isOverridden() {
		style = struck
	}
	return star + style.Render(text) + " " + p.classes(v)
}

func (v statedValue) isOverridden() bool {
	return !slices.ContainsFunc(v, func(c belief.Cell) bool { return !c.Overridden })
}

func (p *cellPainter) classes(v statedValue) string {
	var text strings.Builder
	lowestFirst := func(a, b belief.Cell) int { return a.Class.Compare(b.Class) }
	for _, c := range slices.SortedFunc(slices.Values(v), lowestFirst) {
		text.WriteString(p.ink.Style(c.Class).Render("[" + wording.Label(c.Class) + "]"))
	}
	return text.String()
}

// overriddenBy returns the other values that one of several has overridden, and no earlier one has.
func overriddenBy(values []statedValue, winner int, seen []belief.Cell) []statedValue {
	var losers []belief.Cell
	for _, loser := range seen {
		if !loser.Overridden || loser.Attribute != values[winner][0].Attribute {
			continue
		}
		isShown := slices.ContainsFunc(values, func(v statedValue) bool { return v[0].Value == loser.Value })
		beats := func(c belief.Cell) bool { return c.Class != loser.Class && c.Class.Dominates(loser.Class) }
		first := slices.IndexFunc(values, func(v statedValue) bool { return slices.ContainsFunc(v, beats) })
		isListed := slices.ContainsFunc(losers, func(c belief.Cell) bool { return compare.Same(c, loser) })
		if first == winner && !isShown && !isListed {
			losers = append(losers, loser)
		}
	}
	return byValue(losers)
}

func (p *cellPainter) overridden(losers []statedValue) (text string) {
	const most = 3
	for _, v := range losers[:min(len(losers), most)] {
		text += " " + struck.Render(wording.Value(v[0].Value)) + " " + p.classes(v) + p.mark(overriddenMark)
	}
	if len(losers) > most {
		text += widget.Dim.Render(" +" + wording.Number(len(losers)-most))
	}
	return text
}

// standing marks how a value stands to the others of its attribute.
func (p *cellPainter) standing(v statedValue) (marks string) {
	if slices.ContainsFunc(v, func(c belief.Cell) bool { return c.Overrides }) {
		marks += p.mark(overridesMark)
	}
	if v.isOverridden() {
		marks += p.mark(overriddenMark)
	}
	if v[0].Tied {
		marks += p.mark(tiedMark)
	}
	return marks
}

func (p *cellPainter) mark(mark string) string {
	p.used[mark] = true
	if mark == lowerMark {
		return widget.Dim.Render(mark)
	}
	return widget.Strong.Render(mark) // a hue would stand for a label
}

// legend explains the marks that have been used, and counts the values that an edit took away.
func (p *cellPainter) legend(since change) string {
	changed := "just changed"
	if since.edited {
		changed = "edited"
	}
	parts := []string{widget.Dim.Render("value [class]")}
	for _, entry := range [][2]string{
		{overridesMark, "overrides"}, {overriddenMark, "overridden"}, {tiedMark, "tie"},
		{lowerMark, "from below"}, {changedMark, changed},
	} {
		if p.used[entry[0]] {
			parts = append(parts, p.mark(entry[0])+" "+widget.Dim.Render(entry[1]))
		}
	}
	if since.gone > 0 {
		parts = append(parts, widget.Strong.Render(since.goneNote()))
	}
	line := strings.Join(parts, "  ")
	if len(parts) > 5 { // so that the end still fits in 80 columns
		line = strings.Join(parts[1:], "  ")
	}
	return line
}
