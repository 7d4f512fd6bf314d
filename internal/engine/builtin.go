package engine

import (
	"math"

	"credence/internal/engine/value"
)

// BuiltIn is a test of values, or a generator that may bind its last argument.
type BuiltIn struct {
	Predicate *value.Predicate
	Args      []Reg
	Origin    Origin
}

func (l BuiltIn) registers() []Reg { return l.Args }

func (b *builder) builtInCost(l BuiltIn, bound []bool) float64 {
	const guess = 100
	inputs := l.Args[:l.Predicate.Inputs()]
	switch {
	case known(bound, l.Args):
		return testCost
	case !known(bound, inputs):
		return notReady
	case l.Predicate.Count == nil || !known(b.scope.constant, inputs):
		return guess
	}
	ids := Gather(make([]ID, len(inputs)), b.scope.initial, inputs)
	return min(1+l.Predicate.Count(b.env.Symbols.Values(ids)), math.MaxFloat32)
}

func (j *join) builtIn(l BuiltIn, s step, report func(value.Fault) bool, next func() bool) func() bool {
	plan, args := j.plan, make([]value.Value, len(l.Args)-len(s.binds))
	load := func() bool {
		for i := range args {
			args[i] = plan.valueOf(l.Args[i])
		}
		return j.env.readText(args)
	}
	if len(s.binds) == 0 {
		return func() bool {
			if !load() {
				return false
			}
			holds, fault := l.Predicate.Holds(args)
			if fault != value.NoFault {
				return report(fault)
			}
			return !holds || next()
		}
	}
	var goOn bool
	yield := func(v value.Value) bool {
		plan.hold(s.binds[0], v)
		goOn = j.env.Tick() && next()
		return goOn
	}
	return func() bool {
		if goOn = load(); !goOn {
			return false
		}
		if fault := l.Predicate.Each(args, yield); fault != value.NoFault {
			return report(fault)
		}
		return goOn
	}
}
