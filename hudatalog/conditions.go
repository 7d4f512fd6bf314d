package hudatalog

import (
	"slices"

	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// conditions is the deductive rules that active rules read, less their updates. One that needs
// values from its caller is confined to those in an "asked" relation, which other rules fill.
type conditions struct {
	planner
	rules, asks []*dbrules.Rule
	planned     map[*dbrules.Rule]bool
}

func planConditions(f *dbrules.Federation) (*conditions, error) {
	c := &conditions{planner: newPlanner(f), planned: map[*dbrules.Rule]bool{}}
	for _, rule := range f.Active {
		c.pending = append(c.pending, func() error {
			_, err := c.body(rule, nil)
			return err
		})
		if err := c.finish(rule); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *conditions) needsCaller(a *syntax.Atom) bool {
	for arg := range a.Args {
		if c.loose[place{a.Symbol, arg}] {
			return true
		}
	}
	return false
}

// body plans the calls in rule, after the literals in asked, and returns what they all bind.
func (c *conditions) body(rule *dbrules.Rule, asked []syntax.Literal) (program.Bound, error) {
	bound := program.Bound{}
	before := slices.Clone(asked)
	waiting := slices.Clone(rule.Body)
	for _, l := range asked {
		bound.Add(l.EachTerm)
	}
	for len(waiting) > 0 {
		next := c.next(waiting, bound)
		if next < 0 {
			return nil, unsafe(before, waiting)
		}
		l := waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
		if len(l.Atoms) > 0 && l.Atoms[0].Update == syntax.NoUpdate {
			called := c.call(l.Atoms[0], bound, c.define)
			if c.needsCaller(&l.Atoms[0]) {
				head := []syntax.Atom{called.asked(l.Atoms[0].Args)}
				c.asks = append(c.asks, &dbrules.Rule{Head: head, Body: slices.Clone(before), Clause: rule.Clause})
			}
		}
		if !l.Negated {
			bound.Add(l.EachTerm)
			before = append(before, l)
		}
	}
	return bound, nil
}

func (c *conditions) define(called call, atom syntax.Atom) error {
	for _, rule := range c.federation.Deriving(&atom) {
		var asked []syntax.Literal
		if c.needsCaller(&atom) {
			asked = append(asked, syntax.Positive(called.asked(rule.Head[0].Args)))
		} else if c.planned[rule] {
			continue
		}
		c.planned[rule] = true
		bound, err := c.body(rule, asked)
		if err != nil {
			return err
		}
		confined := *rule
		confined.Body = slices.Concat(asked, rule.Body)
		for _, name := range syntax.Variables(rule.Head[0].EachTerm) {
			if !bound[name] {
				confined.Body = append(confined.Body, syntax.Implied(domain, syntax.Variable(name)))
			}
		}
		c.rules = append(c.rules, &confined)
	}
	return nil
}
