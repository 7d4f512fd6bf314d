package tui

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/tmodel"
)

// query answers goals. A goal without variables, or without answers, gets its proof at once.
type query struct {
	prompt  *prompt
	asked   entry
	explain bool // the goal came after the word why
	result  fetch[string, result]
	table   grid
	proof   proofView
}

type result struct {
	*tmodel.Answers
	warnings []*diag.Error
}

func newQuery(b *bench) *query {
	q := &query{}
	q.rewind()
	q.prompt = newPrompt("?- ", "press enter, and type a goal", func(text string) {
		q.explain = false
		for _, word := range []string{"why not ", "why "} {
			if goal, found := strings.CutPrefix(text, word); found && !q.explain {
				text, q.explain = goal, true
			}
		}
		q.asked = entry{text, b.clearance}
		q.rewind()
		q.prompt.clear()
		b.attempt++
	})
	q.prompt.words = func() []string { return completions(b) }
	return q
}

func completions(b *bench) []string {
	o := b.outline.value
	words := slices.Concat(o.predicates, o.relations, o.methods, o.modes, []string{"clearance(L)", "dominates(H, L)", "level(L)", "order(L, H)"})
	for _, level := range b.order().Levels() {
		if b.clearance.Dominates(level) {
			words = append(words, value.Text(level.Level()).String())
		}
	}
	return words
}

func (*query) titles() (name, short, about string) {
	return "Query", "Query", "ask a goal, and why or why not"
}

func (q *query) forget(b *bench) {
	if q.prompt.clear(); !b.dominates(q.asked.label) {
		q.asked = entry{}
	}
	q.rewind()
}

// rewind puts the cursor back on the prompt.
func (q *query) rewind() {
	q.table, q.proof.list = grid{list: list{unfocused: true}, wholeRows: true}, list{unfocused: true}
}

// cursor is that of what is under the prompt. While it is unfocused, the prompt has the cursor.
func (q *query) cursor() *list {
	if q.showsProof() {
		return &q.proof.list
	}
	return &q.table.list
}

func (q *query) showsProof() bool {
	return q.result.ready && (q.explain || q.result.value.Len() == 0 || len(q.result.value.Variables) == 0)
}

func (q *query) sync(b *bench) {
	goal := q.asked.text
	if goal == "" {
		return
	}
	if q.result.reader != b.reader() {
		q.table.widths = nil
	}
	r := b.reader()
	q.result.want(b, r, goal, func(ctx context.Context, m *tmodel.Model) (result, error) {
		answers, err := m.Query(ctx, goal)
		if err != nil {
			return result{}, err
		}
		value.Ranked(answers) // sorts them here, off the UI loop
		return result{answers, slices.DeleteFunc(m.Warnings(), func(w *diag.Error) bool {
			return slices.Contains(r.warnings, w)
		})}, nil
	})
	if q.showsProof() {
		q.proof.want(b, b.reader(), goal)
	} else if q.result.ready && b.width >= wide {
		q.proof.want(b, b.reader(), q.chosen())
	}
}

// chosen returns the goal with the values of the answer under the cursor.
func (q *query) chosen() string {
	answers, bindings := q.result.value, syntax.Bindings{}
	q.table.clamp(answers.Len())
	for column, v := range answers.Row(q.table.at) {
		bindings[answers.Variables[column]] = syntax.Constant(v)
	}
	goal, _ := syntax.ParseGoal(&diag.Source{Text: q.asked.text}) // it has been answered
	return bindings.Clause(goal).String()
}

func (q *query) press(b *bench, key press) bool {
	switch cursor := q.cursor(); {
	case key.is(promptKey), key.is(enterKey) && cursor.unfocused:
		cursor.unfocused = true
		b.focus(q.prompt)
	case q.asked.text == "" || !q.result.ready:
		return false
	case key.is(downKey) && cursor.unfocused, key.is(upKey) && cursor.at == 0:
		cursor.unfocused = key.is(upKey)
	case key.is(enterKey) && !q.showsProof():
		b.explain(q.chosen())
	case q.showsProof() && q.proof.press(b, key), !q.showsProof() && q.table.move(key, q.result.value.Len(), len(q.result.value.Variables)):
		cursor.unfocused = false
	default:
		return false
	}
	return true
}

func (q *query) draw(b *bench, c *canvas) {
	q.prompt.draw(b, c)
	if q.asked.text == "" {
		q.drawExamples(b, c)
		return
	}
	c.paragraph(strong, q.asked.text)
	if q.result.waiting(c) {
		return
	}
	answers := q.result.value
	for _, warning := range answers.warnings {
		c.paragraph(notable, "warning: "+warning.Message)
	}
	verdict := wording.Count(answers.Len(), "answer")
	if len(answers.Variables) == 0 {
		verdict = strconv.FormatBool(answers.Len() > 0)
	}
	c.rule(verdict)
	table := func(c *canvas) {
		q.table.draw(c, answers.Variables, answers.Len(), func() { b.explain(q.chosen()) }, func(i int) (texts []string) {
			for _, v := range answers.Row(i) {
				texts = append(texts, wording.Value(v))
			}
			return texts
		})
	}
	switch {
	case q.showsProof():
		q.proof.draw(c)
	case c.width >= wide:
		c.columns(c.room(), []int{c.width / 2}, table, q.proof.draw)
	default:
		table(c)
	}
}

// drawExamples offers goals that have answers here. A click asks one.
func (q *query) drawExamples(b *bench, c *canvas) {
	o, goals := b.outline.value, []string(nil)
	for _, relation := range o.relations {
		goals = append(goals, "L["+relation+"(K : A -C-> V)] << "+b.mode)
	}
	if goals = append(goals, o.predicates...); len(o.methods) > 0 {
		goals = append(goals, "X :: Y")
	}
	c.line("")
	c.paragraph(dim, "Capitals are variables. Start with why to get a proof. Goals to try:")
	for _, goal := range goals[:min(len(goals), c.room())] {
		c.clickable(0, c.width, func() { q.prompt.submit(goal) })
		c.line("   ", goal)
	}
}

func (q *query) hints(*bench) []hint {
	switch {
	case q.cursor().unfocused:
		return []hint{does("type a goal", enterKey, promptKey), does("into the answers", downKey)}
	case q.showsProof():
		return []hint{does("move", upKey, downKey), does("fold", leftKey, rightKey, enterKey), does("type a goal", promptKey)}
	}
	return []hint{does("move", upKey, downKey), does("why", enterKey), does("type a goal", promptKey)}
}
