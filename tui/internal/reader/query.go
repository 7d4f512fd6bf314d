package reader

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// query answers goals. A goal without variables, or without answers, gets its proof at once.
type query struct {
	host     pane.Host
	prompt   *widget.Prompt
	asked    pane.Typed
	askedWhy bool // the goal came after the word why
	result   pane.Fetch[string, queryResult]
	order    answerOrder
	arranged pane.Fetch[arrangementRequest, arrangement]
	table    widget.Grid
	proof    proofView
}

type queryResult struct {
	*tmodel.Answers
	warnings []*diag.Error
}

// NewQuery returns the Query pane.
func NewQuery(host pane.Host) pane.Pane {
	q := &query{host: host}
	q.rewind()
	q.prompt = pane.NewPrompt(host, "?- ", "press enter, and type a goal", q.ask)
	q.prompt.Complete = q.complete
	return q
}

func (q *query) ask(text string) {
	goal, askedWhy := strings.CutPrefix(text, "why not ")
	if !askedWhy {
		goal, askedWhy = strings.CutPrefix(text, "why ")
	}
	q.asked = pane.Typed{Text: goal, Clearance: q.host.Clearance()}
	q.askedWhy = askedWhy
	q.rewind()
	q.prompt.Clear()
	q.host.Retry()
}

func (q *query) complete(text string) (stem string, offers []string) {
	outline := q.host.Outline().Value
	words := slices.Concat(outline.Predicates, outline.Relations, outline.Methods, outline.Modes, builtInWords())
	for _, level := range pane.LevelsSeen(q.host) {
		words = append(words, value.Text(level.Level()).String())
	}
	return pane.Complete(text, words)
}

// builtInWords lists the built-in predicates and the functions. Those that need arguments end where these start.
func builtInWords() []string {
	words := []string{"clearance(L)", "dominates(H, L)", "level(L)", "order(L, H)"}
	for _, predicate := range value.Predicates() {
		words = append(words, predicate.Name+"(")
	}
	for _, function := range value.Functions {
		words = append(words, function.Name+"(")
	}
	return words
}

func (*query) Title() pane.Title {
	return pane.Title{Name: "Query", Short: "Query", About: "ask a goal, and why or why not"}
}

func (q *query) Forget() {
	q.prompt.Clear()
	if !pane.Dominates(q.host, q.asked.Clearance) {
		q.asked = pane.Typed{}
	}
	q.rewind()
}

// rewind puts the cursor back on the prompt.
func (q *query) rewind() {
	q.table = widget.Grid{List: widget.List{Unfocused: true}}
	q.order = answerOrder{}
	q.proof.list = widget.List{Unfocused: true}
}

// cursor is that of what is under the prompt. While it is unfocused, the prompt has the cursor.
func (q *query) cursor() *widget.List {
	if q.showsProof() {
		return &q.proof.list
	}
	return &q.table.List
}

func (q *query) showsProof() bool {
	answers := q.result.Value
	return q.result.Ready && (q.askedWhy || answers.Len() == 0 || len(answers.Variables) == 0)
}

func (q *query) Sync() {
	goal := q.asked.Text
	if goal == "" {
		return
	}
	model := q.host.Model()
	if q.result.Model != model {
		q.table.ResetWidths()
	}
	q.result.Want(q.host, model, goal, func(ctx context.Context, m *tmodel.Model) (queryResult, error) {
		answers, err := m.Query(ctx, goal)
		if err != nil {
			return queryResult{}, err
		}
		value.Ranked(answers) // sorts them here, off the UI loop
		return queryResult{answers, slices.DeleteFunc(m.Warnings(), model.IsAboutClauses)}, nil
	})
	if q.showsProof() {
		q.proof.want(q.host, model, goal)
	} else if q.result.Ready {
		q.arrange(model, goal)
		if q.host.Width() >= pane.Wide {
			q.proof.want(q.host, model, q.chosen())
		}
	}
}

// chosen returns the goal with the values of the answer under the cursor.
func (q *query) chosen() string {
	answers := q.result.Value
	q.table.Clamp(answers.Len())
	bindings := syntax.Bindings{}
	var parts []string
	values, _ := q.answerAt(q.table.At)
	for column, v := range values {
		name := answers.Variables[column]
		if isDecimal(v) && strings.Contains(q.asked.Text, "/") { // written in its place, it would make / exact
			parts = append(parts, name+" = "+v.String())
		} else {
			bindings[name] = syntax.Constant(v)
		}
	}
	goal, _ := syntax.ParseGoal(&diag.Source{Text: q.asked.Text}) // it has been answered
	return strings.Join(append(parts, bindings.Clause(goal).String()), ", ")
}

func isDecimal(v value.Value) bool {
	_, isNumber := v.Float()
	_, isInteger := v.Int()
	return isNumber && !isInteger
}

func (q *query) open() { explain(q.host, q.chosen()) }

func (q *query) Press(key widget.Key) bool {
	cursor := q.cursor()
	switch {
	case key.Is(pane.PromptKey), key.Is(widget.Enter) && cursor.Unfocused:
		cursor.Unfocused = true
		q.host.Focus(q.prompt)
	case q.asked.Text == "" || !q.result.Ready:
		return false
	case key.Is(widget.Down) && cursor.Unfocused:
		cursor.Unfocused = false
	case key.Is(widget.Up) && cursor.At == 0:
		cursor.Unfocused = true
	case key.Is(widget.Enter) && !q.showsProof():
		q.open()
	case key.Is(sortKey) && !q.showsProof():
		q.order = q.order.next(q.table.Column)
		q.table.Rewind()
		cursor.Unfocused = false
	case q.pressInResult(key):
		cursor.Unfocused = false
	default:
		return false
	}
	return true
}

func (q *query) pressInResult(key widget.Key) bool {
	if q.showsProof() {
		return q.proof.press(key)
	}
	answers := q.result.Value
	return q.table.Move(key, answers.Len(), len(answers.Variables))
}

func (q *query) Draw(c *widget.Canvas) {
	q.prompt.Draw(c)
	if q.asked.Text == "" {
		q.drawExamples(c)
		return
	}
	for _, line := range q.host.Ink().Wrap(q.asked.Text, c.Width-2) {
		c.Line(" ", line)
	}
	if q.result.Waiting(c) {
		return
	}
	answers := q.result.Value
	for _, warning := range answers.warnings {
		c.Paragraph(widget.Notable, "warning: "+warning.Message)
	}
	verdict := wording.Count(answers.Len(), "answer")
	if len(answers.Variables) == 0 {
		verdict = strconv.FormatBool(answers.Len() > 0)
	}
	switch {
	case q.showsProof():
		c.Rule(verdict)
		q.proof.draw(c)
	case c.Width >= pane.Wide:
		const perVariable, spare = 24, 16
		width := min(c.Width/2, perVariable*len(answers.Variables)+spare)
		table := widget.Panel{Title: verdict, Focused: !q.table.Unfocused, Width: width, Draw: q.drawAnswers}
		c.Panels(c.Room(), table, widget.Panel{Title: "Why", Draw: q.proof.draw})
	default:
		c.Rule(verdict)
		q.drawAnswers(c)
	}
}

// drawExamples offers goals that have answers here. A click asks one.
func (q *query) drawExamples(c *widget.Canvas) {
	outline := q.host.Outline().Value
	var goals []string
	for _, relation := range outline.Relations {
		goals = append(goals, "L["+relation+"(K : A -C-> V)] << "+q.host.Mode())
	}
	goals = append(goals, outline.Predicates...)
	if len(outline.Methods) > 0 {
		goals = append(goals, "X :: Y")
	}
	c.Line("")
	c.Paragraph(widget.Dim, "Capitals are variables. Start with why to get a proof. Goals to try:")
	for _, goal := range goals[:min(len(goals), c.Room())] {
		c.Clickable(0, c.Width, func() { q.ask(goal) })
		c.Line("   ", q.host.Ink().Code(goal))
	}
}

func (q *query) Hints() []widget.Hint {
	switch {
	case q.cursor().Unfocused:
		return []widget.Hint{
			widget.Does("type a goal", widget.Enter, pane.PromptKey),
			widget.Does("into the answers", widget.Down),
		}
	case q.showsProof():
		return append(proofHints(), widget.Does("type a goal", pane.PromptKey))
	}
	return []widget.Hint{
		{Keys: "arrows", Does: "move"},
		widget.Does("why", widget.Enter),
		widget.Does("sort", sortKey),
		widget.Does("type a goal", pane.PromptKey),
	}
}
