package engine

import (
	"math"
	"slices"
)

// step is a literal in its place in a join.
type step struct {
	literal Literal
	index   int   // in the body
	binds   []Reg // the registers that it is the first to know
	cost    float64
}

// The costs of literals that never multiply the solutions. Other costs are fanouts, from 1 up.
const (
	testCost   = 0.1
	memberCost = 0.2
	assignCost = 0.3
	notCost    = 0.4
	foldCost   = 0.5
)

var notReady = math.Inf(1)

func known(bound []bool, regs []Reg) bool {
	return !slices.ContainsFunc(regs, func(reg Reg) bool { return !bound[reg] })
}

// order arranges body greedily, the cheapest ready literal first, starting with body[first] if
// first is not negative. It marks in bound what they bind. Literals that never become ready are
// left out; in a safe rule there are none.
func (b *builder) order(body []Literal, bound []bool, first int) []step {
	if first < 0 {
		first = b.bestStart(body, bound)
	}
	steps := make([]step, 0, len(body))
	placed := make([]bool, len(body))
	for next := first; len(steps) < len(body) && b.env.Tick(); next = -1 {
		if next < 0 {
			next = b.cheapest(body, placed, bound)
		}
		if next < 0 {
			break
		}
		s := step{literal: body[next], index: next, cost: b.cost(body[next], bound)}
		for _, reg := range s.literal.registers() {
			if !bound[reg] {
				bound[reg] = true
				s.binds = append(s.binds, reg)
			}
		}
		steps = append(steps, s)
		placed[next] = true
	}
	return steps
}

// bestStart returns the literal to start a short body with arithmetic at, or -1 for any other body.
// Arithmetic leads only one way, so the cheapest start can end in a product of two relations.
func (b *builder) bestStart(body []Literal, bound []bool) int {
	const short = 12
	best, least := -1, notReady
	if len(body) > short || !computes(body) {
		return best
	}
	for first, literal := range body {
		if b.cost(literal, bound) == notReady {
			continue
		}
		if rows := b.rowsTried(body, bound, first); rows < least {
			best, least = first, rows
		}
	}
	return best
}

// rowsTried estimates the work of the greedy order that starts with one literal.
func (b *builder) rowsTried(body []Literal, bound []bool, first int) (total float64) {
	solutions := 1.0
	for _, s := range b.order(body, slices.Clone(bound), first) {
		total += solutions * s.cost
		solutions *= max(1, s.cost)
	}
	return total
}

func (b *builder) cheapest(body []Literal, placed, bound []bool) int {
	best, least := -1, notReady
	for i, literal := range body {
		if placed[i] {
			continue
		}
		if cost := b.cost(literal, bound); cost < least {
			best, least = i, cost
		}
		b.env.fuel--
	}
	return best
}

func (b *builder) cost(literal Literal, bound []bool) float64 {
	when := func(ready bool, cost float64) float64 {
		if ready {
			return cost
		}
		return notReady
	}
	switch l := literal.(type) {
	case Atom:
		if known(bound, l.Args) {
			return memberCost
		}
		// Of two equal fanouts, the smaller relation is the likelier to reject.
		return l.fanout(b.scope, bound) + float64(l.Relation.rows)*1e-12
	case Test:
		return when(known(bound, l.Needs), testCost)
	case Not:
		return when(known(bound, l.Needs), notCost)
	case Aggregate:
		return when(known(bound, l.Needs), foldCost)
	case Compare:
		left, right := known(bound, l.Left.registers(nil)), known(bound, l.Right.registers(nil))
		if left && right {
			return testCost
		}
		return when(l.Op == "=" && (left && l.Right.Op == 0 || right && l.Left.Op == 0), assignCost)
	case BuiltIn:
		return b.builtInCost(l, bound)
	case Choice:
		return b.choiceCost(l, bound)
	case Path:
		return l.cost(bound)
	case *variable:
		return l.cost(b.scope, bound)
	}
	return notReady
}
