package hudatalog

import (
	"slices"
	"strconv"

	"credence/internal/base/diag"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// planner follows the calls between deductive rules, which need be safe only for the arguments
// that their callers know.
type planner struct {
	federation *dbrules.Federation
	loose      map[place]bool
	calls      map[string]bool
	pending    []func() error
}

func newPlanner(f *dbrules.Federation) planner {
	return planner{federation: f, loose: looseArguments(f), calls: map[string]bool{}}
}

// finish plans all that is pending on behalf of a rule.
func (p *planner) finish(rule *dbrules.Rule) (err error) {
	for ; len(p.pending) > 0 && err == nil; p.pending = p.pending[1:] {
		err = p.pending[0]()
		if len(p.calls) > maxCalls {
			err = diag.At(rule.Clause.Pos, diag.Limit,
				"this calls the rules in more than %d ways; give them fewer arguments", maxCalls)
		}
	}
	return err
}

// unsafe returns the refusal for literals that wait for values which those before them do not give.
func unsafe(before, waiting []syntax.Literal) error {
	_, err := program.Secure(nil, dbrules.PlainBody(slices.Concat(before, waiting)))
	return err
}

// maxCalls bounds the patterns of known arguments, which can be exponentially many.
const maxCalls = 100_000

// place is one argument of a predicate.
type place struct {
	symbol syntax.Symbol
	arg    int
}

// call is a derived predicate, its database if that is a constant, and which arguments are known.
type call struct {
	name  string
	known []bool
}

func (c call) atom(role string, args []syntax.Term) syntax.Atom { return helper(role+" "+c.name, args) }

func (c call) asked(args []syntax.Term) syntax.Atom {
	var known []syntax.Term
	for i, t := range args {
		if c.known[i] {
			known = append(known, t)
		}
	}
	return c.atom("asked", known)
}

func helper(name string, args []syntax.Term) syntax.Atom {
	return syntax.Atom{Symbol: syntax.Symbol{Kind: syntax.Helper, Name: name, Arity: len(args)}, Args: args}
}

func variables(names []string) (terms []syntax.Term) {
	for _, name := range names {
		terms = append(terms, syntax.Variable(name))
	}
	return terms
}

// looseArguments finds the arguments that a call may leave without a value.
func looseArguments(f *dbrules.Federation) map[place]bool {
	loose := map[place]bool{}
	for size := -1; size < len(loose); {
		size = len(loose)
		for symbol, rules := range f.Deductive {
			for _, rule := range rules {
				body := syntax.CloneBody(dbrules.PlainBody(rule.Body))
				for i, l := range rule.Body {
					for arg := 0; l.IsPositive() && arg < l.Atoms[0].Arity; arg++ {
						if loose[place{l.Atoms[0].Symbol, arg}] {
							body[i].Atoms[0].Args[arg] = syntax.Term{}
						}
					}
				}
				bound := program.Bound{}
				bound.Solve(body, nil)
				for arg, t := range rule.Head[0].Args {
					if t.IsVar() && !bound[t.Var] {
						loose[place{symbol, arg}] = true
					}
				}
			}
		}
	}
	return loose
}

// next picks the literal to solve next: a test, then the atom with most arguments known, and
// last of all a call that could leave a variable without a value.
func (p *planner) next(waiting []syntax.Literal, bound program.Bound) int {
	const looseCost = 1 << 20
	best, least := -1, 0
	for i := range waiting {
		if l := &waiting[i]; !l.IsPositive() {
			if bound.Has(bound.Needs(l, nil)) {
				return i
			}
			continue
		}
		atom := &waiting[i].Atoms[0]
		cost := 0
		if len(p.federation.Deductive[atom.Symbol]) > 0 {
			cost++
		}
		for arg, t := range atom.Args {
			if !t.IsVar() || bound[t.Var] {
				cost -= 2
			} else if p.loose[place{atom.Symbol, arg}] {
				cost += looseCost
			}
		}
		if best < 0 || cost < least {
			best, least = i, cost
		}
	}
	return best
}

// call returns the call that atom makes, and has define plan it later if it is new.
func (p *planner) call(atom syntax.Atom, bound program.Bound, define func(call, syntax.Atom) error) call {
	c := call{name: atom.Name + " "}
	for _, t := range atom.Args {
		known := !t.IsVar() || bound[t.Var]
		c.known = append(c.known, known)
		c.name += strconv.FormatBool(known)[:1]
	}
	if !atom.Args[0].IsVar() {
		c.name += " " + atom.Args[0].String()
	}
	if !p.calls[c.name] {
		p.calls[c.name] = true
		p.pending = append(p.pending, func() error { return define(c, atom) })
	}
	return c
}
