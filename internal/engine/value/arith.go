package value

import (
	"math"
	"math/big"
	"slices"
)

// Operator is one of + - * and /, or one of the constants.
type Operator byte

// The operators that are not their own spelling.
const (
	Mod   Operator = '%'
	Div   Operator = 'd' // division that always truncates
	Ratio Operator = 'r' // division that never does
	Call  Operator = 'f' // marks the call of a Function
)

// Fault says why an expression has no value, or what is doubtful about the one that it has.
type Fault uint8

// The faults.
const (
	NoFault      Fault = iota
	NoValue            // an operand is of the wrong kind or out of range
	NumberAsText       // a text is spelled like a number
	DivisionByZero
	Overflow
	BadPattern
	Remainder // the value stands, but / has truncated it
	FaultCount
)

// mismatch returns the fault of values that should have been numbers.
func mismatch(values ...Value) Fault {
	if slices.ContainsFunc(values, SpellsNumber) {
		return NumberAsText
	}
	return NoValue
}

// Apply computes a op b. On two integers / truncates, and mod takes the sign of a.
func Apply(op Operator, a, b Value) (Value, Fault) {
	x, aNumber := a.Float()
	y, bNumber := b.Float()
	switch {
	case !aNumber || !bNumber:
		return Value{}, mismatch(a, b)
	case y == 0 && op != '+' && op != '-' && op != '*':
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
	case Mod:
		x = math.Mod(x, y)
	case Div:
		x = math.Trunc(x / y)
	default:
		x /= y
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
	case Mod:
		n = x % y
	default:
		return divideInts(op, x, y)
	}
	if overflow {
		return Value{}, Overflow
	}
	return Int(n), NoFault
}

func divideInts(op Operator, x, y int64) (Value, Fault) {
	const exactInFloat = 1 << 53
	switch {
	case x == math.MinInt64 && y == -1:
		return Value{}, Overflow
	case op == Div || x%y == 0:
		return Int(x / y), NoFault
	case op == '/':
		return Int(x / y), Remainder
	case max(x, y) <= exactInFloat && min(x, y) >= -exactInFloat:
		return Float(float64(x) / float64(y)), NoFault
	}
	f, _ := big.NewRat(x, y).Float64()
	return Float(f), NoFault
}

// Sum adds numbers exactly and rounds once, so that their order cannot change the total.
type Sum struct {
	count   int64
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
	s.count++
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

// AddInt is Add for an integer that is too small to overflow a total that has stayed within 62 bits.
func (s *Sum) AddInt(n int64) {
	if uint64(s.small+1<<62) >= 1<<63 {
		s.Add(Int(n))
		return
	}
	s.count++
	s.small += n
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

// Mean returns the sum divided by the count, rounded once.
func (s *Sum) Mean() (Value, Fault) {
	switch {
	case s.count == 0:
		return Value{}, NoValue
	case s.rest == nil:
		return divideInts(Ratio, s.small, s.count)
	}
	total := new(big.Float).Add(s.rest, new(big.Float).SetInt64(s.small))
	mean := total.Quo(total, new(big.Float).SetInt64(s.count))
	if n, accuracy := mean.Int64(); accuracy == big.Exact && mean.IsInt() {
		return Int(n), NoFault
	}
	f, _ := mean.Float64()
	return finite(f)
}
