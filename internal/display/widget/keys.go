package widget

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/x/ansi"
)

// Bind returns a binding of some keys, which hints show under one name.
func Bind(shown string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, ""))
}

// The keys that mean the same in every widget.
var (
	Up       = Bind("↑", "up", "k")
	Down     = Bind("↓", "down", "j")
	Left     = Bind("←", "left", "h")
	Right    = Bind("→", "right", "l")
	PageUp   = Bind("pgup", "pgup", "ctrl+u")
	PageDown = Bind("pgdn", "pgdown", "ctrl+d")
	Home     = Bind("g", "home", "g")
	End      = Bind("G", "end", "G")
	Backward = Bind("<", "<", ",")
	Forward  = Bind(">", ">", ".")
	Enter    = Bind("enter", "enter")
	Escape   = Bind("esc", "esc")
	Space    = Bind("space", " ")
	Tab      = Bind("tab", "tab")
)

// Key is a pressed key, as bubbletea spells it.
type Key string

// KeyOf returns a key that has the binding.
func KeyOf(binding key.Binding) Key { return Key(binding.Keys()[0]) }

// Is reports whether k has one of the bindings.
func (k Key) Is(bindings ...key.Binding) bool {
	return slices.ContainsFunc(bindings, func(b key.Binding) bool { return slices.Contains(b.Keys(), string(k)) })
}

// Direction gives -1 or 1 for the one key or the other, and 0 for any else.
func (k Key) Direction(back, forward key.Binding) int {
	switch {
	case k.Is(back):
		return -1
	case k.Is(forward):
		return 1
	}
	return 0
}

// Hint says what some keys do.
type Hint struct{ Keys, Does string }

// Does returns the hint for some bindings.
func Does(what string, bindings ...key.Binding) Hint {
	var shown []string
	for _, b := range bindings {
		shown = append(shown, b.Help().Key)
	}
	return Hint{Keys: strings.Join(shown, " "), Does: what}
}

// HintLine sets hints in one line.
func HintLine(hints []Hint) string {
	var parts []string
	for _, h := range hints {
		parts = append(parts, Accent.Render(h.Keys)+" "+Dim.Render(h.Does))
	}
	return " " + strings.Join(parts, Edge.Render(" · "))
}

// HintsWithin sets as many of the first hints as fit whole in a width.
func HintsWithin(hints []Hint, width int) string {
	for len(hints) > 1 && ansi.StringWidth(HintLine(hints)) > width {
		hints = hints[:len(hints)-1]
	}
	return HintLine(hints)
}
