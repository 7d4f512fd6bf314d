package sql

import (
	"slices"
	"strconv"

	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// A choice is multiplied out, since the planner can turn only a plain body into hash joins.
const (
	mostWays    = 256
	tooManyWays = "this has more than 256 ways through its choices; give some of them a predicate of their own"
)

// countWays stops counting soon after mostWays.
func countWays(body []syntax.Literal) int {
	ways := 1
	for _, l := range body {
		sum := 0
		for _, alternative := range l.Alternatives() {
			sum += countWays(alternative)
		}
		ways = min(ways*max(sum, 1), mostWays+1)
	}
	return ways
}

// waysThrough returns a body without choices for each way through those of body, inside some variables.
func waysThrough(body []syntax.Literal, enclosing program.Bound) [][]syntax.Literal {
	outer := enclosing.Outer(body)
	ways := [][]syntax.Literal{nil}
	for at, l := range body {
		endings := [][]syntax.Literal{{l}}
		if l.Choice != nil {
			endings = nil
		}
		for _, alternative := range l.Alternatives() {
			endings = append(endings, waysThrough(renamed(alternative, outer, at), outer)...)
		}
		var longer [][]syntax.Literal
		for _, way := range ways {
			for _, ending := range endings {
				longer = append(longer, slices.Concat(way, ending))
			}
		}
		ways = longer
	}
	return ways
}

// renamed keeps the variables of an alternative apart from those of another choice.
func renamed(alternative []syntax.Literal, outer program.Bound, choice int) (literals []syntax.Literal) {
	bindings := syntax.Bindings{}
	for _, name := range syntax.BodyVariables(alternative) {
		if !outer[name] {
			bindings[name] = syntax.Variable(name + "#" + strconv.Itoa(choice))
		}
	}
	for _, l := range alternative {
		literals = append(literals, bindings.Literal(l))
	}
	return literals
}
