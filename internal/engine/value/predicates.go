package value

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Predicate is a test of values or, if it has Each, a generator of its last argument.
type Predicate struct {
	Name  string
	Arity int
	Holds func(args []Value) (bool, Fault)
	// Each yields the distinct values of the last argument for the others, until yield returns false.
	Each func(inputs []Value, yield func(Value) bool) Fault
	// Count, if set, says how many values Each would yield.
	Count func(inputs []Value) float64
}

// Inputs returns how many of the first arguments must be known.
func (p *Predicate) Inputs() int {
	if p.Each != nil {
		return p.Arity - 1
	}
	return p.Arity
}

var predicates = []*Predicate{
	{Name: "contains", Arity: 2, Holds: onTexts(strings.Contains)},
	{Name: "starts_with", Arity: 2, Holds: onTexts(strings.HasPrefix)},
	{Name: "ends_with", Arity: 2, Holds: onTexts(strings.HasSuffix)},
	{Name: "matches", Arity: 2, Holds: matches},
	{Name: "between", Arity: 3, Holds: isBetween, Each: eachBetween, Count: countBetween},
	{Name: "split", Arity: 3, Holds: isPart, Each: eachPart},
}

// Predicates lists the built-in predicates on values.
func Predicates() []*Predicate { return predicates }

// PredicateNamed returns the built-in predicate with a name and an arity, or nil.
func PredicateNamed(name string, arity int) *Predicate {
	for _, p := range predicates {
		if p.Name == name && p.Arity == arity {
			return p
		}
	}
	return nil
}

func areTexts(args []Value) bool {
	return !slices.ContainsFunc(args, func(v Value) bool { return v.kind != textKind })
}

func onTexts(test func(text, part string) bool) func([]Value) (bool, Fault) {
	return func(args []Value) (bool, Fault) { return areTexts(args) && test(args[0].text, args[1].text), NoFault }
}

func matches(args []Value) (bool, Fault) {
	if !areTexts(args) {
		return false, NoFault
	}
	pattern := compiled(args[1].text)
	if pattern == nil {
		return false, BadPattern
	}
	return pattern.MatchString(args[0].text), NoFault
}

var patterns = struct {
	sync.Mutex
	compiled map[string]*regexp.Regexp
}{compiled: map[string]*regexp.Regexp{}}

// compiled returns nil for a pattern that is no regular expression.
func compiled(pattern string) *regexp.Regexp {
	const mostKept = 10_000
	patterns.Lock()
	defer patterns.Unlock()
	expression, known := patterns.compiled[pattern]
	if !known {
		if len(patterns.compiled) == mostKept {
			clear(patterns.compiled)
		}
		expression, _ = regexp.Compile(pattern)
		patterns.compiled[pattern] = expression
	}
	return expression
}

func isBetween(args []Value) (bool, Fault) {
	if slices.ContainsFunc(args, notNumber) {
		return false, mismatch(args...)
	}
	return args[2].kind == intKind && args[0].Compare(args[2]) <= 0 && args[2].Compare(args[1]) <= 0, NoFault
}

func eachBetween(bounds []Value, yield func(Value) bool) Fault {
	if slices.ContainsFunc(bounds, notNumber) {
		return mismatch(bounds...)
	}
	lowest, _ := whole(math.Ceil)(bounds[:1])
	highest, _ := whole(math.Floor)(bounds[1:])
	low, lowFits := lowest.Int()
	high, highFits := highest.Int()
	if !lowFits || !highFits {
		return Overflow
	}
	for n := low; n <= high; n++ {
		if !yield(Int(n)) || n == math.MaxInt64 {
			break
		}
	}
	return NoFault
}

func countBetween(bounds []Value) float64 {
	low, _ := bounds[0].Float()
	high, _ := bounds[1].Float()
	return max(0, high-low+1)
}

func isPart(args []Value) (found bool, _ Fault) {
	eachPart(args[:2], func(part Value) bool {
		found = part == args[2]
		return !found
	})
	return found, NoFault
}

func eachPart(inputs []Value, yield func(Value) bool) Fault {
	if !areTexts(inputs) {
		return NoValue
	}
	seen := map[string]bool{}
	for part := range strings.SplitSeq(inputs[0].text, inputs[1].text) {
		if !seen[part] && !yield(composed(part)) {
			break
		}
		seen[part] = true
	}
	return NoFault
}
