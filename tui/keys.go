package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/display/widget"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

// The keys that work in every pane.
var (
	quitKey         = widget.Bind("q", "q")
	helpKey         = widget.Bind("?", "?")
	lowerKey        = widget.Bind("[", "[")
	raiseKey        = widget.Bind("]", "]")
	labelKey        = widget.Bind("L", "L")
	firmKey         = widget.Bind("f", "f")
	optimisticKey   = widget.Bind("o", "o")
	cautiousKey     = widget.Bind("c", "c")
	modeKey         = widget.Bind("m", "m")
	nextPaneKey     = widget.Tab
	previousPaneKey = widget.Bind("shift+tab", "shift+tab")
	editKey         = widget.Bind("e", "e")
	editScenarioKey = widget.Bind("E", "E")
	testsKey        = widget.Bind("t", "t")
	scenarioKey     = widget.Bind("S", "S")
	redrawKey       = widget.Bind("ctrl+l", "ctrl+l")
	suspendKey      = widget.Bind("ctrl+z", "ctrl+z")
)

// separate undoes the joining of keys that arrive together: several letters, or Esc and a letter.
func separate(msg tea.KeyMsg) (keys []tea.KeyMsg) {
	if msg.Alt {
		msg.Alt = false
		keys = append(keys, tea.KeyMsg{Type: tea.KeyEsc})
	}
	if msg.Type != tea.KeyRunes || msg.Paste {
		return append(keys, msg)
	}
	for _, r := range msg.Runes {
		keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return keys
}

func (w *workbench) key(msg tea.KeyMsg) {
	key := widget.Key(msg.String())
	w.notice = ""
	switch {
	case msg.Type == tea.KeyCtrlC:
		w.commands = append(w.commands, tea.Quit)
	case key.Is(suspendKey):
		w.suspend()
	case key.Is(redrawKey):
		w.commands = append(w.commands, tea.ClearScreen)
	case key.Is(widget.Escape) && w.progress() != "":
		w.interrupt()
	case key.Is(widget.Escape) && w.typing != nil:
		w.Focus(nil)
	case w.typing != nil:
		w.typing.Update(msg)
	case w.screen.Overflows() && w.session != nil && key.Is(widget.Up, widget.Down):
		w.screen.ScrollRefusal(key.Direction(widget.Up, widget.Down))
	case msg.Paste || w.front().Press(key):
	case key.Is(quitKey):
		w.commands = append(w.commands, tea.Quit)
	case w.session != nil:
		w.globalKey(key)
	}
}

func (w *workbench) globalKey(key widget.Key) {
	switch {
	case key.Is(widget.Escape) && w.overlay != nil:
		w.overlay = nil
	case key.Is(widget.Escape):
		w.interrupt()
	case len(key) == 1 && key[0] >= '1' && int(key[0]-'1') < len(w.panes):
		w.show(int(key[0] - '1'))
	case key.Is(nextPaneKey, previousPaneKey):
		next := w.active + key.Direction(previousPaneKey, nextPaneKey)
		w.show((next + len(w.panes)) % len(w.panes))
	case key.Is(pane.PromptKey):
		w.show(queryPane)
		w.front().Press(key)
	case key.Is(helpKey):
		w.overlay = &help{page{workbench: w}}
	case key.Is(sideKey):
		w.toggleSide()
	case key.Is(pane.RetryKey):
		w.Retry()
	case key.Is(copyKey, copyWholeKey):
		w.copySubject(key.Is(copyWholeKey))
	case key.Is(editKey, editScenarioKey, testsKey, scenarioKey, pinKey),
		key.Is(relabelKey, revalueKey, removeKey, addKey, undoKey, changesKey):
		w.authorKey(key)
	default:
		w.viewpointKey(key)
	}
}

func (w *workbench) authorKey(key widget.Key) {
	switch {
	case w.Capped():
		w.notice = "That is turned off under a ceiling."
	case key.Is(editKey):
		w.editSubject()
	case key.Is(editScenarioKey):
		w.edit(diag.Place{})
	case key.Is(pinKey):
		w.pin()
	case key.Is(testsKey):
		w.showReport()
	case key.Is(scenarioKey):
		w.overlay = newChooser(w)
	default:
		w.whatIfKey(key)
	}
}

func (w *workbench) viewpointKey(key widget.Key) {
	switch {
	case key.Is(lowerKey, raiseKey, labelKey) && w.clearance == pane.NoLabel:
		w.notice = "This scenario has no levels."
	case key.Is(lowerKey):
		w.lower()
	case key.Is(raiseKey):
		w.raise()
	case key.Is(labelKey):
		roster := w.rosterUnder(w.ceiling)
		w.overlay = reader.NewLabelPicker(w.forReader(), "Clearance", w.clearance, roster, w.setClearance)
	case key.Is(firmKey):
		w.setMode(belief.Firm)
	case key.Is(optimisticKey):
		w.setMode(belief.Optimistic)
	case key.Is(cautiousKey):
		w.setMode(belief.Cautious)
	case key.Is(modeKey):
		w.setMode(pane.Following(pane.Modes(w), w.mode))
	}
}

func (w *workbench) mouse(msg tea.MouseMsg) {
	switch {
	case msg.Action != tea.MouseActionPress:
	case msg.Button == tea.MouseButtonWheelUp:
		w.front().Press(widget.KeyOf(widget.Up))
	case msg.Button == tea.MouseButtonWheelDown:
		w.front().Press(widget.KeyOf(widget.Down))
	case msg.Button == tea.MouseButtonLeft:
		w.notice = ""
		w.Focus(nil)
		w.screen.Click(msg.X, msg.Y)
	}
}
