package ink

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/base/numeral"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
)

// piece is a token with its style.
type piece struct {
	text string
	pen  widget.Pen
	// seam says how well a line breaks before it: 0 between literals, and more for each bracket round it.
	seam int
}

// The seams that are worse than any after a comma.
const (
	atSpace = 1<<10 + iota
	noSeam
)

func safeTokens(text string) []token {
	const longest = 4000
	return scan(widget.Cut(inert.Line(numeral.Compact(text)), longest))
}

func (i *Ink) pieces(tokens []token) []piece {
	k := i.current()
	pieces := make([]piece, len(tokens))
	for at, t := range tokens {
		next := ""
		if at+1 < len(tokens) {
			next = tokens[at+1].text
		}
		pieces[at] = piece{text: t.text, pen: i.pen(k, t, next), seam: seamBefore(tokens, at)}
	}
	return pieces
}

func seamBefore(tokens []token, at int) int {
	if at < 2 || tokens[at-1].text != " " || tokens[at].text == " " {
		return noSeam
	}
	if before := tokens[at-2].text; before == "," || before == ";" || before == ":-" {
		return tokens[at].depth
	}
	return atSpace
}

func (i *Ink) pen(k *kit, t token, next string) widget.Pen {
	if t.isLabel && !isVariable(t.text) {
		if pen := i.labelPen(t.text); pen != nil {
			return *pen
		}
	}
	switch {
	case t.text == " ":
		return widget.Pen{}
	case (t.text == ":-" || t.text == "not" || t.text == "never") && next == " ": // lib:-p is an update
		return k.keyword
	case !isTerm(t.text):
		return k.punctuation
	case isVariable(t.text):
		return k.variable
	case next == "(":
		return k.name
	}
	return widget.Pen{}
}

// Code makes a clause, a goal or an atom safe to print, and highlights it.
func (i *Ink) Code(text string) string { return join(i.pieces(safeTokens(text))) }

// join writes each run of one pen at once.
func join(pieces []piece) string {
	var line, run strings.Builder
	for at, p := range pieces {
		run.WriteString(p.text)
		if at+1 == len(pieces) || pieces[at+1].pen != p.pen {
			line.WriteString(p.pen.Write(run.String()))
			run.Reset()
		}
	}
	return line.String()
}

// Wrap is Code for lines of a width. It breaks inside a literal only if that has no room on a line of its own.
func (i *Ink) Wrap(text string, width int) []string { return wrap(i.pieces(safeTokens(text)), width) }

// WrapBindings is Wrap for the values of a rule's variables, as in "L = s, X = 1". The rule tells which are labels.
func (i *Ink) WrapBindings(bindings, rule string, width int) []string {
	const lag = 4 // from a variable to its value
	tokens, names := safeTokens(bindings), LabelVariables(rule)
	for at := lag; at < len(tokens); at++ {
		tokens[at].isLabel = tokens[at].isLabel || slices.Contains(names, tokens[at-lag].text)
	}
	return wrap(i.pieces(tokens), width)
}

func wrap(pieces []piece, width int) (lines []string) {
	const hanging, narrowest = "  ", 8
	indent := ""
	for len(pieces) > 0 || lines == nil {
		room := max(narrowest, width-len(indent))
		pieces = splitFirst(pieces, room)
		end := lineEnd(pieces, room)
		line := pieces[:end]
		for len(line) > 0 && line[len(line)-1].text == " " {
			line = line[:len(line)-1]
		}
		lines = append(lines, indent+join(line))
		pieces, indent = pieces[end:], hanging
	}
	return lines
}

// splitFirst breaks the first piece in two if it alone is too wide, at a space if it has one.
func splitFirst(pieces []piece, room int) []piece {
	if len(pieces) == 0 || wording.Width(pieces[0].text) <= room {
		return pieces
	}
	whole := pieces[0]
	head := ansi.Truncate(whole.text, room, "")
	if space := strings.LastIndexByte(head, ' '); space > len(head)/2 {
		head = head[:space+1]
	}
	if head == "" {
		return pieces
	}
	parts := []piece{{head, whole.pen, whole.seam}, {whole.text[len(head):], whole.pen, 0}}
	return append(parts, pieces[1:]...)
}

// lineEnd returns how many pieces go on a line: up to the last of the best seams that fit.
func lineEnd(pieces []piece, room int) int {
	best, used := 0, 0
	for at, p := range pieces {
		if at > 0 && p.text != " " && (best == 0 || p.seam <= pieces[best].seam) {
			best = at
		}
		if used += wording.Width(p.text); used > room && p.text != " " && best > 0 {
			return best
		}
	}
	return len(pieces)
}
