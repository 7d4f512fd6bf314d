package widget

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/inert"
)

// History keeps what has been submitted to a prompt.
type History interface {
	Add(text string)
	// Texts returns what may be recalled now, the most recent last.
	Texts() []string
}

// Prompt is a line to type in, with a history and completion.
type Prompt struct {
	// Submit receives the text on Enter.
	Submit func(text string)
	// Clicked is called on a click.
	Clicked func()
	// Complete, if set, returns the text before the last word, and the ways to finish that word.
	Complete func(text string) (stem string, offers []string)

	input    textinput.Model
	history  History
	recalled int      // how far back the history has been followed
	offers   []string // the completions in turn
	offered  int
	stem     string
}

// NewPrompt returns an empty prompt that does not have the keys.
func NewPrompt(lead, placeholder string, history History) *Prompt {
	input := textinput.New()
	input.Prompt = lead
	input.PromptStyle = Accent
	input.Placeholder = placeholder
	input.PlaceholderStyle = Dim
	input.KeyMap.Paste.SetEnabled(false) // it would run a clipboard program; the terminal's own paste works
	input.Cursor.SetMode(cursor.CursorStatic)
	return &Prompt{input: input, history: history}
}

// Text returns what has been typed.
func (p *Prompt) Text() string { return p.input.Value() }

func (p *Prompt) set(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
}

// Clear empties the line.
func (p *Prompt) Clear() {
	p.set("")
	p.offers = nil
	p.recalled = 0
}

// Focus shows that the prompt has the keys.
func (p *Prompt) Focus() { p.input.Focus() }

// Blur undoes Focus.
func (p *Prompt) Blur() {
	p.input.Blur()
	p.offers = nil
}

// Focused reports whether the prompt has the keys.
func (p *Prompt) Focused() bool { return p.input.Focused() }

// Update obeys a key.
func (p *Prompt) Update(msg tea.KeyMsg) {
	if msg.Type != tea.KeyTab {
		p.offers = nil
	}
	switch msg.Type {
	case tea.KeyEnter:
		p.submit()
	case tea.KeyUp:
		p.recall(p.recalled + 1)
	case tea.KeyDown:
		p.recall(p.recalled - 1)
	case tea.KeyTab:
		p.complete()
	default:
		hazardous := func(r rune) bool { return r >= ' ' && inert.Hazardous(r) }
		msg.Runes = slices.DeleteFunc(slices.Clone(msg.Runes), hazardous)
		p.input, _ = p.input.Update(msg) // a still cursor needs no command
	}
}

func (p *Prompt) submit() {
	text := strings.TrimSpace(p.Text())
	p.recalled = 0
	if text != "" {
		p.history.Add(text)
	}
	p.Submit(text)
}

func (p *Prompt) recall(back int) {
	texts := p.history.Texts()
	p.recalled = max(0, min(back, len(texts)))
	if p.recalled > 0 {
		p.set(texts[len(texts)-p.recalled])
	} else if len(texts) > 0 {
		p.set("")
	}
}

// complete finishes the last word, and on each further Tab offers the next way to.
func (p *Prompt) complete() {
	if p.offers == nil && p.Complete != nil {
		p.stem, p.offers = p.Complete(p.Text())
		p.offered = -1
	}
	if len(p.offers) > 0 {
		p.offered = (p.offered + 1) % len(p.offers)
		p.set(p.stem + p.offers[p.offered])
	}
}

// Draw adds the line, and under it the completions if there are several.
func (p *Prompt) Draw(c *Canvas) {
	p.input.Width = max(1, c.Width-utf8.RuneCountInString(p.input.Prompt)-2)
	p.input.SetCursor(p.input.Position())
	c.Clickable(0, c.Width, p.Clicked)
	c.Line(" ", p.input.View())
	if len(p.offers) > 1 {
		c.Choices(p.offers, p.offered, func(int) {})
	}
}

// Hints lists the keys that work while the prompt has them.
func (p *Prompt) Hints() []Hint {
	hints := []Hint{Does("go", Enter), Does("history", Up, Down)}
	if p.Complete != nil {
		hints = append(hints, Does("complete", Tab))
	}
	return append(hints, Does("give the keys back", Escape))
}
