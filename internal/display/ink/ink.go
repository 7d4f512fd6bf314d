// Package ink colours labels for a terminal, and highlights the clauses and atoms that hold them.
// A hue always means a label, so syntax is told apart by weight alone.
package ink

import (
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"credence/internal/display/palette"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
)

// Ink has the colours of one order. It serves one goroutine.
type Ink struct {
	order *levels.Order
	kit   *kit
}

// kit is what has been worked out for one kind of terminal.
type kit struct {
	profile termenv.Profile
	dark    bool
	colours palette.Terminal
	styles  map[levels.Label]lipgloss.Style
	labels  map[string]*widget.Pen // by spelling; nil for text that is no label

	keyword, variable, name, punctuation widget.Pen
}

// New returns the ink of an order.
func New(order *levels.Order) *Ink { return &Ink{order: order} }

// current starts afresh when the terminal has told its background, which may be after the first drawing.
func (i *Ink) current() *kit {
	profile, dark := lipgloss.ColorProfile(), lipgloss.HasDarkBackground()
	if i.kit == nil || i.kit.profile != profile || i.kit.dark != dark {
		i.kit = &kit{
			profile:     profile,
			dark:        dark,
			colours:     palette.New(i.order).ForTerminal(profile, dark),
			styles:      map[levels.Label]lipgloss.Style{},
			labels:      map[string]*widget.Pen{},
			keyword:     widget.PenOf(widget.Accent),
			variable:    widget.PenOf(widget.Plain.Italic(true)),
			name:        widget.PenOf(widget.Strong),
			punctuation: widget.PenOf(widget.Dim),
		}
	}
	return i.kit
}

// Style returns the style of text that stands for a label. The zero Label's is plain.
func (i *Ink) Style(label levels.Label) lipgloss.Style {
	if label == (levels.Label{}) {
		return widget.Plain
	}
	k := i.current()
	style, known := k.styles[label]
	if !known {
		style = widget.Plain
		if colour := k.colours.Of(label); colour != "" {
			style = style.Foreground(lipgloss.Color(colour))
		}
		k.styles[label] = style
	}
	return style
}

// Label spells a label in its colour.
func (i *Ink) Label(label levels.Label) string { return i.Style(label).Render(wording.Label(label)) }

// Badge returns the style of text on a ground of a label's colour.
func (i *Ink) Badge(label levels.Label) lipgloss.Style { return i.Style(label).Reverse(true) }

// Spelled colours safe text if it spells a label, with or without quotes.
func (i *Ink) Spelled(text string) string {
	if pen := i.labelPen(text); pen != nil {
		return pen.Write(text)
	}
	return text
}

func (i *Ink) labelPen(text string) *widget.Pen {
	const mostKept = 10_000
	k := i.current()
	pen, known := k.labels[text]
	if !known {
		if label, err := i.order.Parse(unquoted(text)); err == nil {
			pen = new(widget.PenOf(i.Style(label)))
		}
		if len(k.labels) == mostKept {
			clear(k.labels)
		}
		k.labels[text] = pen
	}
	return pen
}
