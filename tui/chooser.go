package tui

import (
	"context"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/files/scenario"
	"credence/scenarios/bundled"
	"credence/tui/internal/pane"
)

// chooser picks a scenario: one in the current folder, or a bundled one.
type chooser struct {
	workbench *workbench
	list      widget.List
	choices   []scenarioChoice
	loading   *pane.Job
	err       error
}

type scenarioChoice struct{ path, title, description string }

func newChooser(w *workbench) *chooser {
	ch := &chooser{workbench: w}
	for _, path := range scenario.InFolder(".") {
		ch.choices = append(ch.choices, scenarioChoice{path: path, title: "in this folder"})
	}
	for _, name := range bundled.Names() {
		text, _ := scenario.BundledText(name) // it is bundled
		if s, err := scenario.Parse(context.Background(), name, text); err == nil {
			ch.choices = append(ch.choices, scenarioChoice{name, s.Name, s.Description})
		}
	}
	return ch
}

func (*chooser) Sync() {}

func (ch *chooser) Press(key widget.Key) bool {
	if key.Is(widget.Enter) {
		ch.choose()
		return true
	}
	ch.err = nil
	return ch.list.Move(key, len(ch.choices))
}

func (ch *chooser) choose() {
	w := ch.workbench
	path := ch.choices[ch.list.At].path
	options := w.options
	if w.session != nil { // the flags were meant for the first scenario
		options = Options{}
	}
	w.Drop(ch.loading)
	ch.loading = w.Start(func(ctx context.Context) (func(), error) {
		opened, err := load(ctx, path, options)
		return func() { w.open(opened) }, err
	}, func(err error) { ch.err = err })
}

func (ch *chooser) Draw(c *widget.Canvas) {
	const detailLines = 5
	c.Paragraph(widget.Strong, "Choose a scenario")
	c.Block(min(len(ch.choices), max(1, c.Room()-detailLines)), ch.drawChoices)
	c.Rule("")
	capped := ch.workbench.options.MaxClearance != ""
	switch {
	case capped && ch.err != nil:
		c.Paragraph(widget.Bad, "This scenario does not open under that ceiling.")
	case ch.err != nil:
		c.Refusal(ch.err)
	case !capped:
		c.Paragraph(widget.Plain, ch.choices[ch.list.At].description)
	}
}

func (ch *chooser) drawChoices(c *widget.Canvas) {
	width := 0
	for _, choice := range ch.choices {
		width = max(width, min(len(choice.path), c.Width/2))
	}
	ch.list.Draw(c, len(ch.choices), ch.choose, func(i int) []string {
		path := widget.Pad(inert.Line(ch.choices[i].path), width)
		return []string{ch.list.Highlight(i, path) + "  " + ch.choices[i].title}
	})
}

func (*chooser) Hints() []widget.Hint {
	return []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("open", widget.Enter),
		widget.Does("quit", quitKey),
	}
}
