package syntax

import (
	"strings"

	"credence/internal/engine/value"
)

// Notation spells the parts of an expression.
type Notation struct {
	Term     func(*Expr) string
	Operator func(value.Operator) string
	Call     func(f *value.Function, args []string) string
}

// ownNotation prints what reads back with the same meaning.
func ownNotation() Notation {
	return Notation{Term: spellOperand, Operator: spellOperator, Call: spellCall}
}

func spellCall(f *value.Function, args []string) string {
	return f.Name + "(" + strings.Join(args, ", ") + ")"
}

// spellOperand keeps the point of a whole number, since it makes division exact.
func spellOperand(e *Expr) string {
	if _, isWhole := e.Term.Value.Int(); isWhole && e.Pointed {
		return e.Term.String() + ".0"
	}
	return e.Term.String()
}

func spellOperator(op value.Operator) string {
	switch op {
	case value.Mod:
		return "mod"
	case value.Div:
		return "div"
	case value.Ratio:
		return "/"
	}
	return string(op)
}

func (e *Expr) precedence() int {
	switch {
	case e.Left == nil:
		return 3
	case e.Op == '+' || e.Op == '-':
		return 1
	}
	return 2
}

// Format prints e in a notation, with only the parentheses that it needs.
func (e *Expr) Format(n Notation) string {
	operand := func(inner *Expr, least int) string {
		if inner.precedence() < least {
			return "(" + inner.Format(n) + ")"
		}
		return inner.Format(n)
	}
	switch {
	case e.Op == 0:
		return n.Term(e)
	case e.Op == value.Call:
		args := make([]string, len(e.Args))
		for i, arg := range e.Args {
			args[i] = arg.Format(n)
		}
		return n.Call(e.Function, args)
	case e.Left == nil && e.Right.LoneVar() != "":
		return "-" + n.Term(e.Right)
	case e.Left == nil:
		return "-(" + e.Right.Format(n) + ")"
	}
	return operand(e.Left, e.precedence()) + " " + n.Operator(e.Op) + " " + operand(e.Right, e.precedence()+1)
}

// String prints e as it would be written.
func (e *Expr) String() string { return e.Format(ownNotation()) }
