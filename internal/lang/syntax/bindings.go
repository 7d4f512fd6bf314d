package syntax

import "slices"

// Clone returns a copy of a that shares no terms with it.
func (a Atom) Clone() Atom {
	a.Args = slices.Clone(a.Args)
	if a.Database != nil {
		a.Database = new(*a.Database)
	}
	if a.Caller != nil {
		a.Caller = new(*a.Caller)
	}
	return a
}

func (e *Expr) clone() *Expr {
	if e == nil {
		return nil
	}
	clone := *e
	clone.Left, clone.Right, clone.Args = e.Left.clone(), e.Right.clone(), nil
	for _, arg := range e.Args {
		clone.Args = append(clone.Args, arg.clone())
	}
	return &clone
}

func (c *Choice) clone() *Choice {
	if c == nil {
		return nil
	}
	clone := &Choice{Scoped: c.Scoped, Shared: slices.Clone(c.Shared), Needs: slices.Clone(c.Needs)}
	for _, alternative := range c.Alternatives {
		clone.Alternatives = append(clone.Alternatives, CloneBody(alternative))
	}
	return clone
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
	l.Choice = l.Choice.clone()
	if b := l.BuiltIn; b != nil {
		l.BuiltIn = &BuiltIn{b.Predicate, slices.Clone(b.Args), b.Negated}
	}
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
	} else if t.Written != nil {
		t.Written = t.Written.clone()
		t.Written.EachTerm(b.Apply)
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
