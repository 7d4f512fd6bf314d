package world

import (
	"slices"

	"credence/internal/engine/graph"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// signature is what rules with like heads have in common. Cells are told apart by attribute and
// level where those are constants, so that one attribute may depend cautiously on another.
type signature struct {
	symbol           syntax.Symbol
	attribute, level value.ID
}

// In a signature, anyValue stands for a variable, and everyValue for whatever a head has there.
// No interned value has these IDs.
const (
	anyValue   = value.Uninterned
	everyValue = value.Uninterned - 1
)

// reading is what a body atom asks of the heads.
type reading struct {
	signature
	down bool // it reads the levels below its own too
}

const noNode = -1

// dependencies is the graph of what reads what. Each signature of a head is a node. So is each
// reading that several of those can satisfy, so that m heads and n readers need m+n edges.
type dependencies struct {
	world *World
	nodes int32
	edges []graph.Edge

	filed  map[signature][]int32 // the heads under their signatures, and under those with everyValue
	levels []value.ID            // by the node of a head
	reads  map[reading]int32
}

func newDependencies(w *World) *dependencies {
	return &dependencies{world: w, filed: map[signature][]int32{}, reads: map[reading]int32{}}
}

func (d *dependencies) signatureOf(a *syntax.Atom) signature {
	s := signature{program.Stored(a.Symbol), anyValue, anyValue}
	if a.Kind != syntax.Cell {
		return s
	}
	if t := a.Args[syntax.AttributeArg]; !t.IsVar() {
		s.attribute = d.world.Env.Symbols.Intern(t.Value)
	}
	if t := a.Args[syntax.LevelArg]; !t.IsVar() {
		s.level = d.world.Env.Symbols.Intern(t.Value)
	}
	return s
}

// readingOf returns the zero reading, which no head satisfies, for an atom above the clearance.
func (d *dependencies) readingOf(a *syntax.Atom) reading {
	if d.world.Hidden(a) {
		return reading{}
	}
	return reading{d.signatureOf(a), program.ReadsDown(a.Mode)}
}

// link builds the graph, and returns the node of each rule and of each pass.
func (d *dependencies) link(rules []*program.Rule, passes []*Pass) (ruleNodes, passNodes []int32) {
	for _, rule := range rules {
		ruleNodes = append(ruleNodes, d.headNode(d.signatureOf(&rule.Head)))
	}
	for _, pass := range passes {
		passNodes = append(passNodes, d.headNode(signature{pass.Writes, anyValue, anyValue}))
	}
	for i, rule := range rules {
		syntax.EachAtom(rule.Body, func(_ *syntax.Literal, a *syntax.Atom) { d.read(ruleNodes[i], d.readingOf(a)) })
	}
	for i, pass := range passes {
		for _, symbol := range pass.Reads {
			d.read(passNodes[i], reading{signature: signature{symbol, anyValue, anyValue}})
		}
	}
	return ruleNodes, passNodes
}

func (d *dependencies) headNode(s signature) int32 {
	if known := d.filed[s]; known != nil {
		return known[0]
	}
	node := d.nodes
	d.nodes++
	d.levels = append(d.levels, s.level)
	d.filed[s] = []int32{node}
	if s.symbol.Kind != syntax.Cell {
		return node
	}
	for _, wider := range []signature{
		{s.symbol, s.attribute, everyValue}, {s.symbol, everyValue, s.level}, {s.symbol, everyValue, everyValue},
	} {
		d.filed[wider] = append(d.filed[wider], node)
	}
	return node
}

func (d *dependencies) read(reader int32, r reading) {
	node, known := d.reads[r]
	if !known {
		node = d.readNode(d.heads(r))
		d.reads[r] = node
	}
	if node != noNode {
		d.edges = append(d.edges, graph.Edge{From: reader, To: node})
	}
}

func (d *dependencies) readNode(heads []int32) int32 {
	switch len(heads) {
	case 0:
		return noNode
	case 1:
		return heads[0]
	}
	node := d.nodes
	d.nodes++
	for _, head := range heads {
		d.edges = append(d.edges, graph.Edge{From: node, To: head})
	}
	return node
}

// heads returns the nodes whose heads can bear on r.
func (d *dependencies) heads(r reading) (nodes []int32) {
	if r.symbol.Kind == syntax.Subclass {
		isA := d.filed[signature{program.IsA, anyValue, anyValue}]
		return slices.Concat(isA, d.filed[signature{program.Object, anyValue, anyValue}])
	}
	if r.symbol.Kind == syntax.Method {
		return slices.Concat(d.filed[r.signature], d.filed[signature{r.symbol.As(syntax.Sealed), anyValue, anyValue}])
	}
	if r.symbol.Kind != syntax.Cell {
		return d.filed[r.signature]
	}
	levels := matching(r.level)
	if r.down {
		levels = matching(anyValue)
	}
	for _, attribute := range matching(r.attribute) {
		for _, level := range levels {
			nodes = append(nodes, d.filed[signature{r.symbol, attribute, level}]...)
		}
	}
	if r.down && r.level != anyValue {
		nodes = slices.DeleteFunc(nodes, func(node int32) bool {
			return d.levels[node] != anyValue && !d.world.Labels.Dominates(r.level, d.levels[node])
		})
	}
	slices.Sort(nodes)
	return nodes
}

// matching lists where the heads that can match a body atom's attribute or level are filed.
func matching(id value.ID) []value.ID {
	if id == anyValue {
		return []value.ID{everyValue}
	}
	return []value.ID{id, anyValue}
}
