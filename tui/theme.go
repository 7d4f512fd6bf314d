package tui

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

	"credence/levels"
)

// The styles use only the terminal's own palette, so they suit light and dark alike. Whatever
// a style says, a mark says too, for terminals without colour.
var (
	plain    = lipgloss.NewStyle()
	dim      = plain.Faint(true)
	strong   = plain.Bold(true)
	selected = plain.Reverse(true)
	accent   = plain.Foreground(lipgloss.Color("4")).Bold(true)
	good     = plain.Foreground(lipgloss.Color("2"))
	bad      = plain.Foreground(lipgloss.Color("1"))
	notable  = plain.Foreground(lipgloss.Color("5"))
	changed  = notable.Bold(true)
)

// The marks.
const (
	cursorMark     = "›"
	overridesMark  = "▲"
	overriddenMark = "▽"
	tiedMark       = "≈"
	lowerMark      = "↓"
	changedMark    = "*"
	foldedMark     = "▸"
	unfoldedMark   = "▾"
)

// bannerStyle runs from green at the lowest level to red at the highest, as classification banners do.
func bannerStyle(order *levels.Order, clearance levels.Label) lipgloss.Style {
	colours, all := []lipgloss.Color{"10", "14", "11", "13", "9"}, order.Levels()
	colour := lipgloss.Color("7")
	if rank := slices.IndexFunc(all, func(l levels.Label) bool { return l.Level() == clearance.Level() }); rank >= 0 {
		colour = colours[rank*(len(colours)-1)/max(1, len(all)-1)]
	}
	return plain.Foreground(lipgloss.Color("0")).Background(colour)
}
