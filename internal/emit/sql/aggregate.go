package sql

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"credence/internal/files/pgtext"
	"credence/internal/lang/syntax"
)

// aggregate returns the result of an aggregate, and requires that it has one. Where its body binds
// the variables that group it, all groups are computed at once. Otherwise each row computes its own.
func (q *query) aggregate(l *syntax.Literal) pgtext.Value {
	a := l.Aggregate
	groups := syntax.Variables(q.outer.Groups(l))
	function := a.Function
	tuples, standsAlone := q.tuples(a, groups, nil)
	if !standsAlone {
		tuples, _ = q.tuples(a, nil, q.values)
		return q.result(q.join("LATERAL ("+fold(function, tuples, nil)+")", "r"), function)
	}
	places := numbered("g", len(groups))
	folded := "(" + fold(function, tuples, places) + ")"
	if function != "count" && function != "sum" || len(groups) == 0 {
		alias := q.join(folded, "r")
		q.matchRow(alias, variables(groups), valuesIn(alias, places), false)
		return q.result(alias, function)
	}
	// An empty group counts and sums to 0.
	q.collapse()
	alias := q.alias("r")
	isGroup := allEqual(valuesIn(alias, places), q.terms(variables(groups)))
	q.from[0] += fmt.Sprintf(" LEFT JOIN %s %s ON %s", folded, alias, isGroup)
	return q.computed(fmt.Sprintf("CASE WHEN %[1]s.type IS NULL THEN '0' ELSE %[1]s.text END", alias), pgtext.IsNumber)
}

func (q *query) result(alias, function string) pgtext.Value {
	q.require(alias + ".text IS NOT NULL")
	if function == "min" || function == "max" {
		return pgtext.Value{Text: alias + ".text", Type: alias + ".type"}
	}
	return pgtext.Value{Text: alias + ".text", Type: pgtext.IsNumber}
}

func variables(names []string) (terms []syntax.Term) {
	for _, name := range names {
		terms = append(terms, syntax.Variable(name))
	}
	return terms
}

func numbered(stem string, count int) (places []place) {
	for i := range count {
		name := stem + strconv.Itoa(i+1)
		places = append(places, place{name, name + "_type"})
	}
	return places
}

// tuples returns a query for the distinct groups and terms of an aggregate, if its body binds them all.
func (q *query) tuples(a *syntax.Aggregate, groups []string, given map[string]pgtext.Value) (string, bool) {
	terms := append(variables(groups), a.Terms...)
	places := slices.Concat(numbered("g", len(groups)), numbered("term", len(a.Terms)))
	var ways []string
	for _, way := range waysThrough(a.Body, q.outer) {
		inner := q.solve(way, given, q.outer)
		if inner.isStuck || slices.ContainsFunc(terms, func(t syntax.Term) bool { return !inner.has(t) }) {
			return "", false
		}
		ways = append(ways, inner.text("DISTINCT "+selection(places, inner.terms(terms))))
	}
	return strings.Join(ways, "\nUNION\n"), true
}

// fold returns a query with the columns text and type for each group of some tuples.
func fold(function, tuples string, groups []place) string {
	first := pgtext.Value{Text: "f.term1", Type: "f.term1_type"}
	number, text := first.Number(), first.OnlyText()+` COLLATE "C"`
	totals, result, kind := "count(*)::text AS total", "s.total", pgtext.IsNumber
	switch function {
	case "sum", "mean":
		totals = fmt.Sprintf("sum(%s) AS total, count(%s)::numeric AS count, bool_and(%s) AS whole",
			pgtext.Exact(number), number, pgtext.IsInteger(number))
		result = pgtext.Spell(fmt.Sprintf("CASE WHEN s.count = 0 THEN 0 WHEN s.whole THEN %s ELSE %s END",
			pgtext.Integer("s.total"), pgtext.Rounded("s.total")))
		if function == "mean" {
			result = pgtext.Spell("CASE WHEN s.count > 0 THEN " + pgtext.Quotient("s.total", "s.count") + " END")
		}
	case "min", "max":
		totals = fmt.Sprintf(`%[1]s(%[2]s) AS number, %[1]s(%[3]s) COLLATE "default" AS text`, function, number, text)
		isText := map[string]string{"min": "s.number IS NULL", "max": "s.text IS NOT NULL"}[function]
		result = fmt.Sprintf("CASE WHEN %s THEN s.text ELSE %s END", isText, pgtext.Spell("s.number"))
		kind = fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", isText, pgtext.IsText, pgtext.IsNumber)
	}
	columns, grouping := "", ""
	if len(groups) > 0 {
		columns = strings.Join(columnsOf(groups), ", ")
		columns, grouping = columns+", ", " GROUP BY "+columns
	}
	return fmt.Sprintf("SELECT %[1]s%[2]s AS text, %[3]s AS type\nFROM (SELECT %[1]s%[4]s FROM (%[5]s) f%[6]s) s",
		columns, result, kind, totals, tuples, grouping)
}

// collapse makes all that the query has joined so far one source, to which an outer join can be added.
func (q *query) collapse() {
	names := slices.Sorted(maps.Keys(q.values))
	places := numbered("v", len(names))
	var values []pgtext.Value
	for _, name := range names {
		values = append(values, q.values[name])
	}
	whole := "(" + q.text(selection(places, values)) + ")"
	q.from, q.where = nil, nil
	alias := q.join(whole, "p")
	for i, v := range valuesIn(alias, places) {
		if values[i].HasKnownType() {
			v.Type = values[i].Type
		}
		q.values[names[i]], q.homes[names[i]] = v, alias
	}
}
