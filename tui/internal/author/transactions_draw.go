package author

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

var signStyles = map[string]lipgloss.Style{"+": widget.Good, "-": widget.Bad, "±": widget.Changed}

// signedFact is a stored or updated fact.
type signedFact struct{ sign, text string }

// signFacts lists the facts of one database, the updated ones first.
func signFacts(facts []string, signs map[string]string) (signed []signedFact) {
	for _, fact := range slices.Sorted(maps.Keys(signs)) {
		signed = append(signed, signedFact{signs[fact], fact})
	}
	for _, fact := range facts {
		if signs[fact] == "" {
			signed = append(signed, signedFact{" ", fact})
		}
	}
	return signed
}

// describeRound returns a title for where the stepping is, and the lines that tell it.
func (p *transactions) describeRound() (title string, details []wording.Detail) {
	state := p.last()
	switch {
	case p.question != nil:
		return "you decide: insert (i), delete (d) or abort (a)?", wording.ConflictDetails(*p.question)
	case state.outcome == nil:
		for _, call := range state.system.Calls() {
			details = append(details, wording.Detail{Code: call})
		}
		return "what can be called", details
	case p.round == 0:
		return "before " + p.host.Ink().Code(state.goal), nil
	case p.round <= len(state.outcome.Rounds):
		round := state.outcome.Rounds[p.round-1]
		title = fmt.Sprintf("%s (%d of %d)", wording.RoundHeading(round), p.round, len(state.outcome.Rounds))
		return title, wording.RoundDetails(round)
	}
	return state.outcome.Result() + ": " + p.host.Ink().Code(state.goal), state.summary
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
	wide := c.Width >= pane.Wide
	c.Block(c.Room()/2, func(c *widget.Canvas) { p.drawDatabases(c, wide) })
	title, details := p.describeRound()
	policy := "policy " + p.policyName()
	draw := func(c *widget.Canvas) {
		p.details.Draw(c, len(details), nil, func(i int) []string { return p.detailLines(details[i], i, c.Width-2) })
	}
	if p.err != nil {
		title, draw = "nothing changed", func(c *widget.Canvas) { c.Refusal(p.err) }
	}
	if !wide {
		c.Rule(widget.Cut(title, c.Width-22) + " · " + policy)
		draw(c)
		return
	}
	c.Panels(c.Room(),
		widget.Panel{Title: "transactions", Width: c.Width / 3, Draw: p.drawHistory},
		widget.Panel{Title: title, Note: policy, Focused: !p.prompt.Focused(), Draw: draw})
}

func (p *transactions) detailLines(d wording.Detail, i, width int) []string {
	style := widget.Dim
	switch word := strings.TrimSpace(d.Lead); word {
	case "conflict", "restart":
		style = widget.Changed
	case "+", "-":
		style = signStyles[word]
	}
	indent := wording.Width(d.Lead)
	room := width - indent
	var lines []string
	if d.Code == "" {
		lines = widget.Wrap(d.Note, room)
	} else {
		lines = pane.CodeLines(p.host.Ink(), d.Code, room, p.details.HasCursor(i))
		lines[len(lines)-1] += d.Note
	}
	if d.Place.File != "" {
		lines = pane.Annotate(lines, widget.Dim.Render(inert.Line(filepath.Base(d.Place.Short()))), room)
	}
	return pane.Hang(style.Render(d.Lead), widget.Spaces(indent), lines)
}

// drawHistory lists the transactions so far, and under the last one its rounds, which can be clicked.
func (p *transactions) drawHistory(c *widget.Canvas) {
	outcome := p.last().outcome
	if outcome == nil {
		c.Paragraph(widget.Dim, "None has run yet.")
		return
	}
	done := p.states[1:]
	for _, state := range done[max(0, len(done)-max(1, c.Room()/3)):] {
		mark := widget.Good.Render("✓")
		if state.outcome.Aborted {
			mark = widget.Bad.Render("✗")
		}
		c.Line(" ", mark, " ", p.host.Ink().Code(state.goal))
	}
	stops := len(outcome.Rounds) + 2
	for round := max(0, min(p.round-c.Room()/2, stops-c.Room())); round < stops && c.Room() > 0; round++ {
		text, mark := outcome.Result(), widget.Dim.Render("○")
		if round == 0 {
			text = "before"
		} else if round <= len(outcome.Rounds) {
			text = wording.RoundHeading(outcome.Rounds[round-1])
			if n := len(outcome.Rounds[round-1].Conflicts); n > 0 {
				text += widget.Changed.Render(" · " + wording.Count(n, "conflict"))
			}
		}
		if round == p.round {
			text, mark = widget.Nest(widget.Strong, text), widget.Accent.Render("●")
		}
		c.Clickable(0, c.Width, func() { p.turnTo(round) })
		c.Line("   ", mark, " ", text)
	}
}

func (p *transactions) drawDatabases(c *widget.Canvas, framed bool) {
	const narrowest = 24
	names := p.last().system.Databases()
	shown := max(1, min(len(names), c.Width/narrowest))
	hidden := len(names) - shown
	p.firstColumn = max(0, min(p.firstColumn, hidden))
	var panels []widget.Panel
	var columns []func(*widget.Canvas)
	furthest := 0
	for i := p.firstColumn; i < p.firstColumn+shown; i++ {
		title := names[i]
		if hidden > 0 && i == p.firstColumn {
			title += fmt.Sprintf(" (< > %d more)", hidden)
		}
		draw := func(c *widget.Canvas) { furthest = max(furthest, p.drawFacts(c, p.columns[i])) }
		panels = append(panels, widget.Panel{Title: title, Width: c.Width / shown, Draw: draw})
		columns = append(columns, func(c *widget.Canvas) {
			c.Rule(title)
			draw(c)
		})
	}
	if framed {
		c.Panels(c.Room(), panels...)
	} else {
		c.Columns(c.Room(), slices.Repeat([]int{(c.Width+1)/shown - 1}, shown), columns...)
	}
	p.firstFact = furthest
}

// drawFacts highlights only the facts in sight, and returns the first of them.
func (p *transactions) drawFacts(c *widget.Canvas, facts []signedFact) int {
	lines := func(i int) []string {
		sign := signStyles[facts[i].sign].Bold(true).Render(facts[i].sign)
		return pane.Hang(" "+sign+" ", "   ", p.host.Ink().Wrap(facts[i].text, c.Width-3))
	}
	lastPage := len(facts)
	for room := c.Room(); lastPage > 0 && len(lines(lastPage-1)) <= room; lastPage-- {
		room -= len(lines(lastPage - 1))
	}
	first := max(0, min(p.firstFact, lastPage, len(facts)-1))
	for i := first; i < len(facts) && c.Room() > 0; i++ {
		fact := lines(i)
		if first < lastPage && i > first && len(fact) >= c.Room() {
			c.Line(widget.Dim.Render(" … " + wording.Number(len(facts)-i) + " more"))
			break
		}
		for _, line := range fact {
			c.Line(line)
		}
	}
	return first
}
