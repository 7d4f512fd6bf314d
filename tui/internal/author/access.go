package author

import (
	"context"
	"slices"

	"credence/internal/display/widget"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
	"credence/tui/internal/pane"
)

var (
	goalKey         = widget.Bind("/", "/")
	summaryKey      = widget.Bind("a", "a")
	nextRelationKey = widget.Bind("r", "r")
)

// accessPane shows which readers get each cell or answer. It sees everything, so below the top it
// opens only when asked.
type accessPane struct {
	host   Host
	asked  bool
	prompt *widget.Prompt

	chosen     accessQuestion // empty: the cells of the chosen relation
	summarizes bool
	explains   bool // Enter has asked what the readers lack

	grid, summaryGrid widget.Grid
	answers           pane.Fetch[accessQuestion, *accessAnswers]
	summary           pane.Fetch[pane.Once, *access.Summary]
	reasons           pane.Fetch[reasonsRequest, []string]
}

type reasonsRequest struct {
	answers *accessAnswers
	answer  int
}

// NewAccess returns the Access pane.
func NewAccess(host Host) pane.Pane {
	p := &accessPane{host: host}
	p.prompt = pane.NewPrompt(host, "who gets ", "a goal", func(goal string) {
		host.Focus(nil)
		p.choose(accessQuestion{goal: goal})
	})
	p.prompt.Complete = func(text string) (string, []string) {
		names := host.Outline().Value
		return pane.Complete(text, slices.Concat(names.Relations, names.Predicates))
	}
	return p
}

func (*accessPane) Title() pane.Title {
	const about = "which readers get each cell, and what the others lack (the " + View + ")"
	return pane.Title{Name: "Access", Short: "Access", About: about}
}

func (p *accessPane) Forget() {
	p.asked, p.explains = false, false
	p.choose(accessQuestion{})
	p.grid, p.summaryGrid = widget.Grid{}, widget.Grid{}
}

// Release implements pane.Releasing.
func (p *accessPane) Release() {
	if p.answers.Ready && p.answers.Value.Len() > pane.Large {
		p.host.Drop(p.reasons.Job)
		p.answers = pane.Fetch[accessQuestion, *accessAnswers]{Request: p.answers.Request}
		p.reasons = pane.Fetch[reasonsRequest, []string]{}
	}
}

func (p *accessPane) isOpen() bool { return p.host.SeesAll() || p.asked && !p.host.Capped() }

func (p *accessPane) choose(question accessQuestion) {
	p.chosen, p.summarizes = question, false
	if question.goal == "" || question.relation != "" {
		p.prompt.Clear()
	}
}

func (p *accessPane) chooseRelation(name string) {
	p.host.ChooseRelation(name)
	p.choose(accessQuestion{})
}

func (p *accessPane) question() accessQuestion {
	if p.chosen.goal != "" || p.host.Relation() == "" {
		return p.chosen
	}
	return cellsOf(p.host.Relation(), nil)
}

// showsSummary is also true where the clearance knows no relation, since a higher one may.
func (p *accessPane) showsSummary() bool {
	outline := p.host.Outline()
	return p.summarizes || p.question().goal == "" && (outline.Ready || outline.Err != nil)
}

func (p *accessPane) Sync() {
	switch {
	case !p.isOpen():
	case p.showsSummary():
		p.syncSummary()
	case p.question().goal != "":
		p.syncAnswers()
		if p.hasRoomForSummary() {
			p.syncSummary()
		}
	}
}

func (p *accessPane) syncSummary() {
	Analyse(p.host, &p.summary, func(ctx context.Context, s *scenario.Scenario) (*access.Summary, error) {
		return access.Summarize(ctx, s, access.Readers(s))
	})
}

// hasRoomForSummary reports whether the answers leave enough of a wide screen empty.
func (p *accessPane) hasRoomForSummary() bool {
	answers := p.current()
	return answers != nil && p.host.Width() >= pane.Wide && answers.Len()+12 < p.host.Height()*2/3
}

func (p *accessPane) syncAnswers() {
	s, question := p.host.Scenario(), p.question()
	if question != p.answers.Request {
		p.grid = widget.Grid{}
	}
	p.answers.Compute(p.host, p.host.Unlabelled(), question, func(ctx context.Context) (*accessAnswers, error) {
		return question.ask(ctx, s)
	})
	if answers := p.current(); answers != nil && p.showsReasons() {
		p.grid.Clamp(answers.Len())
		answer := p.grid.At
		explain := func(ctx context.Context) ([]string, error) { return answers.explain(ctx, answer) }
		p.reasons.Compute(p.host, p.host.Unlabelled(), reasonsRequest{answers, answer}, explain)
	}
}

// current returns the answers on the screen, or nil if there are none.
func (p *accessPane) current() *accessAnswers {
	isCurrent := p.answers.Ready && p.answers.Request == p.question()
	if !p.isOpen() || p.showsSummary() || !isCurrent || p.answers.Value.Len() == 0 {
		return nil
	}
	return p.answers.Value
}

func (p *accessPane) showsReasons() bool { return p.explains || p.host.Width() >= pane.Wide }

func (p *accessPane) Press(key widget.Key) bool {
	switch {
	case !p.isOpen():
		p.asked = key.Is(widget.Enter)
		return p.asked
	case key.Is(goalKey, pane.PromptKey):
		p.host.Focus(p.prompt)
	case key.Is(summaryKey):
		p.summarizes = !p.summarizes
	case key.Is(nextRelationKey) && p.host.Relation() != "":
		p.chooseRelation(pane.Following(p.host.Outline().Value.Relations, p.host.Relation()))
	case key.Is(widget.Escape) && p.explains && p.current() != nil:
		p.explains = false
	case key.Is(widget.Escape) && (p.summarizes || p.chosen.goal != ""):
		p.choose(accessQuestion{})
	case key.Is(widget.Enter):
		p.open()
	case p.showsSummary() && p.summary.Ready:
		table := p.summaryTable()
		return p.summaryGrid.Move(key, table.Rows, len(table.Headers))
	case p.current() != nil:
		table := p.answerTable(p.current())
		return p.grid.Move(key, table.Rows, len(table.Headers))
	default:
		return false
	}
	return true
}

// open goes from a line of the summary to its cells, and from a cell to what the readers lack.
func (p *accessPane) open() {
	if p.showsSummary() {
		p.openCounts()
	} else {
		p.explains = !p.explains
	}
}

func (p *accessPane) openCounts() {
	if p.summary.Ready && len(p.summary.Value.Rows) > 0 {
		p.summaryGrid.Clamp(len(p.summary.Value.Rows))
		counts := p.summary.Value.Rows[p.summaryGrid.At]
		p.choose(cellsOf(counts.Relation, &counts.Attribute))
	}
}

// Subject implements pane.Pointing.
func (p *accessPane) Subject() pane.Subject {
	answers := p.current()
	if answers == nil {
		return pane.Subject{}
	}
	p.grid.Clamp(answers.Len())
	subject := answers.subject(p.grid.At)
	if !p.host.SeesAll() { // a what-if or a test belongs to the clearance, which may not see this
		return pane.Subject{Text: subject.Text, Whole: subject.Whole, Goal: subject.Goal}
	}
	return subject
}

func (p *accessPane) Hints() []widget.Hint {
	switch {
	case p.host.Capped():
		return nil
	case !p.isOpen():
		return []widget.Hint{widget.Does("open", widget.Enter)}
	}
	enter, other := "what they lack", "summary"
	if p.showsSummary() {
		enter, other = "its cells", "back"
	}
	return []widget.Hint{
		{Keys: "arrows", Does: "move"},
		widget.Does(enter, widget.Enter),
		widget.Does(other, summaryKey),
		widget.Does("goal", goalKey),
		widget.Does("relation", nextRelationKey),
	}
}
