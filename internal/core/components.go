package core

import (
	"slices"

	"credence/internal/diag"
	"credence/internal/graph"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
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

	world     *World
	nodes     []signature
	bySymbol  map[syntax.Symbol][]int32
	component []int32 // by node
}

// signature is what rules with like heads have in common. Cells are told apart by attribute and
// level where those are constants, so that one attribute may depend cautiously on another.
type signature struct {
	symbol           syntax.Symbol
	attribute, level value.ID
}

// anyValue stands for a variable in a signature. No interned value has this ID.
const anyValue value.ID = 1<<31 - 1

func (w *World) signature(a *syntax.Atom) signature {
	s := signature{program.Stored(a.Symbol), anyValue, anyValue}
	if a.Kind != syntax.Cell {
		return s
	}
	if t := a.Args[syntax.AttributeArg]; !t.IsVar() {
		s.attribute = w.Env.Symbols.Intern(t.Value)
	}
	if t := a.Args[syntax.LevelArg]; !t.IsVar() {
		s.level = w.Env.Symbols.Intern(t.Value)
	}
	return s
}

// eachRead visits the nodes whose heads can bear on a.
func (c *Components) eachRead(a *syntax.Atom, visit func(node int32)) {
	if a.Kind == syntax.Subclass {
		c.eachOf(program.IsA, visit)
		c.eachOf(program.Object, visit)
	}
	if c.world.Hidden(a) {
		return
	}
	read := c.world.signature(a)
	matches := func(x, y value.ID) bool { return x == y || x == anyValue || y == anyValue }
	c.eachOf(read.symbol, func(node int32) {
		head := c.nodes[node]
		if matches(read.attribute, head.attribute) &&
			(matches(read.level, head.level) || program.ReadsDown(a.Mode) && c.world.Labels.Dominates(read.level, head.level)) {
			visit(node)
		}
	})
}

func (c *Components) eachOf(symbol syntax.Symbol, visit func(node int32)) {
	for _, node := range c.bySymbol[symbol] {
		visit(node)
	}
}

// Components orders w's live rules and its passes.
func (w *World) Components() *Components {
	c := &Components{world: w, bySymbol: map[syntax.Symbol][]int32{}}
	numbers := map[signature]int32{}
	node := func(s signature) int32 {
		if _, known := numbers[s]; !known {
			numbers[s] = int32(len(c.nodes))
			c.nodes, c.bySymbol[s.symbol] = append(c.nodes, s), append(c.bySymbol[s.symbol], numbers[s])
		}
		return numbers[s]
	}
	rules := slices.DeleteFunc(slices.Clone(w.Rules), func(r *program.Rule) bool { return !w.Live(r) })
	var owners []int32 // of the rules, and then of the passes
	for _, rule := range rules {
		owners = append(owners, node(w.signature(&rule.Head)))
	}
	for _, pass := range w.passes {
		owners = append(owners, node(signature{pass.Writes, anyValue, anyValue}))
	}
	edges := c.edges(rules, owners)
	c.component, _ = graph.New(len(c.nodes), edges).Components()
	for _, number := range c.component {
		for len(c.List) <= int(number) {
			c.List = append(c.List, &Component{})
		}
	}
	for _, e := range edges {
		if from, to := c.component[e.From], c.component[e.To]; from != to {
			c.List[from].Needs = append(c.List[from].Needs, int(to))
		}
	}
	for i, rule := range rules {
		c.add(int(c.component[owners[i]]), rule)
	}
	for i, pass := range w.passes {
		component := c.List[c.component[owners[len(rules)+i]]]
		component.Pass, component.MayRefuse = pass, pass.MayRefuse
	}
	return c
}

func (c *Components) edges(rules []*program.Rule, owners []int32) (edges []graph.Edge) {
	seen := map[graph.Edge]bool{}
	for i, owner := range owners {
		link := func(read int32) {
			if e := (graph.Edge{From: owner, To: read}); !seen[e] {
				seen[e], edges = true, append(edges, e)
			}
		}
		if i < len(rules) {
			syntax.EachAtom(rules[i].Body, func(_ *syntax.Literal, a *syntax.Atom) { c.eachRead(a, link) })
			continue
		}
		for _, symbol := range c.world.passes[i-len(rules)].Reads {
			c.eachOf(symbol, link)
		}
	}
	return edges
}

func (c *Components) add(number int, rule *program.Rule) {
	component, recursive := c.List[number], false
	component.Rules = append(component.Rules, rule)
	for i := range rule.Body {
		syntax.EachAtom(rule.Body[i:i+1], func(l *syntax.Literal, a *syntax.Atom) {
			if !c.Inner(number, a) {
				return
			}
			recursive = true
			component.Grounded = component.Grounded || l.Negated || a.Mode == program.Cautious
			if rule.Body[i].Aggregate != nil && component.Refusal == nil {
				component.Refusal = diag.In(rule.Clause.Span, a.Pos, diag.Inconsistent,
					"the database is inconsistent: this aggregate reads %s, which is not finished until the rule's own head, %s, is; give the head a name of its own, which the aggregate does not depend on",
					rule.Written(*a), rule.Written(rule.Head))
			}
		})
	}
	functional := rule.Head.Kind == syntax.Method && rule.Head.Arrow == syntax.Single
	component.Recursive = component.Recursive || recursive
	component.MayRefuse = component.MayRefuse || component.Grounded || component.Refusal != nil ||
		functional || c.world.MayRefuse(&rule.Head) || recursive && Computes(rule.Body)
}

// Computes reports whether body has arithmetic or a sum, and so can make values that no fact has.
func Computes(body []syntax.Literal) bool {
	return slices.ContainsFunc(body, func(l syntax.Literal) bool {
		return l.Aggregate != nil || l.Op != "" && (l.Left.Op != 0 || l.Right.Op != 0)
	})
}

// Inner reports whether the heads of a component can bear on a.
func (c *Components) Inner(number int, a *syntax.Atom) bool {
	return slices.Contains(c.ReadBy(a), number)
}

// ReadBy returns the components whose heads can bear on a.
func (c *Components) ReadBy(a *syntax.Atom) (numbers []int) {
	c.eachRead(a, func(node int32) { numbers = append(numbers, int(c.component[node])) })
	return numbers
}
