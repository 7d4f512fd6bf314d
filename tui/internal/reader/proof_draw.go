package reader

import (
	"path/filepath"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/base/lazy"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tmodel"
)

func (v *proofView) draw(c *widget.Canvas) {
	if v.proof.Blank(c) {
		return
	}
	drawn := map[int][]string{} // the list asks for each item more than once
	v.list.Draw(c, len(v.visible), v.toggle, func(i int) []string {
		if drawn[i] == nil {
			drawn[i] = v.lines(i, c.Width-1)
		}
		return drawn[i]
	})
}

func (v *proofView) lines(item, width int) []string {
	at := v.visible[item]
	line := v.shown.Lines[at]
	first, rest := v.shown.branches.Prefix(at)
	if v.folded[at] {
		line.Claim += " " + widget.FoldedMark
		rest = strings.TrimSuffix(rest, "│ ") + "  "
	}
	block := textBlock{room: width - ansi.StringWidth(first) - 2}
	for _, text := range v.ink.Wrap(line.Claim, block.room) {
		if v.list.HasCursor(item) {
			text = widget.Selected.Render(ansi.Strip(text))
		}
		block.lines = append(block.lines, text)
	}
	v.addReason(&block, line)
	lead := widget.Edge.Render(first) + styledVerdict(line) + " "
	for i := range block.lines {
		block.lines[i] = lead + block.lines[i]
		lead = widget.Edge.Render(rest)
	}
	return block.lines
}

const (
	by             = "by "
	overriddenLead = "overridden by "
)

// codeLeads are the words in a reason that a rule or an atom follows.
var codeLeads = []string{by, "fails at ", overriddenLead}

// addReason gives a rule a line of its own, with its bindings beside it where they fit.
func (v *proofView) addReason(block *textBlock, line tmodel.Line) {
	prose, lead, code := strings.TrimSuffix(line.Reason, line.Rule), "", line.Rule
	for _, words := range codeLeads {
		if rest, found := strings.CutPrefix(line.Reason, words); found && (words != by || rest == line.Rule) {
			prose, lead, code = "", words, rest
		}
	}
	comparison := ""
	if at := strings.LastIndex(code, ": class "); lead == overriddenLead && at >= 0 && !strings.HasSuffix(code, "]") {
		code, comparison = code[:at+1], code[at+2:]
	}
	block.follow(v.sentence(strings.TrimSpace(prose), block.room))
	if lines := led(lead, v.ink.Wrap(code, block.room-len(lead))); line.Rule != "" {
		block.lines = append(block.lines, lines...)
	} else if code != "" {
		block.follow(lines)
	}
	block.follow(v.sentence(comparison, block.room))
	if line.Bindings != "" {
		const with = "with "
		block.follow(led(with, v.ink.WrapBindings(line.Bindings, line.Rule, block.room-len(with))))
	}
	if line.Place.File != "" {
		line.Place.File = filepath.Base(line.Place.File)
		block.follow(dimmed("("+inert.Line(line.Place.Short())+")", block.room))
	}
}

// labelLeads matches the words in a reason that a label may follow.
var labelLeads = lazy.Regexp(
	`(^| )(cautious:|optimistic:|class|above|below|holds at|level|level that|clearance) $`)

// sentence wraps and dims a reason, but gives the labels in it their colours.
func (v *proofView) sentence(text string, width int) (lines []string) {
	before := ""
	for _, line := range dimmed(text, width) {
		words := strings.Split(ansi.Strip(line), " ")
		var styled []string
		for len(words) > 0 {
			piece, count := widget.Dim.Render(words[0]), 1
			if labelLeads().MatchString(before) {
				if label, length := v.leadingLabel(words); length > 0 {
					piece, count = label, length
				}
			}
			before += strings.Join(words[:count], " ") + " "
			styled, words = append(styled, piece), words[count:]
		}
		lines = append(lines, strings.Join(styled, " "))
	}
	return lines
}

// leadingLabel colours the longest run of first words that spells a label, and counts them.
func (v *proofView) leadingLabel(words []string) (styled string, count int) {
	for count = len(words); count > 0; count-- {
		text := strings.Join(words[:count], " ")
		label := strings.TrimSuffix(text, ",")
		if coloured := v.ink.Spelled(label); coloured != label {
			return coloured + widget.Dim.Render(text[len(label):]), count
		}
	}
	return "", 0
}

// textBlock is lines of at most a width.
type textBlock struct {
	room  int
	lines []string
}

// follow adds a single line beside the last if it fits there, and anything else below.
func (b *textBlock) follow(lines []string) {
	const gap = "  "
	last := &b.lines[len(b.lines)-1]
	if len(lines) == 1 && ansi.StringWidth(*last+gap+lines[0]) <= b.room {
		*last += gap + lines[0]
	} else {
		b.lines = append(b.lines, lines...)
	}
}

func dimmed(text string, width int) (lines []string) {
	if text == "" {
		return nil
	}
	for _, line := range widget.Wrap(text, width) {
		lines = append(lines, widget.Dim.Render(line))
	}
	return lines
}

// led puts a word before the first line, and indents the others as far.
func led(word string, lines []string) []string {
	lead := widget.Dim.Render(word)
	for i := range lines {
		lines[i], lead = lead+lines[i], widget.Spaces(len(word))
	}
	return lines
}

func styledVerdict(line tmodel.Line) string {
	verdict := wording.Verdict(line)
	if verdict == "✗" {
		return widget.Bad.Render(verdict)
	}
	return widget.Good.Render(verdict)
}
