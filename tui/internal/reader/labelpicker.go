package reader

import (
	"cmp"
	"slices"
	"strings"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/lang/formula"
	"credence/levels"
	"credence/tui/internal/pane"
)

// LabelPicker sets any label under a ceiling: a named reader's, a level and compartments from a list, or typed.
type LabelPicker struct {
	host   pane.Host
	title  string
	roster pane.Roster
	set    func(levels.Label)

	list    widget.List // of the readers, the levels and the terms
	levels  []string
	terms   []string // compartments, after the alternatives of the first label and of the ceiling
	level   string
	chosen  []string // of the terms
	marked  levels.Label
	typed   *widget.Prompt
	problem string
}

// NewLabelPicker returns a picker that gives to set a label under the roster's ceiling.
func NewLabelPicker(
	host pane.Host, title string, start levels.Label, roster pane.Roster, set func(levels.Label),
) *LabelPicker {
	l := &LabelPicker{host: host, title: title, roster: roster, set: set, level: start.Level(), marked: start}
	names, alternatives := termsOf(start)
	l.chosen = slices.Concat(names, alternatives)
	compartments := host.Order().Compartments()
	if roster.Ceiling != pane.NoLabel {
		compartments = roster.Ceiling.Compartments()
		_, highest := termsOf(roster.Ceiling)
		alternatives = slices.Concat(alternatives, highest)
		slices.Sort(alternatives)
	}
	l.terms = slices.Concat(slices.Compact(alternatives), compartments)
	for _, level := range slices.Backward(host.Order().Levels()) {
		if l.allows(level) {
			l.levels = append(l.levels, level.Level())
		}
	}
	l.list.At = slices.IndexFunc(roster.Readers, func(r pane.Reader) bool { return r.Clearance == start })
	if l.list.At < 0 {
		l.list.At = len(roster.Readers) + slices.Index(l.levels, l.level)
	}
	l.typed = pane.NewPrompt(host, "label: ", "press / to type one", l.submit)
	return l
}

// termsOf parts what a label asks for into compartments and formulas such as usa|gbr.
func termsOf(label levels.Label) (names, alternatives []string) {
	const mostAlternatives = 16
	groups, complete := label.AllOf(len(label.Compartments()) + mostAlternatives)
	if !complete {
		braced := strings.TrimPrefix(label.String(), label.Level())
		return nil, []string{braced[1 : len(braced)-1]}
	}
	for _, group := range groups {
		if len(group) == 1 {
			names = append(names, group[0])
			continue
		}
		for i, name := range group {
			group[i] = formula.Quote(name)
		}
		alternatives = append(alternatives, strings.Join(group, "|"))
	}
	return names, alternatives
}

func (l *LabelPicker) allows(label levels.Label) bool {
	return l.roster.Ceiling == pane.NoLabel || l.roster.Ceiling.Dominates(label)
}

func (l *LabelPicker) submit(text string) {
	label, err := l.roster.Clearance(cmp.Or(text, " ")) // no text at all would mean the default reader
	if err != nil {
		l.problem = err.Error()
		return
	}
	l.finish(label)
}

func (l *LabelPicker) finish(label levels.Label) {
	if !l.allows(label) {
		l.problem = wording.Label(l.roster.Ceiling) + " does not dominate that label"
		return
	}
	l.host.Focus(nil)
	l.host.Overlay(nil)
	l.set(label)
}

// Sync implements pane.Component.
func (*LabelPicker) Sync() {}

func (l *LabelPicker) firstLevel() int { return len(l.roster.Readers) }

func (l *LabelPicker) firstTerm() int { return l.firstLevel() + len(l.levels) }

func (l *LabelPicker) length() int { return l.firstTerm() + len(l.terms) }

// mark takes a level and some terms, unless together they pass the limit on a label's size.
func (l *LabelPicker) mark(level string, chosen []string) {
	label, err := l.host.Order().Label(level, chosen...)
	if err != nil {
		l.problem = err.Error()
		return
	}
	l.level, l.chosen, l.marked, l.problem = level, chosen, label, ""
}

func (l *LabelPicker) toggle() {
	switch at := l.list.At; {
	case at < l.firstLevel():
		l.finish(l.roster.Readers[at].Clearance)
	case at < l.firstTerm():
		l.mark(l.levels[at-l.firstLevel()], l.chosen)
	default:
		term := l.terms[at-l.firstTerm()]
		others := slices.DeleteFunc(slices.Clone(l.chosen), func(other string) bool { return other == term })
		if len(others) == len(l.chosen) {
			others = append(others, term)
		}
		l.mark(l.level, others)
	}
}

// Press implements pane.Component.
func (l *LabelPicker) Press(key widget.Key) bool {
	switch {
	case key.Is(filterKey, pane.PromptKey):
		l.host.Focus(l.typed)
	case key.Is(widget.Space), key.Is(widget.Enter) && l.list.At < l.firstLevel():
		l.toggle()
	case key.Is(allKey) && len(l.chosen) == 0:
		l.mark(l.level, l.terms)
	case key.Is(allKey):
		l.mark(l.level, nil)
	case key.Is(widget.Enter):
		if l.list.At < l.firstTerm() {
			l.toggle()
		}
		l.finish(l.marked)
	default:
		return l.list.Move(key, l.length())
	}
	return true
}

// Draw implements pane.Component.
func (l *LabelPicker) Draw(c *widget.Canvas) {
	c.Line(" ", widget.Strong.Render(l.title+": "), l.host.Ink().Label(l.marked))
	l.typed.Draw(c)
	if l.problem != "" {
		c.Paragraph(widget.Bad, l.problem)
	}
	held := l.marked.Compartments()
	l.list.Draw(c, l.length(), l.toggle, func(i int) []string {
		return []string{l.list.Highlight(i, l.item(i, held))}
	})
}

func (l *LabelPicker) item(i int, held []string) string {
	if i < l.firstLevel() {
		reader := l.roster.Readers[i]
		return " →  " + inert.Line(reader.Name) + " · " + l.host.Ink().Label(reader.Clearance)
	}
	if i < l.firstTerm() {
		level, mark := l.levels[i-l.firstLevel()], "( ) "
		if level == l.level {
			mark = "(•) "
		}
		return mark + l.host.Ink().Label(pane.Label(l.host.Order(), level, nil))
	}
	switch term := l.terms[i-l.firstTerm()]; {
	case slices.Contains(l.chosen, term):
		return "[x] " + inert.Line(term)
	case slices.Contains(held, term):
		return "[+] " + inert.Line(term) + " · comes with what is marked"
	default:
		return "[ ] " + inert.Line(term)
	}
}

// Hints implements pane.Component.
func (l *LabelPicker) Hints() []widget.Hint {
	hints := []widget.Hint{
		widget.Does("set", widget.Enter),
		widget.Does("type", filterKey),
		widget.Does("close", widget.Escape),
	}
	if len(l.terms) > 0 {
		hints = append(hints, widget.Does("mark", widget.Space), widget.Does("all compartments, or none", allKey))
	}
	return hints
}
