package author

import (
	"context"
	"errors"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
)

// databaseState is one state of the databases, and the transaction that led to it.
type databaseState struct {
	system  *hudatalog.System
	facts   map[string][]string
	goal    string
	outcome *hudatalog.Outcome // nil for the first state
	summary []wording.Detail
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

func summarise(o *hudatalog.Outcome) (details []wording.Detail) {
	const mostExplained = 200
	for _, note := range o.Notes {
		details = append(details, wording.Detail{Note: note})
	}
	if o.Answers.Len() == 0 {
		details = append(details, wording.Detail{Note: "no answer"})
	}
	for row := range o.Answers.Len() {
		details = append(details, wording.Detail{Lead: "answer: ", Code: wording.Answer(o.Answers, row)})
	}
	for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
		details = append(details, wording.Detail{Lead: strings.TrimSuffix(wording.Change(o, i), atom), Code: atom})
		if i >= mostExplained {
			continue
		}
		for _, cause := range wording.CauseDetails(o, atom) {
			cause.Lead = "    " + cause.Lead
			details = append(details, cause)
		}
	}
	return details
}

// placeOf returns where the rule is written that made an update, in a round or else in the end.
func (s *databaseState) placeOf(update string, round int) diag.Place {
	if s.outcome == nil {
		return diag.Place{}
	}
	if rounds := s.outcome.Rounds; round >= 1 && round <= len(rounds) {
		_, signed, _ := strings.Cut(update, ":")
		for _, instance := range rounds[round-1].Fired {
			if strings.Contains(instance.Text[max(0, strings.LastIndex(instance.Text, "->")):], signed) {
				return instance.Place
			}
		}
	} else if chain, _ := s.outcome.Chain(update, 1); len(chain) > 0 {
		return chain[0].Place
	}
	return diag.Place{}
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
