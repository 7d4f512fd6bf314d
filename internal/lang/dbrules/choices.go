package dbrules

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// mostWays bounds the ways into which one clause is multiplied out.
const mostWays = 1024

// multiplyOut returns a body without choices for each way through those of body. Each way is a rule
// of its own, since its instances request updates, and are blocked, apart from the others'.
func multiplyOut(body []syntax.Literal) ([][]syntax.Literal, error) {
	ways := [][]syntax.Literal{nil}
	for _, l := range body {
		if l.Choice == nil {
			for i := range ways {
				ways[i] = append(ways[i], l)
			}
			continue
		}
		var longer [][]syntax.Literal
		for _, alternative := range l.Choice.Alternatives {
			endings, err := multiplyOut(alternative)
			if err != nil {
				return nil, err
			}
			if len(longer)+len(ways)*len(endings) > mostWays {
				return nil, diag.At(l.Pos, diag.Limit,
					"an active rule may have %d ways through its choices; give some a predicate of their own",
					mostWays)
			}
			for _, way := range ways {
				for _, ending := range endings {
					longer = append(longer, slices.Concat(way, ending))
				}
			}
		}
		ways = longer
	}
	return ways, nil
}

// unfold returns bodies without choices that together mean what the body of a deductive rule or a goal does. If those
// would be too many, each choice becomes a call of a helper, with a rule for each alternative. The variables in
// outside are read by others.
func unfold(database string, clause *syntax.Clause, body []syntax.Literal, outside []string) (
	ways [][]syntax.Literal, helpers []*Rule,
) {
	if ways, err := multiplyOut(body); err == nil {
		return ways, nil
	}
	body = slices.Clone(body)
	uses := map[string]int{}
	for _, name := range outside {
		uses[name]++
	}
	for i := range body {
		for _, name := range syntax.Variables(body[i].EachTerm) {
			uses[name]++
		}
	}
	for i, l := range body {
		if l.Choice == nil {
			continue
		}
		shared := slices.DeleteFunc(syntax.Variables(l.EachTerm), func(name string) bool { return uses[name] == 1 })
		call := helperCall(database, l, shared)
		for _, alternative := range l.Choice.Alternatives {
			inner, deeper := unfold(database, clause, alternative, shared)
			for _, way := range inner {
				helpers = append(helpers, newRule(database, clause, []syntax.Atom{call}, way))
			}
			helpers = append(helpers, deeper...)
		}
		body[i] = syntax.Positive(call)
	}
	return [][]syntax.Literal{body}, helpers
}

// helperMark starts the name of a helper. No valid text has it.
const helperMark = "\xfe"

func helperCall(database string, choice syntax.Literal, shared []string) syntax.Atom {
	args := []syntax.Term{syntax.Constant(value.Text(database))}
	for _, name := range shared {
		args = append(args, syntax.Variable(name))
	}
	name := fmt.Sprint(helperMark, database, " ", choice.Pos.Place())
	return syntax.Atom{Symbol: syntax.Symbol{Name: name, Arity: len(args)}, Args: args, Pos: choice.Pos}
}

// IsHelper reports whether a rule stands for an alternative of a choice.
func (r *Rule) IsHelper() bool { return strings.HasPrefix(r.Head[0].Name, helperMark) }
