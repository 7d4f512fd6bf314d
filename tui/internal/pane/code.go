package pane

import (
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/lazy"
	"credence/internal/display/ink"
	"credence/internal/display/widget"
)

// CodeLines highlights and wraps a clause or an atom, and shows it as selected if asked to.
func CodeLines(pen *ink.Ink, text string, width int, selected bool) []string {
	lines := pen.Wrap(text, width)
	for i := 0; selected && i < len(lines); i++ {
		lines[i] = widget.Selected.Render(ansi.Strip(lines[i]))
	}
	return lines
}

// Hang puts a lead before the first line, and another before each of the rest.
func Hang(first, rest string, lines []string) []string {
	for i := range lines {
		lines[i] = first + lines[i]
		first = rest
	}
	return lines
}

// Annotate puts a styled note at the end of the last line if it fits there, and else on a line of its own.
func Annotate(lines []string, note string, width int) []string {
	last := len(lines) - 1
	if ansi.StringWidth(lines[last]+note)+2 > width {
		return append(lines, "  "+note)
	}
	lines[last] += "  " + note
	return lines
}

const inBrackets = `(?:"(?:[^"\\]|\\.)*"|[^"()\[\]]|\((?:"(?:[^"\\]|\\.)*"|[^"()])*\))*`

// proseParts matches an atom with its arguments, in its first group, or else a word.
var proseParts = lazy.Regexp(
	`([^\s(\[]+(?:\(` + inBrackets + `\)|\[` + inBrackets + `\](?: << \w+)?)\S*)|\S+`)

// Prose wraps any text in a style, but highlights the atoms in it and keeps each on one line if it can.
func Prose(pen *ink.Ink, style lipgloss.Style, text string, width int) (lines []string) {
	const longest = 4000
	for _, paragraph := range widget.Wrap(text, longest) {
		line := ""
		for _, part := range proseParts().FindAllStringSubmatch(paragraph, -1) {
			pieces := pen.Wrap(part[0], width)
			if part[1] == "" {
				pieces = widget.Wrap(part[0], width)
				for i := range pieces {
					pieces[i] = style.Render(pieces[i])
				}
			}
			for i, piece := range pieces {
				switch {
				case line == "":
					line = piece
				case i == 0 && ansi.StringWidth(line+piece) < width:
					line += " " + piece
				default:
					lines, line = append(lines, line), piece
				}
			}
		}
		lines = append(lines, line)
	}
	return lines
}
