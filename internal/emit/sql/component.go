package sql

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// derived names the view of what a component derives of a symbol.
func (t *translation) derived(number int, symbol syntax.Symbol) string {
	component := t.components.List[number]
	return t.define(viewKey{"_derived", symbol, number}, func() view {
		if component.Recursive {
			whole := t.define(viewKey{"_recursion", component.Rules[0].Head.Symbol, number}, func() view {
				return view{query: t.recursion(number)}
			})
			return view{query: t.headsOf(number).only(symbol, whole), joined: columnsOf(placesOf(symbol))}
		}
		var queries, joined []string
		for _, rule := range component.Rules {
			for _, way := range waysThrough(rule.Body, nil) {
				q := t.settingOf(rule, noComponent).solve(way, nil, nil)
				queries = append(queries, q.text("DISTINCT "+selection(placesOf(symbol), q.head(&rule.Head))))
				if isJoin(way) {
					joined = columnsOf(placesOf(symbol))
				}
			}
		}
		return view{query: strings.Join(queries, "\nUNION\n"), joined: joined}
	})
}

// isJoin reports whether a body reads more than one source, as a cautious belief does.
func isJoin(body []syntax.Literal) bool {
	sources := 0
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		if sources++; a.Mode == program.Cautious {
			sources++
		}
	})
	return sources > 1
}

func (t *translation) settingOf(rule *program.Rule, component int) *setting {
	s := &setting{translation: t, component: component}
	if rule.Head.Kind == syntax.Cell {
		s.level = rule.Head.Args[syntax.LevelArg].Value
	}
	return s
}

// heads lays the symbols of a recursion out in one table: the number of the symbol, and then its arguments.
type heads struct {
	symbols []syntax.Symbol
	places  []place
}

func (t *translation) headsOf(number int) (h heads) {
	width := 0
	for _, rule := range t.components.List[number].Rules {
		if !slices.Contains(h.symbols, rule.Head.Symbol) {
			h.symbols = append(h.symbols, rule.Head.Symbol)
			width = max(width, rule.Head.Width())
		}
	}
	h.places = numbered("x", width)
	return h
}

// row lists a head as a row of the table. PostgreSQL wants one collation in both halves of a recursion.
func (h heads) row(symbol syntax.Symbol, values []pgtext.Value) string {
	padded := slices.Repeat([]pgtext.Value{pgtext.Constant(value.Value{})}, len(h.places))
	copy(padded, values)
	for i, v := range padded {
		padded[i] = pgtext.Value{Text: "(" + v.Text + `) COLLATE "C"`, Type: "(" + v.Type + `) COLLATE "C"`}
	}
	return fmt.Sprintf("%d AS head, %s", slices.Index(h.symbols, symbol), selection(h.places, padded))
}

// only returns a query for the rows of one symbol in the table.
func (h heads) only(symbol syntax.Symbol, table string) string {
	list := selection(placesOf(symbol), valuesIn("r", h.places))
	query := "SELECT " + list + " FROM " + table + " r"
	if len(h.symbols) > 1 {
		query += " WHERE r.head = " + strconv.Itoa(slices.Index(h.symbols, symbol))
	}
	return query
}

// recursion returns the query of a linear recursion. Each rule starts it from what is known without the
// component, and a rule with a recursive atom also takes it on from the rows of the last round.
func (t *translation) recursion(number int) string {
	h := t.headsOf(number)
	var starts, steps []string
	for _, rule := range t.components.List[number].Rules {
		for _, way := range waysThrough(rule.Body, nil) {
			s := t.settingOf(rule, number)
			q := s.solve(way, nil, nil)
			starts = append(starts, q.text(h.row(rule.Head.Symbol, q.head(&rule.Head))))
			if t.innerAtoms(number, way) == 0 {
				continue
			}
			s.news = func(symbol syntax.Symbol) string { return "(" + h.only(symbol, "news") + ")" }
			q = s.solve(way, nil, nil)
			steps = append(steps, q.text(h.row(rule.Head.Symbol, q.head(&rule.Head))))
		}
	}
	// The recursion may name itself only once. Several steps can share that name, since each is linear.
	const frame = "WITH RECURSIVE known AS ((\n%s\n) UNION (\nWITH news AS (%s)\n%s\n))\n" +
		"SELECT * FROM known"
	return fmt.Sprintf(frame, strings.Join(starts, "\nUNION ALL\n"), lastRound, strings.Join(steps, "\nUNION ALL\n"))
}
