package magic

import (
	"slices"
	"strconv"

	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

func fresh(stem string, n int) (variables []syntax.Term) {
	for i := range n {
		variables = append(variables, syntax.Variable(stem+strconv.Itoa(i)))
	}
	return variables
}

// defineByContext serves a call whose recursion hands its free arguments on unchanged. Magic
// sets would find every answer of every call on the way; this finds only the calls that the
// first one leads to, and gives it the answers of their other rules.
func (r *rewriter) defineByContext(c call, rules []*program.Rule) bool {
	var exits, steps []*program.Rule
	for _, rule := range rules {
		if calls, _ := split(c, rule); len(calls) == 0 {
			exits = append(exits, rule)
		} else {
			steps = append(steps, rule)
		}
	}
	transitive := len(steps) == 1 && c.pattern != "bb" && isTransitive(c, steps[0])
	if !transitive && slices.ContainsFunc(steps, func(rule *program.Rule) bool { return !handsOn(c, rule) }) {
		return false
	}
	clause := rules[0].Clause
	stated := syntax.Atom{Symbol: c.symbol, Args: fresh("Stated#", c.symbol.Arity)}
	first := fresh("First#", len(c.pick(stated.Args, 'b')))
	context := func(args []syntax.Term) syntax.Atom { return r.atom(c, "context", first, args) }
	guard := func(head syntax.Atom) []syntax.Literal {
		return []syntax.Literal{syntax.Positive(context(c.pick(head.Args, 'b')))}
	}
	answer := func(head syntax.Atom) syntax.Atom {
		args := slices.Clone(head.Args)
		known := first
		for i := range args {
			if c.pattern[i] == 'b' {
				args[i] = known[0]
				known = known[1:]
			}
		}
		return r.atom(c, "answer", args)
	}
	r.add(clause, context(first), syntax.Positive(r.atom(c, "asked", first)))
	r.add(clause, answer(stated), append(guard(stated), syntax.Positive(stated))...)
	for _, rule := range exits {
		r.add(rule.Clause, answer(rule.Head), r.body(rule.Clause, guard(rule.Head), rule.Body)...)
	}
	for _, rule := range steps {
		calls, rest := split(c, rule)
		if transitive {
			r.add(rule.Clause, context(c.pick(stated.Args, 'f')), syntax.Positive(answer(stated)))
		} else {
			r.add(rule.Clause, context(c.pick(calls[0].Args, 'b')), r.body(rule.Clause, guard(rule.Head), rest)...)
		}
	}
	return true
}

// split parts a rule's recursive calls from the rest of its body.
func split(c call, rule *program.Rule) (calls []syntax.Atom, rest []syntax.Literal) {
	for _, l := range rule.Body {
		if l.IsPositive() && l.Atoms[0].Symbol == c.symbol {
			calls = append(calls, l.Atoms[0])
		} else {
			rest = append(rest, l)
		}
	}
	return calls, rest
}

// handsOn reports whether rule has one recursive call, whose free arguments are the head's and
// occur nowhere else, and whose other arguments the rest of the rule settles.
func handsOn(c call, rule *program.Rule) bool {
	calls, rest := split(c, rule)
	if len(calls) != 1 {
		return false
	}
	uses := map[string]int{}
	rule.AsClause().EachTerm(func(t *syntax.Term) { uses[t.Var]++ })
	headFree, callFree := c.pick(rule.Head.Args, 'f'), c.pick(calls[0].Args, 'f')
	unchanged := slices.EqualFunc(headFree, callFree, func(head, call syntax.Term) bool {
		return head.IsVar() && head.Var == call.Var && uses[head.Var] == 2
	})
	known := syntax.Atom{Args: c.pick(rule.Head.Args, 'b')}
	next := syntax.Atom{Args: c.pick(calls[0].Args, 'b')}
	bound := program.Bound{}
	bound.Add(known.EachTerm)
	return unchanged && len(bound.Schedule(rest)) == len(rest) && bound.Has(next.EachTerm)
}

// isTransitive recognises p(X, Z) :- p(X, Y), p(Y, Z).
func isTransitive(c call, rule *program.Rule) bool {
	calls, rest := split(c, rule)
	if c.symbol.Arity != 2 || len(calls) != 2 || len(rest) > 0 {
		return false
	}
	x, z := rule.Head.Args[0].Var, rule.Head.Args[1].Var
	if calls[0].Args[0].Var != x {
		slices.Reverse(calls)
	}
	y := calls[0].Args[1].Var
	return calls[0].Args[0].Var == x && calls[1].Args[0].Var == y && calls[1].Args[1].Var == z &&
		len(slices.Compact(slices.Sorted(slices.Values([]string{"", x, y, z})))) == 4
}
