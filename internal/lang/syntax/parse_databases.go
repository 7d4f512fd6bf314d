package syntax

import (
	"slices"

	"credence/internal/base/diag"
)

// ParseDatabase reads the facts, deductive rules and active rules of HU-Datalog.
func ParseDatabase(source *diag.Source) ([]*Clause, error) {
	p := &parser{lexer: lexer{source: source}, databases: true}
	return p.all(p.databaseClause)
}

// ParseTransaction reads HU-Datalog goals joined by semicolons.
func ParseTransaction(source *diag.Source) ([]*Clause, error) {
	p := &parser{lexer: lexer{source: source}, databases: true}
	goals := []*Clause{p.goal()}
	for p.accept(";") {
		goals = append(goals, p.goal())
	}
	p.endGoal()
	return goals, p.err
}

func (p *parser) databaseClause() *Clause {
	clause := &Clause{Span: diag.Span{Pos: p.pos()}}
	if p.accept("@") {
		clause.Name = p.name("the name of the rule")
	}
	first := p.body()
	clause.Active = p.accept("->")
	if clause.Active {
		clause.Body = first
		for _, action := range p.body() {
			if action.Computes {
				clause.Body = append(clause.Body, action)
				continue
			}
			if !action.IsPositive() || action.Atoms[0].Update == NoUpdate {
				p.fail(action.Pos, "an action is an update, such as +p(X) or -p(X)")
			}
			clause.Head = append(clause.Head, action.Atoms...)
		}
		return p.endClause(clause)
	}
	computed := first[:slices.IndexFunc(first, func(l Literal) bool { return !l.Computes })]
	first = first[len(computed):]
	head := first[0]
	switch {
	case len(first) > 1 || clause.Name != "":
		p.expected("\"->\" and the actions of an active rule")
	case !head.IsPositive():
		p.fail(head.Pos, "a clause starts with an atom, not with a negation or a comparison")
	case head.Atoms[0].Database != nil && head.Atoms[0].Update == Delete:
		p.fail(head.Pos, "\":-\" between two names is a label and a deletion; for a rule, put a space after it")
	case head.Atoms[0].Database != nil || head.Atoms[0].Update != NoUpdate:
		p.fail(head.Pos, "a fact or a rule's head has neither a label nor a sign")
	}
	clause.Head = head.Atoms
	if p.accept(":-", "<-") {
		clause.Body = p.body()
	}
	clause.Body = append(clause.Body, computed...)
	return p.endClause(clause)
}

func (p *parser) startsDatabaseAtom() bool {
	return p.startsLabel() || p.isAt(0, "+", "-") && p.peek(1).kind == nameToken
}

func (p *parser) startsLabel() bool {
	label, mark, name := p.peek(0), p.peek(1), p.peek(2)
	if label.kind != nameToken && label.kind != variableToken {
		return false
	}
	touching := label.end == mark.start && mark.start+2 == mark.end && mark.end == name.start
	return p.isAt(1, ":") || p.isAt(1, ":-") && name.kind == nameToken && touching
}

func (p *parser) databaseAtom() Atom {
	pos := p.pos()
	var database *Term
	if p.startsLabel() {
		database = new(p.term())
		if p.isAt(0, ":-") {
			p.split()
		}
		p.take()
	}
	update := NoUpdate
	if p.accept("+") {
		update = Insert
	} else if p.accept("-") {
		update = Delete
	}
	atom := p.predicate()
	atom.Database = database
	atom.Update = update
	atom.Pos = pos
	return atom
}
