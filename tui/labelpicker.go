package tui

import (
	"slices"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/levels"
)

// labelPicker sets any label under a ceiling: a level and compartments from a list, or typed.
type labelPicker struct {
	list
	title                string
	levels, compartments []string
	level                string
	chosen               []string
	typed                *prompt
	problem              string
	set                  func(levels.Label)
}

func newLabelPicker(b *bench, title string, start, ceiling levels.Label, set func(levels.Label)) *labelPicker {
	l := &labelPicker{title: title, level: start.Level(), chosen: start.Compartments(), compartments: b.order().Compartments(), set: set}
	capped := ceiling != levels.Label{}
	if capped {
		l.compartments = ceiling.Compartments()
	}
	for _, level := range slices.Backward(b.order().Levels()) {
		if !capped || ceiling.Dominates(level) {
			l.levels = append(l.levels, level.Level())
		}
	}
	l.at = slices.Index(l.levels, l.level)
	l.typed = newPrompt("label: ", "press / to type one", func(text string) {
		switch label, err := b.order().Parse(text); {
		case err != nil:
			l.problem = err.Error()
		case capped && !ceiling.Dominates(label):
			l.problem = wording.Label(ceiling) + " does not dominate that label"
		default:
			l.finish(b, label)
		}
	})
	return l
}

func (l *labelPicker) finish(b *bench, label levels.Label) {
	b.focus(nil)
	b.overlay = nil
	l.set(label)
}

func (*labelPicker) sync(*bench) {}

func (l *labelPicker) toggle() {
	if l.at < len(l.levels) {
		l.level = l.levels[l.at]
	} else if name := l.compartments[l.at-len(l.levels)]; slices.Contains(l.chosen, name) {
		l.chosen = slices.DeleteFunc(l.chosen, func(other string) bool { return other == name })
	} else {
		l.chosen = append(l.chosen, name)
	}
}

func (l *labelPicker) press(b *bench, p press) bool {
	switch {
	case p.is(filterKey, promptKey):
		b.focus(l.typed)
	case p.is(spaceKey):
		l.toggle()
	case p.is(allModesKey) && len(l.chosen) == 0:
		l.chosen = slices.Clone(l.compartments)
	case p.is(allModesKey):
		l.chosen = nil
	case p.is(enterKey):
		if l.at < len(l.levels) {
			l.toggle()
		}
		l.finish(b, b.relabel(l.level, l.chosen))
	default:
		return l.move(p, len(l.levels)+len(l.compartments))
	}
	return true
}

func (l *labelPicker) draw(b *bench, c *canvas) {
	c.line(" ", strong.Render(l.title+": "), wording.Label(b.relabel(l.level, l.chosen)))
	if l.typed.draw(b, c); l.problem != "" {
		c.paragraph(bad, l.problem)
	}
	l.list.draw(c, len(l.levels)+len(l.compartments), l.toggle, func(i int) []string {
		if i < len(l.levels) {
			return []string{l.highlight(i, map[bool]string{true: "(•) ", false: "( ) "}[l.levels[i] == l.level]+inert.Line(l.levels[i]))}
		}
		name := l.compartments[i-len(l.levels)]
		return []string{l.highlight(i, map[bool]string{true: "[x] ", false: "[ ] "}[slices.Contains(l.chosen, name)]+inert.Line(name))}
	})
}

func (l *labelPicker) hints(*bench) []hint {
	hints := []hint{does("set", enterKey), does("type", filterKey), does("close", backKey)}
	if len(l.compartments) > 0 {
		hints = append(hints, does("mark", spaceKey), does("all compartments, or none", allModesKey))
	}
	return hints
}
