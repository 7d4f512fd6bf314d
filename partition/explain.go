package partition

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/graph"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// link is a head that bears on an instance, through a pattern's node or, if that is 0, directly.
type link struct {
	head, pattern, instance int32
	strict                  bool
}

func (m *Mapping) patternAt(node int32) *pattern {
	return &m.patterns[sort.Search(len(m.patterns), func(i int) bool { return m.patterns[i].first > node })-1]
}

// describe says how l's head bears on the body of l's instance.
func (m *Mapping) describe(l link) string {
	if l.pattern == 0 {
		return "needs " + m.world.Text(m.fact(l.head))
	}
	e := m.edge(l)
	return "needs " + e.Literal + ", which " + e.Atom + " can " + e.Effect
}

// Edge is an atom that must be settled before a literal is read.
type Edge struct {
	Atom, Literal string
	// Effect is what the atom can do to the literal, such as override or falsify.
	Effect string
}

// edge spells a link that goes through a pattern.
func (m *Mapping) edge(l link) Edge {
	p := m.patternAt(l.pattern)
	g := m.groups[m.groupOf(l.instance)]
	values := g.instances.Row(int(l.instance - g.first))
	literal := *p.literal
	if literal.IsPositive() {
		literal = syntax.Positive(*p.atom)
	}
	if p.template == nil {
		p.template = syntax.NewTemplate(g.holes(m.world.Env.Symbols, values).Literal(literal).String())
	}
	effect := "satisfy"
	switch {
	case literal.Aggregate != nil:
		effect = "change"
	case literal.Negated && p.atom.Mode == program.Cautious:
		effect = "turn true or false"
	case literal.Negated:
		effect = "falsify"
	case l.strict:
		effect = "override"
	}
	return Edge{Atom: m.print().Text(m.fact(l.head), ""), Literal: m.print().Fill(p.template, values), Effect: effect}
}

// Edge is Reason in parts: the atom lies in the partition before, and the literal is in the clause.
// Both results are empty for the first partition.
func (m *Mapping) Edge(partition int) (Clause, Edge) {
	if l := m.reason(partition); l.strict {
		return m.clause(l.instance), m.edge(l)
	}
	return Clause{}, Edge{}
}

func (m *Mapping) reason(partition int) link {
	if m.reasons == nil {
		m.findReasons()
	}
	return m.reasons[partition-1]
}

// Reason returns a clause of a partition after the first, and words that go on from it to say
// why it cannot lie in the partition before.
func (m *Mapping) Reason(partition int) (Clause, string) {
	if l := m.reason(partition); l.strict {
		return m.clause(l.instance), m.describe(l) + "; that atom is settled in partition " + strconv.Itoa(partition-1)
	}
	return Clause{}, ""
}

func (m *Mapping) findReasons() {
	m.reasons = make([]link, m.Len())
	tried := make([]bool, m.graph.Len())
	for head := int32(len(m.headOf)); head < m.firstPattern; head++ {
		next := m.mu[head] + 1
		for _, arc := range m.graph.Out(head) {
			if !arc.Strict() || m.mu[arc.To()] != next || tried[arc.To()] {
				continue
			}
			tried[arc.To()] = true
			for _, user := range m.graph.Out(arc.To()) {
				if m.partitionOf(user.To()) == next && !m.reasons[next].strict {
					m.reasons[next] = link{head, arc.To(), user.To(), true}
				}
			}
		}
	}
}

// cycle returns the refusal for a strict edge that lies on a cycle.
func (m *Mapping) cycle(strict graph.Edge) error {
	var links []link
	var current link
	for _, e := range append([]graph.Edge{strict}, m.graph.Path(strict.To, strict.From)...) {
		isInstance := e.To < int32(len(m.headOf))
		switch {
		case e.To >= m.firstPattern:
			current = link{head: e.From, pattern: e.To, strict: e.Strict}
		case isInstance && e.From >= m.firstPattern:
			current.instance = e.To
			links = append(links, current)
		case isInstance:
			links = append(links, link{head: e.From, instance: e.To})
		}
	}
	// Read backwards, each clause needs what the next one derives.
	slices.Reverse(links[1:])
	first := m.groups[m.groupOf(links[0].instance)].rule.Clause
	p := m.patternAt(links[0].pattern)
	problem := "a belief depends on an atom that would override it"
	cure := "read that belief with << opt or << fir, " +
		"or give the overriding head another key or attribute, or a class that is not higher"
	if p.literal.Negated {
		problem = "an atom depends on its own negation"
		cure = "remove that not, or narrow one of these clauses so that the cycle cannot close"
	}
	return diag.In(first.Span, p.literal.Pos, diag.Inconsistent,
		"the database is inconsistent%s: %s\n%s  To mend it, %s.",
		m.world.AtClearance(), problem, m.listCycle(links), cure)
}

func (m *Mapping) listCycle(links []link) string {
	const ends = 10
	var text strings.Builder
	for i, l := range links {
		if hidden := len(links) - 2*ends; hidden > 1 && i >= ends && i < len(links)-ends {
			if i == ends {
				fmt.Fprintf(&text, "  … %d more clauses\n", hidden)
			}
			continue
		}
		clause := m.clause(l.instance)
		source := fmt.Sprintf("the head of clause %d", (i+1)%len(links)+1)
		if len(links) == 1 {
			source = "this clause's own head"
		}
		fmt.Fprintf(&text, "  %d. %s  (%s)\n     %s: %s\n",
			i+1, clause.Text, clause.Place.Short(), m.describe(l), source)
	}
	return text.String()
}
