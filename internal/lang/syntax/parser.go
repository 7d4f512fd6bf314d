package syntax

import (
	"slices"

	"credence/internal/base/diag"
)

const (
	maxDepth      = 500  // of expressions, which are walked by recursion
	maxAggregates = 20   // one inside another
	maxChoices    = 100  // one inside another
	maxLiterals   = 1000 // in one body, since planning a join is quadratic in them
)

// parser reads by recursive descent. After the first error it sees only the end of the text,
// so every loop ends and no function needs to pass errors up.
type parser struct {
	lexer       lexer
	ahead       []token
	lastEnd     int
	databases   bool // HU-Datalog: a colon follows a database, and atoms may be updates
	wildcards   int
	depth       int
	aggregates  int // that are open
	choices     int
	clauseStart int
	computed    []Literal // for the expressions that stand as terms, until a body takes them
	percent     diag.Pos
	err         error
}

// ParseClauses reads clauses of Datalog, MultiLog and ORLog.
func ParseClauses(source *diag.Source) ([]*Clause, error) {
	p := &parser{lexer: lexer{source: source}}
	return p.all(p.clause)
}

// ParseGoal reads a conjunction, as the body of a clause without a head.
func ParseGoal(source *diag.Source) (*Clause, error) {
	p := &parser{lexer: lexer{source: source}}
	goal := p.goal()
	p.endGoal()
	return goal, p.err
}

func (p *parser) all(clause func() *Clause) ([]*Clause, error) {
	var clauses []*Clause
	for p.peek(0).kind != endToken {
		p.wildcards = 0
		p.clauseStart = p.peek(0).start
		clauses = append(clauses, clause())
	}
	return clauses, p.err
}

func (p *parser) peek(n int) token {
	for len(p.ahead) <= n && p.err == nil {
		var next token
		next, p.err = p.lexer.next()
		p.ahead = append(p.ahead, next)
	}
	if p.err != nil {
		return token{}
	}
	return p.ahead[n]
}

func (p *parser) take() token {
	const short = 8 // a short queue stays where it is, so that reading allocates nothing
	next := p.peek(0)
	if next.kind == endToken {
		return next
	}
	if len(p.ahead) <= short {
		p.ahead = p.ahead[:copy(p.ahead, p.ahead[1:])]
	} else {
		p.ahead = p.ahead[1:]
	}
	p.lastEnd = next.end
	return next
}

func (p *parser) isWord(n int, words ...string) bool {
	next := p.peek(n)
	return next.kind == nameToken && slices.Contains(words, next.text)
}

// startsWith reports whether a word is followed by a name, which is what makes it a keyword.
func (p *parser) startsWith(word string) bool {
	return p.isWord(0, word) && p.peek(1).kind == nameToken
}

func (p *parser) isAt(n int, marks ...string) bool {
	next := p.peek(n)
	return next.kind == markToken && slices.Contains(marks, next.text)
}

func (p *parser) accept(marks ...string) bool {
	found := p.isAt(0, marks...)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(mark, purpose string) {
	if !p.accept(mark) {
		p.expected("\"" + mark + "\" " + purpose)
	}
}

// split replaces the next token, two marks that the lexer took for one, by those two.
func (p *parser) split() {
	both := p.peek(0)
	p.ahead[0] = token{markToken, both.text[1:], both.start + 1, both.end}
	p.ahead = slices.Insert(p.ahead, 0, token{markToken, both.text[:1], both.start, both.start + 1})
}

func (p *parser) pos() diag.Pos { return p.lexer.source.At(p.peek(0).start) }

func (p *parser) fail(pos diag.Pos, format string, args ...any) {
	if p.err == nil {
		p.err = diag.At(pos, diag.Syntax, format, args...)
	}
}

func (p *parser) exceed(what string, most int) {
	pos := p.pos()
	if p.err == nil {
		p.err = diag.At(pos, diag.Limit, "%s is limited to %d; split it over several rules", what, most)
	}
}

func (p *parser) expected(what string) {
	found := "the end of the text"
	if next := p.peek(0); next.kind != endToken {
		found = p.lexer.source.Text[next.start:next.end]
		if next.kind != stringToken {
			found = "\"" + found + "\""
		}
	}
	if p.percent.Source != nil && p.percent.Offset >= p.lastEnd {
		found += "; % starts a comment, so for a remainder write mod"
	}
	p.fail(p.pos(), "expected %s, found %s", what, found)
}

func (p *parser) clause() *Clause {
	clause := &Clause{Span: diag.Span{Pos: p.pos()}}
	if p.peek(0).kind == nameToken && p.isAt(1, "<>") {
		clause.Head = []Atom{p.participation()}
		return p.endClause(clause)
	}
	head := p.literal()
	if !head.IsPositive() {
		p.fail(head.Pos, "a clause starts with an atom or a molecule, not with a negation or a comparison")
	}
	clause.Head = head.Atoms
	computed := p.takeComputed()
	if p.accept(":-", "<-") {
		clause.Body = p.body()
	}
	clause.Body = append(clause.Body, computed...)
	return p.endClause(clause)
}

func (p *parser) endClause(clause *Clause) *Clause {
	next := p.peek(0)
	switch {
	case p.accept("."):
	case next.kind == markToken && next.text == ";":
		p.fail(p.pos(), "alternatives go in parentheses, as in p :- a, (b ; c)")
	case next.kind == markToken:
		p.expected("\".\" to end the clause")
	default:
		p.fail(p.lexer.source.At(p.lastEnd), "expected \".\" to end the clause, or \",\" before another literal")
	}
	clause.End = p.lastEnd
	return clause
}

func (p *parser) goal() *Clause {
	goal := &Clause{Span: diag.Span{Pos: p.pos()}}
	p.clauseStart = -1
	goal.Body = p.body()
	goal.Percent, p.percent = p.percent, diag.Pos{}
	goal.End = p.lastEnd
	return goal
}

func (p *parser) endGoal() {
	p.accept(".")
	if p.isAt(0, ";") {
		p.fail(p.pos(), "alternatives go in parentheses, as in a, (b ; c)")
	}
	if p.peek(0).kind != endToken {
		p.expected("\",\" or the end of the goal")
	}
}

func (p *parser) name(what string) string {
	if next := p.peek(0); next.kind != nameToken || next.text == "null" {
		p.expected(what)
	}
	return p.take().text
}
