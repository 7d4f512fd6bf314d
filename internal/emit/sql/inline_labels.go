package sql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// know adds a label to those whose order the statements carry.
func (s *Statements) know(label levels.Label) {
	if label != (levels.Label{}) {
		s.inlined.labels.add(label, label)
	}
}

// note knows a value if it spells a label. One without braces is a level, and known anyway.
func (s *Statements) note(v value.Value) {
	if text, _ := v.Text(); strings.HasSuffix(text, "}") {
		label, _ := s.world.Labels.Of(s.world.Env.Symbols.Intern(v))
		s.know(label)
	}
}

// noteStated learns the labels in a goal, and in the clauses and files that the reader has.
func (s *Statements) noteStated(goal *program.Rule) error {
	for _, label := range append(slices.Clip(s.Order().Levels()), s.world.Clearance) {
		s.know(label)
	}
	hasNul := func(v value.Value) bool { return strings.Contains(v.Plain(), "\x00") }
	const noNul = "PostgreSQL cannot hold the character NUL; take it out, or use --engine memory"
	for _, symbol := range s.symbols() {
		for row := range s.world.Stated(symbol) {
			for _, v := range s.world.Env.Symbols.Values(s.world.Relation(symbol).Row(row)) {
				if s.note(v); hasNul(v) && s.demand.keys[symbol] != nil {
					pos, _ := s.world.Origin(symbol, row)
					return diag.At(pos, diag.Data, noNul)
				}
			}
		}
	}
	for _, rule := range append(slices.Clip(s.world.Rules), goal) {
		for _, v := range syntax.Constants(append(slices.Clip(rule.Body), syntax.Positive(rule.Head))) {
			if s.note(v); hasNul(v) && (rule == goal || s.demand.asked[rule] != nil) {
				return diag.At(rule.Clause.Pos, diag.Data, noNul)
			}
		}
	}
	return nil
}

// noteUsed learns the labels that stand as values in tables, or that rules compute, where a body may use one as a
// label. It takes them from all that such a body reads.
func (s *Statements) noteUsed(ctx context.Context, c call) error {
	if len(s.Order().Compartments()) == 0 || !bindsToData(c.rule.Body, comparedLabels(c.rule.Body)) {
		return nil
	}
	var queries []string
	s.begin()
	syntax.EachAtom(c.rule.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		symbol := program.Stored(a.Symbol)
		var texts []string
		for _, p := range placesOf(symbol) {
			texts = append(texts, p.text)
		}
		if sources := s.sourcesOf(a, noComponent); sources != nil && texts != nil {
			const each = "SELECT unnest(ARRAY[%s]) AS text FROM %s a"
			queries = append(queries, fmt.Sprintf(each, strings.Join(texts, ", "), unionOf(symbol, sources)))
		}
	})
	if queries == nil {
		return nil
	}
	query := "SELECT DISTINCT text FROM (" + strings.Join(queries, " UNION ALL ") + ") v WHERE text LIKE '%}'"
	return s.run(ctx, query, func(row pgx.Rows) error {
		s.note(value.Text(string(row.RawValues()[0])))
		return nil
	})
}

// checkHeads refuses a head whose level or class is no label, or whose class is above its level.
// The views drop these, and also the heads with labels that they were not told of, which this learns.
func (s *Statements) checkHeads(ctx context.Context, c call) error {
	if !s.world.MayRefuse(&c.rule.Head) {
		return nil
	}
	given := map[string]pgtext.Value{}
	for name, v := range c.fixed {
		given[name] = pgtext.Constant(v)
	}
	s.begin()
	var ways []string
	for _, way := range waysThrough(c.rule.Body, nil) {
		q := s.settingOf(c.rule, noComponent).solve(way, given, nil)
		head := q.terms(c.rule.Head.Args)
		q.require(fmt.Sprintf("NOT EXISTS (SELECT FROM %s WHERE high = %s AND low = %s)",
			s.order(), head[syntax.LevelArg].OnlyText(), head[syntax.ClassArg].OnlyText()))
		var list []string
		for i, v := range head {
			list = append(list, v.Tagged()+` COLLATE "C" AS `+cellPlaces[i].text)
		}
		ways = append(ways, q.text(strings.Join(list, ", ")))
	}
	query := "SELECT DISTINCT ON (level, class) * FROM (" + strings.Join(ways, "\nUNION ALL\n") +
		") h ORDER BY level, class, key, attribute, value"
	admit := s.world.Rule(c.rule).Admit
	return s.run(ctx, query, func(row pgx.Rows) error {
		var cell []value.ID
		for _, raw := range row.RawValues() {
			v, err := pgtext.Parse(string(raw))
			if err != nil {
				return err
			}
			cell = append(cell, s.world.Env.Symbols.Intern(v))
		}
		isAdmitted, err := admit(cell)
		if isAdmitted {
			s.note(s.world.Env.Symbols.Value(cell[syntax.LevelArg]))
			s.note(s.world.Env.Symbols.Value(cell[syntax.ClassArg]))
		}
		return err
	})
}
