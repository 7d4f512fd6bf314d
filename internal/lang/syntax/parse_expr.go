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
	aggregates  = []string{"count", "sum", "mean", "min", "max"}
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
		term.Value, term.Braced = value.Text(term.Value.Plain()+"{"+p.compartments()+"}"), true
	}
	return term
}

// startsAggregate tells max { X | .. } from the label max{nato} by the bar. Under a name that is
// no aggregate's, it takes something that no label holds as well.
func (p *parser) startsAggregate() bool {
	if p.peek(0).kind != nameToken || !p.isAt(1, "{") {
		return false
	}
	known := p.isWord(0, aggregates...)
	if known && p.peek(2).kind == variableToken && !p.isWord(0, "mean") { // a level of that name has had such labels
		return true
	}
	barred, likeGoal := false, known
	for i, open := 2, 1; open > 0 && p.peek(i).kind != endToken && (!barred || !likeGoal); i++ {
		switch {
		case p.isAt(i, "|"):
			barred = true
		case p.isAt(i, "}"):
			open--
		case p.isAt(i, "{"):
			open++
		case p.peek(i).kind == markToken:
			likeGoal = likeGoal || !p.isAt(i, ",", ".", "(", ")", "&")
		default:
			likeGoal = likeGoal || p.isAt(i+1, "(")
		}
	}
	return barred && likeGoal
}

func (p *parser) aggregate() *Aggregate {
	p.aggregates++
	if p.aggregates > maxAggregates {
		p.exceed("the nesting of aggregates", maxAggregates)
	}
	if name := p.peek(0).text; !slices.Contains(aggregates, name) {
		p.fail(p.pos(), "unknown aggregate %s%s", name, nearest(name, "aggregates", aggregates))
	}
	aggregate, enclosing := &Aggregate{Function: p.take().text}, p.takeComputed()
	p.take()
	aggregate.Terms = p.asTerms(p.list())
	p.expect("|", "between the aggregate's terms and its goal")
	aggregate.Body = append(p.body(), p.computed...)
	p.expect("}", "to close the aggregate")
	p.computed = enclosing
	p.aggregates--
	return aggregate
}

// comparison reads a comparison whose first operand may have been read.
func (p *parser) comparison(literal *Literal, first *Expr) {
	if first == nil && p.startsAggregate() {
		literal.Aggregate = p.aggregate()
		literal.Op = mirrored[p.comparator()]
		literal.Left = settleDivision(p.sum(nil))
	} else {
		literal.Left = settleDivision(p.sum(first))
		literal.Op = p.comparator()
		if p.startsAggregate() {
			literal.Aggregate = p.aggregate()
		} else {
			literal.Right = settleDivision(p.sum(nil))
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

// deeper counts one more level of an expression. The caller restores the depth.
func (p *parser) deeper() {
	p.depth++
	if p.depth > maxDepth {
		p.exceed("the depth of an expression", maxDepth)
	}
}

// operation returns an expression that has the place of its first operand.
func operation(op value.Operator, left, right *Expr) *Expr {
	return &Expr{Op: op, Left: left, Right: right, Term: Term{Pos: left.Term.Pos}}
}

func (p *parser) sum(first *Expr) *Expr {
	before := p.depth
	left := p.product(first)
	for p.isAt(0, "+", "-") {
		p.deeper()
		op := value.Operator(p.take().text[0])
		left = operation(op, left, p.product(nil))
	}
	p.depth = before
	return left
}

var multiplications = map[string]value.Operator{"*": '*', "/": '/', "mod": value.Mod, "div": value.Div}

func (p *parser) product(left *Expr) *Expr {
	before := p.depth
	if left == nil {
		left = p.factor()
	}
	for p.notePercent(); p.isAt(0, "*", "/") || p.isWord(0, "mod", "div"); p.notePercent() {
		p.deeper()
		op := multiplications[p.take().text]
		left = operation(op, left, p.factor())
	}
	p.depth = before
	return left
}

// notePercent remembers the first comment that starts right after an operand.
func (p *parser) notePercent() {
	text := p.lexer.source.Text
	if rest := strings.TrimLeft(text[p.lastEnd:], " \t"); strings.HasPrefix(rest, "%") && p.percent.Source == nil {
		p.percent = p.lexer.source.At(len(text) - len(rest))
	}
}

func (p *parser) factor() *Expr {
	defer func(before int) { p.depth = before }(p.depth)
	p.deeper()
	pos := p.pos()
	switch {
	case p.accept("("):
		inner := p.sum(nil)
		p.expect(")", "to close the expression")
		return inner
	case p.peek(1).kind != numberToken && p.accept("-"):
		return &Expr{Op: '-', Right: p.factor(), Term: Term{Pos: pos}}
	case p.peek(0).kind == nameToken && p.isAt(1, "("):
		name := p.take()
		return p.call(name, p.expressions())
	case p.startsAggregate():
		p.fail(pos, "an aggregate stands alone on its side; give it a variable first, as in N = count { .. }")
	}
	return p.operand()
}

// operand reads a term as an expression.
func (p *parser) operand() *Expr {
	number := p.peek(0)
	if p.isAt(0, "-") {
		number = p.peek(1)
	}
	pointed := number.kind == numberToken && strings.ContainsAny(number.text, ".eE")
	return &Expr{Term: p.term(), Pointed: pointed}
}
