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
	written, implicit  []*program.Rule
	handedDown, sealed map[syntax.Symbol]bool
	hasIsA             bool
}

// Lower returns the rules of clauses in any of the languages, one or more for each head atom.
// The scenario loader uses it.
func Lower(clauses []*syntax.Clause) ([]*program.Rule, error) {
	if err := checkStatic(clauses); err != nil {
		return nil, err
	}
	l := &lowering{handedDown: map[syntax.Symbol]bool{}, sealed: map[syntax.Symbol]bool{}}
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
	case syntax.Private:
		l.private(clause, head)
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
	narrowing := narrowingOf(clause.Body)
	// Whoever could inherit a clause with a variable descriptor has it as a local one already.
	if descriptor.IsVar() {
		var isObject []syntax.Literal
		narrowed := program.Bound{}
		narrowed.Solve(narrowing, nil)
		if !narrowed[descriptor.Var] {
			isObject = append(isObject, syntax.Implied(program.Object, descriptor))
		}
		if err := l.local(clause, head, slices.Concat(narrowing, isObject)); err != nil {
			return err
		}
		_, err := l.write(clause, head, slices.Concat(clause.Body, isObject))
		return err
	}
	l.imply(clause, program.Object, descriptor)
	if err := l.local(clause, head, narrowing); err != nil {
		return err
	}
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

// narrowingOf returns the positive is-a atoms of body, and the choices that have some in every alternative.
func narrowingOf(body []syntax.Literal) (narrowing []syntax.Literal) {
	for _, l := range body {
		if l.IsPositive() && (l.Atoms[0].Kind == syntax.IsA || l.Atoms[0].Kind == syntax.Subclass) {
			narrowing = append(narrowing, l)
		}
		var alternatives [][]syntax.Literal
		for _, alternative := range l.Alternatives() {
			alternatives = append(alternatives, narrowingOf(alternative))
		}
		if l.Choice != nil && !slices.ContainsFunc(alternatives, func(a []syntax.Literal) bool { return a == nil }) {
			l.Choice = &syntax.Choice{Alternatives: alternatives}
			narrowing = append(narrowing, l)
		}
	}
	return narrowing
}

// local makes a property clause local to its descriptor wherever narrowing holds.
func (l *lowering) local(clause *syntax.Clause, head syntax.Atom, narrowing []syntax.Literal) (err error) {
	if len(narrowing) > 0 {
		narrowing, err = program.Secure([]syntax.Atom{{Args: head.Args[:1]}}, narrowing)
	}
	l.imply(clause, head.As(syntax.Local), head.Args[0], narrowing...)
	return err
}

// private seals a method for the object that declares it private, and for all below it.
func (l *lowering) private(clause *syntax.Clause, head syntax.Atom) {
	if !head.Args[0].IsVar() {
		l.imply(clause, program.Object, head.Args[0])
	}
	if sealed := head.As(syntax.Sealed); !l.sealed[sealed] {
		l.sealed[sealed] = true
		l.imply(clause, sealed, heir, syntax.Implied(head.Symbol, heir))
		l.imply(clause, sealed, heir, syntax.Implied(program.IsA, heir, source), syntax.Implied(sealed, source))
	}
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
