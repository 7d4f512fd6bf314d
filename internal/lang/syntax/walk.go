package syntax

import (
	"slices"

	"credence/internal/engine/value"
)

// EachAtom visits every atom of body, those in aggregates too, with the literal that holds it.
func EachAtom(body []Literal, visit func(*Literal, *Atom)) {
	for i := range body {
		literal := &body[i]
		for j := range literal.Atoms {
			visit(literal, &literal.Atoms[j])
		}
		if literal.Aggregate != nil {
			EachAtom(literal.Aggregate.Body, visit)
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
}

// EachTerm visits e's terms.
func (e *Expr) EachTerm(visit func(*Term)) {
	switch {
	case e == nil:
	case e.Op == 0:
		visit(&e.Term)
	default:
		e.Left.EachTerm(visit)
		e.Right.EachTerm(visit)
	}
}

// EachOuterTerm visits l's terms, less those inside an aggregate.
func (l *Literal) EachOuterTerm(visit func(*Term)) {
	for i := range l.Atoms {
		l.Atoms[i].EachTerm(visit)
	}
	l.Left.EachTerm(visit)
	l.Right.EachTerm(visit)
}

// EachTerm visits all of l's terms.
func (l *Literal) EachTerm(visit func(*Term)) {
	l.EachOuterTerm(visit)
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

// BodyVariables lists the variables that a solution of body gives values to: all but those
// that live only inside an aggregate or under a not.
func BodyVariables(body []Literal) []string {
	return Variables(func(visit func(*Term)) {
		for i := range body {
			body[i].EachOuterTerm(func(t *Term) {
				if !body[i].Negated || !t.IsWildcard() {
					visit(t)
				}
			})
		}
	})
}

// Clone returns a copy of a that shares no terms with it.
func (a Atom) Clone() Atom {
	a.Args = slices.Clone(a.Args)
	if a.Database != nil {
		a.Database = new(*a.Database)
	}
	return a
}

func (e *Expr) clone() *Expr {
	if e == nil {
		return nil
	}
	return &Expr{e.Op, e.Left.clone(), e.Right.clone(), e.Term}
}

func cloneAtoms(atoms []Atom) []Atom {
	atoms = slices.Clone(atoms)
	for i := range atoms {
		atoms[i] = atoms[i].Clone()
	}
	return atoms
}

// Clone returns a copy of l that shares no terms with it.
func (l Literal) Clone() Literal {
	l.Atoms = cloneAtoms(l.Atoms)
	l.Left = l.Left.clone()
	l.Right = l.Right.clone()
	if l.Aggregate != nil {
		l.Aggregate = &Aggregate{l.Aggregate.Function, slices.Clone(l.Aggregate.Terms), CloneBody(l.Aggregate.Body)}
	}
	return l
}

// CloneBody returns a copy of body that shares no terms with it.
func CloneBody(body []Literal) []Literal {
	body = slices.Clone(body)
	for i := range body {
		body[i] = body[i].Clone()
	}
	return body
}

// Clone returns a copy of c that shares no terms with it.
func (c *Clause) Clone() *Clause {
	clone := *c
	clone.Head, clone.Body = cloneAtoms(c.Head), CloneBody(c.Body)
	return &clone
}

// Bindings gives terms to variables.
type Bindings map[string]Term

// Apply replaces t if it is a bound variable. Pass it to a walk such as EachTerm.
func (b Bindings) Apply(t *Term) {
	if bound, ok := b[t.Var]; ok {
		bound.Pos = t.Pos
		*t = bound
	}
}

// Atom returns a copy of a under b.
func (b Bindings) Atom(a Atom) Atom {
	a = a.Clone()
	a.EachTerm(b.Apply)
	return a
}

// Literal returns a copy of l under b.
func (b Bindings) Literal(l Literal) Literal {
	l = l.Clone()
	l.EachTerm(b.Apply)
	return l
}

// Clause returns a copy of c under b.
func (b Bindings) Clause(c *Clause) *Clause {
	c = c.Clone()
	c.EachTerm(b.Apply)
	return c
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
