package tui

import (
	"context"
	"errors"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
)

// ledgerEntry is one state of the databases, and the transaction that led to it.
type ledgerEntry struct {
	system  *hudatalog.System
	facts   map[string][]string
	goal    string
	outcome *hudatalog.Outcome // nil for the first state
	summary []string
}

func newLedgerEntry(system *hudatalog.System) *ledgerEntry {
	e := &ledgerEntry{system: system, facts: map[string][]string{}}
	for _, database := range system.Databases() {
		e.facts[database] = system.Facts(database)
	}
	return e
}

// undecided stops a transaction at the first conflict that the person has not settled. It is
// then run again with one more decision, and comes the same way, so no job waits on a dialogue.
type undecided struct{ hudatalog.Conflict }

func (undecided) Error() string { return "a conflict waits for a decision" }

// transact runs a goal from e's state. It returns the next entry, or the conflict to ask about.
func (e *ledgerEntry) transact(ctx context.Context, goal, policyName string, decisions []hudatalog.Decision) (*ledgerEntry, *hudatalog.Conflict, error) {
	policy, err := e.system.Policy(policyName, func(c hudatalog.Conflict) (hudatalog.Decision, error) {
		if len(decisions) == 0 {
			return "", undecided{c}
		}
		decision := decisions[0]
		decisions = decisions[1:]
		return decision, nil
	})
	if err != nil {
		return nil, nil, err
	}
	outcome, err := e.system.Trace(ctx, goal, policy)
	if question, asks := errors.AsType[undecided](err); asks {
		return nil, &question.Conflict, nil
	}
	if err != nil {
		return nil, nil, err
	}
	next := newLedgerEntry(outcome.State)
	next.goal, next.outcome, next.summary = goal, outcome, summarise(outcome)
	return next, nil, nil
}

func summarise(o *hudatalog.Outcome) (lines []string) {
	const mostExplained = 200
	for _, note := range o.Notes {
		lines = append(lines, inert.Line(note))
	}
	if o.Answers.Len() == 0 {
		lines = append(lines, "no answer")
	}
	for row := range o.Answers.Len() {
		lines = append(lines, "answer: "+wording.Answer(o.Answers, row))
	}
	for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
		if lines = append(lines, wording.Change(o, i)); i < mostExplained {
			for _, cause := range wording.Causes(o, atom) {
				lines = append(lines, "    "+cause)
			}
		}
	}
	return lines
}

// changes gives, for each database, the sign of each fact that is updated: after the first
// rounds of the trace, or in the end if that is more than it has.
func (e *ledgerEntry) changes(rounds int) map[string]map[string]string {
	signs := map[string]map[string]string{}
	note := func(database, fact, sign string) {
		if signs[database] == nil {
			signs[database] = map[string]string{}
		}
		signs[database][fact] = sign
	}
	o := e.outcome
	if rounds > len(o.Rounds) {
		for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
			database, fact, _ := strings.Cut(atom, ":")
			note(database, fact, wording.Change(o, i)[:1])
		}
		return signs
	}
	lastAttempt, step := map[int]int{}, map[[2]string]int{}
	for _, round := range o.Rounds[:rounds] {
		lastAttempt[round.Step] = round.Attempt
	}
	for _, round := range o.Rounds[:rounds] {
		for i := 0; i < len(round.Updates) && round.Attempt == lastAttempt[round.Step]; i++ {
			database, update, _ := strings.Cut(round.Updates[i], ":")
			sign, atom := update[:1], [2]string{database, update[1:]}
			if step[atom] == round.Step {
				sign = "±"
			}
			step[atom] = round.Step
			note(database, atom[1], sign)
		}
	}
	return signs
}
