package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
)

func bind(shown string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, ""))
}

// The keys that work everywhere.
var (
	quitKey       = bind("q", "q")
	helpKey       = bind("?", "?")
	lowerKey      = bind("[", "[")
	raiseKey      = bind("]", "]")
	labelKey      = bind("L", "L")
	firmKey       = bind("f", "f")
	optimisticKey = bind("o", "o")
	cautiousKey   = bind("c", "c")
	modeKey       = bind("m", "m")
	nextPaneKey   = bind("tab", "tab")
	lastPaneKey   = bind("shift+tab", "shift+tab")
	promptKey     = bind(":", ":")
	editKey       = bind("e", "e")
	testsKey      = bind("t", "t")
	scenarioKey   = bind("S", "S")
	retryKey      = bind("ctrl+r", "ctrl+r")
	redrawKey     = bind("ctrl+l", "ctrl+l")
	suspendKey    = bind("ctrl+z", "ctrl+z")
	backKey       = bind("esc", "esc")
	enterKey      = bind("enter", "enter")
)

// The keys that move.
var (
	upKey       = bind("↑", "up", "k")
	downKey     = bind("↓", "down", "j")
	leftKey     = bind("←", "left", "h")
	rightKey    = bind("→", "right", "l")
	pageUpKey   = bind("pgup", "pgup", "ctrl+u")
	pageDownKey = bind("pgdn", "pgdown", "ctrl+d")
	firstKey    = bind("g", "home", "g")
	lastKey     = bind("G", "end", "G")
	backwardKey = bind("<", "<", ",")
	forwardKey  = bind(">", ">", ".")
)

// The keys of single panes.
var (
	filterKey        = bind("/", "/")
	relationKey      = bind("r", "r")
	spaceKey         = bind("space", " ")
	unpartitionedKey = bind("u", "u")
	withKey          = bind("w", "w")
	otherModeKey     = bind("M", "M")
	allModesKey      = bind("a", "a")
	differencesKey   = bind("d", "d")
	policyKey        = bind("p", "p")
	undoKey          = bind("u", "u")
	factsUpKey       = bind("K", "K")
	factsDownKey     = bind("J", "J")
	insertKey        = bind("i", "i")
	deleteKey        = bind("d", "d")
	abortKey         = bind("a", "a")
)

// press is a key, as bubbletea spells it.
type press string

func (p press) is(bindings ...key.Binding) bool {
	return slices.ContainsFunc(bindings, func(b key.Binding) bool { return slices.Contains(b.Keys(), string(p)) })
}

// direction gives -1 or 1 for the one key or the other, and 0 for any else.
func (p press) direction(back, forward key.Binding) int {
	switch {
	case p.is(back):
		return -1
	case p.is(forward):
		return 1
	}
	return 0
}

// hint says what some keys do.
type hint struct{ keys, does string }

func does(what string, bindings ...key.Binding) hint {
	var shown []string
	for _, b := range bindings {
		shown = append(shown, b.Help().Key)
	}
	return hint{strings.Join(shown, " "), what}
}

func hintLine(hints []hint) string {
	var parts []string
	for _, h := range hints {
		parts = append(parts, accent.Render(h.keys)+" "+h.does)
	}
	return " " + strings.Join(parts, dim.Render(" · "))
}
