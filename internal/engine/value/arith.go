package value

import (
	"math"
	"math/big"
)

// Operator is one of + - * / and %, which the language spells mod.
type Operator byte

// Fault says why arithmetic has no value.
type Fault uint8

// The faults.
const (
	NoFault Fault = iota
	NotANumber
	DivisionByZero
	Overflow
)

// Apply computes a op b. Integer division truncates, and mod takes the sign of a.
func Apply(op Operator, a, b Value) (Value, Fault) {
	x, aNumber := a.Float()
	y, bNumber := b.Float()
	switch {
	case !aNumber || !bNumber:
		return Value{}, NotANumber
	case y == 0 && (op == '/' || op == '%'):
		return Value{}, DivisionByZero
	case a.kind == intKind && b.kind == intKind:
		return applyInts(op, int64(a.bits), int64(b.bits))
	}
	switch op {
	case '+':
		x += y
	case '-':
		x -= y
	case '*':
		x *= y
	case '/':
		x /= y
	default:
		x = math.Mod(x, y)
	}
	return finite(x)
}

func finite(f float64) (Value, Fault) {
	if math.IsInf(f, 0) {
		return Value{}, Overflow
	}
	return Float(f), NoFault
}

func applyInts(op Operator, x, y int64) (Value, Fault) {
	var n int64
	var overflow bool
	switch op {
	case '+':
		n = x + y
		overflow = (n > x) != (y > 0)
	case '-':
		n = x - y
		overflow = (n < x) != (y > 0)
	case '*':
		n = x * y
		overflow = x != 0 && (n/x != y || x == -1 && y == math.MinInt64)
	case '/':
		n = x / y
		overflow = x == math.MinInt64 && y == -1
	default:
		n = x % y
	}
	if overflow {
		return Value{}, Overflow
	}
	return Int(n), NoFault
}

// Sum adds numbers exactly and rounds once, so that their order cannot change the total.
type Sum struct {
	small   int64
	rest    *big.Float
	inexact bool
}

// Add adds v, unless it is text or null.
func (s *Sum) Add(v Value) {
	const enoughBits = 2200 // spans every float64
	if v.kind != intKind && v.kind != floatKind {
		return
	}
	if v.kind == intKind {
		if total, fault := applyInts('+', s.small, int64(v.bits)); fault == NoFault {
			s.small = int64(total.bits)
			return
		}
	}
	if s.rest == nil {
		s.rest = new(big.Float).SetPrec(enoughBits)
	}
	if v.kind == intKind {
		s.rest.Add(s.rest, new(big.Float).SetInt64(int64(v.bits)))
		return
	}
	s.inexact = true
	s.rest.Add(s.rest, big.NewFloat(math.Float64frombits(v.bits)))
}

// Total returns the sum.
func (s *Sum) Total() (Value, Fault) {
	if s.rest == nil {
		return Int(s.small), NoFault
	}
	total := new(big.Float).Add(s.rest, new(big.Float).SetInt64(s.small))
	if s.inexact {
		f, _ := total.Float64()
		return finite(f)
	}
	if n, accuracy := total.Int64(); accuracy == big.Exact {
		return Int(n), NoFault
	}
	return Value{}, Overflow
}
