package world

import (
	"slices"
	"sync"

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
	// Guard, if set, is another reading under which an alternative must hold too.
	Guard *Compiler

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

// QueryIn is Query for a body that stands where some variables have their values already.
func (c *Compiler) QueryIn(given []string, body []syntax.Literal, output []engine.Reg) engine.Query {
	enclosing := program.Bound{}
	for _, name := range given {
		enclosing[name] = true
	}
	return engine.Query{Scope: c.Scope, Body: c.body(body, enclosing), Given: c.Variables(given), Output: output}
}

func (c *Compiler) body(body []syntax.Literal, enclosing program.Bound) (compiled []engine.Literal) {
	outer := sync.OnceValue(func() program.Bound { return enclosing.Outer(body) })
	for i := range body {
		l := &body[i]
		switch {
		case l.Aggregate != nil:
			compiled = append(compiled, c.aggregate(l, outer())...)
		case l.Choice != nil:
			compiled = append(compiled, c.choice(l.Choice, outer()))
		case l.BuiltIn != nil:
			compiled = append(compiled, c.builtIn(l))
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

func (c *Compiler) choice(choice *syntax.Choice, outer program.Bound) engine.Choice {
	variables := func(terms []syntax.Term) []engine.Reg { return c.Variables(syntax.Variables(syntax.EachOf(terms))) }
	compiled := engine.Choice{Needs: variables(choice.Needs), Shared: variables(choice.Shared)}
	for _, alternative := range choice.Alternatives {
		body := c.body(alternative, outer)
		if c.Guard != nil {
			guard := *c.Guard
			guard.Scope, guard.regs = c.Scope, c.regs
			body = append(body, guard.body(alternative, outer)...)
		}
		compiled.Alternatives = append(compiled.Alternatives, body)
	}
	return compiled
}

func (c *Compiler) builtIn(l *syntax.Literal) engine.Literal {
	builtIn := engine.BuiltIn{Predicate: l.BuiltIn.Predicate, Args: c.Terms(l.BuiltIn.Args), Origin: c.origin(l)}
	if !l.BuiltIn.Negated {
		return builtIn
	}
	return engine.Not{Needs: c.Variables(syntax.BodyVariables([]syntax.Literal{*l})), Body: []engine.Literal{builtIn}}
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
	case e.Op == value.Call:
		call := &engine.Expr{Op: e.Op, Function: e.Function}
		for _, arg := range e.Args {
			call.Args = append(call.Args, c.expr(arg))
		}
		return call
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
	inner.Relaxes, inner.Guard = nil, nil
	if c.Finished != nil {
		inner.store = c.Finished
	}
	result := c.Scope.Var()
	groups := syntax.Variables(outer.Groups(l))
	told := slices.Concat(groups, syntax.Variables(syntax.EachOf(l.Aggregate.Terms)))
	return []engine.Literal{
		engine.Aggregate{
			Function: l.Aggregate.Function,
			Needs:    c.Variables(groups),
			Distinct: AreDistinct(l.Aggregate.Body, told),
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
	case a.Caller != nil:
		return []engine.Literal{engine.Atom{Relation: c.store.Relation(a.Symbol), Args: args}, c.access(a, args[0])}
	}
	// No row lies above the reader, so an m-atom needs no test of its level.
	return []engine.Literal{engine.Atom{Relation: c.store.Relation(a.Symbol), Args: args}}
}

// access holds unless a's method is private to an object other than the caller.
func (c *Compiler) access(a *syntax.Atom, object engine.Reg) engine.Not {
	caller := c.Term(*a.Caller)
	return engine.Not{Needs: []engine.Reg{object, caller}, Body: []engine.Literal{
		engine.Compare{Op: "!=", Left: &engine.Expr{Reg: object}, Right: &engine.Expr{Reg: caller}},
		engine.Atom{Relation: c.store.Relation(a.As(syntax.Sealed)), Args: []engine.Reg{object}},
	}}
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
