package program

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
	"credence/levels"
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
func CheckForm(clause *syntax.Clause) (err error) {
	definesMode := false
	for _, head := range clause.Head {
		definesMode = IsOwnMode(head.Mode)
		switch {
		case head.Mode != "" && !definesMode:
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
	clause.EachAtom(func(a *syntax.Atom) {
		if a.RelationVar && !definesMode && err == nil {
			err = diag.At(a.Pos, diag.Syntax,
				"a relation may be a variable only in a clause that defines a mode; "+
					"write its name, starting with a small letter")
		}
	})
	return err
}

// Goal is a question, ready to be solved.
type Goal struct {
	Clause    *syntax.Clause
	Body      []syntax.Literal // safe
	Variables []string         // those that answers show
}

// ParseGoal reads and checks a goal.
func ParseGoal(order *levels.Order, source *diag.Source) (*Goal, error) {
	clause, err := syntax.ParseGoal(source)
	if err != nil {
		return nil, err
	}
	if err := ResolveLabels(order, clause); err != nil {
		return nil, err
	}
	if err := CheckForm(clause); err != nil {
		return nil, err
	}
	body, err := Secure(nil, clause.Body)
	return &Goal{Clause: clause, Body: body, Variables: Shown(clause.Body)}, err
}

// Shown lists the variables of a goal that its answers show, in the order written.
func Shown(body []syntax.Literal) []string {
	return slices.DeleteFunc(syntax.BodyVariables(body), func(name string) bool { return name[0] == '_' })
}
