package world

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Unasked returns what a world must be asked for to solve goal, if w does not suffice.
func (w *World) Unasked(goal []syntax.Literal) (program.Asking, bool) {
	if len(w.Program.Order.Compartments()) == 0 {
		return program.Asking{}, false
	}
	needs := program.OwnModes.Asks(program.Asking{}, goal)
	return needs, needs.Data && !w.asked.Data || slices.ContainsFunc(needs.Labels, func(label value.Value) bool {
		id := w.Env.Symbols.Intern(label)
		return w.Labels.Dominates(w.Reader, id) && w.Relation(program.Asked).Find([]value.ID{id}) < 0
	})
}

func (w *World) loadAsked(asked program.Asking) {
	asked.Labels = slices.Clone(asked.Labels)
	for _, rule := range w.Rules {
		asked = program.OwnModes.Asks(asked, rule.Body)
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
				text, _ := w.Env.Symbols.Value(id).Text()
				if symbol == program.Range || text != "" && text[len(text)-1] == '}' {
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
			literals := append(slices.Clip(rule.Body), syntax.Positive(rule.Head))
			asked.Labels = append(asked.Labels, syntax.Constants(literals)...)
		}
	}
	for _, label := range asked.Labels {
		ask(w.Env.Symbols.Intern(label))
	}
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

// CheckModes refuses a body that asks for an undefined mode.
func (w *World) CheckModes(clause diag.Span, body []syntax.Literal) (err error) {
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		if err != nil || !program.IsOwnMode(a.Mode) || w.Defines(a.Symbol) {
			return
		}
		if unknown := program.CheckMode(a.Mode, w.modes); unknown != nil {
			err = diag.In(clause, a.Pos, unknown.Code, "%s", unknown.Message)
		}
	})
	return err
}

// specialize gives each relation variable among rules every relation that the reader knows of.
func (w *World) specialize(rules []*program.Rule) ([]*program.Rule, error) {
	for _, rule := range rules {
		if rule.Head.RelationVar { // the mode exists even if no relation does
			w.define(syntax.Symbol{Kind: syntax.Cell, Mode: rule.Head.Mode})
		}
	}
	var tabled []string
	for _, table := range w.Tables {
		if table.Labelled() {
			tabled = append(tabled, table.Symbol.Name)
		}
	}
	return program.OwnModes.Specialize(rules, tabled)
}
