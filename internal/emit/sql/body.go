package sql

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// noComponent stands for the component of a body that is no recursive rule's.
const noComponent = -1

// setting is what all the parts of one rule share.
type setting struct {
	*translation
	// level, unless it is null, is that of the rule's head, above which its constants lie.
	level value.Value
	// The atom that reads component takes the rows that news gives for its symbol or, without news, only all others.
	component int
	news      func(syntax.Symbol) string
}

// query is a body on its way to being a SELECT.
type query struct {
	*setting
	from, where []string
	values      map[string]pgtext.Value // of the variables
	homes       map[string]string       // the alias of the source that gave a variable its value, if one did
	outer       program.Bound           // the variables that group an aggregate
	// isStuck says that some literal needs a variable which nothing here binds.
	isStuck bool
}

// solve returns the query of a body without choices, inside one that has given some variables their values.
func (s *setting) solve(body []syntax.Literal, given map[string]pgtext.Value, enclosing program.Bound) *query {
	q := &query{setting: s, values: map[string]pgtext.Value{}, homes: map[string]string{}}
	q.outer = enclosing.Outer(body)
	maps.Copy(q.values, given)
	bound := program.Bound{}
	for name := range given {
		bound[name], q.homes[name] = true, "outside"
	}
	// Atoms come first, so that an equation on their variables is a condition that a join can use.
	waiting := syntax.SplitMolecules(body)
	for len(waiting) > 0 {
		isReady := func(l syntax.Literal) bool { return bound.Has(bound.Needs(&l, q.outer)) }
		next := slices.IndexFunc(waiting, func(l syntax.Literal) bool { return l.IsPositive() && isReady(l) })
		if next < 0 {
			next = slices.IndexFunc(waiting, isReady)
		}
		if next < 0 {
			next = q.believeEarly(waiting, bound)
		}
		if q.isStuck = next < 0; q.isStuck {
			break
		}
		if q.add(&waiting[next]); !waiting[next].Denies() {
			bound.Add(waiting[next].EachOuterTerm)
		}
		waiting = slices.Delete(slices.Clone(waiting), next, next+1)
	}
	return q
}

// believeEarly finds a b-atom whose level follows only from what it binds itself. The level then ranges over all
// visible labels until that comes.
func (q *query) believeEarly(waiting []syntax.Literal, bound program.Bound) int {
	all := maps.Clone(bound)
	all.Solve(waiting, q.outer)
	return slices.IndexFunc(waiting, func(l syntax.Literal) bool {
		return l.IsPositive() && l.Atoms[0].Mode != "" && all.Has(l.EachTerm)
	})
}

// text puts the query together.
func (q *query) text(selection string) string {
	text := "SELECT " + selection
	if len(q.from) > 0 {
		text += "\nFROM " + strings.Join(q.from, ",\n  ")
	}
	if len(q.where) > 0 {
		text += "\nWHERE " + strings.Join(q.where, "\n  AND ")
	}
	return text
}

// join adds a source, and returns its alias.
func (q *query) join(source, stem string) string {
	alias := q.alias(stem)
	q.from = append(q.from, source+" "+alias)
	return alias
}

func (q *query) require(condition string) { q.where = append(q.where, condition) }

func (q *query) has(t syntax.Term) bool {
	_, isBound := q.values[t.Var]
	return isBound || !t.IsVar()
}

func (q *query) term(t syntax.Term) pgtext.Value {
	switch {
	case t.IsVar():
		return q.values[t.Var]
	case q.level.IsNull() || t.Value.IsNull() || t.Value == q.level:
		return pgtext.Constant(t.Value)
	}
	return q.secret(t.Value, q.level)
}

func (q *query) terms(terms []syntax.Term) (values []pgtext.Value) {
	for _, t := range terms {
		values = append(values, q.term(t))
	}
	return values
}

// match binds a term to a value, or requires that it has it.
func (q *query) match(t syntax.Term, v pgtext.Value) {
	if q.has(t) {
		q.require(pgtext.Equal(v, q.term(t)))
	} else {
		q.values[t.Var] = v
	}
}

func (q *query) add(l *syntax.Literal) {
	switch {
	case l.Aggregate != nil:
		q.compare(l.Left, l.Op, q.aggregate(l))
	case l.BuiltIn != nil:
		q.builtIn(l.BuiltIn)
	case l.Op == "=" && l.Right.LoneVar() != "" && !q.has(l.Right.Term):
		q.compare(l.Right, l.Op, q.value(l.Left))
	case l.Op != "":
		q.compare(l.Left, l.Op, q.value(l.Right))
	case l.Negated:
		q.negation(l)
	default:
		q.atom(&l.Atoms[0])
	}
}

func (q *query) compare(left *syntax.Expr, op string, right pgtext.Value) {
	if op == "=" && left.Op == 0 {
		q.match(left.Term, right)
	} else {
		condition := pgtext.Compare(q.value(left), op, right)
		if op != "=" {
			condition = mostly(condition)
		}
		q.require(condition)
	}
}

func (q *query) negation(l *syntax.Literal) {
	body := []syntax.Literal{{Atoms: l.Atoms}}
	for _, t := range program.Tested(&l.Atoms[0]) {
		if t.IsWildcard() {
			body = append(body, syntax.Implied(program.Range, t))
		}
	}
	q.require("NOT EXISTS (" + q.solve(body, q.values, nil).text("") + ")")
}

func (q *query) atom(a *syntax.Atom) {
	source, places := q.ofTheOrder(a.Symbol)
	if source == "" {
		source, places = q.source(a), placesOf(a.Symbol)
	}
	if alias := q.join(source, "a"); program.ReadsDown(a.Mode) {
		q.belief(a, source, alias)
	} else {
		q.matchRow(alias, a.Args, valuesIn(alias, places), a.Kind == syntax.Cell)
	}
}

func (q *query) source(a *syntax.Atom) string {
	symbol := program.Stored(a.Symbol)
	if q.news != nil && q.components.Inner(q.component, a) {
		return q.news(symbol)
	}
	return unionOf(symbol, q.sourcesOf(a, q.component))
}

// ofTheOrder returns the rows of a built-in predicate, or "" for any other symbol.
func (q *query) ofTheOrder(symbol syntax.Symbol) (source string, places []place) {
	var names, lows, highs []string
	if symbol == program.Level || symbol == program.Range || symbol == program.Order {
		for _, level := range q.Order().Levels() {
			names = append(names, level.String())
			for _, low := range q.Order().Below(level) {
				lows, highs = append(lows, low.String()), append(highs, level.String())
			}
		}
	}
	declared, label := "SELECT unnest("+pgtext.Array(names)+") AS label", []place{{text: "label"}}
	switch symbol {
	case program.Level:
		return "(" + declared + ")", label
	case program.Range:
		return "(" + declared + " UNION SELECT label FROM " + q.reader() + ")", label
	case program.Clearance:
		return q.reader(), label
	case program.Asked:
		return q.visible(), label
	case program.Dominates:
		return q.order(), []place{{text: "high"}, {text: "low"}}
	case program.Order:
		steps := fmt.Sprintf("(SELECT * FROM unnest(%s, %s) s(low, high))", pgtext.Array(lows), pgtext.Array(highs))
		return steps, []place{{text: "low"}, {text: "high"}}
	}
	return "", nil
}

// belief matches an optimistic or a cautious b-atom against a row of its source.
func (q *query) belief(a *syntax.Atom, source, alias string) {
	row := valuesIn(alias, cellPlaces)
	q.matchRow(alias, a.Args[:syntax.LevelArg], row, true)
	believer := a.Args[syntax.LevelArg]
	if q.has(believer) {
		q.require(q.dominates(q.term(believer).OnlyText(), row[syntax.LevelArg].Text))
	} else {
		sight := q.join(q.order(), "o")
		q.require(sight + ".low = " + row[syntax.LevelArg].Text)
		q.match(believer, labelValue(sight+".high"))
	}
	level := q.term(believer).OnlyText()
	q.require(q.isVisible(level))
	if a.Mode != program.Cautious {
		return
	}
	rival := &query{setting: q.setting, values: maps.Clone(q.values), homes: map[string]string{}}
	// Without their values, the rivals of a cell are few however many values it has.
	const classes = "(SELECT DISTINCT key, attribute, key_type, attribute_type, class, level FROM %s a)"
	rivalAlias := rival.join(fmt.Sprintf(classes, source), "a")
	other := valuesIn(rivalAlias, cellPlaces)
	for _, arg := range []int{syntax.KeyArg, syntax.AttributeArg} {
		if name := a.Args[arg].Var; q.homes[name] != "" {
			rival.values[name], rival.homes[name] = row[arg], alias
		}
	}
	rival.matchRow(rivalAlias, a.Args[:syntax.AttributeArg+1], other, true)
	rival.require(q.dominates(level, other[syntax.LevelArg].Text))
	high, low := other[syntax.ClassArg].Text, row[syntax.ClassArg].Text
	rival.require(mostly(high + " <> " + low))
	rival.require(q.dominates(high, low))
	q.require("NOT EXISTS (" + rival.text("") + ")")
}

// head returns the arguments of a rule's head, and requires that the reader may have it.
func (q *query) head(a *syntax.Atom) []pgtext.Value {
	values := q.terms(a.Args)
	if a.Kind != syntax.Cell {
		return values
	}
	level, class := values[syntax.LevelArg].OnlyText(), values[syntax.ClassArg].OnlyText()
	if a.Mode != "" && a.Args[syntax.LevelArg].IsVar() { // a mode holds at every level, whatever the class
		q.require(q.isVisible(level) + " AND " + class + " IN (SELECT low FROM " + q.order() + ")")
		return values
	}
	q.require(q.isVisible(level))
	q.require(q.dominates(level, class))
	return values
}
