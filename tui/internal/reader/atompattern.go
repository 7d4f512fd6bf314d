package reader

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// atomPattern is an atom that may have variables. A bare name stands for all atoms with that name, mode or
// attribute.
type atomPattern struct {
	syntax.Atom
	order *levels.Order
}

func parseAtomPattern(order *levels.Order, text string) (atomPattern, error) {
	atom, err := parseAtom(order, text)
	if err == nil && slices.Contains(program.BuiltInModes(), atom.Mode) {
		err = diag.New(diag.Usage, "steps derive atoms, and beliefs follow from those; leave out << %s", atom.Mode)
	}
	return atomPattern{atom, order}, err
}

func parseAtom(order *levels.Order, text string) (syntax.Atom, error) {
	goal, err := syntax.ParseGoal(&diag.Source{Name: "atom", Text: text})
	if err != nil {
		return syntax.Atom{}, err
	}
	if len(goal.Body) != 1 || !goal.Body[0].IsPositive() || len(goal.Body[0].Atoms) != 1 {
		return syntax.Atom{}, diag.New(diag.Usage, "give one atom, such as p(X) or L[r(K : a -C-> V)]")
	}
	err = program.ResolveLabels(order, goal)
	return goal.Body[0].Atoms[0], err
}

// matches reports whether a ground atom, as the stepper spells it, is an instance of p.
func (p atomPattern) matches(text string) bool {
	if !p.RelationVar && !strings.Contains(text, p.Name) { // spares most atoms the parser
		return false
	}
	atom, err := parseAtom(p.order, text)
	if err != nil {
		return false
	}
	if p.Kind == syntax.Predicate && len(p.Args) == 0 {
		hasAttribute := atom.Kind == syntax.Cell && atom.Args[syntax.AttributeArg].Is(value.Text(p.Name))
		return atom.Name == p.Name || atom.Mode == p.Name || hasAttribute
	}
	bound := map[string]value.Value{}
	symbol := p.Symbol
	if p.RelationVar {
		symbol.Name = atom.Name
	}
	if symbol != atom.Symbol {
		return false
	}
	for i, term := range p.Args {
		wanted, isBound := bound[term.Var]
		switch {
		case !term.IsVar():
			wanted = term.Value
		case !isBound:
			wanted = atom.Args[i].Value
			bound[term.Var] = wanted
		}
		if !atom.Args[i].Is(wanted) {
			return false
		}
	}
	return true
}
