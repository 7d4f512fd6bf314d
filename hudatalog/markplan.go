package hudatalog

import (
	"maps"
	"slices"
	"strconv"

	"credence/internal/diag"
	"credence/internal/federation"
	"credence/internal/program"
	"credence/internal/syntax"
)

// maxCalls bounds the patterns of known arguments, which can be exponentially many.
const maxCalls = 100_000

// markingPlan is the marking phase as plain rules. For each call with a pattern of known
// arguments, "asked" holds the calls made, "answer" their results, and "needed" the results that
// some derivation of an answer to the goal uses. So the updates come from reachability, and no
// derivation is ever listed.
type markingPlan struct {
	rules    []*program.Rule
	requests []request
	answers  syntax.Symbol
	open     bool // some variable ranges over the domain

	federation *federation.Federation
	loose      map[place]bool
	calls      map[string]bool
	pending    []func() error
}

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

func sortedSymbols[T any](m map[syntax.Symbol]T) []syntax.Symbol {
	return slices.SortedFunc(maps.Keys(m), syntax.Symbol.Compare)
}

func planMarking(f *federation.Federation, goal *federation.Rule) (*markingPlan, error) {
	p := &markingPlan{federation: f, loose: looseArguments(f), calls: map[string]bool{}}
	answers := helper("the answers", variables(program.Shown(goal.Body)))
	p.answers = answers.Symbol
	err := p.rule(goal, answers, nil, nil)
	for i := 0; i < len(p.pending) && err == nil; i++ {
		if err = p.pending[i](); i > maxCalls {
			err = diag.At(goal.Clause.Pos, diag.Limit, "this goal calls its rules in more than %d ways; give them fewer arguments", maxCalls)
		}
	}
	return p, err
}

// looseArguments finds the arguments that a call may leave without a value.
func looseArguments(f *federation.Federation) map[place]bool {
	loose := map[place]bool{}
	for size := -1; size < len(loose); {
		size = len(loose)
		for symbol, rules := range f.Deductive {
			for _, rule := range rules {
				body := syntax.CloneBody(federation.PlainBody(rule.Body))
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

func (p *markingPlan) add(rule *federation.Rule, head syntax.Atom, body ...syntax.Literal) {
	p.rules = append(p.rules, &program.Rule{Head: head, Body: slices.Clone(body), Clause: rule.Clause})
}

// rule plans one deductive rule for the calls in asked, or the goal. Its instances count where needed holds too.
func (p *markingPlan) rule(rule *federation.Rule, head syntax.Atom, asked, needed []syntax.Literal) error {
	bound, body, waiting := program.Bound{}, slices.Clone(asked), slices.Clone(rule.Body)
	for _, l := range asked {
		bound.Add(l.EachTerm)
	}
	var uses []syntax.Atom
	for len(waiting) > 0 {
		next := p.next(waiting, bound)
		if next < 0 {
			_, err := program.Secure(nil, append(body, federation.PlainBody(waiting)...))
			return err
		}
		literal := federation.PlainBody(waiting[next : next+1])[0]
		if literal.IsPositive() && len(p.federation.Deriving(&waiting[next].Atoms[0])) > 0 {
			atom := waiting[next].Atoms[0]
			c := p.call(atom, bound)
			p.add(rule, c.asked(atom.Args), body...)
			literal, uses = syntax.Positive(c.atom("answer", atom.Args)), append(uses, c.atom("needed", atom.Args))
		}
		if body, waiting = append(body, literal), slices.Delete(waiting, next, next+1); !literal.Negated {
			bound.Add(literal.EachTerm)
		}
	}
	for _, name := range syntax.Variables((&syntax.Clause{Head: append(slices.Clip(rule.Updates), head)}).EachTerm) {
		if !bound[name] {
			body, p.open = append(body, syntax.Implied(domain, syntax.Variable(name))), true
		}
	}
	for _, update := range rule.Updates {
		marked := helper("marked "+strconv.Itoa(len(p.requests)), update.Args)
		p.requests, uses = append(p.requests, request{rule: rule, update: update, symbol: marked.Symbol}), append(uses, marked)
	}
	instance := helper("instance "+strconv.Itoa(len(p.rules)), variables(syntax.Variables((&syntax.Clause{Head: append(slices.Clip(uses), head)}).EachTerm)))
	p.add(rule, instance, body...)
	p.add(rule, head, syntax.Positive(instance))
	for _, use := range uses {
		p.add(rule, use, append(slices.Clip(needed), syntax.Positive(instance))...)
	}
	return nil
}

// next picks the literal to solve next: a test, then the atom with most arguments known, and
// last of all a call that could leave a variable without a value.
func (p *markingPlan) next(waiting []syntax.Literal, bound program.Bound) int {
	const looseCost = 1 << 20
	best, least := -1, 0
	for i := range waiting {
		if l := &waiting[i]; !l.IsPositive() {
			if bound.Has(bound.Needs(l, nil)) {
				return i
			}
			continue
		}
		atom, cost := &waiting[i].Atoms[0], 0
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

func (p *markingPlan) call(atom syntax.Atom, bound program.Bound) call {
	c := call{name: atom.Name + " "}
	for _, t := range atom.Args {
		known := !t.IsVar() || bound[t.Var]
		c.known, c.name = append(c.known, known), c.name+strconv.FormatBool(known)[:1]
	}
	if !atom.Args[0].IsVar() {
		c.name += " " + atom.Args[0].String()
	}
	if !p.calls[c.name] {
		p.calls[c.name], p.pending = true, append(p.pending, func() error { return p.define(c, atom) })
	}
	return c
}

func (p *markingPlan) define(c call, atom syntax.Atom) error {
	rules, stored := p.federation.Deriving(&atom), syntax.Atom{Symbol: federation.Relation(&atom)}
	for i := range atom.Args {
		stored.Args = append(stored.Args, syntax.Variable("Stored"+strconv.Itoa(i)))
	}
	p.add(rules[0], c.atom("answer", stored.Args), syntax.Positive(c.asked(stored.Args)), syntax.Positive(stored))
	for _, rule := range rules {
		args := rule.Head[0].Args
		asked, needed := syntax.Positive(c.asked(args)), syntax.Positive(c.atom("needed", args))
		if err := p.rule(rule, c.atom("answer", args), []syntax.Literal{asked}, []syntax.Literal{needed}); err != nil {
			return err
		}
	}
	return nil
}
