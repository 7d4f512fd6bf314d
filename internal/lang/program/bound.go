package program

import (
	"maps"
	"slices"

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
		receives := func(side *syntax.Expr) bool { return l.Op == "=" && side.LoneVar() != "" && !b[side.LoneVar()] }
		switch {
		case l.Choice != nil:
			syntax.EachOf(l.Choice.Needs)(visit)
		case l.BuiltIn != nil:
			syntax.EachOf(l.BuiltIn.Args[:l.BuiltIn.Predicate.Inputs()])(visit)
			if last := &l.BuiltIn.Args[len(l.BuiltIn.Args)-1]; l.BuiltIn.Negated && !last.IsWildcard() {
				visit(last)
			}
		case l.Negated:
			l.EachTerm(func(t *syntax.Term) {
				if !t.IsWildcard() {
					visit(t)
				}
			})
		case l.IsPositive():
			for i := range l.Atoms {
				tested := Tested(&l.Atoms[i])
				if caller := l.Atoms[i].Caller; caller != nil {
					tested = []syntax.Term{*caller}
				}
				for _, t := range tested {
					if !slices.ContainsFunc(l.Atoms, func(a syntax.Atom) bool { return binds(&a, t.Var) }) {
						visit(&t)
					}
				}
			}
		case receives(l.Left):
			l.Right.EachTerm(visit)
		case receives(l.Right):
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

// Solve marks all that body binds, without the help of any range or choice.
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
			if l := &body[i]; assigns(l) && b.Has(b.Needs(l, outer)) {
				b.Add(l.EachOuterTerm)
			}
		}
	}
}

// assigns reports whether l can compute the value of a variable.
func assigns(l *syntax.Literal) bool { return l.Op == "=" || l.BuiltIn != nil && !l.BuiltIn.Negated }

func eachPositive(body []syntax.Literal, visit func(*syntax.Atom)) {
	for _, literal := range body {
		for i := 0; i < len(literal.Atoms) && !literal.Negated; i++ {
			visit(&literal.Atoms[i])
		}
	}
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
		if !waiting[next].Denies() {
			b.Add(waiting[next].EachOuterTerm)
		}
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
}
