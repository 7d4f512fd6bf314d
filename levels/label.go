package levels

import (
	"cmp"
	"strconv"
	"strings"

	"credence/internal/lang/formula"
)

// Label is a level with a formula over compartments, which mostly just lists some. Labels of one
// Order compare with ==. The zero Label is the clearance of a scenario that has no levels.
type Label struct {
	order        *Order
	level        int
	compartments formula.Set   // those that whoever satisfies the formula holds
	choice       *alternatives // the whole formula, if it asks for more than those
}

// Dominates reports whether l's level is at or above other's, and whoever satisfies l's formula satisfies other's.
func (l Label) Dominates(other Label) bool {
	switch {
	case l.order == nil || other.order == nil:
		return other.order == nil
	case !l.order.dominated[l.level].Has(other.level) || !l.compartments.Contains(other.compartments):
		return false
	case other.choice == nil || other.choice == l.choice:
		return true
	case l.choice == nil:
		return other.choice.HoldsFor(l.compartments.Has)
	}
	return l.choice.Implies(other.choice.Formula)
}

// Compare is a total order for display, in which a label comes after those that it dominates.
func (l Label) Compare(other Label) int {
	if l.level != other.level {
		return cmp.Compare(l.level, other.level)
	}
	switch order := l.compartments.Compare(other.compartments); {
	case order != 0 || l.choice == other.choice:
		return order
	case l.choice == nil:
		return -1
	case other.choice == nil:
		return 1
	}
	return cmp.Or(l.choice.Compare(other.choice.Formula), cmp.Compare(l.choice.spelling, other.choice.spelling))
}

// Level returns the name of l's level.
func (l Label) Level() string {
	if l.order == nil {
		return ""
	}
	return l.order.levels.list[l.level]
}

// Compartments returns, in declared order, the compartments that whoever satisfies l holds: those
// that it asks for outright, and all below them.
func (l Label) Compartments() (list []string) {
	for i := range l.compartments.Members {
		list = append(list, l.order.compartments.list[i])
	}
	return list
}

// Without returns the label at l's level that has l's Compartments, less the named ones and all above those.
func (l Label) Without(compartments ...string) Label {
	if l.order == nil {
		return l
	}
	var numbers []int
	for _, name := range compartments {
		if number, known := l.order.compartments.exact[name]; known {
			numbers = append(numbers, number)
		}
	}
	barred := l.order.hierarchy.Closure(formula.Or, numbers...)
	return Label{order: l.order, level: l.level, compartments: l.compartments.Without(barred)}
}

// outright returns the fewest names that stand for Compartments.
func (l Label) outright() []string {
	if l.compartments == "" {
		return nil
	}
	return l.order.compartments.of(l.order.hierarchy.Reduce(formula.And, l.compartments))
}

// String gives the canonical spelling, such as s{nato,crypto} or s{usa|gbr,atom}.
func (l Label) String() string {
	if l.choice != nil {
		return l.Level() + "{" + l.choice.spelling + "}"
	}
	return l.spell(l.outright())
}

// Compact is String with runs of numbered compartments shortened, as in s2{c0.c1023}. Parse reads it.
func (l Label) Compact() string {
	const shortestRun = 4
	if l.choice != nil {
		return l.String()
	}
	all := l.outright()
	var parts []string
	for start := 0; start < len(all); {
		end := start + 1
		for end < len(all) && l.order.follows(all[end-1], all[end]) {
			end++
		}
		if end-start >= shortestRun {
			parts = append(parts, all[start]+"."+all[end-1])
		} else {
			parts = append(parts, all[start:end]...)
		}
		start = end
	}
	return l.spell(parts)
}

func (l Label) spell(compartments []string) string {
	if len(compartments) == 0 {
		return l.Level()
	}
	return l.Level() + "{" + formula.List(compartments) + "}"
}

// follows reports whether next is declared right after name and counts on from it, as c8 does from c7.
func (o *Order) follows(name, next string) bool {
	stem := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(stem):])
	countsOn := err == nil && next == stem+strconv.Itoa(number+1)
	return countsOn && o.compartments.exact[next] == o.compartments.exact[name]+1
}
