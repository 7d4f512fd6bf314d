// Package program holds a loaded scenario before any clearance: its order of levels, its
// clauses and its tables, and the checks that need no evaluation.
package program

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Program is immutable once loaded, so any number of models can share it.
type Program struct {
	Order       *levels.Order
	Symbols     *value.Symbols
	Clauses     []*syntax.Clause // as written, less constraints and those that declare levels
	Rules       []*Rule          // the clauses, lowered
	Constraints []*Rule          // lowered; only the audit evaluates them
	Tables      []*Table
	Vocabulary  Vocabulary
	Keys        map[string]string // the key attribute of each relation that has one
	// Parsed, if set, spares each model the parsing of the labels among Symbols. The models of
	// such a program serve one goroutine between them.
	Parsed *Labels

	audited bool
}

// Audited returns p with its constraints among its rules, where goals can ask for them.
func (p *Program) Audited() *Program {
	audited := *p
	audited.Rules, audited.Constraints, audited.audited = slices.Concat(p.Rules, p.Constraints), nil, true
	return &audited
}

// Rule is one head atom of a clause, with a body that binds all its variables.
type Rule struct {
	Head   syntax.Atom
	Body   []syntax.Literal
	Clause *syntax.Clause
	// Implicit marks a rule that no one wrote, such as one that makes the ends of an is-a objects.
	Implicit bool
	// Inherits marks a rule whose first literal says which source its head's object uses.
	Inherits bool
}

// IsFact reports whether r has no body, and so no variables.
func (r *Rule) IsFact() bool { return len(r.Body) == 0 }

// AsClause returns r's head and body as a clause, to walk or to copy.
func (r *Rule) AsClause() *syntax.Clause {
	return &syntax.Clause{Head: []syntax.Atom{r.Head}, Body: r.Body, Span: r.Clause.Span}
}

// HandsDown returns the atom for a method's written facts, if r is the one rule that inherits them all.
func (r *Rule) HandsDown() *syntax.Atom {
	if r.Inherits && len(r.Body) == 2 && r.Body[1].IsPositive() && r.Body[1].Atoms[0].Kind == syntax.Stated {
		return &r.Body[1].Atoms[0]
	}
	return nil
}

// Written undoes i-completion in an atom of r.
func (r *Rule) Written(a syntax.Atom) syntax.Atom {
	if !r.Inherits {
		return a
	}
	uses := r.Body[0].Atoms[0]
	return syntax.Bindings{uses.Args[0].Var: uses.Args[1]}.Atom(a)
}

// Instance returns r under bindings, as a person would write it.
func (r *Rule) Instance(bindings syntax.Bindings) *syntax.Clause {
	clause := bindings.Clause(r.AsClause())
	if r.Inherits {
		uses := &clause.Body[0]
		heir, source := uses.Atoms[0].Args[0], uses.Atoms[0].Args[1]
		uses.Implicit = heir.IsVar() || source.Is(heir.Value)
	}
	return clause
}

// EachStated visits the m-atoms of every labelled row and fact, at whatever level, a molecule at
// a time. The visitor may change the slice, but not keep it.
func (p *Program) EachStated(symbols *value.Symbols, visit func(relation string, cells []value.ID, pos diag.Pos)) {
	var cells []value.ID
	for _, table := range p.Tables {
		attributes := table.Attributes(symbols)
		for row := 0; table.Labelled() && row < table.Len(); row++ {
			cells = table.AppendCells(cells[:0], row, attributes)
			visit(table.Symbol.Name, cells, table.Pos(row))
		}
	}
	for _, clause := range p.Clauses {
		if head := clause.Head[0]; head.Kind != syntax.Cell || head.Mode != "" || !clause.IsFact() {
			continue
		}
		cells = cells[:0]
		for _, atom := range clause.Head {
			for _, t := range atom.Args {
				cells = append(cells, symbols.Intern(t.Value))
			}
		}
		visit(clause.Head[0].Name, cells, clause.Pos)
	}
}
