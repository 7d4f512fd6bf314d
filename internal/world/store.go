// Package world puts a program on the engine at one clearance: its facts in relations, its rules
// compiled to joins, and its components in the order in which they can be evaluated.
package world

import (
	"slices"

	"credence/belief"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Store holds the relation of each symbol.
type Store struct {
	Env    *engine.Env
	Labels *program.Labels // nil where there are none, as in HU-Datalog
	Reader value.ID        // the clearance

	relations    map[syntax.Symbol]*engine.Relation
	beliefs      map[*engine.Relation]*belief.Index
	hidesNothing bool // for Outline
	borrow       func(syntax.Symbol) *engine.Relation
}

// NewStore returns a store without facts or labels.
func NewStore(env *engine.Env) *Store {
	return &Store{
		Env:       env,
		relations: map[syntax.Symbol]*engine.Relation{},
		beliefs:   map[*engine.Relation]*belief.Index{},
	}
}

// Overlay returns a store for the same reader, whose relations start as what borrow returns
// for them, or empty where that is nil.
func (s *Store) Overlay(borrow func(syntax.Symbol) *engine.Relation) *Store {
	overlay := NewStore(s.Env)
	overlay.Labels = s.Labels
	overlay.Reader = s.Reader
	overlay.borrow = borrow
	return overlay
}

// Trial returns an overlay in which rules can derive what they will, and leave s as it is.
func (s *Store) Trial(rules []*program.Rule) *Store {
	written := map[syntax.Symbol]bool{}
	for _, rule := range rules {
		written[rule.Head.Symbol] = true
	}
	return s.Overlay(func(symbol syntax.Symbol) *engine.Relation {
		if written[symbol] {
			return s.Relation(symbol).Copy()
		}
		return s.Relation(symbol)
	})
}

// Relation returns the relation that atoms of symbol read.
func (s *Store) Relation(symbol syntax.Symbol) *engine.Relation {
	symbol = program.Stored(symbol)
	relation := s.relations[symbol]
	if relation != nil {
		return relation
	}
	if s.borrow != nil {
		relation = s.borrow(symbol)
	}
	if relation == nil {
		relation = engine.NewRelation(symbol.Width())
		relation.Functional = s.borrow == nil && symbol.Kind == syntax.Method && symbol.Arrow == syntax.Single
		if symbol.Kind == syntax.Cell {
			relation.Unselective = []int{syntax.ClassArg, syntax.LevelArg}
			relation.GroupWidth = syntax.ClassArg
		}
	}
	s.relations[symbol] = relation
	return relation
}

// Beliefs returns the index that decides beliefs about a relation's m-atoms.
func (s *Store) Beliefs(symbol syntax.Symbol) *belief.Index {
	cells := s.Relation(program.Relation(symbol.Name))
	if s.beliefs[cells] == nil {
		s.beliefs[cells] = belief.NewIndex(cells, s.Labels)
	}
	return s.beliefs[cells]
}

// Rivals returns the rows of a relation that a level sees with a cell's key and attribute, oldest first.
func (s *Store) Rivals(symbol syntax.Symbol, cell []value.ID, level value.ID) (rows []int) {
	cells := s.Relation(program.Relation(symbol.Name))
	index := cells.Index(syntax.KeyArg, syntax.AttributeArg)
	for row := index.Newest(cell[:syntax.ClassArg]); row >= 0; row = index.Older(row) {
		if s.Labels.Dominates(level, cells.Row(row)[syntax.LevelArg]) {
			rows = append(rows, row)
		}
	}
	slices.Reverse(rows)
	return rows
}

// Tuple interns the terms of a ground atom.
func (s *Store) Tuple(atom *syntax.Atom) []value.ID {
	tuple := make([]value.ID, len(atom.Args))
	for i, t := range atom.Args {
		tuple[i] = s.Env.Symbols.Intern(t.Value)
	}
	return tuple
}

// Atom returns the ground atom of a tuple.
func (s *Store) Atom(symbol syntax.Symbol, tuple []value.ID) syntax.Atom {
	return syntax.Ground(symbol, s.Env.Symbols.Values(tuple)...)
}

// Bind pairs variables with values.
func Bind(symbols *value.Symbols, names []string, ids []value.ID) syntax.Bindings {
	bindings := make(syntax.Bindings, len(names))
	for i, name := range names {
		bindings[name] = syntax.Constant(symbols.Value(ids[i]))
	}
	return bindings
}

// Hidden reports whether atom is written with a level that the reader does not dominate.
func (s *Store) Hidden(atom *syntax.Atom) bool {
	if atom.Kind != syntax.Cell || atom.Args[syntax.LevelArg].IsVar() || s.hidesNothing {
		return false
	}
	return !s.Labels.Dominates(s.Reader, s.Env.Symbols.Intern(atom.Args[syntax.LevelArg].Value))
}

// Size returns how many values the rows of all relations hold.
func (s *Store) Size() (values int) {
	for _, relation := range s.relations {
		values += relation.Len() * relation.Width()
	}
	return values
}
