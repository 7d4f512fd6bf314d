package syntax

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
)

// EachLiteral visits every literal of body, those in choices and aggregates too, with the
// outermost aggregate round it, if there is one.
func EachLiteral(body []Literal, visit func(l, aggregate *Literal)) { eachLiteral(body, nil, visit) }

func eachLiteral(body []Literal, aggregate *Literal, visit func(l, aggregate *Literal)) {
	for i := range body {
		l := &body[i]
		visit(l, aggregate)
		if l.Aggregate != nil {
			eachLiteral(l.Aggregate.Body, cmp.Or(aggregate, l), visit)
		}
		for _, alternative := range l.Alternatives() {
			eachLiteral(alternative, aggregate, visit)
		}
	}
}

// Alternatives returns those of l's choice, or none.
func (l *Literal) Alternatives() [][]Literal {
	if l.Choice == nil {
		return nil
	}
	return l.Choice.Alternatives
}

// AnyLiteral reports whether one of the literals that EachLiteral visits passes a test.
func AnyLiteral(body []Literal, passes func(*Literal) bool) (found bool) {
	EachLiteral(body, func(l, _ *Literal) { found = found || passes(l) })
	return found
}

// EachAtom visits every atom of body, at any depth, with the literal that holds it.
func EachAtom(body []Literal, visit func(*Literal, *Atom)) {
	EachLiteral(body, func(l, _ *Literal) {
		for i := range l.Atoms {
			visit(l, &l.Atoms[i])
		}
	})
}

// EachOf returns the walk of some terms.
func EachOf(terms []Term) func(func(*Term)) {
	return func(visit func(*Term)) {
		for i := range terms {
			visit(&terms[i])
		}
	}
}

// EachAtom visits the atoms of c's head and body.
func (c *Clause) EachAtom(visit func(*Atom)) {
	for i := range c.Head {
		visit(&c.Head[i])
	}
	EachAtom(c.Body, func(_ *Literal, atom *Atom) { visit(atom) })
}

// EachTerm visits a's terms in the order in which they are written.
func (a *Atom) EachTerm(visit func(*Term)) {
	if a.Database != nil {
		visit(a.Database)
	}
	args := a.Args
	if a.Kind == Cell {
		visit(&args[LevelArg])
		args = args[:LevelArg]
	}
	for i := range args {
		visit(&args[i])
	}
	if a.Caller != nil {
		visit(a.Caller)
	}
}

// Each visits e and all the expressions in it.
func (e *Expr) Each(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	e.Left.Each(visit)
	e.Right.Each(visit)
	for _, arg := range e.Args {
		arg.Each(visit)
	}
}

// EachTerm visits e's terms.
func (e *Expr) EachTerm(visit func(*Term)) {
	e.Each(func(part *Expr) {
		if part.Op == 0 {
			visit(&part.Term)
		}
	})
}

// EachOuterTerm visits l's terms, less those that are an aggregate's or an alternative's own.
func (l *Literal) EachOuterTerm(visit func(*Term)) {
	for i := range l.Atoms {
		l.Atoms[i].EachTerm(visit)
	}
	l.Left.EachTerm(visit)
	l.Right.EachTerm(visit)
	if l.Choice != nil {
		EachOf(l.Choice.Shared)(visit)
	}
	if l.BuiltIn != nil {
		EachOf(l.BuiltIn.Args)(visit)
	}
}

// EachTerm visits all of l's terms.
func (l *Literal) EachTerm(visit func(*Term)) {
	l.EachOuterTerm(visit)
	if l.Choice != nil {
		EachOf(l.Choice.Needs)(visit)
		for _, alternative := range l.Choice.Alternatives {
			(&Clause{Body: alternative}).EachTerm(visit)
		}
	}
	if l.Aggregate == nil {
		return
	}
	for i := range l.Aggregate.Terms {
		visit(&l.Aggregate.Terms[i])
	}
	for i := range l.Aggregate.Body {
		l.Aggregate.Body[i].EachTerm(visit)
	}
}

// EachTerm visits all of c's terms.
func (c *Clause) EachTerm(visit func(*Term)) {
	for i := range c.Head {
		c.Head[i].EachTerm(visit)
	}
	for i := range c.Body {
		c.Body[i].EachTerm(visit)
	}
}

// HasVariables reports whether any variable is written in c.
func (c *Clause) HasVariables() (found bool) {
	c.EachTerm(func(t *Term) { found = found || t.IsVar() })
	c.EachAtom(func(a *Atom) { found = found || a.RelationVar })
	return found
}

// Variables lists the distinct variables that a walk such as EachTerm visits.
func Variables(walk func(func(*Term))) []string {
	var names []string
	walk(func(t *Term) {
		if t.IsVar() && !slices.Contains(names, t.Var) {
			names = append(names, t.Var)
		}
	})
	return names
}

// BodyVariables lists the variables that a solution of body gives values to: all but those that
// live only inside an aggregate, under a not, or in the alternatives of a scoped choice.
func BodyVariables(body []Literal) []string {
	return Variables(func(visit func(*Term)) { eachSolved(body, visit) })
}

func eachSolved(body []Literal, visit func(*Term)) {
	for i := range body {
		l := &body[i]
		if l.Choice != nil && !l.Choice.Scoped {
			for _, alternative := range l.Choice.Alternatives {
				eachSolved(alternative, visit)
			}
		}
		l.EachOuterTerm(func(t *Term) {
			if !l.Denies() || !t.IsWildcard() {
				visit(t)
			}
		})
	}
}

// SplitMolecules returns body with a literal for each atom of a positive molecule.
func SplitMolecules(body []Literal) []Literal {
	var split []Literal
	for _, literal := range body {
		if !literal.IsPositive() {
			split = append(split, literal)
			continue
		}
		for i := range literal.Atoms {
			one := literal
			one.Atoms = literal.Atoms[i : i+1 : i+1]
			split = append(split, one)
		}
	}
	return split
}

// Constants lists the constants that are written in body.
func Constants(body []Literal) (values []value.Value) {
	(&Clause{Body: body}).EachTerm(func(t *Term) {
		if !t.IsVar() {
			values = append(values, t.Value)
		}
	})
	return values
}
