package dbrules

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// mostWays bounds the ways through the choices of one clause.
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
					"a clause of a database may have %d ways through its choices; give some a predicate of their own",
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
