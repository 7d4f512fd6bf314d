package syntax

import "credence/internal/base/diag"

func (p *parser) body() []Literal {
	enclosing := p.takeComputed()
	var body []Literal
	for size := 0; len(body) == 0 || p.accept(","); {
		literal := p.literal()
		body = append(body, p.takeComputed()...)
		if alternatives := literal.Alternatives(); len(alternatives) == 1 {
			body = append(body, alternatives[0]...)
		} else {
			body = append(body, literal)
		}
		size += max(1, len(literal.Atoms))
		if size > maxLiterals {
			p.exceed("the number of literals in a body", maxLiterals)
		}
	}
	p.computed = enclosing
	return body
}

func (p *parser) literal() Literal {
	literal := Literal{Pos: p.pos()}
	literal.Negated = p.accept("not")
	if literal.Negated && p.isAt(0, "(") {
		p.fail(p.pos(), "not applies to one atom, without parentheses")
	}
	switch {
	case p.databases && p.startsDatabaseAtom():
		literal.Atoms = []Atom{p.databaseAtom()}
	case p.startsWith("never") && !p.isWord(1, "mod", "div"):
		literal.Atoms = []Atom{p.constraint()}
	case p.startsPredicate():
		p.predicateOrCall(&literal)
	case p.startsChoice():
		literal.Choice = p.choice()
	case p.isAt(0, "(") || p.isAt(0, "-") && p.peek(1).kind != numberToken || p.startsAggregate():
		p.comparison(&literal, nil)
	default:
		p.afterTerm(&literal, p.operand())
	}
	return literal
}

// startsChoice tells (a ; b) from (A + B) * 2 by what follows the parentheses.
func (p *parser) startsChoice() bool {
	if !p.isAt(0, "(") {
		return false
	}
	end, open := 1, 1
	for ; open > 0 && open <= maxDepth && p.peek(end).kind != endToken; end++ {
		if p.isAt(end, "(") {
			open++
		} else if p.isAt(end, ")") {
			open--
		}
	}
	return !p.isOperator(end) && !p.isAt(end, "<-")
}

func (p *parser) isOperator(n int) bool {
	return p.isAt(n, "+", "-", "*", "/") || p.isAt(n, comparisons...) || p.isWord(n, "mod", "div")
}

func (p *parser) choice() *Choice {
	p.choices++
	if p.choices > maxChoices {
		p.exceed("the nesting of choices", maxChoices)
	}
	p.take()
	choice := &Choice{}
	for len(choice.Alternatives) == 0 || p.accept(";") {
		alternative := p.body()
		if len(alternative) == 1 && alternative[0].Choice != nil {
			choice.Alternatives = append(choice.Alternatives, alternative[0].Choice.Alternatives...)
		} else {
			choice.Alternatives = append(choice.Alternatives, alternative)
		}
	}
	p.expect(")", "to close the alternatives, or \",\" or \";\"")
	p.choices--
	return choice
}

func (p *parser) startsPredicate() bool {
	if name := p.peek(0); name.kind != nameToken || name.text == "null" {
		return false
	}
	if p.peek(1).kind != markToken {
		return !p.isWord(1, "mod", "div")
	}
	startsRule := p.isAt(1, "<-") && p.peek(2).kind != numberToken
	return startsRule || p.isAt(1, "(", ")", ".", ",", ";", "}", ":-", "->", "not")
}

// predicateOrCall reads p(X), or a comparison that starts with a function, which looks the same at first.
func (p *parser) predicateOrCall(literal *Literal) {
	name := p.take()
	args := p.expressions()
	isHead := name.start == p.clauseStart && !literal.Negated
	if p.isOperator(0) || p.isAt(0, "<-") && !isHead {
		p.comparison(literal, p.call(name, args))
		return
	}
	literal.Atoms = []Atom{p.applied(name.text, p.lexer.source.At(name.start), args)}
}

func (p *parser) predicate() Atom {
	pos := p.pos()
	name := p.name("the name of a predicate")
	return p.applied(name, pos, p.expressions())
}

func (p *parser) applied(name string, pos diag.Pos, args []*Expr) Atom {
	return Atom{Symbol: Symbol{Name: name, Arity: len(args)}, Args: p.asTerms(args), Pos: pos}
}

func (p *parser) constraint() Atom {
	pos := p.pos()
	if p.databases {
		p.fail(pos, "a database has no constraints; they stand among the scenario's clauses")
	}
	p.take()
	atom := p.predicate()
	atom.Kind, atom.Pos = Constraint, pos
	return atom
}

// afterTerm reads the rest of a literal that starts with a term.
func (p *parser) afterTerm(literal *Literal, operand *Expr) {
	first := operand.Term
	switch {
	case p.databases && p.isAt(0, "[", ":", "::"):
		p.fail(first.Pos, "a database holds only plain predicates, without labels or objects")
	case p.accept("["):
		if p.startsCells() {
			literal.Atoms = p.cells(first)
		} else {
			literal.Atoms = p.properties(first)
		}
	case p.accept(":"):
		literal.Atoms = []Atom{{Symbol: Symbol{Kind: IsA}, Args: []Term{first, p.term()}, Pos: first.Pos}}
	case p.accept("::"):
		literal.Atoms = []Atom{{Symbol: Symbol{Kind: Subclass}, Args: []Term{first, p.term()}, Pos: first.Pos}}
	case first.IsVar() && p.isAt(0, "("):
		p.fail(first.Pos, "a predicate's name starts with a small letter; %s is a variable", first)
	default:
		p.comparison(literal, operand)
	}
}
