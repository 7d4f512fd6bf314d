package world

import (
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// ruleIndex keeps a long list of rules for one symbol from being tried one by one.
type ruleIndex struct {
	rules  []*program.Rule
	ground map[string][]*program.Rule // by the text of the head's arguments
	// The numbers of the other rules: under the rarest constant of the head, or open without one.
	byConstant map[constantAt][]int
	open       []int
}

type constantAt struct {
	arg   int
	value value.Value
}

func newRuleIndex(rules []*program.Rule) *ruleIndex {
	x := &ruleIndex{rules: rules, ground: map[string][]*program.Rule{}, byConstant: map[constantAt][]int{}}
	for number, rule := range rules {
		constants := constantsOf(rule.Head)
		switch len(constants) {
		case len(rule.Head.Args):
			key := syntax.Join(rule.Head.Args, ",")
			x.ground[key] = append(x.ground[key], rule)
		case 0:
			x.open = append(x.open, number)
		default:
			rarest := slices.MinFunc(constants, func(a, b constantAt) int {
				return len(x.byConstant[a]) - len(x.byConstant[b])
			})
			x.byConstant[rarest] = append(x.byConstant[rarest], number)
		}
	}
	return x
}

func constantsOf(atom syntax.Atom) (constants []constantAt) {
	for arg, t := range atom.Args {
		if !t.IsVar() {
			constants = append(constants, constantAt{arg, t.Value})
		}
	}
	return constants
}

// candidates returns the rules that might give a ground atom: those with a ground head, and
// then the others as they were written.
func (x *ruleIndex) candidates(atom syntax.Atom) []*program.Rule {
	numbers := slices.Clone(x.open)
	for _, constant := range constantsOf(atom) {
		numbers = append(numbers, x.byConstant[constant]...)
	}
	slices.Sort(numbers)
	rules := slices.Clone(x.ground[syntax.Join(atom.Args, ",")])
	for _, number := range numbers {
		rules = append(rules, x.rules[number])
	}
	return rules
}
