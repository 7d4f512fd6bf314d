package sql

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/files/pgtext"
	"credence/internal/lang/syntax"
)

// The planner has no statistics on what views compute, so it cuts its estimate for every condition. Once it expects
// only a few rows it joins them by nested loops, which are quadratic if it is wrong. The conditions here are
// spelled so that it errs on the other side.

// mostly tells the planner that nearly all rows meet a condition.
func mostly(condition string) string { return "nullif(" + condition + ", false) IS NOT NULL" }

func (t *translation) isVisible(label string) string {
	return mostly(label + " IN (SELECT label FROM " + t.visible() + ")")
}

// dominates is the condition that one label dominates another. The planner hashes only what it takes for small,
// so the pairs pass a test that it expects few to pass.
func (t *translation) dominates(high, low string) string {
	return mostly(fmt.Sprintf("(%s, %s) IN (SELECT high, low FROM %s o WHERE nullif(low, low) IS NULL)",
		high, low, t.order()))
}

// lastRound is the news of a recursion, each row once, though the planner expects a million of each. It therefore
// hashes what they are joined with, and keeps that for all rounds, where it would have read it again in each.
const lastRound = "SELECT *, generate_series(1, (SELECT 1)) AS again " +
	"FROM (SELECT *, generate_series(1, (SELECT 1)) AS once FROM known) k"

// allEqual is one condition that some values equal some others, which can be hashed.
func allEqual(these, those []pgtext.Value) string {
	tagged := func(values []pgtext.Value) string {
		var list []string
		for _, v := range values {
			list = append(list, v.Tagged())
		}
		if len(list) == 1 {
			return list[0]
		}
		return "ARRAY[" + strings.Join(list, ", ") + "]"
	}
	return tagged(these) + " = " + tagged(those)
}

// matchRow matches an atom's arguments against a row of its source, with one condition for each source that it joins.
func (q *query) matchRow(alias string, args []syntax.Term, row []pgtext.Value, isCell bool) {
	var homes []string
	here, there := map[string][]pgtext.Value{}, map[string][]pgtext.Value{}
	for i, t := range args {
		home, isJoined := q.homes[t.Var]
		switch {
		case !q.has(t):
			q.values[t.Var], q.homes[t.Var] = row[i], alias
		case isJoined && home != alias:
			if !slices.Contains(homes, home) {
				homes = append(homes, home)
			}
			here[home], there[home] = append(here[home], row[i]), append(there[home], q.term(t))
		case isJoined || !t.IsVar() && isCell && i != syntax.KeyArg:
			q.require(mostly(pgtext.Equal(row[i], q.term(t))))
		default: // an index may serve
			q.match(t, row[i])
		}
	}
	for _, home := range homes {
		q.require(allEqual(here[home], there[home]))
	}
}
