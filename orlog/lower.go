// Package orlog is the ORLog core: objects that inherit code. It lowers property clauses to
// plain rules by i-completion, and settles in one pass over the hierarchy which definition of a
// method each object uses (∇).
package orlog

import (
	"slices"
	"strconv"

	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// The variables that lowering adds. No one can write them.
var (
	heir   = syntax.Variable("Heir#")
	source = syntax.Variable("Source#")
)

type lowering struct {
	written, implicit []*program.Rule
	handedDown        map[syntax.Symbol]bool
	hasIsA            bool
}

// Lower returns the rules of clauses in any of the languages, one or more for each head atom.
// The scenario loader uses it.
func Lower(clauses []*syntax.Clause) ([]*program.Rule, error) {
	if err := checkStatic(clauses); err != nil {
		return nil, err
	}
	l := &lowering{handedDown: map[syntax.Symbol]bool{}}
	for _, clause := range clauses {
		for _, head := range clause.Head {
			if err := l.lower(clause, head); err != nil {
				return nil, err
			}
		}
	}
	return append(l.written, l.implicit...), nil
}

func (l *lowering) lower(clause *syntax.Clause, head syntax.Atom) error {
	switch head.Kind {
	case syntax.Method:
		return l.property(clause, head)
	case syntax.Uses:
		head.Kind = syntax.Reintroduced
	case syntax.IsA:
		if !l.hasIsA {
			l.hasIsA = true
			edge := syntax.Implied(program.IsA, heir, source)
			l.imply(clause, program.Object, heir, edge)
			l.imply(clause, program.Object, source, edge)
		}
	}
	_, err := l.write(clause, head, clause.Body)
	return err
}

func (l *lowering) write(clause *syntax.Clause, head syntax.Atom, body []syntax.Literal) (*program.Rule, error) {
	rule, err := program.NewRule(clause, head, body)
	l.written = append(l.written, rule)
	return rule, err
}

func (l *lowering) imply(clause *syntax.Clause, symbol syntax.Symbol, object syntax.Term, body ...syntax.Literal) {
	head := syntax.Atom{Symbol: symbol, Args: []syntax.Term{object}, Pos: clause.Pos}
	l.implicit = append(l.implicit, &program.Rule{Head: head, Body: body, Clause: clause, Implicit: true})
}

func (l *lowering) property(clause *syntax.Clause, head syntax.Atom) error {
	descriptor := head.Args[0]
	narrowing := slices.DeleteFunc(slices.Clone(clause.Body), func(literal syntax.Literal) bool {
		return !literal.IsPositive() || literal.Atoms[0].Kind != syntax.IsA && literal.Atoms[0].Kind != syntax.Subclass
	})
	// Whoever could inherit a clause with a variable descriptor has it as a local one already.
	if descriptor.IsVar() {
		var isObject []syntax.Literal
		if !slices.Contains(syntax.BodyVariables(narrowing), descriptor.Var) {
			isObject = append(isObject, syntax.Implied(program.Object, descriptor))
		}
		l.imply(clause, head.As(syntax.Local), descriptor, slices.Concat(narrowing, isObject)...)
		_, err := l.write(clause, head, slices.Concat(clause.Body, isObject))
		return err
	}
	l.imply(clause, program.Object, descriptor)
	l.imply(clause, head.As(syntax.Local), descriptor, narrowing...)
	if len(clause.Body) == 0 {
		return l.fact(clause, head)
	}
	completed := complete(&syntax.Clause{Head: []syntax.Atom{head}, Body: clause.Body}, descriptor)
	uses := syntax.Implied(head.As(syntax.Uses), heir, descriptor)
	body := slices.Concat([]syntax.Literal{uses}, completed.Body, apart(narrowing))
	rule, err := l.write(clause, completed.Head[0], body)
	rule.Inherits = true
	return err
}

// fact keeps a method's facts as data under one rule, so that many facts cost no more than rows.
func (l *lowering) fact(clause *syntax.Clause, head syntax.Atom) error {
	descriptor, method := head.Args[0], head.Symbol
	if slices.ContainsFunc(head.Args[1:], func(t syntax.Term) bool { return t.Is(descriptor.Value) }) {
		completed := complete(&syntax.Clause{Head: []syntax.Atom{head}}, descriptor)
		uses := syntax.Implied(method.As(syntax.Uses), heir, descriptor)
		rule, err := l.write(clause, completed.Head[0], []syntax.Literal{uses})
		rule.Inherits = true
		return err
	}
	head.Kind = syntax.Stated
	if _, err := l.write(clause, head, nil); err != nil || l.handedDown[method] {
		return err
	}
	l.handedDown[method] = true
	var rest []syntax.Term
	for i := range method.Arity + 1 {
		rest = append(rest, syntax.Wildcard("argument"+strconv.Itoa(i)))
	}
	l.written = append(l.written, &program.Rule{
		Head: syntax.Atom{Symbol: method, Args: append([]syntax.Term{heir}, rest...), Pos: head.Pos},
		Body: []syntax.Literal{
			syntax.Implied(method.As(syntax.Uses), heir, source),
			syntax.Implied(head.Symbol, append([]syntax.Term{source}, rest...)...),
		},
		Clause: clause, Inherits: true,
	})
	return nil
}

// complete is i-completion: it puts the heir wherever descriptor is written as a term, which
// leaves out attribute names and labels.
func complete(clause *syntax.Clause, descriptor syntax.Term) *syntax.Clause {
	clause = clause.Clone()
	kept := map[*syntax.Term]bool{}
	clause.EachAtom(func(a *syntax.Atom) {
		for i := range a.Args {
			isNameOrLabel := a.Kind == syntax.Cell && i != syntax.KeyArg && i != syntax.ValueArg
			kept[&a.Args[i]] = program.IsBuiltIn(a.Symbol) || isNameOrLabel
		}
	})
	clause.EachTerm(func(t *syntax.Term) {
		if t.Is(descriptor.Value) && !kept[t] {
			*t = syntax.Term{Var: heir.Var, Pos: t.Pos}
		}
	})
	return clause
}

// apart returns the is-a atoms of a clause with variables of their own. They make sure that the
// clause is local to its descriptor, which another clause could otherwise vouch for.
func apart(narrowing []syntax.Literal) []syntax.Literal {
	narrowing = syntax.CloneBody(narrowing)
	for i := range narrowing {
		narrowing[i].Implicit = true
		narrowing[i].EachTerm(func(t *syntax.Term) {
			if t.IsVar() {
				*t = syntax.Wildcard("local" + t.Var)
			}
		})
	}
	return narrowing
}
