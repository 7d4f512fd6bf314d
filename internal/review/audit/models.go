package audit

import (
	"context"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// evaluate finds who is refused, and who derives which molecules.
func (a *auditor) evaluate(ctx context.Context) error {
	r, v := a.readers, a.variation
	whole := v.Part(append(v.All(), a.illClassed()...))
	if err := a.evaluateFor(ctx, r.maximal, whole); err != nil {
		return err
	}
	required := slices.Clone(r.required).Without(r.maximal)
	others := slices.Clone(r.Everyone).Without(r.required).Without(r.maximal)
	forRequired, forOthers := v.Part(v.Varying()), v.Part(v.Telling())
	for reader := range r.maximal.All {
		refusal := a.refusals[reader]
		if refusal == nil {
			continue
		}
		// Without the highest models, each reader has to find everything out.
		forRequired, forOthers = whole, whole
		if refusal.Code == diag.Limit { // and each might take until the limit to do so
			clear(others)
		}
	}
	if err := a.evaluateFor(ctx, required, forRequired); err != nil {
		return err
	}
	return a.evaluateFor(ctx, others, forOthers)
}

// evaluateFor evaluates part of the program once for each group of readers to whom it is the same.
func (a *auditor) evaluateFor(ctx context.Context, readers audience.Set, part *program.Program) error {
	for _, group := range a.variation.Groups(a.readers.Index, readers, part, nil) {
		refusal := a.read(ctx, part, group)
		for i, reader := range group {
			switch {
			case ctx.Err() != nil:
				return budget.Stopped(ctx)
			case refusal == nil:
				a.answered.Add(reader)
			case i > 0 && a.readers.required.Has(reader) && refusal.Code != diag.Limit:
				a.refusals[reader] = a.read(ctx, part, group[i:i+1]) // it may name the clearance
			default:
				a.refusals[reader] = refusal
			}
		}
	}
	return nil
}

// read evaluates the model that a group of readers shares, and notes what it holds.
func (a *auditor) read(ctx context.Context, part *program.Program, group []int) *diag.Error {
	w, err := world.New(ctx, part, a.readers.Labels[group[0]], program.Asking{})
	if err != nil {
		return diag.From(err)
	}
	hierarchy := orlog.Attach(w)
	if err := tmodel.New(w, hierarchy).Evaluate(ctx); err != nil {
		return diag.From(err)
	}
	hierarchy.Check(func(code, message, goal string, pos diag.Pos) {
		a.noteSighting(subject{code, goal + message}, audience.Objects, group[0], func() Finding {
			return Finding{Code: code, Severity: Warning, Message: message, Place: pos.Place(), Goal: goal}
		})
	})
	a.checkConstraints(w, group[0])
	for _, warning := range w.Faults() {
		a.warnings[*warning] = true
	}
	holders := a.readers.Of(group...)
	for _, symbol := range w.Defined() {
		if symbol.Kind == syntax.Cell && symbol.Mode == "" && len(w.Defining(symbol)) > 0 {
			a.noteDerived(w, a.relation(symbol.Name), holders)
		}
	}
	if err := w.Env.Err(); err != nil {
		return diag.From(err)
	}
	return nil
}

func (a *auditor) noteDerived(w *world.World, r *relation, holders audience.Set) {
	if !a.variation.Varies[r.symbol] {
		holders = nil
	}
	var adopted []value.ID
	adopt := audience.Adopter(w.Env.Symbols, a.symbols, a.program.Symbols.Len())
	_ = w.EachDerivedMolecule(r.symbol, func(cells []value.ID, pos diag.Pos) { // read returns the error
		adopted = adopted[:0]
		for _, id := range cells {
			adopted = append(adopted, adopt(id))
		}
		r.addDerived(adopted, pos, holders)
	})
}

func (a *auditor) reportRefusals() {
	type cause struct {
		code  string
		place diag.Place
	}
	reported := map[cause]bool{}
	for reader, label := range a.readers.Labels {
		e := a.refusals[reader]
		if e == nil || reported[cause{e.Code, e.Place}] && !a.readers.required.Has(reader) {
			continue
		}
		reported[cause{e.Code, e.Place}] = true
		f := Finding{Code: e.Code, Severity: Error, Message: e.Message, Place: e.Place, Reader: label, ShownAt: label}
		if label != (levels.Label{}) {
			f.Message = "refused to " + label.Compact() + ": " + f.Message
		}
		a.findings = append(a.findings, f)
	}
}
