package world

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Compiler turns the literals of one clause into the engine's.
type Compiler struct {
	Scope *engine.Scope
	// Relaxes, if set, picks the atoms to read as merely possible: cau as opt, and a not as true.
	Relaxes func(*syntax.Atom) bool
	// Finished, if set, is what aggregates read.
	Finished *Store

	store  *Store
	clause diag.Span
	regs   map[string]engine.Reg
}

// Compiler returns a compiler that reads s, for the clause at a span.
func (s *Store) Compiler(clause diag.Span) *Compiler {
	return &Compiler{Scope: engine.NewScope(), store: s, clause: clause, regs: map[string]engine.Reg{}}
}

// Term returns the register of t.
func (c *Compiler) Term(t syntax.Term) engine.Reg {
	if !t.IsVar() {
		return c.Scope.Const(c.store.Env.Symbols.Intern(t.Value))
	}
	if c.regs[t.Var] == 0 {
		c.regs[t.Var] = c.Scope.Var()
	}
	return c.regs[t.Var]
}

// Terms returns the registers of terms.
func (c *Compiler) Terms(terms []syntax.Term) []engine.Reg {
	regs := make([]engine.Reg, len(terms))
	for i, t := range terms {
		regs[i] = c.Term(t)
	}
	return regs
}

// Variables returns the registers of the named variables.
func (c *Compiler) Variables(names []string) []engine.Reg {
	regs := make([]engine.Reg, len(names))
	for i, name := range names {
		regs[i] = c.Term(syntax.Variable(name))
	}
	return regs
}

// Query compiles a safe body, whose solutions give values to output.
func (c *Compiler) Query(body []syntax.Literal, output []engine.Reg) engine.Query {
	return engine.Query{Scope: c.Scope, Body: c.body(body, nil), Output: output}
}

func (c *Compiler) body(body []syntax.Literal, enclosing program.Bound) (compiled []engine.Literal) {
	for i := range body {
		l := &body[i]
		switch {
		case l.Aggregate != nil:
			compiled = append(compiled, c.aggregate(l, enclosing.Outer(body))...)
		case l.Op != "":
			comparison := engine.Compare{Op: l.Op, Left: c.expr(l.Left), Right: c.expr(l.Right), Origin: c.origin(l)}
			compiled = append(compiled, comparison)
		case !l.Negated:
			for j := range l.Atoms {
				compiled = append(compiled, c.atom(&l.Atoms[j])...)
			}
		case !slices.ContainsFunc(l.Atoms, func(a syntax.Atom) bool { return c.relaxes(&a) }):
			compiled = append(compiled, c.negation(l))
		}
	}
	return compiled
}

func (c *Compiler) relaxes(a *syntax.Atom) bool { return c.Relaxes != nil && c.Relaxes(a) }

func (c *Compiler) origin(l *syntax.Literal) engine.Origin {
	return engine.Origin{Pos: l.Pos, Clause: c.clause}
}

func (c *Compiler) expr(e *syntax.Expr) *engine.Expr {
	switch {
	case e == nil:
		return &engine.Expr{Reg: c.Term(syntax.Constant(value.Int(0)))}
	case e.Op == 0:
		return &engine.Expr{Reg: c.Term(e.Term)}
	}
	return &engine.Expr{Op: e.Op, Left: c.expr(e.Left), Right: c.expr(e.Right)}
}

func (c *Compiler) negation(l *syntax.Literal) engine.Not {
	not := engine.Not{Needs: c.Variables(syntax.BodyVariables([]syntax.Literal{*l}))}
	for i := range l.Atoms {
		not.Body = append(not.Body, c.atom(&l.Atoms[i])...)
	}
	for _, t := range program.Tested(&l.Atoms[0]) {
		if t.IsWildcard() {
			inRange := engine.Atom{Relation: c.store.Relation(program.Range), Args: []engine.Reg{c.Term(t)}}
			not.Body = append(not.Body, inRange)
		}
	}
	return not
}

func (c *Compiler) aggregate(l *syntax.Literal, outer program.Bound) []engine.Literal {
	inner := *c
	inner.Relaxes = nil
	if c.Finished != nil {
		inner.store = c.Finished
	}
	result := c.Scope.Var()
	return []engine.Literal{
		engine.Aggregate{
			Function: l.Aggregate.Function,
			Needs:    c.Variables(syntax.Variables(outer.Groups(l))),
			Terms:    c.Terms(l.Aggregate.Terms),
			Body:     inner.body(l.Aggregate.Body, outer),
			Result:   result,
			Origin:   c.origin(l),
		},
		engine.Compare{Op: l.Op, Left: c.expr(l.Left), Right: &engine.Expr{Reg: result}, Origin: c.origin(l)},
	}
}

func (c *Compiler) atom(a *syntax.Atom) []engine.Literal {
	args := c.Terms(a.Args)
	switch {
	case a.Symbol == program.Dominates:
		return []engine.Literal{c.Dominates(args[0], args[1])}
	case a.Kind == syntax.Subclass:
		objects, isA := c.store.Relation(program.Object), c.store.Relation(program.IsA)
		return []engine.Literal{engine.Path{Nodes: objects, Edges: isA, From: args[0], To: args[1]}}
	case program.ReadsDown(a.Mode):
		return c.belief(a, args)
	}
	// No row lies above the reader, so an m-atom needs no test of its level.
	return []engine.Literal{engine.Atom{Relation: c.store.Relation(a.Symbol), Args: args}}
}

// Dominates returns the test that one register holds a label at or above another's.
func (c *Compiler) Dominates(high, low engine.Reg) engine.Test {
	labels := c.store.Labels
	return engine.Test{
		Needs: []engine.Reg{high, low},
		Holds: func(regs []value.ID) bool { return labels.Dominates(regs[high], regs[low]) },
	}
}

func (c *Compiler) belief(a *syntax.Atom, args []engine.Reg) []engine.Literal {
	index := c.store.Beliefs(a.Symbol)
	level := args[syntax.LevelArg]
	row := c.Scope.Var()
	cautious := a.Mode == program.Cautious && !c.relaxes(a)
	args[syntax.LevelArg] = c.Scope.Var()
	return []engine.Literal{
		c.Dominates(c.Scope.Const(c.store.Reader), level),
		engine.Atom{Relation: c.store.Relation(a.Symbol), Args: args, Row: row},
		engine.Test{
			Needs: []engine.Reg{row, level},
			Holds: func(regs []value.ID) bool { return index.Believes(int(regs[row]), regs[level], cautious) },
		},
	}
}

// Rule compiles rule to derive its head in s.
func (s *Store) Rule(rule *program.Rule) *engine.Rule {
	c := s.Compiler(rule.Clause.Span)
	compiled := &engine.Rule{
		Query:  c.Query(rule.Body, c.Terms(rule.Head.Args)),
		Head:   s.Relation(rule.Head.Symbol),
		Clause: rule.Clause.Span,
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
	distinct := len(variables) == len(syntax.BodyVariables(body)) && !slices.ContainsFunc(body, mayRepeat)
	if distinct && len(body) == 1 && body[0].IsPositive() && len(body[0].Atoms) == 1 {
		if a := &body[0].Atoms[0]; isStoredAsIs(a, variables) {
			return s.Relation(a.Symbol), nil
		}
	}
	answers := engine.NewRelation(len(variables))
	defer func(atoms int) { s.Env.Atoms = atoms }(s.Env.Atoms)
	s.Env.Atoms = 0 // answers have an allowance of their own
	err := s.Solve(clause, body, variables, func(tuple []value.ID) bool {
		if distinct {
			answers.Append(tuple)
		} else if !answers.Add(tuple) {
			return true
		}
		return s.Env.Charge(len(tuple), clause)
	})
	return answers, err
}

// mayRepeat reports whether l reads m-atoms directly: those of a table are kept with their repeats.
func mayRepeat(l syntax.Literal) bool {
	return l.IsPositive() && l.Atoms[0].Kind == syntax.Cell && !program.ReadsDown(l.Atoms[0].Mode)
}

func isStoredAsIs(a *syntax.Atom, variables []string) bool {
	return a.Kind != syntax.Cell && a.Kind != syntax.Subclass && a.Symbol != program.Dominates &&
		slices.EqualFunc(a.Args, variables, func(t syntax.Term, name string) bool { return t.Var == name })
}
