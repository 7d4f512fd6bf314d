package hudatalog

import (
	"slices"
	"strconv"

	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// markingPlan is the marking phase as plain rules. For each call with a pattern of known
// arguments, "asked" holds the calls made, "answer" their results, and "needed" the results that
// some derivation of an answer to the goal uses. So the updates come from reachability, and no
// derivation is ever listed.
type markingPlan struct {
	rules    []*program.Rule
	requests []request
	answers  syntax.Symbol
	open     bool // some variable ranges over the domain
	planner
}

func planMarking(f *dbrules.Federation, goal *dbrules.Rule) (*markingPlan, error) {
	answers := helper("the answers", variables(program.Shown(goal.Body)))
	p := &markingPlan{planner: newPlanner(f.With(goal)), answers: answers.Symbol}
	for _, body := range goal.Ways {
		way := &dbrules.Rule{Body: body, Clause: goal.Clause}
		p.pending = append(p.pending, func() error { return p.rule(way, answers, nil, nil) })
	}
	return p, p.finish(goal)
}

func (p *markingPlan) add(rule *dbrules.Rule, head syntax.Atom, body ...syntax.Literal) {
	p.rules = append(p.rules, &program.Rule{Head: head, Body: slices.Clone(body), Clause: rule.Clause})
}

// rule plans one deductive rule for the calls in asked, or the goal. Its instances count where needed holds too.
func (p *markingPlan) rule(rule *dbrules.Rule, head syntax.Atom, asked, needed []syntax.Literal) error {
	bound := program.Bound{}
	body := slices.Clone(asked)
	waiting := slices.Clone(rule.Body)
	for _, l := range asked {
		bound.Add(l.EachTerm)
	}
	var uses []syntax.Atom
	for len(waiting) > 0 {
		next := p.next(waiting, bound)
		if next < 0 {
			return unsafe(body, waiting)
		}
		literal := dbrules.PlainBody(waiting[next : next+1])[0]
		if literal.IsPositive() && len(p.federation.Deriving(&waiting[next].Atoms[0])) > 0 {
			atom := waiting[next].Atoms[0]
			c := p.call(atom, bound, p.define)
			p.add(rule, c.asked(atom.Args), body...)
			literal = syntax.Positive(c.atom("answer", atom.Args))
			uses = append(uses, c.atom("needed", atom.Args))
		}
		body = append(body, literal)
		waiting = slices.Delete(waiting, next, next+1)
		if !literal.Negated {
			bound.Add(literal.EachTerm)
		}
	}
	for _, name := range syntax.Variables((&syntax.Clause{Head: append(slices.Clip(rule.Updates), head)}).EachTerm) {
		if !bound[name] {
			body = append(body, syntax.Implied(domain, syntax.Variable(name)))
			p.open = true
		}
	}
	for _, update := range rule.Updates {
		marked := helper("marked "+strconv.Itoa(len(p.requests)), update.Args)
		p.requests = append(p.requests, request{rule: rule, update: update, symbol: marked.Symbol})
		uses = append(uses, marked)
	}
	mentions := &syntax.Clause{Head: append(slices.Clip(uses), head)}
	instance := helper("instance "+strconv.Itoa(len(p.rules)), variables(syntax.Variables(mentions.EachTerm)))
	p.add(rule, instance, body...)
	p.add(rule, head, syntax.Positive(instance))
	for _, use := range uses {
		p.add(rule, use, append(slices.Clip(needed), syntax.Positive(instance))...)
	}
	return nil
}

func (p *markingPlan) define(c call, atom syntax.Atom) error {
	rules := p.federation.Deriving(&atom)
	stored := syntax.Atom{Symbol: dbrules.Relation(&atom)}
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
