// Package ink colours labels for a terminal, and highlights the clauses and atoms that hold them.
// A hue always means a label, so syntax is told apart by weight alone.
package ink

import (
	"github.com/charmbracelet/lipgloss"

	"credence/internal/display/palette"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
)

// Ink has the colours of one order. It serves one goroutine.
type Ink struct {
	order   *levels.Order
	palette palette.Palette
	styles  map[levels.Label]lipgloss.Style
}

// New returns the ink of an order.
func New(order *levels.Order) *Ink {
	return &Ink{order: order, palette: palette.New(order), styles: map[levels.Label]lipgloss.Style{}}
}

// Style returns the style of text that stands for a label. The zero Label's is plain.
func (i *Ink) Style(label levels.Label) lipgloss.Style {
	if label == (levels.Label{}) {
		return widget.Plain
	}
	style, known := i.styles[label]
	if !known {
		colour := i.palette.Of(label)
		style = widget.Plain.Foreground(lipgloss.AdaptiveColor{Light: colour.Light.Ink, Dark: colour.Dark.Ink})
		i.styles[label] = style
	}
	return style
}

// Label spells a label in its colour.
func (i *Ink) Label(label levels.Label) string { return i.Style(label).Render(wording.Label(label)) }
