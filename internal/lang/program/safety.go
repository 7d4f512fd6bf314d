package program

import (
	"cmp"
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// Secure returns body with a range for each level that nothing else binds and with its choices
// scoped, or refuses the clause as unsafe.
func Secure(head []syntax.Atom, body []syntax.Literal) ([]syntax.Literal, error) {
	var wanted []syntax.Term
	for i := range head {
		head[i].EachTerm(func(t *syntax.Term) { wanted = append(wanted, *t) })
	}
	bound := Bound{}
	body, err := new(securing).body(body, bound, demand{wanted, "the head"})
	for i := 0; i < len(head) && err == nil; i++ {
		err = bound.requireRelation(&head[i])
	}
	return body, err
}

// demand is the terms that a body must bind, and where they stand.
type demand struct {
	terms []syntax.Term
	where string
}

// securing is the check of one clause.
type securing struct {
	copied int // literals, into the alternatives of choices
}

// body secures literals that start from bound, and marks what they bind.
func (s *securing) body(literals []syntax.Literal, bound Bound, wanted demand) ([]syntax.Literal, error) {
	body, outer := slices.Clone(literals), bound.Outer(literals)
	outer.Add(syntax.EachOf(wanted.terms))
	var err error
	if slices.ContainsFunc(body, isChoice) {
		if body, err = s.choices(body, bound, wanted); err != nil {
			return nil, err
		}
		outer = bound.Outer(body)
		outer.Add(syntax.EachOf(wanted.terms))
	}
	bound.Solve(body, outer)
	body = append(body, bound.addRanges(body, nil)...)
	bound.Solve(body, outer)
	for i := range body {
		if err := s.literal(&body[i], bound, outer); err != nil {
			return nil, err
		}
	}
	return body, bound.require(syntax.EachOf(wanted.terms), wanted.where)
}

// addRanges binds the levels that body tests and nothing binds, but for some, and returns their ranges.
func (b Bound) addRanges(body []syntax.Literal, but Bound) (ranges []syntax.Literal) {
	eachPositive(body, func(a *syntax.Atom) {
		for _, t := range Tested(a) {
			if t.IsVar() && !b[t.Var] && !but[t.Var] {
				b[t.Var] = true
				ranges = append(ranges, syntax.Implied(Range, t))
			}
		}
	})
	return ranges
}

func whereIn(l *syntax.Literal) string {
	switch {
	case l.Computes:
		return "the expression " + l.Right.String()
	case l.BuiltIn != nil:
		return l.String()
	case l.Negated:
		return "a negation (write _ for \"no value at all\")"
	}
	return "a comparison"
}

func (s *securing) literal(l *syntax.Literal, bound, outer Bound) (err error) {
	if l.Choice != nil {
		return nil
	}
	if !bound.Has(bound.Needs(l, outer)) {
		return bound.require(bound.Needs(l, outer), whereIn(l))
	}
	syntax.EachAtom([]syntax.Literal{*l}, func(_ *syntax.Literal, a *syntax.Atom) {
		if err == nil {
			err = bound.requireRelation(a)
		}
	})
	if l.Aggregate == nil || err != nil {
		return err
	}
	aggregate := *l.Aggregate
	wanted := demand{aggregate.Terms, "the terms of an aggregate"}
	aggregate.Body, err = s.body(aggregate.Body, maps.Clone(bound), wanted)
	l.Aggregate = &aggregate
	return err
}

// require refuses a term that is not bound. Of the variable for an expression it names the cause.
func (b Bound) require(walk func(func(*syntax.Term)), where string) error {
	t := b.firstMissing(walk)
	if t == nil {
		return nil
	}
	if t.Written != nil {
		t = cmp.Or(b.firstMissing(t.Written.EachTerm), t)
	}
	return diag.At(t.Pos, diag.Unsafe, "nothing binds %s in %s; bind it with a positive atom or with =", t, where)
}

func (b Bound) requireRelation(a *syntax.Atom) error {
	if a.RelationVar && !b[a.Name] {
		return diag.At(a.Pos, diag.Unsafe,
			"nothing binds the relation %s; name it in a positive atom outside any aggregate", syntax.Variable(a.Name))
	}
	return nil
}
