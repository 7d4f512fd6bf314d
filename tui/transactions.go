package tui

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
)

// transactions runs HU-Datalog transactions, and steps through their rounds. Databases carry
// no labels, so it is the same at every clearance.
type transactions struct {
	prompt *prompt
	first  fetch[bool, *ledgerEntry]
	ledger []*ledgerEntry
	policy string // empty: the scenario's

	running   *job
	goal      string
	decisions []hudatalog.Decision
	question  *hudatalog.Conflict
	err       error

	round       int // how many rounds are shown as done; one more than there are means committed
	columns     [][]string
	details     list
	firstFact   int
	firstColumn int
}

func newTransactions(b *bench) *transactions {
	p := &transactions{}
	p.prompt = newPrompt("tx> ", "press enter, and type a transaction", func(text string) {
		if text != "" && len(p.ledger) > 0 {
			p.goal, p.decisions = text, nil
			p.run(b)
		}
	})
	p.prompt.words = func() []string {
		if len(p.ledger) == 0 {
			return nil
		}
		return p.last().system.Calls()
	}
	return p
}

func (*transactions) titles() (name, short, about string) {
	return "Transactions", "Tx", "HU-Datalog's databases, and the rounds of each transaction"
}

func (p *transactions) forget(*bench) { p.prompt.clear() }

func (p *transactions) last() *ledgerEntry { return p.ledger[len(p.ledger)-1] }

func (p *transactions) sync(b *bench) {
	s := b.session.scenario
	ready := p.first.compute(b, b.session.author, true, func(context.Context) (*ledgerEntry, error) {
		system, err := s.System()
		if err != nil {
			return nil, nil //nolint:nilerr // it only says that there are no databases
		}
		return newLedgerEntry(system), nil
	})
	if len(p.ledger) > 0 && p.ledger[0] != p.first.value {
		b.drop(p.running)
		p.ledger, p.question, p.err = nil, nil, nil
	}
	if ready && len(p.ledger) == 0 && p.first.value != nil {
		p.ledger = []*ledgerEntry{p.first.value}
		p.turnTo(0)
	}
}

func (p *transactions) run(b *bench) {
	from, goal, policy, decisions, author := p.last(), p.goal, p.policy, slices.Clone(p.decisions), b.session.author
	b.drop(p.running)
	p.question, p.err = nil, nil
	p.running = b.start(func(ctx context.Context) (land func(), err error) {
		err = author.alone(ctx, func() error {
			next, question, err := from.transact(ctx, goal, policy, decisions)
			land = func() { p.land(b, next, question) }
			return err
		})
		return land, err
	}, func(err error) { p.err = err })
	p.running.unlabelled = true
}

func (p *transactions) land(b *bench, next *ledgerEntry, question *hudatalog.Conflict) {
	if p.question = question; question != nil {
		b.focus(nil)
		return
	}
	if p.ledger = append(p.ledger, next); p.prompt.text() == p.goal {
		p.prompt.clear()
	}
	p.turnTo(len(next.outcome.Rounds) + 1)
}

// turnTo shows the databases after some rounds, with the updated facts first.
func (p *transactions) turnTo(round int) {
	e, before := p.last(), p.ledger[max(0, len(p.ledger)-2)]
	var signs map[string]map[string]string
	if e.outcome != nil {
		round = max(0, min(round, len(e.outcome.Rounds)+1))
		signs = e.changes(round)
	}
	p.round, p.details, p.firstFact, p.columns = round, list{}, 0, nil
	for _, database := range e.system.Databases() {
		var lines []string
		for _, fact := range slices.Sorted(maps.Keys(signs[database])) {
			sign := signs[database][fact]
			style := map[string]func(...string) string{"+": good.Render, "-": bad.Render, "±": changed.Render}[sign]
			lines = append(lines, style(sign+" "+fact))
		}
		for _, fact := range before.facts[database] {
			if signs[database][fact] == "" {
				lines = append(lines, "  "+fact)
			}
		}
		p.columns = append(p.columns, lines)
	}
}

func (p *transactions) decide(b *bench, key press) bool {
	switch {
	case key.is(insertKey):
		p.decisions = append(p.decisions, hudatalog.Insert)
	case key.is(deleteKey):
		p.decisions = append(p.decisions, hudatalog.Delete)
	case key.is(abortKey):
		p.decisions = append(p.decisions, hudatalog.Abort)
	case key.is(backKey):
		p.question, b.notice = nil, "The transaction was dropped; nothing changed."
		return true
	default:
		return false
	}
	p.run(b)
	return true
}

func (p *transactions) press(b *bench, key press) bool {
	switch {
	case len(p.ledger) == 0:
		return false
	case p.question != nil:
		return p.decide(b, key)
	case key.is(enterKey, promptKey):
		b.focus(p.prompt)
	case key.is(leftKey, rightKey):
		p.err = nil
		p.turnTo(p.round + key.direction(leftKey, rightKey))
	case key.is(policyKey):
		p.policy = following(hudatalog.Policies(), p.policyName())
	case key.is(undoKey) && len(p.ledger) == 1:
		b.notice = "There is nothing to undo."
	case key.is(undoKey):
		b.drop(p.running)
		b.notice, p.ledger, p.err = "Undone: "+p.last().goal, p.ledger[:len(p.ledger)-1], nil
		p.turnTo(math.MaxInt)
	case key.is(factsUpKey, factsDownKey):
		p.firstFact += key.direction(factsUpKey, factsDownKey) * max(1, b.height/6)
	case key.is(backwardKey, forwardKey):
		p.firstColumn += key.direction(backwardKey, forwardKey)
	default:
		_, lines := p.story()
		return p.details.move(key, len(lines))
	}
	return true
}

func (p *transactions) policyName() string { return cmp.Or(p.policy, p.last().system.DefaultPolicy()) }

// story returns a title for where the stepping is, and the lines that tell it.
func (p *transactions) story() (title string, lines []string) {
	e := p.last()
	switch {
	case p.question != nil:
		return "you decide: insert (i), delete (d) or abort (a)?", wording.Conflict(*p.question)
	case e.outcome == nil:
		return "what can be called", e.system.Calls()
	case p.round == 0:
		return "before " + inert.Line(e.goal), nil
	case p.round <= len(e.outcome.Rounds):
		round := e.outcome.Rounds[p.round-1]
		return fmt.Sprintf("%s (%d of %d)", wording.RoundHeading(round), p.round, len(e.outcome.Rounds)), wording.Round(round)
	}
	return e.outcome.Result() + ": " + inert.Line(e.goal), e.summary
}

func (p *transactions) draw(b *bench, c *canvas) {
	if p.first.waiting(c) {
		return
	}
	if len(p.ledger) == 0 {
		c.paragraph(plain, "This scenario has no databases. The bundled schools has.")
		return
	}
	p.prompt.draw(b, c)
	c.block(c.room()/2, p.drawDatabases)
	if p.err != nil {
		c.rule("nothing changed")
		c.refusal(p.err)
		return
	}
	title, lines := p.story()
	c.rule(cut(title, c.width-22) + " · policy " + p.policyName())
	p.details.draw(c, len(lines), nil, func(i int) []string {
		wrapped := wrap(lines[i], c.width-6)
		for row := 1; row < len(wrapped); row++ {
			wrapped[row] = "    " + wrapped[row]
		}
		if strings.HasPrefix(lines[i], "conflict") || strings.HasPrefix(lines[i], "restart") {
			wrapped[0] = changed.Render(wrapped[0])
		}
		return wrapped
	})
}

func (p *transactions) drawDatabases(c *canvas) {
	const narrowest = 24
	names := p.last().system.Databases()
	shown := max(1, min(len(names), c.width/narrowest))
	p.firstColumn = max(0, min(p.firstColumn, len(names)-shown))
	var draws []func(*canvas)
	furthest := 0
	for i := p.firstColumn; i < p.firstColumn+shown; i++ {
		draws = append(draws, func(c *canvas) {
			title := names[i]
			if hidden := len(names) - shown; hidden > 0 && i == p.firstColumn {
				title += fmt.Sprintf(" (< > %d more)", hidden)
			}
			c.rule(title)
			furthest = max(furthest, scroll(c, p.columns[i], p.firstFact))
		})
	}
	c.columns(c.room(), slices.Repeat([]int{(c.width+1)/shown - 1}, shown), draws...)
	p.firstFact = furthest
}

func (p *transactions) hints(*bench) []hint {
	if p.question != nil {
		return []hint{does("insert", insertKey), does("delete", deleteKey), does("abort", abortKey), does("drop the transaction", backKey)}
	}
	return []hint{
		does("type", enterKey), does("round", leftKey, rightKey), does("policy", policyKey), does("undo", undoKey),
		does("scroll", upKey, downKey), does("scroll the facts", factsUpKey, factsDownKey),
	}
}
