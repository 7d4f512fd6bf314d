package program

import (
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// Bound is a set of variables that have values.
type Bound map[string]bool

// Has reports whether every term that a walk visits is a constant or a bound variable.
func (b Bound) Has(walk func(func(*syntax.Term))) bool { return b.firstMissing(walk) == nil }

func (b Bound) firstMissing(walk func(func(*syntax.Term))) (missing *syntax.Term) {
	walk(func(t *syntax.Term) {
		if missing == nil && t.IsVar() && !b[t.Var] {
			missing = t
		}
	})
	return missing
}

// Add marks the variables that a walk visits.
func (b Bound) Add(walk func(func(*syntax.Term))) {
	walk(func(t *syntax.Term) {
		if t.IsVar() {
			b[t.Var] = true
		}
	})
}

// Outer returns b with the variables that body shows outside its aggregates.
func (b Bound) Outer(body []syntax.Literal) Bound {
	outer := Bound{}
	maps.Copy(outer, b)
	for _, name := range syntax.BodyVariables(body) {
		outer[name] = true
	}
	return outer
}

// Groups walks the terms of l's aggregate that b holds: those that group it.
func (b Bound) Groups(l *syntax.Literal) func(func(*syntax.Term)) {
	return func(visit func(*syntax.Term)) {
		inside := syntax.Literal{Aggregate: l.Aggregate}
		inside.EachTerm(func(t *syntax.Term) {
			if b[t.Var] {
				visit(t)
			}
		})
	}
}

// Needs walks the terms that must have values before l can be solved, given b. The variables
// of outer group an aggregate.
func (b Bound) Needs(l *syntax.Literal, outer Bound) func(func(*syntax.Term)) {
	return func(visit func(*syntax.Term)) {
		assigns := func(side *syntax.Expr) bool { return l.Op == "=" && side.LoneVar() != "" && !b[side.LoneVar()] }
		switch {
		case l.Negated:
			l.EachTerm(func(t *syntax.Term) {
				if !t.IsWildcard() {
					visit(t)
				}
			})
		case l.IsPositive():
			for i := range l.Atoms {
				for _, t := range Tested(&l.Atoms[i]) {
					if !slices.ContainsFunc(l.Atoms, func(a syntax.Atom) bool { return binds(&a, t.Var) }) {
						visit(&t)
					}
				}
			}
		case assigns(l.Left):
			l.Right.EachTerm(visit)
		case assigns(l.Right):
			l.Left.EachTerm(visit)
		default:
			l.EachOuterTerm(visit)
		}
		outer.Groups(l)(visit)
	}
}

func matched(a *syntax.Atom) []syntax.Term { return a.Args[:len(a.Args)-len(Tested(a))] }

func binds(a *syntax.Atom, name string) bool {
	return slices.ContainsFunc(matched(a), func(t syntax.Term) bool { return t.Var == name })
}

// Solve marks all that body binds, without the help of any range.
func (b Bound) Solve(body []syntax.Literal, outer Bound) {
	eachPositive(body, func(a *syntax.Atom) {
		for _, t := range matched(a) {
			b[t.Var] = true
		}
		if a.Database != nil {
			b[a.Database.Var] = true
		}
		if a.RelationVar {
			b[a.Name] = true
		}
	})
	delete(b, "")
	for size := -1; size < len(b); {
		size = len(b)
		for i := range body {
			if l := &body[i]; l.Op == "=" && b.Has(b.Needs(l, outer)) {
				b.Add(l.EachOuterTerm)
			}
		}
	}
}

func eachPositive(body []syntax.Literal, visit func(*syntax.Atom)) {
	for _, literal := range body {
		for i := 0; i < len(literal.Atoms) && !literal.Negated; i++ {
			visit(&literal.Atoms[i])
		}
	}
}

// Secure returns body with a range for each level that nothing else binds, or refuses the
// clause as unsafe.
func Secure(head []syntax.Atom, body []syntax.Literal) ([]syntax.Literal, error) {
	bound := Bound{}
	body, err := secure(body, bound)
	for i := 0; i < len(head) && err == nil; i++ {
		if err = bound.require(head[i].EachTerm, "the head"); err == nil {
			err = bound.requireRelation(&head[i])
		}
	}
	return body, err
}

func secure(body []syntax.Literal, bound Bound) ([]syntax.Literal, error) {
	body = slices.Clone(body)
	outer := bound.Outer(body)
	bound.Solve(body, outer)
	var ranges []syntax.Literal
	eachPositive(body, func(a *syntax.Atom) {
		for _, t := range Tested(a) {
			if t.IsVar() && !bound[t.Var] {
				bound[t.Var] = true
				ranges = append(ranges, syntax.Implied(Range, t))
			}
		}
	})
	bound.Solve(body, outer)
	for i := range body {
		if err := bound.secureLiteral(&body[i], outer); err != nil {
			return nil, err
		}
	}
	return append(body, ranges...), nil
}

func (b Bound) secureLiteral(l *syntax.Literal, outer Bound) (err error) {
	where := "a comparison"
	if l.Negated {
		where = "a negation (write _ for \"no value at all\")"
	}
	if err = b.require(b.Needs(l, outer), where); err != nil {
		return err
	}
	syntax.EachAtom([]syntax.Literal{*l}, func(_ *syntax.Literal, a *syntax.Atom) {
		if err == nil {
			err = b.requireRelation(a)
		}
	})
	if l.Aggregate == nil || err != nil {
		return err
	}
	aggregate := *l.Aggregate
	inner := maps.Clone(b)
	if aggregate.Body, err = secure(aggregate.Body, inner); err != nil {
		return err
	}
	l.Aggregate = &aggregate
	terms := syntax.Atom{Args: aggregate.Terms}
	return inner.require(terms.EachTerm, "the terms of an aggregate")
}

func (b Bound) require(walk func(func(*syntax.Term)), where string) error {
	if t := b.firstMissing(walk); t != nil {
		return diag.At(t.Pos, diag.Unsafe, "nothing binds %s in %s; bind it with a positive atom or with =", t, where)
	}
	return nil
}

func (b Bound) requireRelation(a *syntax.Atom) error {
	if a.RelationVar && !b[a.Name] {
		return diag.At(a.Pos, diag.Unsafe,
			"nothing binds the relation %s; name it in a positive atom outside any aggregate", syntax.Variable(a.Name))
	}
	return nil
}

// Schedule returns body in the order written, but with each literal held back until the
// variables that it needs are bound, starting from b. It marks what they bind, and leaves out
// those that never become ready.
func (b Bound) Schedule(body []syntax.Literal) []syntax.Literal {
	outer := b.Outer(body)
	waiting := slices.Clone(body)
	var ordered []syntax.Literal
	for {
		next := slices.IndexFunc(waiting, func(l syntax.Literal) bool { return b.Has(b.Needs(&l, outer)) })
		if next < 0 {
			return ordered
		}
		if !waiting[next].Negated {
			b.Add(waiting[next].EachOuterTerm)
		}
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
}
