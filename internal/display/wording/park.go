package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/engine/value"
)

// LongestChain is how many rules are shown behind one change.
const LongestChain = 20

func instances(label string, list []hudatalog.Instance) (lines []string) {
	for _, instance := range list {
		lines = append(lines, label+Placed(instance.Text, instance.Place))
	}
	return lines
}

// Conflict describes the two sides of a conflict.
func Conflict(c hudatalog.Conflict) []string {
	heading := "conflict " + c.Atom + ", which is not stored"
	if c.Stored {
		heading = "conflict " + c.Atom + ", which is stored"
	}
	inserting := instances("  inserted by ", c.Inserting)
	deleting := instances("  deleted by  ", c.Deleting)
	return slices.Concat([]string{heading}, inserting, deleting)
}

// Round describes a round of PARK under its heading.
func Round(round hudatalog.Round) []string {
	lines := instances("fires    ", round.Fired)
	for _, atom := range round.Derived {
		lines = append(lines, "derives  "+atom)
	}
	for _, update := range round.Updates {
		lines = append(lines, "updates  "+update)
	}
	for _, c := range round.Conflicts {
		lines = append(lines, Conflict(c.Conflict)...)
		lines = append(lines, "  decision    "+string(c.Decision))
		lines = append(lines, instances("  blocked     ", c.Blocked)...)
	}
	if n := len(round.Conflicts); n > 0 && round.Conflicts[n-1].Decision != hudatalog.Abort {
		lines = append(lines, "restart  from the stored state")
	}
	return lines
}

// RoundHeading names a round.
func RoundHeading(round hudatalog.Round) string {
	return fmt.Sprintf("step %d, attempt %d, round %d", round.Step, round.Attempt, round.Number)
}

// Causes lists the chain of rules behind a change, the nearest first.
func Causes(outcome *hudatalog.Outcome, atom string) (lines []string) {
	chain, cut := outcome.Chain(atom, LongestChain)
	for _, instance := range chain {
		lines = append(lines, "← "+Placed(instance.Text, instance.Place))
	}
	if cut {
		lines = append(lines, "← … and further back")
	}
	return lines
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
