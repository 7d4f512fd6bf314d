package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// LongestChain is how many rules are shown behind one change.
const LongestChain = 20

// Detail is one line about a transaction: an atom or a rule, with words before and after it.
type Detail struct {
	Lead, Code, Note string
	Place            diag.Place
}

// String spells d with its place.
func (d Detail) String() string { return Placed(d.Lead+d.Code+d.Note, d.Place) }

func spelled(details []Detail) (lines []string) {
	for _, d := range details {
		lines = append(lines, d.String())
	}
	return lines
}

func instances(lead string, list []hudatalog.Instance) (details []Detail) {
	for _, instance := range list {
		details = append(details, Detail{Lead: lead, Code: instance.Text, Place: instance.Place})
	}
	return details
}

// Conflict describes the two sides of a conflict.
func Conflict(c hudatalog.Conflict) []string { return spelled(ConflictDetails(c)) }

// ConflictDetails is Conflict in parts.
func ConflictDetails(c hudatalog.Conflict) []Detail {
	heading := Detail{Lead: "conflict ", Code: c.Atom, Note: ", which is not stored"}
	if c.Stored {
		heading.Note = ", which is stored"
	}
	inserting := instances("  inserted by ", c.Inserting)
	deleting := instances("  deleted by  ", c.Deleting)
	return slices.Concat([]Detail{heading}, inserting, deleting)
}

// Round describes a round of PARK under its heading.
func Round(round hudatalog.Round) []string { return spelled(RoundDetails(round)) }

// RoundDetails is Round in parts.
func RoundDetails(round hudatalog.Round) []Detail {
	details := instances("fires    ", round.Fired)
	for _, atom := range round.Derived {
		details = append(details, Detail{Lead: "derives  ", Code: atom})
	}
	for _, update := range round.Updates {
		details = append(details, Detail{Lead: "updates  ", Code: update})
	}
	for _, c := range round.Conflicts {
		details = append(details, ConflictDetails(c.Conflict)...)
		details = append(details, Detail{Lead: "  decision    ", Note: string(c.Decision)})
		details = append(details, instances("  blocked     ", c.Blocked)...)
	}
	if n := len(round.Conflicts); n > 0 && round.Conflicts[n-1].Decision != hudatalog.Abort {
		details = append(details, Detail{Lead: "restart  ", Note: "from the stored state"})
	}
	return details
}

// RoundHeading names a round.
func RoundHeading(round hudatalog.Round) string {
	return fmt.Sprintf("step %d, attempt %d, round %d", round.Step, round.Attempt, round.Number)
}

// Causes lists the chain of rules behind a change, the nearest first.
func Causes(outcome *hudatalog.Outcome, atom string) []string {
	return spelled(CauseDetails(outcome, atom))
}

// CauseDetails is Causes in parts.
func CauseDetails(outcome *hudatalog.Outcome, atom string) []Detail {
	chain, cut := outcome.Chain(atom, LongestChain)
	details := instances("← ", chain)
	if cut {
		details = append(details, Detail{Lead: "← ", Note: "… and further back"})
	}
	return details
}

// Change spells the net change with a number, counting insertions first, as "+ atom" or "- atom".
func Change(outcome *hudatalog.Outcome, i int) string {
	if i < len(outcome.Inserted) {
		return "+ " + outcome.Inserted[i]
	}
	return "- " + outcome.Deleted[i-len(outcome.Inserted)]
}

// Answer spells one answer as X = a, Y = b, or as true.
func Answer(answers *value.Table, row int) string {
	var pairs []string
	for column, v := range answers.Row(row) {
		pairs = append(pairs, answers.Variables[column]+" = "+v.String())
	}
	return cmp.Or(strings.Join(pairs, ", "), "true")
}
