package widget

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/base/numeral"
)

// Cut shortens text to a width, and ends it with an ellipsis if it had to.
func Cut(text string, width int) string {
	if len(text) <= width || ansi.StringWidth(text) <= width {
		return text
	}
	if width <= 0 {
		return ""
	}
	return ansi.Truncate(text, width, "…")
}

// Pad gives text exactly a width.
func Pad(text string, width int) string {
	text = Cut(text, width)
	return text + Spaces(width-ansi.StringWidth(text))
}

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return repeated(" ", n) }

func repeated(text string, n int) string { return strings.Repeat(text, max(0, n)) }

// Dashes returns a level line of length n, or none if n is negative.
func Dashes(n int) string { return repeated("─", n) }

// Wrap makes any text safe and breaks it at spaces. Lines that follow a break keep its indentation.
func Wrap(text string, width int) (lines []string) {
	safe := inert.Lines(numeral.Compact(text))
	for line := range strings.SplitSeq(safe, "\n") {
		lines = appendWrapped(lines, line, width)
	}
	return lines
}

func appendWrapped(lines []string, line string, width int) []string {
	const longest, narrowest = 4000, 8
	words := strings.TrimLeft(Cut(line, longest), " ")
	indent := Spaces(len(line) - len(strings.TrimLeft(line, " ")))
	room := max(narrowest, width-len(indent))
	current := ""
	for i, word := range strings.Split(words, " ") {
		if i > 0 && ansi.StringWidth(current+" "+word) > room {
			lines = append(lines, indent+current)
			current = ""
		} else if i > 0 {
			current += " "
		}
		pieces := strings.Split(ansi.Hardwrap(current+word, room, true), "\n")
		for _, piece := range pieces[:len(pieces)-1] {
			lines = append(lines, indent+piece)
		}
		current = pieces[len(pieces)-1]
	}
	return append(lines, indent+current)
}
