package syntax

import (
	"slices"
	"strconv"
	"strings"

	"credence/internal/engine/value"
)

var (
	comparisons = []string{"=", "!=", "<", "<=", ">", ">="}
	mirrored    = map[string]string{"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
	aggregates  = []string{"count", "sum", "min", "max"}
)

func (p *parser) term() Term {
	term := Term{Pos: p.pos()}
	sign := ""
	if p.peek(1).kind == numberToken && p.accept("-") {
		sign = "-"
	}
	if next := p.peek(0); next.kind == markToken || next.kind == endToken {
		p.expected("a term")
		return term
	}
	next := p.take()
	switch {
	case next.kind == variableToken && next.text == "_":
		p.wildcards++
		term.Var = wildcardPrefix + strconv.Itoa(p.wildcards)
	case next.kind == variableToken:
		term.Var = next.text
	case next.kind == numberToken:
		var inRange bool
		if term.Value, inRange = value.ParseNumber(sign + next.text); !inRange {
			p.fail(term.Pos, "the number %s is out of range: numbers have 64 bits", sign+next.text)
		}
	case next.kind == stringToken || next.text != "null":
		term.Value = value.Text(next.text)
	}
	if !term.IsVar() && p.accept("{") {
		term.Label = p.label(term.Value.Plain())
		term.Value = value.Text(term.Label.Level + "{" + strings.Join(term.Label.Compartments, ",") + "}")
	}
	return term
}

func (p *parser) label(level string) *Label {
	label := &Label{Level: level}
	if p.accept("}") {
		return label
	}
	for len(label.Compartments) == 0 || p.accept(",") {
		name := p.compartment()
		if p.accept(".") {
			name += "." + p.compartment()
		}
		label.Compartments = append(label.Compartments, name)
	}
	p.expect("}", "to close the compartments")
	return label
}

func (p *parser) compartment() string {
	if kind := p.peek(0).kind; kind == markToken || kind == endToken {
		p.expected("a compartment")
	}
	return p.take().text
}

// startsAggregate tells max { X | .. } from the label max{nato} by the bar.
func (p *parser) startsAggregate() bool {
	if next := p.peek(0); next.kind != nameToken || !slices.Contains(aggregates, next.text) || !p.isAt(1, "{") {
		return false
	}
	if p.peek(2).kind == variableToken {
		return true
	}
	for i, open := 2, 1; open > 0 && p.peek(i).kind != endToken; i++ {
		switch {
		case p.isAt(i, "|"):
			return true
		case p.isAt(i, "{"):
			open++
		case p.isAt(i, "}"):
			open--
		}
	}
	return false
}

func (p *parser) aggregate() *Aggregate {
	p.aggregates++
	if p.aggregates > maxAggregates {
		p.exceed("the nesting of aggregates", maxAggregates)
	}
	defer func() { p.aggregates-- }()
	aggregate := &Aggregate{Function: p.take().text}
	p.take()
	aggregate.Terms = p.terms()
	p.expect("|", "between the aggregate's terms and its goal")
	aggregate.Body = p.body()
	p.expect("}", "to close the aggregate")
	return aggregate
}

// comparison reads a comparison whose first operand may have been read.
func (p *parser) comparison(literal *Literal, first *Expr) {
	if first == nil && p.startsAggregate() {
		literal.Aggregate = p.aggregate()
		literal.Op = mirrored[p.comparator()]
		literal.Left = p.sum(nil)
	} else {
		literal.Left = p.sum(first)
		literal.Op = p.comparator()
		if p.startsAggregate() {
			literal.Aggregate = p.aggregate()
		} else {
			literal.Right = p.sum(nil)
		}
	}
	if literal.Negated {
		p.fail(literal.Pos, "not applies to an atom; write the opposite comparison instead")
	}
}

func (p *parser) comparator() string {
	if p.isAt(0, "<-") && p.peek(0).end == p.peek(0).start+2 {
		p.split()
	}
	if !p.isAt(0, comparisons...) || p.isAt(0, "=") && p.isAt(1, "=", "<") {
		p.expected("an atom, or a comparison with one of " + strings.Join(comparisons, " "))
	}
	return p.take().text
}

// deeper counts nesting; the function that it returns leaves that level again.
func (p *parser) deeper(levels int) func() {
	before := p.depth
	p.depth += levels
	if p.depth > maxDepth {
		p.exceed("the depth of an expression", maxDepth)
	}
	return func() { p.depth = before }
}

func (p *parser) sum(first *Expr) *Expr {
	defer p.deeper(0)()
	left := p.product(first)
	for p.isAt(0, "+", "-") {
		p.deeper(1)
		left = &Expr{Op: value.Operator(p.take().text[0]), Left: left, Right: p.product(nil)}
	}
	return left
}

func (p *parser) product(left *Expr) *Expr {
	defer p.deeper(0)()
	if left == nil {
		left = p.factor()
	}
	for p.isAt(0, "*", "/") || p.peek(0).kind == nameToken && p.peek(0).text == "mod" {
		op := value.Operator(p.take().text[0])
		if op == 'm' {
			op = '%'
		}
		p.deeper(1)
		left = &Expr{Op: op, Left: left, Right: p.factor()}
	}
	return left
}

func (p *parser) factor() *Expr {
	defer p.deeper(1)()
	switch {
	case p.accept("("):
		inner := p.sum(nil)
		p.expect(")", "to close the expression")
		return inner
	case p.peek(1).kind != numberToken && p.accept("-"):
		return &Expr{Op: '-', Right: p.factor()}
	case p.startsAggregate():
		p.fail(p.pos(), "an aggregate stands alone on its side; give it a variable first, as in N = count { .. }")
	}
	return &Expr{Term: p.term()}
}
