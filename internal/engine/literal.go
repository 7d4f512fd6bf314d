package engine

import (
	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// Reg numbers a register: a variable or a constant of one rule. The zero Reg is none.
type Reg int32

// Scope allots the registers of one rule.
type Scope struct {
	initial  []ID
	constant []bool
}

// NewScope returns a scope without registers.
func NewScope() *Scope { return &Scope{initial: []ID{0}, constant: []bool{true}} }

// Var allots a variable.
func (s *Scope) Var() Reg {
	s.initial = append(s.initial, 0)
	s.constant = append(s.constant, false)
	return Reg(len(s.initial) - 1)
}

// Const allots a register that always holds id.
func (s *Scope) Const(id ID) Reg {
	reg := s.Var()
	s.initial[reg], s.constant[reg] = id, true
	return reg
}

// Literal is an Atom, a Test, a Not, a Compare, an Aggregate, a BuiltIn, a Choice or a Path.
type Literal interface {
	// registers lists what the literal shares with the rest of its body.
	registers() []Reg
}

// Atom matches rows of a relation. Row, if set, receives the number of the row.
type Atom struct {
	Relation *Relation
	Args     []Reg
	Row      Reg
}

// Test is a condition written in Go, called once the registers in Needs are known.
type Test struct {
	Needs []Reg
	Holds func(regs []ID) bool
}

// Not holds when Body has no solution. Its variables outside Needs are its own.
type Not struct {
	Needs []Reg
	Body  []Literal
}

// Expr is a register, arithmetic on two expressions, or the call of a function.
type Expr struct {
	Op          value.Operator // 0 for a register
	Left, Right *Expr
	Function    *value.Function
	Args        []*Expr
	Reg         Reg
}

// Origin is where a literal was written, and the clause round it.
type Origin struct {
	Pos    diag.Pos
	Clause diag.Span
}

// Compare is one of = != < <= > >=. An = binds a lone unknown register on either side.
type Compare struct {
	Op          string
	Left, Right *Expr
	Origin      Origin
}

// Aggregate holds when Result, which it may bind, is the count, sum, mean, min or max of the distinct
// Terms over the solutions of Body. Its variables outside Needs are its own.
type Aggregate struct {
	Function string
	Needs    []Reg
	Terms    []Reg
	Body     []Literal
	Result   Reg
	// Distinct promises that no two solutions of one group have the same Terms.
	Distinct bool
	Origin   Origin
}

// Path holds when To can be reached from From, one of Nodes, by any number of Edges.
// It searches the graph, so the closure is never stored.
type Path struct {
	Nodes, Edges *Relation
	From, To     Reg
}

func (a Atom) registers() []Reg      { return append(a.Args[:len(a.Args):len(a.Args)], a.Row) }
func (t Test) registers() []Reg      { return t.Needs }
func (n Not) registers() []Reg       { return n.Needs }
func (c Compare) registers() []Reg   { return c.Right.registers(c.Left.registers(nil)) }
func (a Aggregate) registers() []Reg { return append(a.Needs[:len(a.Needs):len(a.Needs)], a.Result) }
func (p Path) registers() []Reg      { return []Reg{p.From, p.To} }

func (e *Expr) registers(regs []Reg) []Reg {
	if e.Op == 0 {
		return append(regs, e.Reg)
	}
	if e.Op != value.Call {
		return e.Right.registers(e.Left.registers(regs))
	}
	for _, arg := range e.Args {
		regs = arg.registers(regs)
	}
	return regs
}

// EachRelation visits every relation that body reads, at any depth.
func EachRelation(body []Literal, visit func(*Relation)) {
	for _, literal := range body {
		switch l := literal.(type) {
		case Atom:
			visit(l.Relation)
		case Not:
			EachRelation(l.Body, visit)
		case Aggregate:
			EachRelation(l.Body, visit)
		case Choice:
			for _, alternative := range l.Alternatives {
				EachRelation(alternative, visit)
			}
		case Path:
			visit(l.Nodes)
			visit(l.Edges)
		}
	}
}
