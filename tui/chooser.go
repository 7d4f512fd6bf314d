package tui

import (
	"context"

	"credence/internal/base/inert"
	"credence/internal/files/scenario"
	"credence/scenarios/bundled"
)

// chooser picks a scenario: one in the current folder, or a bundled one.
type chooser struct {
	list
	options []option
	opening *job
	err     error
}

type option struct{ path, title, description string }

func newChooser() *chooser {
	c := &chooser{}
	for _, path := range scenario.InFolder(".") {
		c.options = append(c.options, option{path: path, title: "in this folder"})
	}
	for _, name := range bundled.Names() {
		text, _ := scenario.BundledText(name) // it is bundled
		if s, err := scenario.Parse(context.Background(), name, text); err == nil {
			c.options = append(c.options, option{name, s.Name, s.Description})
		}
	}
	return c
}

func (*chooser) sync(*bench) {}

func (ch *chooser) press(b *bench, p press) bool {
	if p.is(enterKey) {
		ch.choose(b)
		return true
	}
	ch.err = nil
	return ch.move(p, len(ch.options))
}

func (ch *chooser) choose(b *bench) {
	path, options := ch.options[ch.at].path, b.options
	if b.session != nil { // the flags were meant for the first scenario
		options = Options{}
	}
	b.drop(ch.opening)
	ch.opening = b.start(func(ctx context.Context) (func(), error) {
		s, err := scenario.Load(ctx, path)
		if err != nil {
			return nil, err
		}
		opened, err := begin(ctx, s, options)
		return func() { b.open(opened) }, err
	}, func(err error) { ch.err = err })
}

func (ch *chooser) draw(b *bench, c *canvas) {
	const detailLines = 5
	c.paragraph(strong, "Choose a scenario")
	width := 0
	for _, o := range ch.options {
		width = max(width, min(len(o.path), c.width/2))
	}
	c.block(min(len(ch.options), max(1, c.room()-detailLines)), func(c *canvas) {
		ch.list.draw(c, len(ch.options), func() { ch.choose(b) }, func(i int) []string {
			return []string{ch.highlight(i, pad(inert.Line(ch.options[i].path), width)) + "  " + ch.options[i].title}
		})
	})
	switch c.rule(""); {
	case b.options.MaxClearance != "" && ch.err != nil:
		c.paragraph(bad, "This scenario does not open under that ceiling.")
	case ch.err != nil:
		c.refusal(ch.err)
	case b.options.MaxClearance == "":
		c.paragraph(plain, ch.options[ch.at].description)
	}
}

func (*chooser) hints(*bench) []hint {
	return []hint{does("move", upKey, downKey), does("open", enterKey), does("quit", quitKey)}
}
