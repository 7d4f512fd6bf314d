package reader

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

func (p *fixpoint) complete(text string) (stem string, offers []string) {
	outline := p.host.Outline().Value
	words := slices.Concat(outline.Predicates, outline.Relations, outline.Methods)
	for _, level := range pane.LevelsSeen(p.host) {
		words = append(words, value.Text(level.Level()).String())
	}
	return pane.Complete(text, words)
}

// submit takes an atom to run until, or the number of a partition. A slip stays in the prompt to be mended.
func (p *fixpoint) submit(text string) {
	if number, err := strconv.Atoi(strings.ReplaceAll(text, ",", "")); err == nil {
		p.goTo(stepTarget{partition: max(1, number)})
	} else if text != "" && !p.runUntil(text) {
		return
	}
	p.until.Clear()
	p.host.Focus(nil)
}

// runUntil starts stepping to the next atom that matches a text, and reports whether that text is an atom.
func (p *fixpoint) runUntil(text string) bool {
	pattern, err := parseAtomPattern(p.host.Order(), text)
	if err != nil {
		p.host.Notify(diag.From(err).Message)
		return false
	}
	p.sought = text
	model, recorder, from := p.recorded, p.recorder, 0
	if p.shown != nil {
		from = p.shown.position
	}
	p.host.Drop(p.seeking)
	p.seeking = p.host.Start(func(ctx context.Context) (func(), error) {
		var found *derivedAtom
		err := model.Use(ctx, func(m *tmodel.Model) (err error) {
			found, err = recorder.find(ctx, m, pattern, from)
			return err
		})
		return func() {
			if model == p.host.Model() {
				p.arrive(found, from)
			}
		}, err
	}, p.giveUp)
	return true
}

func (p *fixpoint) giveUp(err error) {
	if cause := diag.From(err); cause.Code == diag.Interrupted {
		p.host.Notify("Cancelled. Press n to run on.")
	} else {
		p.host.Notify(cause.Message)
	}
}

func (p *fixpoint) arrive(found *derivedAtom, from int) {
	if found == nil {
		p.host.Notify(p.sought + " never appears: no step derives it.")
		return
	}
	p.goTo(stepTarget{position: found.position})
	p.found = found
	p.focus(&p.list)
	when := " appears in this step."
	if found.position < from {
		when = " appeared earlier, in this step."
	}
	p.host.Notify(wording.Compact(found.Text) + when)
}

// find steps on to the first match after a position. Failing that it returns the first of all, or nil.
func (r *stepRecorder) find(
	ctx context.Context, m *tmodel.Model, pattern atomPattern, from int,
) (*derivedAtom, error) {
	if err := r.begin(ctx, m); err != nil {
		return nil, err
	}
	for position := from + 1; ; position++ {
		if err := r.reach(ctx, position); err != nil {
			return nil, err
		}
		if position > len(r.steps) {
			break
		}
		if found, err := r.matchAt(ctx, pattern, position); found != nil || err != nil {
			return found, err
		}
	}
	for position := range min(from, len(r.steps)) {
		if found, err := r.matchAt(ctx, pattern, position+1); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

func (r *stepRecorder) matchAt(ctx context.Context, pattern atomPattern, position int) (*derivedAtom, error) {
	atoms := r.steps[position-1].Atoms
	for i, atom := range atoms {
		if err := budget.Stopped(ctx); err != nil {
			return nil, err
		}
		if pattern.matches(atom.Text) {
			return &derivedAtom{&atoms[i], position}, nil
		}
	}
	return nil, nil
}
