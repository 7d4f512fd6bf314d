package author

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
)

var signStyles = map[string]lipgloss.Style{"+": widget.Good, "-": widget.Bad, "±": widget.Changed}

// factLines lists the facts of one database, the updated ones first.
func factLines(facts []string, signs map[string]string) (lines []string) {
	for _, fact := range slices.Sorted(maps.Keys(signs)) {
		sign := signs[fact]
		lines = append(lines, signStyles[sign].Render(sign+" "+fact))
	}
	for _, fact := range facts {
		if signs[fact] == "" {
			lines = append(lines, "  "+fact)
		}
	}
	return lines
}

// describeRound returns a title for where the stepping is, and the lines that tell it.
func (p *transactions) describeRound() (title string, lines []string) {
	state := p.last()
	switch {
	case p.question != nil:
		return "you decide: insert (i), delete (d) or abort (a)?", wording.Conflict(*p.question)
	case state.outcome == nil:
		return "what can be called", state.system.Calls()
	case p.round == 0:
		return "before " + inert.Line(state.goal), nil
	case p.round <= len(state.outcome.Rounds):
		round := state.outcome.Rounds[p.round-1]
		title = fmt.Sprintf("%s (%d of %d)", wording.RoundHeading(round), p.round, len(state.outcome.Rounds))
		return title, wording.Round(round)
	}
	return state.outcome.Result() + ": " + inert.Line(state.goal), state.summary
}

func (p *transactions) Draw(c *widget.Canvas) {
	if p.first.Waiting(c) {
		return
	}
	if len(p.states) == 0 {
		c.Paragraph(widget.Plain, "This scenario has no databases. The bundled schools has.")
		return
	}
	p.prompt.Draw(c)
	c.Block(c.Room()/2, p.drawDatabases)
	if p.err != nil {
		c.Rule("nothing changed")
		c.Refusal(p.err)
		return
	}
	title, lines := p.describeRound()
	c.Rule(widget.Cut(title, c.Width-22) + " · policy " + p.policyName())
	p.details.Draw(c, len(lines), nil, func(i int) []string { return wrapDetail(lines[i], c.Width) })
}

func wrapDetail(line string, width int) []string {
	wrapped := widget.Wrap(line, width-6)
	for row := 1; row < len(wrapped); row++ {
		wrapped[row] = "    " + wrapped[row]
	}
	if strings.HasPrefix(line, "conflict") || strings.HasPrefix(line, "restart") {
		wrapped[0] = widget.Changed.Render(wrapped[0])
	}
	return wrapped
}

func (p *transactions) drawDatabases(c *widget.Canvas) {
	const narrowest = 24
	names := p.last().system.Databases()
	shown := max(1, min(len(names), c.Width/narrowest))
	hidden := len(names) - shown
	p.firstColumn = max(0, min(p.firstColumn, hidden))
	var draws []func(*widget.Canvas)
	furthest := 0
	for i := p.firstColumn; i < p.firstColumn+shown; i++ {
		draws = append(draws, func(c *widget.Canvas) {
			title := names[i]
			if hidden > 0 && i == p.firstColumn {
				title += fmt.Sprintf(" (< > %d more)", hidden)
			}
			c.Rule(title)
			furthest = max(furthest, c.Scroll(p.columns[i], p.firstFact))
		})
	}
	width := (c.Width+1)/shown - 1
	c.Columns(c.Room(), slices.Repeat([]int{width}, shown), draws...)
	p.firstFact = furthest
}
