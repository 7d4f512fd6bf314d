// Package clingo writes a world as a first-order program for clingo: the reduction of ORLog to
// Datalog with negation, and MultiLog at one clearance.
package clingo

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

const preamble = `%% The first-order program%s, for clingo. Its one answer is the T-model.
%% Text is a string. null is #inf, which sorts first as null does.
#const null = #inf.
`

const beliefRules = `%% Belief: belief(Mode, Level, Relation, Key, Attribute, Class, Value).
belief(fir, L, %[1]s, K, A, C, V) :- cell(L, %[1]s, K, A, C, V).
belief(opt, L, %[1]s, K, A, C, V) :- cell(M, %[1]s, K, A, C, V), visible(L), dominates(L, M).
belief(cau, L, %[1]s, K, A, C, V) :- belief(opt, L, %[1]s, K, A, C, V), not overridden(L, %[1]s, K, A, C).
overridden(L, %[1]s, K, A, C) :- belief(opt, L, %[1]s, K, A, D, _), dominates(D, C), D != C.
`

const inheritanceRules = `
% Closure of is-a.
object(O) :- parent(O, _).
object(O) :- parent(_, O).
isa(O, O) :- object(O).
isa(O, Q) :- parent(O, P), isa(P, Q).

% Inheritability: uses(Object, Source, Method). Withdrawing a signature withdraws its data.
withdrawn(O, P, M) :- withdraw(O, P, M).
withdrawn(O, P, method(N, K, "->")) :- withdraw(O, P, method(N, K, "=>")).
withdrawn(O, P, method(N, K, "->>")) :- withdraw(O, P, method(N, K, "=>>")).
offered(O, S, M) :- parent(O, P), uses(P, S, M), not withdrawn(O, P, M).
conflict(O, M) :- offered(O, S, M), offered(O, T, M), S != T.
uses(O, O, M) :- local(O, M), object(O).
uses(O, S, M) :- reintroduce(O, Q, M), uses(Q, S, M).
uses(O, S, M) :- offered(O, S, M), not local(O, M), not conflict(O, M), not reintroduce(O, _, M).
#defined parent/2. #defined local/2. #defined withdraw/3. #defined reintroduce/3.
`

type reducer struct {
	*world.World
	out       bytes.Buffer
	helpers   []string        // rules that the last clause needs
	count     int             // of all helpers
	read      map[string]bool // the signatures in bodies, which may be undefined
	shown     map[string]bool
	believed  map[string]bool // the relations that b-atoms read
	labels    map[value.ID]bool
	spellings map[string]string // of the texts that had to be escaped
	objects   bool
	pos       diag.Pos // of what is being written
	err       error
}

// Program returns the program of a scenario at a clearance.
func Program(ctx context.Context, s *scenario.Scenario, clearance levels.Label) ([]byte, error) {
	w, err := s.World(ctx, clearance)
	if err != nil {
		return nil, err
	}
	if err := tmodel.New(w, orlog.Attach(w)).Evaluate(ctx); err != nil {
		return nil, err
	}
	r := &reducer{
		World: w, read: map[string]bool{}, shown: map[string]bool{}, believed: map[string]bool{},
		labels: map[value.ID]bool{}, spellings: map[string]string{},
	}
	r.printf(preamble, inert.Line(w.AtClearance()))
	r.writeTables()
	r.writeClauses()
	if r.objects {
		r.out.WriteString(inheritanceRules)
	}
	for _, relation := range slices.Sorted(maps.Keys(r.believed)) {
		r.printf("\n"+beliefRules, r.constant(value.Text(relation)))
	}
	r.writeLabels()
	r.printf("\n#show.\n")
	for _, signature := range slices.Sorted(maps.Keys(r.shown)) {
		r.printf("#show %s.\n", signature)
	}
	for _, signature := range slices.Sorted(maps.Keys(r.read)) {
		if !r.shown[signature] {
			r.printf("#defined %s.\n", signature)
		}
	}
	return r.out.Bytes(), cmp.Or(r.err, w.Env.Err())
}

func (r *reducer) printf(format string, args ...any) { fmt.Fprintf(&r.out, format, args...) }

func (r *reducer) writeTables() {
	for _, t := range r.Tables {
		r.printf("\n%% The table of %s.\n", t.Symbol.Name)
		attributes := t.Attributes(r.Env.Symbols)
		for row := range t.Visible {
			tuples := t.Rows.Row(row)
			r.pos = t.Pos(row)
			if t.Labelled() {
				tuples = t.AppendCells(nil, row, attributes)
			}
			for tuple := range slices.Chunk(tuples, max(1, t.Symbol.Width())) {
				r.printf("%s.\n", newNamer(r, nil).head(r.Atom(t.Symbol, tuple)))
			}
		}
	}
}

// writeClauses writes each clause as a comment, and under it its rules.
func (r *reducer) writeClauses() {
	rules := map[*syntax.Clause][]*program.Rule{}
	for _, rule := range slices.Concat(r.Facts, r.Rules) {
		if rule.HandsDown() == nil && (!rule.Implicit || rule.Head.Kind != syntax.Object || rule.IsFact()) {
			rules[rule.Clause] = append(rules[rule.Clause], rule)
		}
	}
	for _, clause := range r.Program.Clauses {
		r.pos = clause.Pos
		if len(rules[clause]) == 0 {
			continue
		}
		r.printf("\n%% %s\n", clause)
		var lines []string
		for _, rule := range rules[clause] {
			if line := r.rule(rule); !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
			if r.err == nil {
				r.checkArithmetic(rule.Clause.Span, nil, rule.Body)
			}
		}
		r.printf("%s\n", strings.Join(append(lines, r.helpers...), "\n"))
		r.helpers = nil
	}
}

func (r *reducer) rule(rule *program.Rule) string {
	head, body := rule.Head, rule.Body
	if head.Kind == syntax.Stated { // i-completed like any other clause
		head = head.Clone()
		head.Kind = syntax.Method
		head.Args[0] = syntax.Variable("Heir#")
		body = []syntax.Literal{syntax.Implied(head.As(syntax.Uses), head.Args[0], rule.Head.Args[0])}
	}
	n := newNamer(r, &syntax.Clause{Head: []syntax.Atom{head}, Body: body})
	literals := n.body(body, nil, false, program.Bound{})
	if head.Kind == syntax.Cell && head.Args[syntax.LevelArg].IsVar() {
		literals = append(literals, "visible("+n.term(head.Args[syntax.LevelArg])+")")
	}
	if len(literals) == 0 {
		return n.head(head) + "."
	}
	return n.head(head) + " :- " + strings.Join(literals, ", ") + "."
}

// checkArithmetic refuses a value that a body computes, on the way or in the end, and clingo cannot
// hold. For an aggregate's goal, context holds the literals round it.
func (r *reducer) checkArithmetic(clause diag.Span, context, body []syntax.Literal) {
	for i, l := range body {
		others := slices.Concat(context, body[:i], body[i+1:])
		if l.Aggregate != nil {
			r.checkComputed(clause, others, syntax.Literal{Aggregate: l.Aggregate})
			r.checkArithmetic(clause, apart(others, l), l.Aggregate.Body)
		}
		for _, alternative := range l.Alternatives() {
			r.checkArithmetic(clause, others, alternative)
		}
		for _, side := range []*syntax.Expr{l.Left, l.Right} {
			side.Each(func(e *syntax.Expr) {
				if e.Op != 0 {
					r.checkComputed(clause, others, syntax.Literal{Right: e})
				}
				if e.Op == value.Call && e.Function.Name == "pow" {
					r.checkExponent(clause, others, e.Args[1])
				}
			})
		}
	}
}

// apart renames the variables that are local to the aggregates among others, so that l's own
// can stand beside them.
func apart(others []syntax.Literal, l syntax.Literal) []syntax.Literal {
	outer := program.Bound{}.Outer(append(slices.Clip(others), l))
	renamed := syntax.Bindings{}
	for _, name := range syntax.Variables(l.EachTerm) {
		if !outer[name] {
			renamed[name] = syntax.Variable(name + "#")
		}
	}
	return renamed.Clause(&syntax.Clause{Body: others}).Body
}

func (r *reducer) checkComputed(clause diag.Span, others []syntax.Literal, computed syntax.Literal) {
	result := syntax.Variable("Result#")
	computed.Op = "="
	computed.Left = &syntax.Expr{Term: result}
	body := append(slices.Clip(others), computed)
	_ = r.Solve(clause, body, []string{result.Var}, func(ids []value.ID) bool { // Program returns the error
		if v := r.Env.Symbols.Value(ids[0]); problem(v) != "" {
			r.constant(v)
		}
		return r.err == nil
	})
}

// writeLabels tabulates dominance among the labels that occur, which are all that rules can meet.
func (r *reducer) writeLabels() {
	if r.Reader == value.NullID {
		return
	}
	r.printf("\n%% The order of labels. An unbound level ranges over range, and a mode's clause over asked.\n")
	symbols := []syntax.Symbol{program.Level, program.Order, program.Clearance, program.Range, program.Asked}
	for _, symbol := range symbols {
		for rows, row := r.Relation(symbol), 0; row < rows.Len(); row++ {
			r.printf("%s. ", newNamer(r, nil).atom(r.Atom(symbol, rows.Row(row))))
		}
		r.printf("\n")
	}
	labels := slices.SortedFunc(maps.Keys(r.labels), r.Labels.Compare)
	for _, high := range labels {
		for _, low := range labels {
			if r.Labels.Dominates(high, low) {
				above, below := r.Env.Symbols.Value(high), r.Env.Symbols.Value(low)
				r.printf("dominates(%s, %s). ", r.constant(above), r.constant(below))
			}
		}
		r.printf("\n")
	}
	r.printf("visible(L) :- clearance(U), dominates(U, L).\n")
}
