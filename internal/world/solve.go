package world

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Rule compiles rule to derive its head in s.
func (s *Store) Rule(rule *program.Rule) *engine.Rule {
	c := s.Compiler(rule.Clause.Span)
	compiled := &engine.Rule{
		Query:    c.Query(rule.Body, c.Terms(rule.Head.Args)),
		Head:     s.Relation(rule.Head.Symbol),
		Clause:   rule.Clause.Span,
		Distinct: AreDistinct(rule.Body, syntax.Variables(rule.Head.EachTerm)),
	}
	if s.MayRefuse(&rule.Head) {
		compiled.Admit = func(tuple []value.ID) (bool, error) { return s.admit(&rule.Head, tuple, rule.Clause.Span) }
	}
	return compiled
}

// Solve calls visit with the values of some variables in the solutions of a safe body, until it
// returns false. A solution may come more than once.
func (s *Store) Solve(clause diag.Span, body []syntax.Literal, variables []string, visit func([]value.ID) bool) error {
	c := s.Compiler(clause)
	s.Env.Clause = clause
	query := c.Query(body, c.Variables(variables))
	tuple := make([]value.ID, len(variables))
	emit := func(regs []value.ID) bool { return visit(engine.Gather(tuple, regs, query.Output)) }
	return s.Env.Plan(query, emit).Run()
}

// Answers returns the distinct values of some variables in the solutions of a safe body.
func (s *Store) Answers(clause diag.Span, body []syntax.Literal, variables []string) (*engine.Relation, error) {
	distinct := AreDistinct(body, variables)
	if distinct && isStoredAsIs(body, variables) {
		return s.Relation(body[0].Atoms[0].Symbol), nil
	}
	answers := engine.NewRelation(len(variables))
	defer func(atoms int) { s.Env.Atoms = atoms }(s.Env.Atoms)
	s.Env.Atoms = 0 // answers have an allowance of their own
	c := s.Compiler(clause)
	query := c.Query(body, c.Variables(variables))
	rule := &engine.Rule{Query: query, Head: answers, Clause: clause, Distinct: distinct}
	return answers, s.Env.Collect(rule)
}

// Count returns how many rows Answers would. They count against the limit all the same.
func (s *Store) Count(clause diag.Span, body []syntax.Literal, variables []string) (count int, err error) {
	if !AreDistinct(body, variables) || isStoredAsIs(body, variables) {
		answers, err := s.Answers(clause, body, variables)
		return answers.Len(), err
	}
	defer func(atoms int) { s.Env.Atoms = atoms }(s.Env.Atoms)
	s.Env.Atoms = 0
	err = s.Solve(clause, body, variables, func(tuple []value.ID) bool {
		count++
		return s.Env.Charge(len(tuple), clause)
	})
	return count, err
}

// AreDistinct reports whether the solutions of a body all differ in some of its variables.
func AreDistinct(body []syntax.Literal, variables []string) bool {
	told := program.Bound{}
	for _, name := range variables {
		told[name] = true
	}
	isUntold := func(name string) bool { return !told[name] }
	return !slices.ContainsFunc(syntax.BodyVariables(body), isUntold) && !slices.ContainsFunc(body, mayRepeat)
}

// mayRepeat reports whether l reads m-atoms directly: those of a table are kept with their repeats.
func mayRepeat(l syntax.Literal) bool {
	return l.IsPositive() && l.Atoms[0].Kind == syntax.Cell && !program.ReadsDown(l.Atoms[0].Mode)
}

func isStoredAsIs(body []syntax.Literal, variables []string) bool {
	if len(body) != 1 || !body[0].IsPositive() || len(body[0].Atoms) != 1 {
		return false
	}
	a := &body[0].Atoms[0]
	return a.Kind != syntax.Cell && a.Kind != syntax.Subclass && a.Symbol != program.Dominates && a.Caller == nil &&
		slices.EqualFunc(a.Args, variables, func(t syntax.Term, name string) bool { return t.Var == name })
}
