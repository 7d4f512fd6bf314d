// Package audit finds what is wrong with a scenario for any of its readers: refusals, breaches
// of integrity, and leaks. It sees everything.
package audit

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"credence/internal/core"
	"credence/internal/diag"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
	"credence/internal/work"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// The codes of findings that are no refusals.
const (
	entityIntegrity   = "entity-integrity"
	nullIntegrity     = "null-integrity"
	polyinstantiation = "polyinstantiation-integrity"
	surpriseStory     = "surprise-story"
	writeDown         = "write-down"
	inference         = "inference"
	ambiguousBelief   = "ambiguous-belief"
)

// Codes lists the codes of the findings that are warnings.
func Codes() []string {
	return []string{entityIntegrity, nullIntegrity, polyinstantiation, surpriseStory, writeDown, inference, ambiguousBelief, "inheritance-conflict", "ill-typed"}
}

// The severities.
const (
	Error   = "error"
	Warning = "warning"
)

// Finding is one thing that is wrong.
type Finding struct {
	Code     string
	Severity string // error or warning
	Message  string // what is wrong, and what would mend it
	Place    diag.Place
	// Reader is the lowest clearance that is affected.
	Reader levels.Label
	// Goal, asked at the clearance ShownAt, gives the tuple or atom. A refusal has none.
	Goal    string
	ShownAt levels.Label
}

type auditor struct {
	program   *program.Program
	symbols   *value.Symbols
	labels    *program.Labels
	readers   []*reader // each after those that it dominates
	relations map[string]*relation
	findings  []Finding
	reported  map[string]bool
}

type reader struct {
	label levels.Label
	id    value.ID
	// required says that a refusal here is a finding even if another reader has had it.
	required bool
	refused  bool
}

// Check returns the findings of p.
func Check(ctx context.Context, p *program.Program) ([]Finding, error) {
	a := &auditor{program: p, symbols: p.Symbols.Extend(), relations: map[string]*relation{}, reported: map[string]bool{}}
	a.labels = program.NewLabels(p.Order, a.symbols)
	a.loadStated()
	a.findReaders()
	for number := range a.readers {
		if err := a.read(ctx, number); err != nil {
			if ctx.Err() != nil {
				return nil, err
			}
			a.refusal(a.readers[number], diag.From(err))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(a.relations)) {
		if err := a.checkIntegrity(ctx, a.relations[name]); err != nil {
			return nil, err
		}
	}
	rank := func(f *Finding) int { return slices.Index(Codes(), f.Code) }
	slices.SortStableFunc(a.findings, func(x, y Finding) int {
		if x.Code != y.Code {
			return cmp.Or(rank(&x)-rank(&y), cmp.Compare(x.Code, y.Code))
		}
		return cmp.Or(cmp.Compare(x.Place.File, y.Place.File), x.Place.Line-y.Place.Line, x.Place.Column-y.Place.Column, x.Reader.Compare(y.Reader), cmp.Compare(x.Message, y.Message))
	})
	return a.findings, work.Stopped(ctx)
}

// findReaders takes the declared levels, the greatest label, and every label that occurs.
func (a *auditor) findReaders() {
	order, found := a.program.Order, map[value.ID]*reader{}
	add := func(id value.ID, required bool) {
		if found[id] == nil {
			if label, isLabel := a.labels.Of(id); isLabel {
				found[id] = &reader{label: label, id: id, required: required}
			}
		}
	}
	for _, level := range order.Levels() {
		add(a.labels.ID(level), true)
	}
	if greatest, exists := order.Greatest(); exists {
		add(a.labels.ID(greatest), true)
	}
	if len(order.Compartments()) > 0 {
		for _, r := range a.relations {
			for row := range r.cells.Len() {
				add(r.cells.Row(row)[syntax.LevelArg], false)
				add(r.cells.Row(row)[syntax.ClassArg], false)
			}
		}
		for _, clause := range a.program.Clauses {
			clause.EachTerm(func(t *syntax.Term) { add(a.symbols.Intern(t.Value), false) })
		}
	}
	a.readers = slices.SortedFunc(maps.Values(found), func(x, y *reader) int { return x.label.Compare(y.label) })
	if len(a.readers) == 0 {
		a.readers = []*reader{{required: true}}
	}
}

// once reports whether this is the first finding with a code and a subject.
func (a *auditor) once(code, subject string) bool {
	key := code + " " + subject
	first := !a.reported[key]
	a.reported[key] = true
	return first
}

func (a *auditor) warn(f Finding, pos diag.Pos, format string, args ...any) {
	f.Severity, f.Place, f.Message = Warning, pos.Place(), fmt.Sprintf(format, args...)
	a.findings = append(a.findings, f)
}

func (a *auditor) refusal(r *reader, e *diag.Error) {
	r.refused = true
	if first := a.once(e.Code, e.String()); !first && !r.required {
		return
	}
	message := e.Message
	if r.id != value.NullID {
		message = "refused to " + r.label.Compact() + ": " + message
	}
	a.findings = append(a.findings, Finding{Code: e.Code, Severity: Error, Message: message, Place: e.Place, Reader: r.label, ShownAt: r.label})
}

// read evaluates one reader's model, and makes the findings that need it.
func (a *auditor) read(ctx context.Context, number int) error {
	r := a.readers[number]
	w, err := core.NewWorld(ctx, a.program, r.label, core.Asked{})
	if err != nil {
		return err
	}
	hierarchy := orlog.Attach(w)
	if err := tmodel.New(w, hierarchy).Evaluate(ctx); err != nil {
		return err
	}
	hierarchy.Check(func(code, message, goal string, pos diag.Pos) {
		if a.once(code, goal+message) {
			a.warn(Finding{Code: code, Reader: r.label, Goal: goal, ShownAt: r.label}, pos, "%s", message)
		}
	})
	s := &sight{auditor: a, world: w, number: number, deriver: w.Deriver()}
	for _, symbol := range w.Defined() {
		if symbol.Kind == syntax.Cell && symbol.Mode == "" {
			s.checkDerived(a.relation(symbol.Name))
			s.checkAmbiguity(symbol)
		}
	}
	return w.Env.Err()
}
