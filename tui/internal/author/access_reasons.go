package author

import (
	"slices"
	"strings"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/access"
)

// drawReasons says what keeps readers from the answer under the cursor, and then who gets it.
func (p *accessPane) drawReasons(c *widget.Canvas) {
	answers := p.current()
	for _, line := range p.host.Ink().Wrap(answers.text(p.grid.At), c.Width-2) {
		c.Line(" ", line)
	}
	if p.reasons.Request != (reasonsRequest{answers, p.grid.At}) || p.reasons.Waiting(c) {
		return
	}
	reasons, readers := p.groupReasons(answers)
	for i, reason := range reasons {
		lines := p.reasonLines(reason, readers[reason], c.Width-4)
		if i > 0 && len(lines)+min(1, len(reasons)-1-i) > c.Room() {
			c.Line(" ", widget.Dim.Render("… "+wording.Number(len(reasons)-i)+" more; ← → put a reader first"))
			return
		}
		for _, line := range lines {
			c.Line(" ", line)
		}
	}
}

// groupReasons lists each reason once with its readers. Those under the cursor come first, and
// otherwise those who get the answer, whose reason is empty, come last.
func (p *accessPane) groupReasons(answers *accessAnswers) (reasons []string, readers map[string][]access.Reader) {
	var pointed, excluded, holders []int
	column := p.grid.Column - len(answers.valueHeaders())
	for number, reason := range p.reasons.Value {
		switch {
		case column >= 0 && column < len(answers.Columns) && slices.Contains(answers.Columns[column], number):
			pointed = append(pointed, number)
		case reason != "":
			excluded = append(excluded, number)
		default:
			holders = append(holders, number)
		}
	}
	readers = map[string][]access.Reader{}
	for _, number := range slices.Concat(pointed, excluded, holders) {
		reason := p.reasons.Value[number]
		if readers[reason] == nil {
			reasons = append(reasons, reason)
		}
		readers[reason] = append(readers[reason], answers.Readers[number])
	}
	return reasons, readers
}

func (p *accessPane) reasonLines(reason string, readers []access.Reader, width int) []string {
	const roomForCount = 12
	var names []string
	used := 0
	for _, reader := range readers {
		name := inert.Line(reader.Name)
		if used += wording.Width(name) + 2; len(names) > 0 && used > width-roomForCount {
			names = append(names, "and "+wording.Number(len(readers)-len(names))+" more")
			break
		}
		names = append(names, p.host.Ink().Style(reader.Clearance).Bold(true).Render(name))
	}
	who := strings.Join(names, ", ")
	if reason == "" {
		return []string{widget.Good.Render(getsMark) + " " + who}
	}
	lines := []string{widget.Bad.Render("✗") + " " + who + ":"}
	if reason = inert.Line(reason); wording.Width(who+": "+reason) <= width {
		return []string{lines[0] + " " + reason}
	}
	return append(lines, widget.Wrap("    "+reason, width+2)...)
}
