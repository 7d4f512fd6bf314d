package engine

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
)

// accepted says, for each comparison, which of less, equal and greater satisfy it.
var accepted = map[string][3]bool{
	"=": {false, true, false}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false},
	">": {false, false, true}, ">=": {false, true, true},
}

func (c Compare) computes() bool { return c.Left.Op != 0 || c.Right.Op != 0 }

func (p *Plan) evaluate(e *Expr) (value.Value, value.Fault) {
	switch e.Op {
	case 0:
		return p.valueOf(e.Reg), value.NoFault
	case value.Call:
		return p.call(e)
	}
	left, fault := p.evaluate(e.Left)
	if fault != value.NoFault {
		return left, fault
	}
	right, fault := p.evaluate(e.Right)
	if fault != value.NoFault {
		return right, fault
	}
	result, fault := value.Apply(e.Op, left, right)
	if fault == value.Remainder {
		p.truncated = true
		return result, value.NoFault
	}
	return result, fault
}

func (p *Plan) call(e *Expr) (value.Value, value.Fault) {
	first := len(p.arguments)
	defer func() { p.arguments = p.arguments[:first] }()
	for _, arg := range e.Args {
		v, fault := p.evaluate(arg)
		if fault != value.NoFault {
			return v, fault
		}
		p.arguments = append(p.arguments, v)
	}
	if !p.env.readText(p.arguments[first:]) {
		return value.Value{}, value.NoValue
	}
	return e.Function.Apply(p.arguments[first:])
}

// changingAt returns the registers that were bound by the last step to multiply before one, or after it.
func (j *join) changingAt(at int) (regs []Reg) {
	for _, s := range slices.Backward(j.steps[:at]) {
		if regs = append(regs, s.binds...); multiplies(s) {
			break
		}
	}
	return regs
}

func (j *join) compare(c Compare, at int, next func() bool) func() bool {
	s, report := j.steps[at], j.faultReporter(at, c.Origin)
	plan, regs, accepts := j.plan, j.plan.Regs, accepted[c.Op]
	left, right, orders := c.Left, c.Right, accepts[0] != accepts[2]
	if len(s.binds) > 0 {
		if left.Op != 0 || left.Reg != s.binds[0] {
			left, right = right, left
		}
		return j.assign(left.Reg, right, at, report, next)
	}
	byValue := func() bool {
		plan.truncated = false
		x, fault := plan.evaluate(left)
		y, other := plan.evaluate(right)
		if fault = max(fault, other); fault != value.NoFault {
			return report(fault)
		}
		if plan.truncated && !report(value.Remainder) || orders && isMisordered(x, y) && !report(value.NumberAsText) {
			return false
		}
		return !accepts[1+x.Compare(y)] || next()
	}
	switch {
	case c.computes() || len(j.computedAmong(c.registers())) > 0:
		return compareSmall(c, regs, j.changingAt(at), byValue, next)
	case !orders:
		return func() bool { return (regs[left.Reg] == regs[right.Reg]) != accepts[1] || next() }
	}
	return func() bool {
		x, xIsSmall := regs[left.Reg].SmallInt()
		y, yIsSmall := regs[right.Reg].SmallInt()
		if !xIsSmall || !yIsSmall {
			return byValue()
		}
		return !accepts[1+cmp.Compare(x, y)] || next()
	}
}

// isMisordered reports whether one value is a number, and the other a text that looks like one.
func isMisordered(x, y value.Value) bool {
	_, xIsNumber := x.Float()
	_, yIsNumber := y.Float()
	return xIsNumber && value.SpellsNumber(y) || yIsNumber && value.SpellsNumber(x)
}

func (j *join) assign(target Reg, source *Expr, at int, report func(value.Fault) bool, next func() bool) func() bool {
	plan, regs := j.plan, j.plan.Regs
	if !slices.Contains(j.computed, target) {
		return func() bool {
			regs[target] = regs[source.Reg]
			return next()
		}
	}
	byValue := func() bool {
		plan.truncated = false
		result, fault := plan.evaluate(source)
		if fault != value.NoFault {
			return report(fault)
		}
		if plan.truncated && !report(value.Remainder) {
			return false
		}
		plan.hold(target, result)
		return next()
	}
	return plan.assignSmall(target, source, j.changingAt(at), byValue, next)
}
