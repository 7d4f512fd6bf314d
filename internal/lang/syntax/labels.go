package syntax

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/formula"
)

// compartments reads the formula of a label after its opening brace, and returns it as text.
func (p *parser) compartments() string {
	start := p.pos()
	if p.accept("}") {
		return ""
	}
	var text strings.Builder
	var names []string
	isList := true
	for more := true; more; {
		for p.accept("(") {
			text.WriteByte('(')
			isList = false
		}
		names = append(names, p.compartment())
		text.WriteString(formula.Quote(names[len(names)-1]))
		for p.accept(")") {
			text.WriteByte(')')
		}
		isList = isList && !p.isAt(0, "|", "&")
		if more = p.isAt(0, ",", "|", "&"); more {
			text.WriteString(p.take().text)
		}
	}
	p.expect("}", "to close the compartments")
	e, err := formula.Parse(text.String())
	if err != nil && p.err == nil {
		p.err = diag.Placed(err, start)
	}
	if isList {
		return formula.List(names)
	}
	return spellFormula(e, formula.Quote)
}

// compartment reads a name or a range.
func (p *parser) compartment() string {
	name := func() string {
		if kind := p.peek(0).kind; kind == markToken || kind == endToken {
			p.expected("a compartment")
		}
		return p.take().text
	}
	first := name()
	if p.accept(".") {
		return first + "." + name()
	}
	return first
}

// spellFormula writes "and" as a comma outside parentheses, and as & inside them.
func spellFormula(e formula.Expr, name func(string) string) string {
	var spell func(e formula.Expr, and string, bare bool) string
	spell = func(e formula.Expr, and string, bare bool) string {
		if e.Parts == nil {
			return name(e.Name)
		}
		mark := and
		if e.Op == formula.Or {
			mark = "|"
		}
		parts := make([]string, len(e.Parts))
		for i, part := range e.Parts {
			parts[i] = spell(part, "&", mark == ",")
		}
		if bare {
			return strings.Join(parts, mark)
		}
		return "(" + strings.Join(parts, mark) + ")"
	}
	return spell(e, ",", true)
}

// label prints a term that stands where a label does, with its compartments in braces.
func (t Term) label() string {
	if t.hole != 0 {
		return t.gap(labelForm)
	}
	text, _ := t.Value.Text()
	level, list, braced := strings.Cut(strings.TrimSuffix(text, "}"), "{")
	if t.IsVar() || !braced || !strings.HasSuffix(text, "}") {
		return t.String()
	}
	asTerm := func(name string) string { return value.Text(name).String() }
	if formula.IsList(list) {
		names := strings.Split(list, ",")
		for i, name := range names {
			names[i] = asTerm(name)
		}
		return asTerm(level) + "{" + strings.Join(names, ",") + "}"
	}
	e, err := formula.Parse(list)
	if err != nil || slices.Contains(aggregates, level) { // max{a|b} would read as an aggregate
		return t.String()
	}
	return asTerm(level) + "{" + spellFormula(e, asTerm) + "}"
}
