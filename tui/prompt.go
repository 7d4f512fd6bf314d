package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/inert"
	"credence/internal/engine/value"
	"credence/levels"
)

// entry is typed text, with the clearance at which it was typed: it may hold that clearance's secrets.
type entry struct {
	text  string
	label levels.Label
}

// prompt is a line to type in, with a history and completion.
type prompt struct {
	input    textinput.Model
	history  []entry
	recalled int      // how far back the history has been followed
	offers   []string // the completions in turn
	offered  int
	stem     string // the text before the word that is being completed

	// words, if set, gives what can be completed; submit receives the text on Enter.
	words  func() []string
	submit func(text string)
}

func newPrompt(lead, placeholder string, submit func(string)) *prompt {
	input := textinput.New()
	input.Prompt, input.PromptStyle, input.Placeholder, input.PlaceholderStyle = lead, accent, placeholder, dim
	input.KeyMap.Paste.SetEnabled(false) // it would run a clipboard program; the terminal's own paste works
	input.Cursor.SetMode(cursor.CursorStatic)
	return &prompt{input: input, submit: submit}
}

func (p *prompt) text() string { return p.input.Value() }

func (p *prompt) set(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
}

func (p *prompt) clear() {
	p.set("")
	p.offers, p.recalled = nil, 0
}

func (p *prompt) visibleHistory(b *bench) []entry {
	return slices.CompactFunc(slices.DeleteFunc(slices.Clone(p.history), func(e entry) bool { return !b.dominates(e.label) }),
		func(a, b entry) bool { return a.text == b.text })
}

func (p *prompt) update(b *bench, msg tea.KeyMsg) {
	if msg.Type != tea.KeyTab {
		p.offers = nil
	}
	switch history := p.visibleHistory(b); msg.Type {
	case tea.KeyEnter:
		text := strings.TrimSpace(p.text())
		if p.recalled = 0; text != "" {
			p.history = append(p.history, entry{text, b.clearance})
		}
		p.submit(text)
	case tea.KeyUp, tea.KeyDown:
		if p.recalled = max(0, min(p.recalled-press(msg.String()).direction(upKey, downKey), len(history))); p.recalled > 0 {
			p.set(history[len(history)-p.recalled].text)
		} else if len(history) > 0 {
			p.set("")
		}
	case tea.KeyTab:
		p.complete()
	default:
		msg.Runes = slices.DeleteFunc(slices.Clone(msg.Runes), func(r rune) bool { return r >= ' ' && inert.Hazardous(r) })
		p.input, _ = p.input.Update(msg) // a still cursor needs no command
	}
}

// complete finishes the last word, and on each further Tab offers the next way to.
func (p *prompt) complete() {
	if p.offers == nil && p.words != nil {
		p.stem = strings.TrimRightFunc(p.text(), value.ContinuesName)
		start := p.text()[len(p.stem):]
		p.offers, p.offered = slices.DeleteFunc(slices.Clone(p.words()), func(word string) bool {
			_, unlabelled, _ := strings.Cut(word, ":")
			return !strings.HasPrefix(word, start) && (!strings.HasPrefix(unlabelled, start) || strings.HasSuffix(p.stem, ":"))
		}), -1
		if strings.HasSuffix(p.stem, ":") { // the database has been typed
			label := p.stem[len(strings.TrimRightFunc(p.stem[:len(p.stem)-1], value.ContinuesName)):]
			for _, word := range p.words() {
				if rest, found := strings.CutPrefix(word, label); found && strings.HasPrefix(rest, start) {
					p.offers = append(p.offers, rest)
				}
			}
		}
	}
	if len(p.offers) > 0 {
		p.offered = (p.offered + 1) % len(p.offers)
		p.set(p.stem + p.offers[p.offered])
	}
}

func (p *prompt) draw(b *bench, c *canvas) {
	p.input.Width = max(1, c.width-len([]rune(p.input.Prompt))-2)
	p.input.SetCursor(p.input.Position())
	c.clickable(0, c.width, func() { b.focus(p) })
	c.line(" ", p.input.View())
	if len(p.offers) > 1 {
		c.choices(p.offers, p.offered, func(int) {})
	}
}

func (p *prompt) hints() []hint {
	hints := []hint{does("go", enterKey), {"↑ ↓", "history"}}
	if p.words != nil {
		hints = append(hints, does("complete", nextPaneKey))
	}
	return append(hints, does("give the keys back", backKey))
}
