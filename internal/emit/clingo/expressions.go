package clingo

import (
	"fmt"
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// lacks refuses, by its name, something that clingo does not have.
func (r *reducer) lacks(name string) {
	if r.err == nil {
		r.err = diag.At(r.pos, diag.Limit, "clingo has nothing like %s, so this cannot be reduced", name)
	}
}

// expr writes every kind of division as clingo's one. They agree, since a fraction is refused.
func (n *namer) expr(e *syntax.Expr) string {
	return e.Format(syntax.Notation{
		Term: func(e *syntax.Expr) string { return n.term(e.Term) },
		Operator: func(op value.Operator) string {
			switch op {
			case value.Mod:
				return `\`
			case value.Div, value.Ratio:
				return "/"
			}
			return string(op)
		},
		Call: func(f *value.Function, args []string) string {
			switch f.Name {
			case "abs":
				return "|" + args[0] + "|"
			case "pow":
				return "((" + args[0] + ") ** (" + args[1] + "))"
			}
			n.lacks(f.Name)
			return ""
		},
	})
}

// guards says that an expression's variable is a number, where clingo would simplify the
// arithmetic away, as in X + 0, and let text through.
func (n *namer) guards(e *syntax.Expr) (guards []string) {
	names := syntax.Variables(e.EachTerm)
	if e.Op == 0 || len(names) != 1 {
		return nil
	}
	at := func(x int64) value.Value { return evaluate(e, value.Int(x)) }
	isIdentity := at(2) == value.Int(2) && at(3) == value.Int(3)
	isConstant := at(2) == at(3) && at(3) == at(1000) && !at(2).IsNull()
	if !isIdentity && !isConstant {
		return nil
	}
	name := n.variables(names)[0]
	return []string{name + " > null", name + ` < ""`}
}

// evaluate gives the value of plain arithmetic with x for its variable, or null.
func evaluate(e *syntax.Expr, x value.Value) value.Value {
	switch {
	case e == nil:
		return value.Int(0)
	case e.Op == 0 && e.Term.IsVar():
		return x
	case e.Op == 0:
		return e.Term.Value
	case e.Op == value.Call:
		return value.Value{}
	}
	result, _ := value.Apply(e.Op, evaluate(e.Left, x), evaluate(e.Right, x))
	return result
}

// builtIn writes between as an interval. The literals of context bind its bounds.
func (n *namer) builtIn(l syntax.Literal, context []string) string {
	if name := l.BuiltIn.Predicate.Name; name != "between" {
		n.lacks(name)
		return ""
	}
	n.uses[l.BuiltIn.Args[2].Var]++ // an interval cannot bind _
	args := n.terms(l.BuiltIn.Args)
	interval := fmt.Sprintf("%s = (%s)..(%s)", args[2], args[0], args[1])
	if !l.BuiltIn.Negated {
		return interval
	}
	variables := n.variables(syntax.BodyVariables([]syntax.Literal{l}))
	return "not " + n.helper("within", variables, append(slices.Clip(context), interval))
}

// choice writes a predicate with a rule for each alternative.
func (n *namer) choice(choice *syntax.Choice, context []string) string {
	bound := program.Bound{}
	bound.Add(syntax.EachOf(choice.Needs))
	if len(bound) == 0 {
		context = nil
	}
	var bodies [][]string
	for _, alternative := range choice.Alternatives {
		bodies = append(bodies, slices.Concat(context, n.body(alternative, context, false, maps.Clone(bound))))
	}
	return n.helper("either", n.variables(syntax.Variables(syntax.EachOf(choice.Shared))), bodies...)
}

// checkExponent refuses a negative one, for which clingo gives 0 whatever the base.
func (r *reducer) checkExponent(clause diag.Span, others []syntax.Literal, exponent *syntax.Expr) {
	negative := syntax.Literal{Op: "<", Left: exponent, Right: &syntax.Expr{Term: syntax.Constant(value.Int(0))}}
	_ = r.Solve(clause, append(slices.Clip(others), negative), nil, func([]value.ID) bool { // Program returns the error
		r.lacks("pow with a negative exponent")
		return false
	})
}
