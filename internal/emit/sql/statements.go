package sql

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/files/spelling"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
)

// Statements asks a database about one goal at one clearance. It needs no script, and writes nothing.
type Statements struct {
	*translation
	session *postgres.Session
	inlined *inlined
	demand  *demand
	goal    *program.Goal
}

// Prepare refuses a goal that SQL cannot hold, and learns the labels in all that it reads.
// The world is the reader's, of a scenario that was loaded in place.
func Prepare(
	ctx context.Context, in *scenario.Scenario, w *world.World, session *postgres.Session, goal *program.Goal,
) (*Statements, error) {
	s := &Statements{translation: translationOf(in, w, w.Components(), nil), session: session, goal: goal}
	s.inlined = &inlined{
		world: w,
		labels: &known{
			order:     in.Order(),
			sites:     map[levels.Label]map[levels.Label]bool{},
			spellings: map[spelling.Syntax]map[string]levels.Label{},
		},
		spelled: map[*postgres.Mapping]map[string]levels.Label{},
		keyed:   map[*postgres.Mapping]string{},
	}
	s.catalog = s.inlined
	asRule := &program.Rule{Body: goal.Body, Clause: goal.Clause}
	if err := s.checkSupported(asRule); err != nil {
		return nil, err
	}
	s.findDemand()
	if err := s.noteStated(asRule); err != nil {
		return nil, err
	}
	if err := s.surveyTables(ctx); err != nil {
		return nil, err
	}
	return s, s.settleLabels(ctx, append(s.demand.calls, call{rule: asRule}))
}

func (s *Statements) checkSupported(goal *program.Rule) error {
	var cause *omission
	if reason := s.whyUnsupported(noComponent, goal); reason != "" {
		cause = &omission{Span: goal.Clause.Span, Reason: reason}
	}
	syntax.EachAtom(goal.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		if cause == nil {
			cause = s.omissionUnder(a)
		}
	})
	if cause == nil {
		return nil
	}
	refusal := cause.refusal()
	refusal.Message += "; use --engine memory"
	return refusal
}

// findDemand adds the rules whose heads could be refused, as the other engine does, unless the goal is a lookup.
func (s *Statements) findDemand() {
	if s.demand = s.demandOf(s.goal.Body); s.demand.isLookup() {
		return
	}
	for number, component := range s.components.List {
		for _, rule := range component.Rules {
			if s.omitted[number] == nil && rule.Head.Mode == "" && s.world.MayRefuse(&rule.Head) {
				s.demand.rule(rule, nil)
			}
		}
	}
}

func (s *Statements) surveyTables(ctx context.Context) (err error) {
	// The planner expects far too few rows of a view, or of a shard without statistics, and then
	// chooses nested loops that take quadratic time.
	const settings = "SELECT set_config('enable_nestloop', '%t', true)"
	err = s.session.Each(ctx, "plan a query", fmt.Sprintf(settings, s.demand.isLookup()),
		func(pgx.Rows) error { return nil })
	for i := 0; i < len(s.Data) && err == nil; i++ {
		entry := &s.Data[i]
		switch symbol := entry.Loaded.Symbol; {
		case entry.Remote == nil || entry.Database != "" || s.demand.keys[symbol] == nil:
		case entry.Remote.Key == nil:
			err = s.checkValues(ctx, entry)
		default:
			err = s.survey(ctx, entry, s.demand.rowsOf(symbol, entry.Remote))
		}
	}
	return err
}

// settleLabels goes through the rules, each after those that it reads, until they bring no new label.
func (s *Statements) settleLabels(ctx context.Context, calls []call) error {
	numbers := map[*program.Rule]int{}
	for number, component := range s.components.List {
		for _, rule := range component.Rules {
			numbers[rule] = number - len(s.components.List) // so that the goal comes last
		}
	}
	slices.SortStableFunc(calls, func(a, b call) int { return numbers[a.rule] - numbers[b.rule] })
	for count := -1; count < len(s.inlined.labels.sites); {
		count = len(s.inlined.labels.sites)
		for _, c := range calls {
			if err := s.noteUsed(ctx, c); err != nil {
				return err
			}
			if err := s.checkHeads(ctx, c); err != nil {
				return err
			}
		}
	}
	return nil
}

// begin forgets the views of the last statement.
func (s *Statements) begin() {
	s.views, s.inlined.carried = nil, nil
	clear(s.made)
	clear(s.taken)
}

// runaway is in the error that stops a recursion with too many rows.
const runaway = " rows of a recursion"

// run puts a query behind all the views that were made for it, and visits its rows.
func (s *Statements) run(ctx context.Context, query string, visit func(pgx.Rows) error) error {
	pairs, err := s.inlined.labels.pairs()
	if err != nil {
		return err
	}
	mostAtoms, kinds := budget.LimitsOf(ctx).Atoms, map[string]viewKey{}
	for key, name := range s.made {
		kinds[name] = key
	}
	definitions := s.inlined.definitions(pairs)
	for _, v := range s.views {
		how := "" // the server computes once what is read twice
		switch key := kinds[v.name]; {
		case key.suffix == "_read": // it would lose the table's indexes and statistics
			how = "NOT MATERIALIZED "
		case key.suffix == "_recursion" && s.components.List[key.number].MayRefuse:
			const bounded = "SELECT * FROM (SELECT *, row_number() OVER () AS n FROM (%s) r) r\n" +
				"WHERE CASE WHEN n <= %d THEN true ELSE (n || %s)::boolean END"
			v.query = fmt.Sprintf(bounded, v.query, mostAtoms, pgtext.Text(runaway))
		}
		definitions = append(definitions, s.ref(v.name)+" AS "+how+"(\n"+v.query+")")
	}
	err = s.session.Each(ctx, "answer in PostgreSQL", "WITH "+strings.Join(definitions, ",\n")+"\n"+query, visit)
	if err != nil && strings.Contains(err.Error(), strconv.Itoa(mostAtoms+1)+runaway) {
		return diag.New(diag.Limit, "a recursion has derived more than %s, and may never end; "+
			"bound what it computes, or raise --max-atoms", diag.Count(mostAtoms, "atom"))
	}
	return err
}

// answers is a query for the distinct answers to the goal.
func (s *Statements) answers() (query string, places []place) {
	s.begin()
	places = numbered("x", len(s.goal.Variables))
	var ways []string
	for _, way := range waysThrough(s.goal.Body, nil) {
		q := (&setting{translation: s.translation, component: noComponent}).solve(way, nil, nil)
		var values []pgtext.Value
		for _, name := range s.goal.Variables {
			values = append(values, q.values[name])
		}
		ways = append(ways, q.text("DISTINCT "+selection(places, values)))
	}
	return "(" + strings.Join(ways, "\nUNION\n") + ") r", places
}

// inOrder lists what to order by, so that null comes first, then numbers, and then text by code point.
func inOrder(v pgtext.Value) string {
	return fmt.Sprintf(`%s COLLATE "C", %s, %s COLLATE "C"`, v.Type, v.Number(), v.Text)
}

// Count returns the number of the goal's answers.
func (s *Statements) Count(ctx context.Context) (count int, err error) {
	answers, _ := s.answers()
	err = s.run(ctx, "SELECT count(*) FROM "+answers, func(row pgx.Rows) error { return row.Scan(&count) })
	return count, err
}

// EachAnswer visits the goal's answers in order. The visitor may not keep the slice.
func (s *Statements) EachAnswer(ctx context.Context, visit func([]value.Value) error) error {
	answers, places := s.answers()
	var list, order []string
	for _, v := range valuesIn("r", places) {
		list, order = append(list, v.Tagged()), append(order, inOrder(v))
	}
	query := "SELECT " + strings.Join(list, ", ") + " FROM " + answers
	if order != nil {
		query += " ORDER BY " + strings.Join(order, ", ")
	}
	values := make([]value.Value, len(places))
	return s.run(ctx, query, func(row pgx.Rows) (err error) {
		for i, raw := range row.RawValues() {
			if values[i], err = pgtext.Parse(string(raw)); err != nil {
				return err
			}
		}
		return visit(values)
	})
}
