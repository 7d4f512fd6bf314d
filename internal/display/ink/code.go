package ink

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/base/numeral"
	"credence/internal/display/widget"
	"credence/internal/engine/value"
)

const (
	quoted = `"(?:[^"\\]|\\.)*"`
	word   = `[\pL\pN\pM_]+`
)

// tokens is more forgiving than the language's lexer, since it also meets text that has been cut short.
var tokens = regexp.MustCompile(
	`(?:` + quoted + `|` + word + `)(?:\{(?:` + quoted + `|[^{}"])*\})?|->>|=>>|:-|->|=>|<<|::|!=|<=|>=|(?s:.)`)

// opensCell matches what follows the level of an m-atom, as opposed to an object.
var opensCell = regexp.MustCompile(`^\[` + word + `\((?:` + quoted + `|[^"()\[\]]|\([^()]*\))* : `)

// piece is a token with its style.
type piece struct {
	styled string
	width  int
	// seam says how well a line breaks before it: 0 between literals, and more for each bracket round it.
	seam int
}

const noSeam = 1 << 10

func (i *Ink) pieces(text string) (pieces []piece) {
	const longest = 4000
	text = widget.Cut(inert.Line(numeral.Compact(text)), longest)
	depth, previous, seam := 0, "", noSeam
	for _, at := range tokens.FindAllStringIndex(text, -1) {
		token, rest := text[at[0]:at[1]], text[at[1]:]
		pieces = append(pieces, piece{i.highlight(previous, token, rest), ansi.StringWidth(token), seam})
		seam = noSeam
		switch {
		case token == "(" || token == "[":
			depth++
		case token == ")" || token == "]":
			depth--
		case token == " " && (previous == "," || previous == ";" || previous == ":-"):
			seam = max(depth, 0)
		case token == " ":
			seam = noSeam - 1
		}
		previous = token
	}
	return pieces
}

func (i *Ink) highlight(previous, token, rest string) string {
	isClass := previous == "-" && strings.HasPrefix(rest, "->")
	if isClass || opensCell.MatchString(rest) || len(token) > 1 && strings.HasSuffix(token, "}") {
		if label, err := i.order.Parse(unquoted(token)); err == nil && !isVariable(token) {
			return i.Style(label).Bold(true).Render(token)
		}
	}
	switch first := []rune(token)[0]; {
	case token == " ":
		return token
	case token == ":-" || token == "not" || token == "never" && strings.HasPrefix(rest, " "):
		return widget.Accent.Render(token)
	case isVariable(token):
		return widget.Plain.Italic(true).Render(token)
	case value.ContinuesName(first) && strings.HasPrefix(rest, "("):
		return widget.Strong.Render(token)
	case value.ContinuesName(first) || first == '"':
		return token
	}
	return widget.Dim.Render(token)
}

func isVariable(token string) bool { return token[0] == '_' || unicode.IsUpper([]rune(token)[0]) }

// unquoted takes the quotes off a label's level.
func unquoted(token string) string {
	if prefix, err := strconv.QuotedPrefix(token); err == nil {
		level, _ := strconv.Unquote(prefix) // QuotedPrefix has checked it
		return level + token[len(prefix):]
	}
	return token
}

// Code makes a clause, a goal or an atom safe to print, and highlights it.
func (i *Ink) Code(text string) string { return join(i.pieces(text)) }

func join(pieces []piece) string {
	var line strings.Builder
	for _, p := range pieces {
		line.WriteString(p.styled)
	}
	return line.String()
}

// Wrap is Code for lines of a width. It breaks inside a literal only if that has no room on a line of its own.
func (i *Ink) Wrap(text string, width int) (lines []string) {
	const hanging, narrowest = "  ", 8
	pieces, indent := i.pieces(text), ""
	for len(pieces) > 0 || lines == nil {
		room := max(narrowest, width-len(indent))
		end := lineEnd(pieces, room)
		fitted := ansi.Hardwrap(strings.TrimRight(join(pieces[:end]), " "), room, true)
		for line := range strings.SplitSeq(fitted, "\n") {
			lines = append(lines, indent+line)
			indent = hanging
		}
		pieces = pieces[end:]
	}
	return lines
}

// lineEnd returns how many pieces go on a line: up to the last of the best seams that fit.
func lineEnd(pieces []piece, room int) int {
	best, used := 0, 0
	for at, p := range pieces {
		if at > 0 && (best == 0 || p.seam <= pieces[best].seam) {
			best = at
		}
		if used += p.width; used > room && p.styled != " " {
			return max(best, 1)
		}
	}
	return len(pieces)
}
