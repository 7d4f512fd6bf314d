package program

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// NewRule returns the safe rule for one head atom of clause, with a body that may differ from the clause's.
func NewRule(clause *syntax.Clause, head syntax.Atom, body []syntax.Literal) (*Rule, error) {
	rule := &Rule{Head: head, Clause: clause}
	if len(body) == 0 && !head.RelationVar && Bound(nil).Has(head.EachTerm) {
		return rule, nil
	}
	if level := head.Args; IsOwnMode(head.Mode) && level[syntax.LevelArg].IsVar() {
		body = append(slices.Clip(body), syntax.Implied(Asked, level[syntax.LevelArg]))
	}
	var err error
	rule.Body, err = Secure([]syntax.Atom{head}, body)
	return rule, err
}

// CheckForm refuses the atoms that cannot stand where clause has them.
func CheckForm(clause *syntax.Clause) error {
	for _, head := range clause.Head {
		switch {
		case head.IsConstraint() != clause.IsConstraint():
			return diag.At(head.Pos, diag.Syntax,
				"a constraint stands in a clause of its own, without other properties")
		case head.Mode != "" && !IsOwnMode(head.Mode):
			return diag.At(head.Pos, diag.Syntax,
				"%s is built in, so no clause defines it; state an m-atom, or give a mode of your own another name",
				head.Mode)
		case head.Kind == syntax.Subclass:
			return diag.At(head.Pos, diag.Syntax,
				"\"::\" follows from \":\", so no clause defines it; state the immediate step with \":\"")
		case IsBuiltIn(head.Symbol):
			return diag.At(head.Pos, diag.Scenario, "%s is built in, so no clause defines it; choose another name",
				head.Denotation())
		}
	}
	return checkAtoms(clause, false)
}

func checkAtoms(clause *syntax.Clause, readsConstraints bool) (err error) {
	definesMode := len(clause.Head) > 0 && IsOwnMode(clause.Head[0].Mode)
	clause.EachAtom(func(a *syntax.Atom) {
		if a.RelationVar && !definesMode && err == nil {
			err = diag.At(a.Pos, diag.Syntax, "a relation may be a variable only in a clause that defines a mode; "+
				"write its name, starting with a small letter")
		}
	})
	syntax.EachAtom(clause.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		if a.IsConstraint() && !readsConstraints && err == nil {
			err = diag.At(a.Pos, diag.Syntax,
				"a constraint is no part of any model, so nothing reads it; check tries it")
		}
	})
	return err
}
