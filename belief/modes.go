package belief

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// A clause with a b-atom in its head defines a mode of one's own. It holds for every relation that
// its relation variable can stand for, and at every label. Labels are never enumerated, but only
// finitely many can be asked for, so the clause is evaluated at those.

func init() {
	program.OwnModes.Asks = asks
	program.OwnModes.Specialize = specialize
}

func asks(asking program.Asking, body []syntax.Literal) program.Asking {
	syntax.EachAtom(body, func(_ *syntax.Literal, atom *syntax.Atom) {
		if program.IsOwnMode(atom.Mode) && !atom.Args[syntax.LevelArg].IsVar() {
			asking.Labels = append(asking.Labels, atom.Args[syntax.LevelArg].Value)
		}
	})
	if asksAtAnyLabel(body, nil) {
		asking.Data = true
		asking.Labels = append(asking.Labels, syntax.Constants(body)...)
	}
	return asking
}

// maxSpecializations bounds the copies of one clause, which multiply with its relation variables.
const maxSpecializations = 100_000

// asksAtAnyLabel reports whether body asks for a mode of one's own at a variable that may hold
// more than the labels which are always asked for. Those in confined cannot; an aggregate's
// goal confines a variable only for itself.
func asksAtAnyLabel(body []syntax.Literal, confined []string) bool {
	confining := []syntax.Symbol{program.Range, program.Asked, program.Clearance, program.Level}
	for _, l := range body {
		if l.IsPositive() && slices.Contains(confining, l.Atoms[0].Symbol) {
			confined = append(slices.Clip(confined), l.Atoms[0].Args[0].Var)
		}
	}
	return slices.ContainsFunc(body, func(l syntax.Literal) bool {
		if l.Choice != nil {
			return slices.ContainsFunc(l.Choice.Alternatives, func(alternative []syntax.Literal) bool {
				return asksAtAnyLabel(alternative, confined)
			})
		}
		if l.Aggregate != nil {
			return asksAtAnyLabel(l.Aggregate.Body, confined)
		}
		if len(l.Atoms) == 0 || !program.IsOwnMode(l.Atoms[0].Mode) {
			return false
		}
		level := l.Atoms[0].Args[syntax.LevelArg]
		return level.IsVar() && !level.IsWildcard() && !slices.Contains(confined, level.Var)
	})
}

func forEachRelation(rules []*program.Rule, variable string, names []string) (copies []*program.Rule) {
	for _, rule := range rules {
		for _, name := range names {
			clause := syntax.Bindings{variable: syntax.Constant(value.Text(name))}.Clause(rule.AsClause())
			clause.EachAtom(func(a *syntax.Atom) {
				if a.RelationVar && a.Name == variable {
					a.Name, a.RelationVar = name, false
				}
			})
			copies = append(copies, &program.Rule{Head: clause.Head[0], Body: clause.Body, Clause: rule.Clause})
		}
	}
	return copies
}

func specialize(rules []*program.Rule, tabled []string) (special []*program.Rule, err error) {
	names := slices.Clone(tabled)
	variables := map[*program.Rule][]string{}
	for _, rule := range rules {
		rule.AsClause().EachAtom(func(a *syntax.Atom) {
			if a.RelationVar && !slices.Contains(variables[rule], a.Name) {
				variables[rule] = append(variables[rule], a.Name)
			} else if !a.RelationVar && a.Kind == syntax.Cell {
				names = append(names, a.Name)
			}
		})
	}
	if len(variables) == 0 {
		return rules, nil
	}
	slices.Sort(names)
	names = slices.Compact(names)
	for _, rule := range rules {
		copies := []*program.Rule{rule}
		for _, variable := range variables[rule] {
			if len(copies)*len(names) > maxSpecializations {
				return nil, diag.In(rule.Clause.Span, rule.Clause.Pos, diag.Limit,
					"this clause has too many relation variables: it stands for more than %d clauses",
					maxSpecializations)
			}
			copies = forEachRelation(copies, variable, names)
		}
		special = append(special, copies...)
	}
	return special, nil
}
