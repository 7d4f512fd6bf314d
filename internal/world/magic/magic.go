// Package magic rewrites rules so that a goal with constants derives only what it can use:
// magic sets, and for linear recursion the context transformation.
package magic

import (
	"math"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// maxCalls bounds the patterns of bound arguments, which can be exponentially many.
const maxCalls = 500

// The rewritten rules may have this many literals for each one of the rules that they stand for,
// and the allowance. Every call repeats the literals before it, so a long rule grows with its square.
const (
	mostGrowth = 20
	allowance  = 2000
)

// Predicate is one that may be computed on demand.
type Predicate struct {
	Rules     []*program.Rule
	Recursive bool
	Alone     bool // no other predicate shares its recursion
}

// Demand is a goal with the rules that answer it.
type Demand struct {
	Goal  []syntax.Literal
	Rules []*program.Rule

	Whole []syntax.Literal // what must be evaluated in full first
	// Plain holds the rules that Rules stand for. With Whole, they answer the goal as it was written.
	Plain []*program.Rule
}

// call is a predicate with a pattern: for each argument, b if the caller knows it and f if not.
type call struct {
	symbol  syntax.Symbol
	pattern string
}

type rewriter struct {
	Demand
	lookup  func(*syntax.Atom) (Predicate, bool)
	calls   map[call]bool
	pending []func()
	narrows bool // some recursion has a bound argument
	called  map[syntax.Symbol]bool
	room    int // how many more literals Rules may have
}

// Rewrite returns the demand of a safe goal, or nil if it narrows no recursion or grows too large.
func Rewrite(goal []syntax.Literal, lookup func(*syntax.Atom) (Predicate, bool)) *Demand {
	r := &rewriter{

		lookup: lookup,
		calls:  map[call]bool{},
		called: map[syntax.Symbol]bool{},
		room:   allowance + mostGrowth*len(goal),
	}
	r.Goal = r.body(&syntax.Clause{Span: diag.Span{Pos: goal[0].Pos, End: goal[0].Pos.Offset}}, nil, goal)
	for i := 0; i < len(r.pending) && r.room >= 0; i++ {
		r.pending[i]()
	}
	if !r.narrows || r.room < 0 {
		return nil
	}
	return &r.Demand
}

// atom returns an atom of one of the relations that serve c.
func (r *rewriter) atom(c call, role string, args ...[]syntax.Term) syntax.Atom {
	atom := syntax.Atom{Args: slices.Concat(args...)}
	name := role + " " + c.symbol.Name + " " + c.pattern
	atom.Symbol = syntax.Symbol{Kind: syntax.Helper, Name: name, Arity: len(atom.Args)}

	return atom
}

// pick returns the arguments that c's pattern marks with a letter.
func (c call) pick(args []syntax.Term, letter byte) (picked []syntax.Term) {
	for i, t := range args {
		if c.pattern[i] == letter {
			picked = append(picked, t)
		}
	}
	return picked
}

func (r *rewriter) add(clause *syntax.Clause, head syntax.Atom, body ...syntax.Literal) {
	if r.room < len(body) {
		r.room = math.MinInt / 2 // for good, whatever is called later
		return
	}
	r.room -= len(body)
	r.Rules = append(r.Rules, &program.Rule{Head: head, Body: slices.Clone(body), Clause: clause})
}

// body passes bindings sideways from guard through the literals that they reach, and returns
// the literals with each call narrowed to what is known where it stands.
func (r *rewriter) body(clause *syntax.Clause, guard, body []syntax.Literal) []syntax.Literal {
	bound := program.Bound{}
	waiting := syntax.SplitMolecules(body)
	outer := bound.Outer(body)
	for _, l := range guard {
		bound.Add(l.EachTerm)
	}
	reached := slices.Clone(guard)
	for next := r.next(waiting, bound, outer); next >= 0; next = r.next(waiting, bound, outer) {
		literal := r.literal(clause, waiting[next], bound, reached)
		reached = append(reached, literal)
		waiting = slices.Delete(waiting, next, next+1)
		if !literal.Negated {
			bound.Add(literal.EachOuterTerm)
		}
	}
	for i, literal := range waiting {
		waiting[i] = r.literal(clause, literal, bound, reached)
	}
	return append(reached, waiting...)
}

// next picks the literal that the known values narrow most surely, or -1.
func (r *rewriter) next(waiting []syntax.Literal, bound, outer program.Bound) int {
	deferred := -1
	for i := range waiting {
		l := &waiting[i]
		if world.Computes(waiting[i:i+1]) || !bound.Has(bound.Needs(l, outer)) {
			continue
		}
		if !l.IsPositive() || l.Implicit && l.Atoms[0].Kind == syntax.Helper {
			return i
		}
		args := l.Atoms[0].Args
		if l.Atoms[0].Kind == syntax.Cell {
			args = []syntax.Term{args[syntax.KeyArg], args[syntax.ValueArg]}
		}
		if !slices.ContainsFunc(args, func(t syntax.Term) bool { return !t.IsVar() || bound[t.Var] }) {
			continue
		}
		if predicate, _ := r.lookup(&l.Atoms[0]); !predicate.Recursive {
			return i
		}
		if deferred < 0 {
			deferred = i
		}
	}
	return deferred
}

func (r *rewriter) literal(
	clause *syntax.Clause, l syntax.Literal, bound program.Bound, before []syntax.Literal,
) syntax.Literal {
	if l.IsPositive() {
		atom := &l.Atoms[0]
		c := call{symbol: atom.Symbol}
		for _, t := range atom.Args {
			if t.IsVar() && !bound[t.Var] {
				c.pattern += "f"
			} else {
				c.pattern += "b"
			}
		}
		known := c.pick(atom.Args, 'b')
		if predicate, ok := r.lookup(atom); ok && (len(known) > 0 || !predicate.Recursive) && len(r.calls) < maxCalls {
			r.narrows = r.narrows || predicate.Recursive
			r.add(clause, r.atom(c, "asked", known), before...)
			if !r.calls[c] {
				r.calls[c] = true
				r.pending = append(r.pending, func() { r.define(c, predicate) })
			}
			return syntax.Positive(r.atom(c, "answer", atom.Args))
		}
	}
	r.Whole = append(r.Whole, l)
	return l
}

func (r *rewriter) define(c call, p Predicate) {
	if !r.called[c.symbol] {
		r.called[c.symbol] = true
		r.Plain = append(r.Plain, p.Rules...)
		for _, rule := range p.Rules {
			r.room += mostGrowth * len(rule.Body)
		}
	}
	if p.Recursive && p.Alone && r.defineByContext(c, p.Rules) {
		return
	}
	stated := syntax.Atom{Symbol: c.symbol, Args: fresh("Stated#", c.symbol.Arity)}
	asked := r.atom(c, "asked", c.pick(stated.Args, 'b'))
	r.add(p.Rules[0].Clause, r.atom(c, "answer", stated.Args), syntax.Positive(asked), syntax.Positive(stated))
	for _, rule := range p.Rules {
		guard := []syntax.Literal{syntax.Positive(r.atom(c, "asked", c.pick(rule.Head.Args, 'b')))}
		r.add(rule.Clause, r.atom(c, "answer", rule.Head.Args), r.body(rule.Clause, guard, rule.Body)...)
	}
}
