package hudatalog

import (
	"cmp"
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// restart goes back to the stored state, and returns the rounds of a new attempt.
func (p *park) restart() *engine.Fixpoint {
	grows := map[syntax.Symbol]bool{}
	for _, rule := range p.conditions.rules {
		grows[dbrules.Relation(&rule.Head[0])] = true
	}
	for _, a := range p.actors {
		for _, action := range a.actions {
			if action.Update == syntax.Insert {
				grows[dbrules.Relation(&syntax.Atom{Symbol: action.Symbol})] = true
			}
		}
	}
	p.store = world.NewStore(p.env).Overlay(func(symbol syntax.Symbol) *engine.Relation {
		if stored := p.stored[symbol]; stored != nil && grows[symbol] {
			return stored.Copy()
		}
		return cmp.Or(p.stored[symbol], p.asked[symbol])
	})
	p.sides = map[syntax.Symbol]*side{}
	p.conflicts = nil
	p.derived = map[syntax.Symbol]int{}
	var rules []*engine.Rule
	for _, a := range p.actors {
		rules = append(rules, p.enlist(a)...)
	}
	for _, rule := range p.conditions.rules {
		head := dbrules.Relation(&rule.Head[0])
		p.derived[head] = p.store.Relation(head).Len()
		rules = append(rules, p.compile(rule, p.store.Relation(head), rule.Head[0].Args)...)
	}
	for _, rule := range p.conditions.asks {
		rules = append(rules, p.compile(rule, p.store.Relation(rule.Head[0].Symbol), rule.Head[0].Args)...)
	}
	p.store.Relation(domain).Add([]value.ID{p.unbound})
	return p.env.NewFixpoint(rules)
}

// enlist returns the rules that fire a's unblocked instances.
func (p *park) enlist(a *actor) []*engine.Rule {
	a.fired = engine.NewRelation(len(a.variables))
	a.applied = 0
	if a.marked != nil {
		for row := range a.marked.Len() {
			if a.blocked.Find(a.marked.Row(row)) < 0 {
				a.fired.Append(a.marked.Row(row))
			}
		}
		return nil
	}
	rules := p.compile(a.rule, a.fired, variables(a.variables))
	for _, rule := range rules {
		rule.Admit = func(instance []value.ID) (bool, error) { return a.blocked.Find(instance) < 0, nil }
	}
	return rules
}

// compile returns the engine's rules for one rule. A not holds when every valid atom under it is
// deleted, so a deletion can make it true: for each, a copy of the rule waits for that.
func (p *park) compile(rule *dbrules.Rule, head *engine.Relation, output []syntax.Term) (rules []*engine.Rule) {
	var negated []syntax.Atom
	body := slices.DeleteFunc(slices.Clone(rule.Body), func(l syntax.Literal) bool {
		condition := l.Negated && l.Atoms[0].Update == syntax.NoUpdate
		if condition {
			negated = append(negated, l.Atoms[0])
		}
		return condition
	})
	c := p.store.Compiler(rule.Clause.Span)
	query := c.Query(dbrules.PlainBody(body), c.Terms(output))
	var deletions []engine.Literal
	for _, atom := range negated {
		_, deletes := p.sidesOf(atom)
		args := c.Terms(atom.Args)
		negation := syntax.Literal{Atoms: []syntax.Atom{atom}, Negated: true}
		needs := c.Variables(syntax.BodyVariables([]syntax.Literal{negation}))
		deleted := engine.Atom{Relation: deletes.rows, Args: args}
		query.Body = append(query.Body, engine.Not{Needs: needs, Body: []engine.Literal{
			engine.Atom{Relation: p.store.Relation(dbrules.Relation(&atom)), Args: args},
			engine.Not{Needs: args, Body: []engine.Literal{deleted}},
		}})
		deleted.Args = slices.Clone(args)
		for i, t := range atom.Args {
			if t.IsWildcard() {
				deleted.Args[i] = c.Scope.Var()
			}
		}
		deletions = append(deletions, deleted)
	}
	rules = append(rules, &engine.Rule{Query: query, Head: head, Clause: rule.Clause.Span})
	for _, deleted := range deletions {
		woken := *rules[0]
		woken.Body = append(slices.Clip(query.Body), deleted)
		rules = append(rules, &woken)
	}
	return rules
}
