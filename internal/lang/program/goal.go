package program

import (
	"cmp"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// Goal is a question, ready to be solved.
type Goal struct {
	Clause    *syntax.Clause
	Body      []syntax.Literal // safe
	Variables []string         // those that answers show
}

// ParseGoal reads and checks a goal.
func (p *Program) ParseGoal(source *diag.Source) (*Goal, error) {
	clause, err := syntax.ParseGoal(source)
	if err != nil {
		return nil, err
	}
	err = cmp.Or(ResolveLabels(p.Order, clause), checkAtoms(clause, p.audited), p.Vocabulary.Resolve(clause))
	if err != nil {
		return nil, err
	}
	goal := &Goal{Clause: clause, Variables: Shown(clause.Body)}
	shown := demand{where: "the goal"}
	for _, name := range goal.Variables {
		shown.terms = append(shown.terms, syntax.Variable(name))
	}
	goal.Body, err = new(securing).body(clause.Body, Bound{}, shown)
	return goal, err
}

// PercentWarning returns the warning about a % in a goal that was perhaps meant as mod, if there is one.
func PercentWarning(goal *syntax.Clause) []*diag.Error {
	if goal.Percent.Source == nil {
		return nil
	}
	return []*diag.Error{diag.At(goal.Percent, diag.Arithmetic,
		"%% starts a comment, so the rest of this line is not read; for a remainder write mod")}
}

// Shown lists the variables of a goal that its answers show, in the order written.
func Shown(body []syntax.Literal) []string {
	return slices.DeleteFunc(syntax.BodyVariables(body), func(name string) bool { return name[0] == '_' })
}
