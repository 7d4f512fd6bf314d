package author

import (
	"context"
	"errors"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
)

// databaseState is one state of the databases, and the transaction that led to it.
type databaseState struct {
	system  *hudatalog.System
	facts   map[string][]string
	goal    string
	outcome *hudatalog.Outcome // nil for the first state
	summary []string
}

func newDatabaseState(system *hudatalog.System) *databaseState {
	s := &databaseState{system: system, facts: map[string][]string{}}
	for _, database := range system.Databases() {
		s.facts[database] = system.Facts(database)
	}
	return s
}

// firstState returns the databases as the scenario gives them, or nil if it has none.
func firstState(_ context.Context, s *scenario.Scenario) (*databaseState, error) {
	system, err := s.System()
	if err != nil {
		return nil, nil //nolint:nilerr // it only says that there are no databases
	}
	return newDatabaseState(system), nil
}

// undecided stops a transaction at the first conflict that the person has not settled. It is
// then run again with one more decision, and comes the same way, so no job waits on a dialogue.
type undecided struct{ hudatalog.Conflict }

func (undecided) Error() string { return "a conflict waits for a decision" }

// transact runs a goal from s. It returns the next state, or the conflict to ask about.
func (s *databaseState) transact(
	ctx context.Context, goal, policyName string, decisions []hudatalog.Decision,
) (*databaseState, *hudatalog.Conflict, error) {
	policy, err := s.system.Policy(policyName, func(c hudatalog.Conflict) (hudatalog.Decision, error) {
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
	outcome, err := s.system.Trace(ctx, goal, policy)
	if question, asks := errors.AsType[undecided](err); asks {
		return nil, &question.Conflict, nil
	}
	if err != nil {
		return nil, nil, err
	}
	next := newDatabaseState(outcome.State)
	next.goal = goal
	next.outcome = outcome
	next.summary = summarise(outcome)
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
		lines = append(lines, wording.Change(o, i))
		if i >= mostExplained {
			continue
		}
		for _, cause := range wording.Causes(o, atom) {
			lines = append(lines, "    "+cause)
		}
	}
	return lines
}

// updateSigns gives, for each database, the sign of each fact that is updated.
type updateSigns map[string]map[string]string

func (u updateSigns) set(database, fact, sign string) {
	if u[database] == nil {
		u[database] = map[string]string{}
	}
	u[database][fact] = sign
}

// changes gives the updates after the first rounds of the trace, or in the end if that is more than it has.
func (s *databaseState) changes(rounds int) updateSigns {
	o := s.outcome
	if rounds <= len(o.Rounds) {
		return changesDuring(o.Rounds[:rounds])
	}
	signs := updateSigns{}
	for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
		database, fact, _ := strings.Cut(atom, ":")
		signs.set(database, fact, wording.Change(o, i)[:1])
	}
	return signs
}

func changesDuring(rounds []hudatalog.Round) updateSigns {
	lastAttempt := map[int]int{}
	for _, round := range rounds {
		lastAttempt[round.Step] = round.Attempt
	}
	signs := updateSigns{}
	updatedIn := map[string]int{} // the step that last updated each atom
	for _, round := range rounds {
		if round.Attempt != lastAttempt[round.Step] {
			continue
		}
		for _, update := range round.Updates {
			database, signed, _ := strings.Cut(update, ":")
			sign, fact := signed[:1], signed[1:]
			atom := database + ":" + fact
			if updatedIn[atom] == round.Step {
				sign = "±"
			}
			updatedIn[atom] = round.Step
			signs.set(database, fact, sign)
		}
	}
	return signs
}
