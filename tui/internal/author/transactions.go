package author

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/display/widget"
	"credence/tui/internal/pane"
)

var (
	policyKey    = widget.Bind("p", "p")
	undoKey      = widget.Bind("u", "u")
	factsUpKey   = widget.Bind("K", "K")
	factsDownKey = widget.Bind("J", "J")
	insertKey    = widget.Bind("i", "i")
	deleteKey    = widget.Bind("d", "d")
	abortKey     = widget.Bind("a", "a")
)

// transactions runs HU-Datalog transactions, and steps through their rounds. Databases carry
// no labels, so it is the same at every clearance.
type transactions struct {
	host   Host
	prompt *widget.Prompt
	first  pane.Fetch[pane.Once, *databaseState]
	states []*databaseState // the most recent last
	policy string           // empty: the scenario's

	running   *pane.Job
	goal      string
	decisions []hudatalog.Decision
	question  *hudatalog.Conflict
	err       error

	round       int // how many rounds are shown as done; one more than there are means committed
	columns     [][]signedFact
	details     widget.List
	firstFact   int
	firstColumn int
}

// NewTransactions returns the Transactions pane.
func NewTransactions(host Host) pane.Pane {
	p := &transactions{host: host}
	p.prompt = pane.NewPrompt(host, "tx> ", "press enter, and type a transaction", p.submit)
	p.prompt.Complete = p.complete
	return p
}

func (p *transactions) submit(goal string) {
	if goal != "" && len(p.states) > 0 {
		p.goal = goal
		p.decisions = nil
		p.run()
	}
}

func (p *transactions) complete(text string) (stem string, offers []string) {
	if len(p.states) == 0 {
		return text, nil
	}
	return pane.Complete(text, p.last().system.Calls())
}

func (*transactions) Title() pane.Title {
	const about = "HU-Datalog's databases, and the rounds of each transaction"
	return pane.Title{Name: "Transactions", Short: "Tx", About: about}
}

func (p *transactions) Forget() { p.prompt.Clear() }

func (p *transactions) last() *databaseState { return p.states[len(p.states)-1] }

func (p *transactions) Sync() {
	// A what-if cannot touch the databases, so only a reload starts them afresh.
	s, version := p.host.AsWritten()
	p.first.Compute(p.host, version, pane.Once{}, func(ctx context.Context) (*databaseState, error) {
		return firstState(ctx, s)
	})
	if len(p.states) > 0 && p.states[0] != p.first.Value {
		p.abandon()
		p.states = nil
	}
	if p.first.Ready && len(p.states) == 0 && p.first.Value != nil {
		p.states = []*databaseState{p.first.Value}
		p.turnTo(0)
	}
}

// abandon drops the transaction that is under way, with its question or its error.
func (p *transactions) abandon() {
	p.host.Drop(p.running)
	p.question = nil
	p.err = nil
}

func (p *transactions) run() {
	p.abandon()
	// The job gets copies, as the pane may change while it runs.
	from := p.last()
	goal, policy := p.goal, p.policy
	decisions := slices.Clone(p.decisions)
	_, turn := p.host.AsWritten()
	p.running = p.host.Start(func(ctx context.Context) (land func(), err error) {
		err = turn.Alone(ctx, func() error {
			next, question, err := from.transact(ctx, goal, policy, decisions)
			land = func() { p.land(next, question) }
			return err
		})
		return land, err
	}, func(err error) { p.err = err })
	p.running.Unlabelled = true
}

func (p *transactions) land(next *databaseState, question *hudatalog.Conflict) {
	p.question = question
	if question != nil {
		p.host.Focus(nil)
		return
	}
	p.states = append(p.states, next)
	if p.prompt.Text() == p.goal {
		p.prompt.Clear()
	}
	p.turnTo(len(next.outcome.Rounds) + 1)
}

// turnTo shows the databases after some rounds.
func (p *transactions) turnTo(round int) {
	state := p.last()
	before := p.states[max(0, len(p.states)-2)]
	var signs updateSigns
	if state.outcome != nil {
		round = max(0, min(round, len(state.outcome.Rounds)+1))
		signs = state.changes(round)
	}
	p.round = round
	p.details = widget.List{}
	p.firstFact = 0
	p.columns = nil
	for _, database := range state.system.Databases() {
		p.columns = append(p.columns, signFacts(before.facts[database], signs[database]))
	}
}

func (p *transactions) decide(key widget.Key) bool {
	switch {
	case key.Is(insertKey):
		p.decisions = append(p.decisions, hudatalog.Insert)
	case key.Is(deleteKey):
		p.decisions = append(p.decisions, hudatalog.Delete)
	case key.Is(abortKey):
		p.decisions = append(p.decisions, hudatalog.Abort)
	case key.Is(widget.Escape):
		p.question = nil
		p.host.Notify("The transaction was dropped; nothing changed.")
		return true
	default:
		return false
	}
	p.run()
	return true
}

func (p *transactions) undo() {
	if len(p.states) == 1 {
		p.host.Notify("There is nothing to undo.")
		return
	}
	p.abandon()
	p.host.Notify("Undone: " + p.last().goal)
	p.states = p.states[:len(p.states)-1]
	p.turnTo(math.MaxInt)
}

func (p *transactions) Press(key widget.Key) bool {
	switch {
	case len(p.states) == 0:
		return false
	case p.question != nil:
		return p.decide(key)
	case key.Is(widget.Enter, pane.PromptKey):
		p.host.Focus(p.prompt)
	case key.Is(widget.Left, widget.Right):
		p.err = nil
		p.turnTo(p.round + key.Direction(widget.Left, widget.Right))
	case key.Is(policyKey):
		p.policy = pane.Following(hudatalog.Policies(), p.policyName())
	case key.Is(undoKey):
		p.undo()
	case key.Is(factsUpKey, factsDownKey):
		p.firstFact += key.Direction(factsUpKey, factsDownKey) * max(1, p.host.Height()/6)
	case key.Is(widget.Backward, widget.Forward):
		p.firstColumn += key.Direction(widget.Backward, widget.Forward)
	default:
		_, lines := p.describeRound()
		return p.details.Move(key, len(lines))
	}
	return true
}

// Subject is the update, the rule or the answer under the cursor, within its round.
func (p *transactions) Subject() pane.Subject {
	if len(p.states) == 0 || p.err != nil {
		return pane.Subject{}
	}
	_, details := p.describeRound()
	if len(details) == 0 {
		return pane.Subject{}
	}
	p.details.Clamp(len(details))
	here := details[p.details.At]
	var whole strings.Builder
	for _, detail := range details {
		whole.WriteString(detail.String() + "\n")
	}
	if here.Place.File == "" && here.Code != "" {
		here.Place = p.last().placeOf(here.Code, p.round)
	}
	return pane.Subject{Text: cmp.Or(here.Code, here.Note), Whole: whole.String(), Place: here.Place}
}

func (p *transactions) policyName() string { return cmp.Or(p.policy, p.last().system.DefaultPolicy()) }

func (p *transactions) Hints() []widget.Hint {
	if p.question != nil {
		return []widget.Hint{
			widget.Does("insert", insertKey),
			widget.Does("delete", deleteKey),
			widget.Does("abort", abortKey),
			widget.Does("drop the transaction", widget.Escape),
		}
	}
	return []widget.Hint{
		widget.Does("type", widget.Enter),
		widget.Does("round", widget.Left, widget.Right),
		widget.Does("policy", policyKey),
		widget.Does("undo", undoKey),
		widget.Does("scroll", widget.Up, widget.Down),
		widget.Does("scroll the facts", factsUpKey, factsDownKey),
	}
}
