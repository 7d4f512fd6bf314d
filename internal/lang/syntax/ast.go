// Package syntax holds the one lexer, parser and printer of Datalog, MultiLog, ORLog and HU-Datalog.
package syntax

import (
	"cmp"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// Term is a variable or a constant.
type Term struct {
	Var    string // a variable's name; each _ has its own, starting with wildcardPrefix
	Value  value.Value
	Braced bool  // a constant was written as a label with compartments
	hole   int32 // of a Hole: its column, from 1
	// Written is the expression that a variable stands for. A literal of the same body gives it that value.
	Written *Expr
	Pos     diag.Pos
}

const wildcardPrefix = "_#"

// Variable returns the variable with a name.
func Variable(name string) Term { return Term{Var: name} }

// Wildcard returns a _ that is the same variable as any other with this tag.
func Wildcard(tag string) Term { return Term{Var: wildcardPrefix + tag} }

// Constant returns the term for a value.
func Constant(v value.Value) Term { return Term{Value: v} }

// IsVar reports whether t is a variable.
func (t Term) IsVar() bool { return t.Var != "" }

// IsWildcard reports whether t was written _.
func (t Term) IsWildcard() bool { return strings.HasPrefix(t.Var, wildcardPrefix) }

// Is reports whether t is the constant v.
func (t Term) Is(v value.Value) bool { return !t.IsVar() && t.Value == v }

// AtomKind tells the kinds of atom apart. Each comment gives the atom's Args.
type AtomKind uint8

// The kinds of atom. Those from Sealed on are never written: lowering makes them.
const (
	Predicate     AtomKind = iota // the arguments
	Cell                          // an m-atom or b-atom: see KeyArg
	Object                        // object
	IsA                           // child, parent
	Subclass                      // descendant, ancestor
	Method                        // object, the arguments, result
	Local                         // object
	Uses                          // object, source
	Withdrawal                    // child, parent
	Participation                 // the types
	Private                       // object
	Constraint                    // a global one; the arguments

	Sealed       // an object whose method is private, by a declaration of its own or of an ancestor
	Stated       // a method's fact, before inheritance; as Method
	Reintroduced // a written Uses, before ∇; as Uses
	Helper       // bookkeeping that users never see
)

// The places of a Cell's Args.
const (
	KeyArg = iota
	AttributeArg
	ClassArg
	ValueArg
	LevelArg
	CellArity
)

// Arrow is the kind of a method.
type Arrow uint8

// The arrows.
const (
	Single Arrow = iota
	Set
	SingleSignature
	SetSignature
	Never // an object's constraint, which is inherited as a method is; its result is null
)

var arrowSpellings = [...]string{"->", "->>", "=>", "=>>", "never"}

func (a Arrow) String() string { return arrowSpellings[a] }

// Update is the sign of an HU-Datalog update atom.
type Update uint8

// The updates.
const (
	NoUpdate Update = iota
	Insert
	Delete
)

// Symbol is what an atom says apart from its terms.
type Symbol struct {
	Kind  AtomKind
	Arrow Arrow
	Arity int    // of a predicate, a participation or a method
	Name  string // of a predicate, a relation or a method
	Mode  string // of a b-atom
}

// As returns the symbol of another kind of atom about the same method.
func (s Symbol) As(kind AtomKind) Symbol {
	s.Kind = kind
	return s
}

// Compare orders symbols by kind and then by name.
func (s Symbol) Compare(other Symbol) int {
	return cmp.Or(cmp.Compare(s.Kind, other.Kind), cmp.Compare(s.Name, other.Name), cmp.Compare(s.Mode, other.Mode),
		cmp.Compare(s.Arity, other.Arity), cmp.Compare(s.Arrow, other.Arrow))
}

// Atom is one atom of any of the languages.
type Atom struct {
	Symbol
	Args     []Term
	Database *Term // HU-Datalog's label
	// Caller is set on a body's atom of a method that may be private: it is the descriptor of the
	// clause that the atom stands in, or null.
	Caller      *Term
	Update      Update
	RelationVar bool // a Cell's Name is a variable
	Blocks      bool // a Withdrawal was written from the parent's side
	Pos         diag.Pos
}

// Expr is a term, arithmetic on two expressions, or the call of a function. Negation is
// subtraction from a nil Left.
type Expr struct {
	Op          value.Operator // 0 for a term
	Left, Right *Expr
	Function    *value.Function
	Args        []*Expr
	Term        Term
	Pointed     bool // the term is a number written with a point or an exponent
}

// LoneVar returns the variable that is the whole of e, or "".
func (e *Expr) LoneVar() string {
	if e == nil || e.Op != 0 {
		return ""
	}
	return e.Term.Var
}

// Aggregate is count, sum, mean, min or max over the distinct Terms that satisfy Body.
type Aggregate struct {
	Function string
	Terms    []Term
	Body     []Literal
}

// Choice holds when one of its alternatives does.
type Choice struct {
	Alternatives [][]Literal
	// Scoped says that the check of safety has filled in the rest. From outside, the choice is then
	// like an atom on Shared, which binds them all once those in Needs are bound.
	Scoped        bool
	Shared, Needs []Term
}

// BuiltIn is a test or a generator. It is read as an atom, and becomes this if nothing defines that.
type BuiltIn struct {
	Predicate *value.Predicate
	Args      []Term
	Negated   bool
}

// Literal is a molecule of Atoms, perhaps negated; a Choice; a BuiltIn; or else a comparison of
// Left with either Right or an Aggregate.
type Literal struct {
	Atoms     []Atom
	Negated   bool
	Op        string
	Left      *Expr
	Right     *Expr
	Aggregate *Aggregate
	Choice    *Choice
	BuiltIn   *BuiltIn
	Implicit  bool // lowering added it, so it is not shown
	// Computes marks the literal that gives its value to an expression which stands as a term.
	// A clause shows the expression in its place, and only a proof shows the literal.
	Computes bool
	Pos      diag.Pos
}

// Positive returns the literal that holds when atom does.
func Positive(atom Atom) Literal { return Literal{Atoms: []Atom{atom}, Pos: atom.Pos} }

// Implied returns a positive literal that is not shown.
func Implied(symbol Symbol, args ...Term) Literal {
	return Literal{Atoms: []Atom{{Symbol: symbol, Args: args}}, Implicit: true}
}

// Denies reports whether l is written with a not.
func (l Literal) Denies() bool { return l.Negated || l.BuiltIn != nil && l.BuiltIn.Negated }

// IsPositive reports whether l is atoms that must hold.
func (l Literal) IsPositive() bool { return len(l.Atoms) > 0 && !l.Negated }

// Clause is a fact, a rule or a goal. An active rule's Head holds its actions.
type Clause struct {
	Head    []Atom // a molecule
	Body    []Literal
	Active  bool
	Name    string   // an active rule's @name
	Percent diag.Pos // in a goal, a % that was perhaps meant as mod
	diag.Span
}

// IsFact reports whether c has neither a body nor variables.
func (c *Clause) IsFact() bool { return len(c.Body) == 0 && !c.HasVariables() }

// Ground returns the atom with these values as its terms.
func Ground(symbol Symbol, values ...value.Value) Atom {
	atom := Atom{Symbol: symbol, Args: make([]Term, len(values))}
	for i, v := range values {
		atom.Args[i].Value = v
	}
	return atom
}

// Width returns how many terms the atoms of s have.
func (s Symbol) Width() int {
	switch s.Kind {
	case Cell:
		return CellArity
	case Object, Local, Private, Sealed:
		return 1
	case IsA, Subclass, Uses, Withdrawal, Reintroduced:
		return 2
	case Method, Stated:
		return s.Arity + 2
	}
	return s.Arity
}

// IsConstraint reports whether atoms of s are about a constraint, global or an object's.
func (s Symbol) IsConstraint() bool { return s.Kind == Constraint || s.Arrow == Never }

// IsConstraint reports whether c states a constraint, or withdraws one.
func (c *Clause) IsConstraint() bool { return len(c.Head) > 0 && c.Head[0].IsConstraint() }
