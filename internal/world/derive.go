package world

import (
	"fmt"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Derivation is a rule with values for its variables.
type Derivation struct {
	Rule     *program.Rule
	Bindings syntax.Bindings
}

// Deriver finds how facts came to hold, from the round in which each appeared. It lasts for one
// piece of work.
type Deriver struct {
	world   *World
	finders map[*program.Rule]*finder
	heads   map[syntax.Symbol]*ruleIndex
}

// Deriver returns a new Deriver.
func (w *World) Deriver() *Deriver {
	return &Deriver{w, map[*program.Rule]*finder{}, map[syntax.Symbol]*ruleIndex{}}
}

// Unify extends bindings so that the terms of pattern equal those constants that terms has.
func Unify(bindings syntax.Bindings, pattern, terms []syntax.Term) bool {
	for i, t := range pattern {
		bindings.Apply(&t)
		if terms[i].IsVar() {
			continue
		}
		if t.IsVar() {
			bindings[t.Var] = terms[i]
		} else if t.Value != terms[i].Value {
			return false
		}
	}
	return true
}

func (d *Deriver) candidates(atom syntax.Atom) []*program.Rule {
	if d.heads[atom.Symbol] == nil {
		d.heads[atom.Symbol] = newRuleIndex(d.world.Defining(atom.Symbol))
	}
	return d.heads[atom.Symbol].candidates(atom)
}

// Find returns a derivation of f from atoms that arrived before a time.
func (d *Deriver) Find(f Fact, before int) (Derivation, bool) {
	atom := d.world.Atom(f.Symbol, f.Tuple)
	for _, rule := range d.candidates(atom) {
		if !Unify(syntax.Bindings{}, rule.Head.Args, atom.Args) {
			continue
		}
		if d.finders[rule] == nil {
			d.finders[rule] = newFinder(d.world.Store, rule)
		}
		if bindings := d.finders[rule].find(f.Tuple, before); bindings != nil {
			return Derivation{rule, bindings}, true
		}
	}
	return Derivation{}, false
}

// Blame returns the clause or the row that gave a fact that holds, as far as it is known.
func (d *Deriver) Blame(f Fact) diag.Span {
	relation := d.world.Relation(f.Symbol)
	row := relation.Find(f.Tuple)
	if row >= 0 && row < d.world.Stated(f.Symbol) {
		pos, fact := d.world.Origin(f.Symbol, row)
		if fact != nil {
			return fact.Clause.Span
		}
		return diag.Span{Pos: pos, End: pos.Offset}
	}
	derivation, found := d.Find(f, relation.Time(row))
	if !found {
		return diag.Span{}
	}
	return d.Source(derivation)
}

// Source returns the written clause behind a derivation.
func (d *Deriver) Source(derivation Derivation) diag.Span {
	if stated := derivation.Rule.HandsDown(); stated != nil {
		atom := derivation.Bindings.Atom(*stated)
		return d.Blame(Fact{atom.Symbol, d.world.Tuple(&atom)})
	}
	return derivation.Rule.Clause.Span
}

// Clash returns the refusal for two values of a single-valued method, with both derivations.
func (d *Deriver) Clash(symbol syntax.Symbol, conflict *engine.Conflict) error {
	w := d.world
	facts := []Fact{{symbol, conflict.Relation.Row(conflict.Row)}, {symbol, conflict.Tuple}}
	slices.SortFunc(facts, w.Compare)
	var detail string
	var last diag.Span
	var values []value.Value
	for _, f := range facts {
		before := engine.Now
		if row := conflict.Relation.Find(f.Tuple); row >= 0 {
			before = conflict.Relation.Time(row)
		}
		values = append(values, w.Env.Symbols.Value(f.Tuple[len(f.Tuple)-1]))
		if derivation, found := d.Find(f, before); found {
			last = d.Source(derivation)
			instance := derivation.Rule.Instance(derivation.Bindings)
			detail += fmt.Sprintf("\n  %s  (%s)", instance, last.Place().Short())
		}
	}
	return diag.In(last, last.Pos, diag.FunctionalConflict,
		"%s has two values, %s and %s, for its single-valued method %s%s\n"+
			"  To mend it, keep one of them, or write ->> for a set.",
		w.Env.Symbols.Value(conflict.Tuple[0]), values[0], values[1], symbol.Denotation(), detail)
}
