package world

import (
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// maxSpecializations bounds the copies of one clause, which multiply with its relation variables.
const maxSpecializations = 100_000

// Asked says at which labels modes of one's own are evaluated, beyond the declared levels and
// the clearance. Labels are never enumerated, but only finitely many can be asked for.
type Asked struct {
	Labels []value.Value
	Data   bool // every label that occurs in what the reader sees
}

// with adds the labels at which body may ask for a mode of one's own.
func (a Asked) with(body []syntax.Literal) Asked {
	syntax.EachAtom(body, func(_ *syntax.Literal, atom *syntax.Atom) {
		if program.IsOwnMode(atom.Mode) && !atom.Args[syntax.LevelArg].IsVar() {
			a.Labels = append(a.Labels, atom.Args[syntax.LevelArg].Value)
		}
	})
	if asksAtAnyLabel(body, nil) {
		a.Data = true
		a.Labels = append(a.Labels, constants(body)...)
	}
	return a
}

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

func constants(body []syntax.Literal) (values []value.Value) {
	(&syntax.Clause{Body: body}).EachTerm(func(t *syntax.Term) {
		if !t.IsVar() {
			values = append(values, t.Value)
		}
	})
	return values
}

// Unasked returns what a world must be asked for to solve goal, if w does not suffice.
func (w *World) Unasked(goal []syntax.Literal) (Asked, bool) {
	if len(w.Program.Order.Compartments()) == 0 {
		return Asked{}, false
	}
	needs := Asked{}.with(goal)
	return needs, needs.Data && !w.asked.Data || slices.ContainsFunc(needs.Labels, func(label value.Value) bool {
		id := w.Env.Symbols.Intern(label)
		return w.Labels.Dominates(w.Reader, id) && w.Relation(program.Asked).Find([]value.ID{id}) < 0
	})
}

func (w *World) loadAsked(asked Asked) {
	asked.Labels = slices.Clone(asked.Labels)
	for _, rule := range w.Rules {
		asked = asked.with(rule.Body)
	}
	w.asked = asked
	relation := w.Relation(program.Asked)
	ask := func(id value.ID) {
		if w.Labels.Dominates(w.Reader, id) {
			relation.Add([]value.ID{id})
		}
	}
	askAll := func(symbol syntax.Symbol) {
		for rows, row := w.Relation(symbol), 0; row < rows.Len(); row++ {
			for _, id := range rows.Row(row) {
				if text, _ := w.Env.Symbols.Value(id).Text(); symbol == program.Range || text != "" && text[len(text)-1] == '}' {
					ask(id)
				}
			}
		}
	}
	askAll(program.Range)
	if asked.Data {
		for _, symbol := range w.Defined() {
			askAll(symbol)
		}
		for _, rule := range w.Rules {
			asked.Labels = append(asked.Labels, constants(append(slices.Clip(rule.Body), syntax.Positive(rule.Head)))...)
		}
	}
	for _, label := range asked.Labels {
		ask(w.Env.Symbols.Intern(label))
	}
}

// specialize copies each rule with a relation variable once for every relation that the reader knows of.
func (w *World) specialize(rules []*program.Rule) ([]*program.Rule, error) {
	known := map[string]bool{}
	for _, table := range w.Tables {
		if table.Labelled() {
			known[table.Symbol.Name] = true
		}
	}
	variables := map[*program.Rule][]string{}
	for _, rule := range rules {
		(&syntax.Clause{Head: []syntax.Atom{rule.Head}, Body: rule.Body}).EachAtom(func(a *syntax.Atom) {
			if a.RelationVar && !slices.Contains(variables[rule], a.Name) {
				variables[rule] = append(variables[rule], a.Name)
			} else if !a.RelationVar && a.Kind == syntax.Cell {
				known[a.Name] = true
			}
		})
	}
	names := slices.Sorted(maps.Keys(known))
	var special []*program.Rule
	for _, rule := range rules {
		copies := []*program.Rule{rule}
		if len(variables[rule]) > 0 {
			w.define(syntax.Symbol{Kind: syntax.Cell, Mode: rule.Head.Mode})
		}
		for _, variable := range variables[rule] {
			if len(copies)*len(names) > maxSpecializations {
				return nil, diag.In(rule.Clause.Span, rule.Clause.Pos, diag.Limit, "this clause has too many relation variables: it stands for more than %d clauses", maxSpecializations)
			}
			copies = forEachRelation(copies, variable, names)
		}
		special = append(special, copies...)
	}
	return special, nil
}

func forEachRelation(rules []*program.Rule, variable string, names []string) (copies []*program.Rule) {
	for _, rule := range rules {
		for _, name := range names {
			clause := syntax.Bindings{variable: syntax.Constant(value.Text(name))}.Clause(&syntax.Clause{Head: []syntax.Atom{rule.Head}, Body: rule.Body})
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

// Modes lists the built-in modes, and then those that visible clauses define.
func (w *World) Modes() []string { return slices.Clone(w.modes) }

func modesAmong(defined []syntax.Symbol) []string {
	var own []string
	for _, symbol := range defined {
		if symbol.Mode != "" {
			own = append(own, symbol.Mode)
		}
	}
	slices.Sort(own)
	return append(program.BuiltInModes(), slices.Compact(own)...)
}

// CheckMode refuses a mode that is not one of Modes.
func (w *World) CheckMode(mode string) *diag.Error {
	if modes := w.modes; !slices.Contains(modes, mode) {
		return diag.New(diag.UnknownMode, "unknown mode %q (the modes are %s)%s", mode, diag.List(modes), diag.Suggest(mode, modes))
	}
	return nil
}

// CheckModes refuses a body that asks for an undefined mode.
func (w *World) CheckModes(clause diag.Span, body []syntax.Literal) (err error) {
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		if err != nil || !program.IsOwnMode(a.Mode) || w.Defines(a.Symbol) {
			return
		}
		if unknown := w.CheckMode(a.Mode); unknown != nil {
			err = diag.In(clause, a.Pos, unknown.Code, "%s", unknown.Message)
		}
	})
	return err
}
