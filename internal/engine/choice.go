package engine

import (
	"math"
	"slices"
)

// Choice holds when one of its alternatives does. Once Needs are known, each of them binds all of
// Shared; their other variables are their own.
type Choice struct {
	Needs, Shared []Reg
	Alternatives  [][]Literal
}

func (c Choice) registers() []Reg { return c.Shared }

// choiceCost adds up the cheapest start of each alternative that is no mere test.
func (b *builder) choiceCost(c Choice, bound []bool) (total float64) {
	if known(bound, c.Shared) {
		return notCost
	}
	if !known(bound, c.Needs) {
		return notReady
	}
	for _, alternative := range c.Alternatives {
		least := notReady
		for _, literal := range alternative {
			if !known(bound, literal.registers()) {
				least = min(least, b.cost(literal, bound))
			}
		}
		total += max(1, min(least, math.MaxFloat32))
	}
	return total
}

// choice goes on once for each distinct solution, so that a row of choices never multiplies the
// ways to one.
func (j *join) choice(c Choice, s step, next func() bool) func() bool {
	given := slices.DeleteFunc(slices.Clone(c.Shared), func(reg Reg) bool { return slices.Contains(s.binds, reg) })
	compile := func(found func() bool) func() bool {
		var alternatives []func() bool
		for _, alternative := range c.Alternatives {
			try := j.innerBody(max(j.inside, inChoice), alternative, given, s.binds, found)
			alternatives = append(alternatives, try)
		}
		return func() bool {
			return !slices.ContainsFunc(alternatives, func(try func() bool) bool { return !try() })
		}
	}
	if len(s.binds) == 0 {
		return j.branch(j.solvable(compile), true, next)
	}
	// The solutions are collected first, since what follows may use the alternatives' own registers.
	env, regs, tuple := j.env, j.plan.Regs, make([]ID, len(s.binds))
	var solutions tupleSet
	collect := compile(func() bool {
		solutions.add(Gather(tuple, regs, s.binds))
		return env.Tick()
	})
	return func() bool {
		solutions.clear()
		if !collect() {
			return false
		}
		for solution := range slices.Chunk(solutions.tuples, len(tuple)) {
			for i, reg := range s.binds {
				regs[reg] = solution[i]
			}
			if !next() {
				return false
			}
		}
		return true
	}
}
