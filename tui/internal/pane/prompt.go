package pane

import (
	"slices"
	"strings"

	"credence/internal/display/widget"
	"credence/internal/engine/value"
	"credence/levels"
)

// Typed is text with the clearance at which it was typed: it may hold that clearance's secrets.
type Typed struct {
	Text      string
	Clearance levels.Label
}

// NewPrompt returns a prompt that recalls only what was typed at clearances that the present one dominates.
func NewPrompt(host Host, lead, placeholder string, submit func(text string)) *widget.Prompt {
	prompt := widget.NewPrompt(lead, placeholder, &history{reader: host})
	prompt.Submit = submit
	prompt.Clicked = func() { host.Focus(prompt) }
	return prompt
}

type history struct {
	reader  Knowledge
	entries []Typed
}

func (h *history) Add(text string) { h.entries = append(h.entries, Typed{text, h.reader.Clearance()}) }

func (h *history) Texts() (texts []string) {
	for _, entry := range h.entries {
		if Dominates(h.reader, entry.Clearance) {
			texts = append(texts, entry.Text)
		}
	}
	return slices.Compact(texts)
}

// Complete returns the text before its last name, and the words that finish that name. A word may
// start with a database, as lib:return does, and is found with or without it.
func Complete(text string, words []string) (stem string, offers []string) {
	stem, start := cutLastName(text)
	beforeColon, hasDatabase := strings.CutSuffix(stem, ":")
	for _, word := range words {
		_, unqualified, _ := strings.Cut(word, ":")
		if strings.HasPrefix(word, start) || !hasDatabase && strings.HasPrefix(unqualified, start) {
			offers = append(offers, word)
		}
	}
	if !hasDatabase {
		return stem, offers
	}
	_, database := cutLastName(beforeColon)
	for _, word := range words {
		if rest, found := strings.CutPrefix(word, database+":"); found && strings.HasPrefix(rest, start) {
			offers = append(offers, rest)
		}
	}
	return stem, offers
}

func cutLastName(text string) (before, name string) {
	before = strings.TrimRightFunc(text, value.ContinuesName)
	return before, text[len(before):]
}
