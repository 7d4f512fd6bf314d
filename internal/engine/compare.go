package engine

import (
	"slices"

	"credence/internal/engine/value"
)

// accepted says, for each comparison, which of less, equal and greater satisfy it.
var accepted = map[string][3]bool{
	"=": {false, true, false}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false},
	">": {false, false, true}, ">=": {false, true, true},
}

func (p *Plan) evaluate(e *Expr) (value.Value, value.Fault) {
	if e.Op == 0 {
		return p.valueOf(e.Reg), value.NoFault
	}
	left, fault := p.evaluate(e.Left)
	if fault != value.NoFault {
		return left, fault
	}
	right, fault := p.evaluate(e.Right)
	if fault != value.NoFault {
		return right, fault
	}
	return value.Apply(e.Op, left, right)
}

func (c Compare) computes() bool { return c.Left.Op != 0 || c.Right.Op != 0 }

func (j *join) compare(c Compare, s step, report func(value.Fault) bool, next func() bool) func() bool {
	plan := j.plan
	accepts := accepted[c.Op]
	symbols, regs := j.env.Symbols, plan.Regs
	left, right := c.Left, c.Right
	if len(s.binds) > 0 {
		if left.Op != 0 || left.Reg != s.binds[0] {
			left, right = right, left
		}
		return j.assign(left.Reg, right, report, next)
	}
	if !c.computes() && len(j.computedAmong(c.registers())) == 0 {
		if accepts[0] == accepts[2] {
			return func() bool { return (regs[left.Reg] == regs[right.Reg]) != accepts[1] || next() }
		}
		return func() bool { return !accepts[1+symbols.Compare(regs[left.Reg], regs[right.Reg])] || next() }
	}
	return func() bool {
		x, fault := plan.evaluate(left)
		y, other := plan.evaluate(right)
		fault = max(fault, other)
		if fault != value.NoFault {
			return report(fault)
		}
		return !accepts[1+x.Compare(y)] || next()
	}
}

func (j *join) assign(target Reg, source *Expr, report func(value.Fault) bool, next func() bool) func() bool {
	plan, regs := j.plan, j.plan.Regs
	if !slices.Contains(j.computed, target) {
		return func() bool {
			regs[target] = regs[source.Reg]
			return next()
		}
	}
	return func() bool {
		result, fault := plan.evaluate(source)
		if fault != value.NoFault {
			return report(fault)
		}
		plan.hold(target, result)
		return next()
	}
}

// faultReporter returns what a step calls when its arithmetic has no value. The fault counts
// only if the steps after it would have let the instance through: a guard such as N != 0
// silences it wherever the planner has put the guard.
func (j *join) faultReporter(at int, origin Origin) func(value.Fault) bool {
	var rest *Plan
	var passes bool
	return func(kind value.Fault) bool {
		fault := Fault{origin, kind}
		if kind == value.NotANumber || j.env.Faults == nil || j.env.Faults[fault] {
			return true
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
			j.env.Faults[fault] = true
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
		q.Body = append(q.Body, s.literal)
	}
	return q
}
