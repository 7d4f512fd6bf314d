package world

import (
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// MayRefuse reports whether some instance of a visible head could be turned away or refused.
func (s *Store) MayRefuse(head *syntax.Atom) bool {
	if head.Kind != syntax.Cell {
		return false
	}
	level, class := head.Args[syntax.LevelArg], head.Args[syntax.ClassArg]
	if level.IsVar() || class.IsVar() {
		return true
	}
	return !s.Labels.Dominates(s.Env.Symbols.Intern(level.Value), s.Env.Symbols.Intern(class.Value))
}

// AboveReader reports whether level is a label that the reader does not dominate.
func (s *Store) AboveReader(level value.ID) bool {
	return !s.Labels.Dominates(s.Reader, level) && s.Labels.Is(level)
}

// admit is where the clearance applies: a cell above the reader never enters the store.
func (s *Store) admit(head *syntax.Atom, cell []value.ID, clause diag.Span) (bool, error) {
	level, class := cell[syntax.LevelArg], cell[syntax.ClassArg]
	switch {
	case s.AboveReader(level):
		return false, nil
	case s.Labels.Dominates(level, class):
		return true, nil
	case head.Mode != "" && head.Args[syntax.LevelArg].IsVar() && s.Labels.Is(class):
		// A mode's clause is evaluated at every level, so it may well meet a class that one of them lacks.
		return true, nil
	}
	atom := s.Atom(head.Symbol, cell)
	pos := head.Pos
	for _, arg := range []int{syntax.LevelArg, syntax.ClassArg} {
		if !s.Labels.Is(cell[arg]) {
			return false, diag.In(clause, pos, diag.UnknownLabel, "in %s, %s stands where a label must",
				atom, atom.Args[arg])
		}
	}
	return false, diag.In(clause, pos, diag.ClassAboveLevel,
		"in %s, the level %s does not dominate the class %s; raise the level or lower the class",
		atom, atom.Args[syntax.LevelArg].Value.Plain(), atom.Args[syntax.ClassArg].Value.Plain())
}
