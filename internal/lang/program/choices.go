package program

import (
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// A body with choices means what its multiplied-out bodies do. Mostly each choice can be solved
// whole, in its turn, and bind all that it shares with the rest. Only where alternatives bind
// different variables that other literals wait for are those literals copied into them.

// mostCopied bounds that copying, which doubles with each such choice.
const mostCopied = 20_000

func isChoice(l syntax.Literal) bool { return l.Choice != nil }

// choices returns body with every choice scoped and secured, and marks what they bind.
func (s *securing) choices(body []syntax.Literal, bound Bound, wanted demand) ([]syntax.Literal, error) {
	entry, written := maps.Clone(bound), slices.Clone(body)
	shared, outer := sharedTerms(body, bound, wanted), bound.Outer(body)
	outer.Add(syntax.EachOf(wanted.terms))
	var stuck []int
	for size := -1; size < len(bound); {
		size, stuck = len(bound), nil
		bound.Solve(body, outer)
		for i := range written {
			if body[i].Choice == nil || body[i].Choice.Scoped {
				continue
			}
			if !bound.after(body[i].Choice, outer).Has(syntax.EachOf(shared[i])) {
				stuck = append(stuck, i)
			} else if err := s.scope(&body[i], shared[i], bound, outer); err != nil {
				return nil, err
			}
		}
		if size == len(bound) {
			body = append(body, bound.addRanges(body, offeredBy(body, stuck))...)
		}
	}
	if len(stuck) == 0 {
		return body, nil
	}
	first := stuck[0]
	var waiting []int
	for i := range written {
		if i != first && (slices.Contains(stuck, i) || !bound.Has(bound.Needs(&body[i], outer))) {
			waiting = append(waiting, i)
		}
	}
	if len(waiting) == 0 { // its alternatives need ranges, or are unsafe
		return body, s.scope(&body[first], shared[first], bound, outer)
	}
	merged, err := s.absorb(written, first, waiting)
	if err != nil {
		return nil, err
	}
	clear(bound)
	maps.Copy(bound, entry)
	return s.choices(merged, bound, wanted)
}

// sharedTerms returns, for each choice of body, its variables that mean something outside it.
func sharedTerms(body []syntax.Literal, bound Bound, wanted demand) [][]syntax.Term {
	outside := maps.Clone(bound)
	outside.Add(syntax.EachOf(wanted.terms))
	mentions, solved := map[string]int{}, Bound{}.Outer(body)
	for i := range body {
		for _, name := range syntax.Variables(body[i].EachTerm) {
			mentions[name]++
		}
	}
	shared := make([][]syntax.Term, len(body))
	for i := range body {
		if body[i].Choice == nil {
			continue
		}
		seen := Bound{}
		body[i].EachTerm(func(t *syntax.Term) {
			if !seen[t.Var] && (outside[t.Var] || solved[t.Var] && mentions[t.Var] > 1) {
				seen[t.Var] = true
				shared[i] = append(shared[i], *t)
			}
		})
	}
	return shared
}

// after returns what is bound after a choice, whichever alternative holds.
func (b Bound) after(choice *syntax.Choice, outer Bound) (common Bound) {
	for i, alternative := range choice.Alternatives {
		own := maps.Clone(b)
		own.solveWithChoices(alternative, outer.Outer(alternative))
		if i == 0 {
			common = own
		}
		maps.DeleteFunc(common, func(name string, _ bool) bool { return !own[name] })
	}
	return common
}

func (b Bound) solveWithChoices(body []syntax.Literal, outer Bound) {
	triedAt := slices.Repeat([]int{-1}, len(body))
	for size := -1; size < len(b); {
		size = len(b)
		b.Solve(body, outer)
		for i, l := range body {
			if l.Choice != nil && triedAt[i] < len(b) {
				maps.Copy(b, b.after(l.Choice, outer))
				triedAt[i] = len(b)
			}
		}
	}
}

// offeredBy returns the variables that some alternative of some choices might bind.
func offeredBy(body []syntax.Literal, choices []int) Bound {
	offered := Bound{}
	for _, i := range choices {
		syntax.EachLiteral(body[i:i+1], func(l, _ *syntax.Literal) {
			if assigns(l) {
				offered.Add(l.EachOuterTerm)
			}
			eachPositive([]syntax.Literal{*l}, func(a *syntax.Atom) { offered.Add(syntax.EachOf(matched(a))) })
		})
	}
	return offered
}

// scope secures the alternatives of l, each of which must bind the shared terms, and marks those.
func (s *securing) scope(l *syntax.Literal, shared []syntax.Term, bound, outer Bound) error {
	choice := &syntax.Choice{Scoped: true, Shared: shared}
	unaided, start := Bound{}.after(l.Choice, outer), maps.Clone(bound)
	for _, t := range shared {
		if bound[t.Var] && !unaided[t.Var] {
			choice.Needs = append(choice.Needs, t)
		} else {
			delete(start, t.Var)
		}
	}
	for _, alternative := range l.Choice.Alternatives {
		wanted := demand{shared, "the alternative " + syntax.Body(alternative)}
		secured, err := s.body(alternative, maps.Clone(start), wanted)
		if err != nil {
			return err
		}
		choice.Alternatives = append(choice.Alternatives, secured)
	}
	maps.Copy(bound, bound.after(l.Choice, outer))
	bound.Add(syntax.EachOf(shared))
	l.Choice = choice
	return nil
}

// absorb returns body with some literals moved into every alternative of one choice.
func (s *securing) absorb(body []syntax.Literal, at int, waiting []int) (merged []syntax.Literal, err error) {
	var moved []syntax.Literal
	choice := &syntax.Choice{}
	for i, l := range body {
		switch {
		case i == at:
			merged = append(merged, syntax.Literal{Choice: choice, Pos: l.Pos})
		case slices.Contains(waiting, i):
			moved = append(moved, l)
		default:
			merged = append(merged, l)
		}
	}
	for _, alternative := range body[at].Choice.Alternatives {
		choice.Alternatives = append(choice.Alternatives, slices.Concat(alternative, moved))
		s.copied += len(moved)
	}
	if s.copied > mostCopied {
		return nil, diag.At(body[at].Pos, diag.Limit,
			"too many of these choices share variables that only some of their alternatives bind; "+
				"give each choice variables of its own, or split the rule")
	}
	return merged, nil
}
