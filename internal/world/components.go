package world

import (
	"context"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/graph"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Pass fills or checks relations in Go, once all that it reads is finished.
type Pass struct {
	Writes    syntax.Symbol
	Reads     []syntax.Symbol
	MayRefuse bool
	Run       func() error
}

// AddPass makes pass part of w's components.
func (w *World) AddPass(pass *Pass) { w.passes = append(w.passes, pass) }

// Component is rules that depend on each other, or a pass.
type Component struct {
	Rules     []*program.Rule
	Pass      *Pass
	Needs     []int // the components that it reads; each has a lower number
	Recursive bool
	// Grounded says that a cautious or negative edge lies inside it, so that only the
	// partitions of its ground clauses can order it.
	Grounded bool
	// MayRefuse says that evaluating it could end in a refusal, so that no goal may skip it.
	MayRefuse bool
	Refusal   error // recursion through an aggregate
}

// Components is the strongly connected components of a world's rules, in an order of evaluation.
type Components struct {
	List []*Component

	*dependencies
	component []int32 // by node
}

// Components orders w's live rules and its passes.
func (w *World) Components() *Components {
	c := &Components{dependencies: newDependencies(w)}
	rules := slices.DeleteFunc(slices.Clone(w.Rules), func(r *program.Rule) bool { return !w.Live(r) })
	ruleNodes, passNodes := c.link(rules, w.passes)
	c.component, _ = graph.New(int(c.nodes), c.edges).Components()
	for _, number := range c.component {
		for len(c.List) <= int(number) {
			c.List = append(c.List, &Component{})
		}
	}
	for _, e := range c.edges {
		if from, to := c.component[e.From], c.component[e.To]; from != to {
			c.List[from].Needs = append(c.List[from].Needs, int(to))
		}
	}
	for i, rule := range rules {
		c.add(int(c.component[ruleNodes[i]]), rule)
	}
	for i, pass := range w.passes {
		component := c.List[c.component[passNodes[i]]]
		component.Pass, component.MayRefuse = pass, pass.MayRefuse
	}
	return c
}

func (c *Components) add(number int, rule *program.Rule) {
	component, recursive := c.List[number], false
	component.Rules = append(component.Rules, rule)
	syntax.EachLiteral(rule.Body, func(l, aggregate *syntax.Literal) {
		for i := range l.Atoms {
			a := &l.Atoms[i]
			if !c.Inner(number, a) {
				continue
			}
			recursive = true
			component.Grounded = component.Grounded || l.Negated || a.Mode == program.Cautious
			if aggregate != nil && component.Refusal == nil {
				component.Refusal = recursiveAggregate(rule, a)
			}
		}
	})
	functional := rule.Head.Kind == syntax.Method && rule.Head.Arrow == syntax.Single
	component.Recursive = component.Recursive || recursive
	component.MayRefuse = component.MayRefuse || component.Grounded || component.Refusal != nil ||
		functional || c.world.MayRefuse(&rule.Head) || recursive && Computes(rule.Body)
}

func recursiveAggregate(rule *program.Rule, read *syntax.Atom) error {
	return diag.In(rule.Clause.Span, read.Pos, diag.Inconsistent,
		"the database is inconsistent: this aggregate reads %s, which is not finished until the rule's own head, "+
			"%s, is; give the head a name of its own, which the aggregate does not depend on",
		rule.Written(*read), rule.Written(rule.Head))
}

// Computes reports whether body can make values that no fact has.
func Computes(body []syntax.Literal) bool {
	return syntax.AnyLiteral(body, func(l *syntax.Literal) bool {
		generates := l.BuiltIn != nil && l.BuiltIn.Predicate.Each != nil
		return generates || l.Aggregate != nil || l.Op != "" && (l.Left.Op != 0 || l.Right.Op != 0)
	})
}

// MayWarn reports whether solving body can meet one of the Faults.
func MayWarn(body []syntax.Literal) bool {
	tests := func(l *syntax.Literal) bool { return l.BuiltIn != nil || strings.ContainsAny(l.Op, "<>") }
	return Computes(body) || syntax.AnyLiteral(body, tests)
}

// Inner reports whether the heads of a component can bear on an atom of one of its own rules.
func (c *Components) Inner(number int, a *syntax.Atom) bool {
	node, isRead := c.reads[c.readingOf(a)]
	return isRead && node != noNode && int(c.component[node]) == number
}

// ReadBy returns the components whose heads can bear on a.
func (c *Components) ReadBy(a *syntax.Atom) (numbers []int) {
	for _, node := range c.heads(c.readingOf(a)) {
		numbers = append(numbers, int(c.component[node]))
	}
	return numbers
}

// Outline returns the rules of p as they are for all readers at once, with their components. The
// world has no data and must not be evaluated.
func Outline(ctx context.Context, p *program.Program) (*World, *Components, error) {
	w := &World{
		Store:    NewStore(engine.NewEnv(ctx, p.Symbols.Extend())),
		Program:  p,
		defining: map[syntax.Symbol][]*program.Rule{},
		origins:  map[syntax.Symbol][]segment{},
	}
	w.Labels, w.hidesNothing = p.LabelsIn(w.Env.Symbols), true
	for _, table := range p.Tables {
		w.Tables = append(w.Tables, VisibleTable{Table: table})
		w.define(table.Symbol)
	}
	if err := w.loadRules(); err != nil {
		return nil, nil, err
	}
	return w, w.Components(), nil
}

// Deriving returns the components, in order, whose heads can satisfy or override an atom.
func (c *Components) Deriving(a *syntax.Atom) (numbers []int) {
	for _, node := range c.heads(c.readingOf(a)) {
		numbers = append(numbers, int(c.component[node]))
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
