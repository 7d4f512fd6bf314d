package syntax

import (
	"slices"
	"strconv"
)

// startsCells tells level[relation(key : ..)] from object[method(argument) ..] by the colon.
func (p *parser) startsCells() bool {
	if !p.isAt(1, "(") {
		return false
	}
	for i, open := 2, 1; open > 0 && p.peek(i).kind != endToken && !p.isAt(i, "]"); i++ {
		switch {
		case p.isAt(i, ":", ":-", "->"):
			return true
		case p.isAt(i, "("):
			open++
		case p.isAt(i, ")"):
			open--
		}
	}
	return false
}

// cells reads a MultiLog molecule after its opening bracket.
func (p *parser) cells(level Term) []Atom {
	shared := Atom{Symbol: Symbol{Kind: Cell}, Pos: level.Pos}
	shared.RelationVar = p.peek(0).kind == variableToken
	if shared.RelationVar {
		shared.Name = p.term().Var
	} else {
		shared.Name = p.name("the name of a relation")
	}
	p.take()
	key := p.argument()
	if p.isAt(0, ":-") && p.peek(0).end == p.peek(0).start+2 {
		p.split()
	}
	p.expect(":", "after the key")
	var atoms []Atom
	for len(atoms) == 0 || p.accept(",") {
		attribute := p.term()
		p.expect("-", "and a class, as in attribute -class-> value")
		class := p.term()
		p.expect("->", "after the class")
		shared.Args = []Term{key, attribute, class, p.argument(), level}
		atoms = append(atoms, shared)
	}
	p.expect(")", "or \",\" after a value")
	p.expect("]", "to close the atom")
	if p.accept("<<") {
		mode := p.name("a mode, such as fir, opt or cau")
		for i := range atoms {
			atoms[i].Mode = mode
		}
	}
	return atoms
}

// properties reads an ORLog molecule after its opening bracket.
func (p *parser) properties(object Term) []Atom {
	if p.accept("]") {
		return []Atom{{Symbol: Symbol{Kind: Object}, Args: []Term{object}, Pos: object.Pos}}
	}
	atoms := p.property(object)
	for p.accept(";") {
		atoms = append(atoms, p.property(object)...)
	}
	p.expect("]", "or \";\" after a property")
	return atoms
}

func (p *parser) property(object Term) []Atom {
	atom := Atom{Args: []Term{object}, Pos: object.Pos}
	switch {
	case p.startsWith("private"):
		p.take()
		atom.Symbol = p.denotation(Private)
	case p.startsWith("never"):
		p.take()
		atom.Symbol = Symbol{Kind: Method, Name: p.name("the name of a constraint"), Arrow: Never}
		if !p.withdrawal(&atom) {
			atom.Args = append(atom.Args, Term{Pos: atom.Pos})
		}
	case p.isAt(1, "@", "{") || p.isAt(0, "-"):
		atom.Args = append(atom.Args, p.term())
		p.expect("@", "between a source and a method")
		atom.Symbol = p.denotation(Uses)
	case p.isAt(1, "/"):
		atom.Symbol = p.denotation(Local)
		p.withdrawal(&atom)
	default:
		return p.method(atom)
	}
	return []Atom{atom}
}

// withdrawal reads the rest of one, if atom's method is followed by <| or |>.
func (p *parser) withdrawal(atom *Atom) bool {
	atom.Blocks = p.isAt(0, "|>")
	if !p.accept("<|", "|>") {
		return false
	}
	atom.Kind = Withdrawal
	atom.Args = append(atom.Args, p.term())
	if atom.Blocks {
		slices.Reverse(atom.Args)
	}
	return true
}

func (p *parser) method(atom Atom) []Atom {
	atom.Kind = Method
	atom.Name = p.name("the name of a method")
	atom.Args = append(atom.Args, p.asTerms(p.expressions())...)
	atom.Arity = len(atom.Args) - 1
	var found bool
	if atom.Arrow, found = p.arrow(); !found {
		p.expected("one of the arrows -> ->> => =>> after the method")
	}
	var results []Term
	brace := p.pos()
	if p.accept("{") {
		if atom.Arrow == Single {
			p.fail(brace, "a -> method has one value; write ->> for a set")
		}
		results = p.asTerms(p.list())
		p.expect("}", "to close the set")
	} else {
		results = []Term{p.argument()}
	}
	atoms := make([]Atom, len(results))
	for i, result := range results {
		atoms[i] = atom
		atoms[i].Args = append(slices.Clip(atom.Args), result)
	}
	return atoms
}

func (p *parser) arrow() (Arrow, bool) {
	for arrow, spelling := range arrowSpellings[:Never] {
		if p.accept(spelling) {
			return Arrow(arrow), true
		}
	}
	return Single, false
}

func (p *parser) denotation(kind AtomKind) Symbol {
	symbol := Symbol{Kind: kind, Name: p.name("the name of a method")}
	p.expect("/", "and the number of the method's arguments")
	arity, err := strconv.ParseUint(p.peek(0).text, 10, 10)
	if err != nil || p.peek(0).kind != numberToken {
		p.expected("the number of the method's arguments")
	}
	p.take()
	symbol.Arity = int(arity)
	symbol.Arrow, _ = p.arrow()
	return symbol
}

func (p *parser) participation() Atom {
	atom := Atom{Pos: p.pos()}
	atom.Kind = Participation
	atom.Name = p.take().text
	p.take()
	atom.Args = []Term{p.term()}
	for p.accept(",") {
		atom.Args = append(atom.Args, p.term())
	}
	atom.Arity = len(atom.Args)
	return atom
}
