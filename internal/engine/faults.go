package engine

import (
	"slices"

	"credence/internal/engine/value"
)

// faultReporter returns what a step calls when its arithmetic has no value. The fault counts
// only if the steps after it would have let the instance through: a guard such as N != 0
// silences it wherever the planner has put the guard.
func (j *join) faultReporter(at int, origin Origin) func(value.Fault) bool {
	var rest *Plan
	var passes bool
	var reported [value.FaultCount]bool
	return func(kind value.Fault) bool {
		fault := Fault{origin, kind}
		if kind == value.NoValue || reported[kind] || j.env.Faults == nil {
			return j.env.err == nil
		}
		if rest == nil {
			rest = j.env.Plan(j.after(at), func([]ID) bool {
				passes = true
				return false
			})
		}
		j.plan.identify(j.computed, j.env.Symbols.Intern)
		copy(rest.Regs, j.plan.Regs)
		passes = false
		if rest.Run() == nil && passes {
			j.env.Faults[fault], reported[kind] = true, true
		}
		return j.env.err == nil
	}
}

// after returns the steps after one as a query, given all that the steps before it know.
func (j *join) after(at int) Query {
	q := Query{Scope: j.scope}
	for reg, isBound := range j.entry {
		if isBound {
			q.Given = append(q.Given, Reg(reg))
		}
	}
	for _, s := range j.steps[:at] {
		q.Given = slices.Concat(q.Given, s.binds)
	}
	for _, s := range j.steps[at+1:] {
		if v, isVariable := s.literal.(*variable); isVariable {
			q.Body = append(q.Body, v.atoms()...)
		} else {
			q.Body = append(q.Body, s.literal)
		}
	}
	return q
}
