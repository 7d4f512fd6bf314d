package engine

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
)

// Most arithmetic is on integers that their IDs hold themselves. It needs no values, and meets no fault.

// smallExpr computes an expression, unless an operand is anything but a small integer or the result is in doubt.
type smallExpr func() (n int64, isSmall bool)

// compileSmall returns nil for an expression that calls a function. The registers in changing take a new value
// for nearly each call, so a larger part without them is computed only when its own change.
func compileSmall(e *Expr, regs []ID, changing []Reg) smallExpr {
	inputs := e.registers(nil)
	isChanging := func(reg Reg) bool { return slices.Contains(changing, reg) }
	if len(inputs) > 2 && len(changing) > 0 && !slices.ContainsFunc(inputs, isChanging) {
		return remembered(compileSmall(e, regs, nil), regs, inputs)
	}
	if e.Op == 0 {
		reg := &regs[e.Reg]
		return func() (int64, bool) { return reg.SmallInt() }
	}
	if e.Op == value.Call {
		return nil
	}
	left, right := compileSmall(e.Left, regs, changing), compileSmall(e.Right, regs, changing)
	switch op := e.Op; {
	case left == nil || right == nil:
		return nil
	case e.Left.Op == 0 && e.Right.Op == 0:
		a, b := &regs[e.Left.Reg], &regs[e.Right.Reg]
		return func() (int64, bool) {
			x, xIsSmall := a.SmallInt()
			y, yIsSmall := b.SmallInt()
			return applySmall(op, x, y, xIsSmall && yIsSmall)
		}
	case e.Right.Op == 0:
		b := &regs[e.Right.Reg]
		return func() (int64, bool) {
			x, xIsSmall := left()
			y, yIsSmall := b.SmallInt()
			return applySmall(op, x, y, xIsSmall && yIsSmall)
		}
	default:
		return func() (int64, bool) {
			x, xIsSmall := left()
			y, yIsSmall := right()
			return applySmall(op, x, y, xIsSmall && yIsSmall)
		}
	}
}

func remembered(compute smallExpr, regs []ID, inputs []Reg) smallExpr {
	if compute == nil {
		return nil
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	last := make([]ID, len(inputs)) // null, for which there is no result
	n, isSmall := int64(0), false
	return func() (int64, bool) {
		for i, reg := range inputs {
			if regs[reg] != last[i] {
				Gather(last, regs, inputs)
				n, isSmall = compute()
				break
			}
		}
		return n, isSmall
	}
}

// applySmall takes any integers that it has made itself, so it looks for overflow only where they are large.
func applySmall(op value.Operator, x, y int64, areSmall bool) (int64, bool) {
	const safe = 1 << 31
	switch {
	case !areSmall:
	case op == '+':
		return x + y, uint64(x+y+1<<61) < 1<<62
	case op == '-':
		return x - y, uint64(x-y+1<<61) < 1<<62
	case op == '*':
		return x * y, uint64(x+safe/2)|uint64(y+safe/2) < safe
	case y == 0:
	case op == value.Mod:
		return x % y, true
	default: // a remainder is for the slow way to warn of, or to keep
		return x / y, op == value.Div || x%y == 0
	}
	return 0, false
}

// compareSmall returns a comparison that falls back on slow.
func compareSmall(c Compare, regs []ID, changing []Reg, slow, next func() bool) func() bool {
	left, right := compileSmall(c.Left, regs, changing), compileSmall(c.Right, regs, changing)
	accepts := accepted[c.Op]
	if left == nil || right == nil {
		return slow
	}
	return func() bool {
		x, xIsSmall := left()
		y, yIsSmall := right()
		if !xIsSmall || !yIsSmall {
			return slow()
		}
		return !accepts[1+cmp.Compare(x, y)] || next()
	}
}

// assignSmall returns an assignment that falls back on slow.
func (p *Plan) assignSmall(target Reg, source *Expr, changing []Reg, slow, next func() bool) func() bool {
	compute := compileSmall(source, p.Regs, changing)
	if compute == nil {
		return slow
	}
	return func() bool {
		n, isSmall := compute()
		if !isSmall {
			return slow()
		}
		p.hold(target, value.Int(n))
		return next()
	}
}
