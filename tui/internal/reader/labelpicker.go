package reader

import (
	"slices"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
	"credence/tui/internal/pane"
)

// LabelPicker sets any label under a ceiling: a level and compartments from a list, or typed.
type LabelPicker struct {
	host    pane.Host
	title   string
	ceiling levels.Label
	set     func(levels.Label)

	list                 widget.List
	levels, compartments []string
	level                string
	chosen               []string
	typed                *widget.Prompt
	problem              string
}

// NewLabelPicker returns a picker that gives its label to set. The ceiling may be pane.NoLabel.
func NewLabelPicker(host pane.Host, title string, start, ceiling levels.Label, set func(levels.Label)) *LabelPicker {
	l := &LabelPicker{host: host, title: title, ceiling: ceiling, set: set}
	l.level = start.Level()
	l.chosen = start.Compartments()
	l.compartments = host.Order().Compartments()
	if ceiling != pane.NoLabel {
		l.compartments = ceiling.Compartments()
	}
	for _, level := range slices.Backward(host.Order().Levels()) {
		if l.allows(level) {
			l.levels = append(l.levels, level.Level())
		}
	}
	l.list.At = slices.Index(l.levels, l.level)
	l.typed = pane.NewPrompt(host, "label: ", "press / to type one", l.submit)
	return l
}

func (l *LabelPicker) allows(label levels.Label) bool {
	return l.ceiling == pane.NoLabel || l.ceiling.Dominates(label)
}

func (l *LabelPicker) submit(text string) {
	label, err := l.host.Order().Parse(text)
	switch {
	case err != nil:
		l.problem = err.Error()
	case !l.allows(label):
		l.problem = wording.Label(l.ceiling) + " does not dominate that label"
	default:
		l.finish(label)
	}
}

func (l *LabelPicker) marked() levels.Label { return pane.Label(l.host.Order(), l.level, l.chosen) }

func (l *LabelPicker) finish(label levels.Label) {
	l.host.Focus(nil)
	l.host.Overlay(nil)
	l.set(label)
}

// Sync implements pane.Component.
func (*LabelPicker) Sync() {}

func (l *LabelPicker) toggle() {
	if l.list.At < len(l.levels) {
		l.level = l.levels[l.list.At]
		return
	}
	name := l.compartments[l.list.At-len(l.levels)]
	if at := slices.Index(l.chosen, name); at >= 0 {
		l.chosen = slices.Delete(l.chosen, at, at+1)
	} else {
		l.chosen = append(l.chosen, name)
	}
}

// Press implements pane.Component.
func (l *LabelPicker) Press(key widget.Key) bool {
	switch {
	case key.Is(filterKey, pane.PromptKey):
		l.host.Focus(l.typed)
	case key.Is(widget.Space):
		l.toggle()
	case key.Is(allKey) && len(l.chosen) == 0:
		l.chosen = slices.Clone(l.compartments)
	case key.Is(allKey):
		l.chosen = nil
	case key.Is(widget.Enter):
		if l.list.At < len(l.levels) {
			l.toggle()
		}
		l.finish(l.marked())
	default:
		return l.list.Move(key, len(l.levels)+len(l.compartments))
	}
	return true
}

// Draw implements pane.Component.
func (l *LabelPicker) Draw(c *widget.Canvas) {
	c.Line(" ", widget.Strong.Render(l.title+": "), wording.Label(l.marked()))
	l.typed.Draw(c)
	if l.problem != "" {
		c.Paragraph(widget.Bad, l.problem)
	}
	l.list.Draw(c, len(l.levels)+len(l.compartments), l.toggle, func(i int) []string {
		box, name := l.item(i)
		return []string{l.list.Highlight(i, box+" "+inert.Line(name))}
	})
}

func (l *LabelPicker) item(i int) (box, name string) {
	if i < len(l.levels) {
		if l.levels[i] == l.level {
			return "(•)", l.level
		}
		return "( )", l.levels[i]
	}
	name = l.compartments[i-len(l.levels)]
	if slices.Contains(l.chosen, name) {
		return "[x]", name
	}
	return "[ ]", name
}

// Hints implements pane.Component.
func (l *LabelPicker) Hints() []widget.Hint {
	hints := []widget.Hint{
		widget.Does("set", widget.Enter),
		widget.Does("type", filterKey),
		widget.Does("close", widget.Escape),
	}
	if len(l.compartments) > 0 {
		hints = append(hints, widget.Does("mark", widget.Space), widget.Does("all compartments, or none", allKey))
	}
	return hints
}
