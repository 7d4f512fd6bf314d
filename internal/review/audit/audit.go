// Package audit finds what is wrong with a scenario for any of its readers: refusals, breaches
// of integrity, and leaks. It sees everything.
package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/review/audience"
	"credence/levels"
)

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
	// Goal, asked at the clearance ShownAt, gives the tuple or atom. A refusal has none. That of a
	// constraint names its instance, which only the workbench's Audit pane can ask for.
	Goal    string
	ShownAt levels.Label
}

type auditor struct {
	program   *program.Program
	symbols   *value.Symbols
	labels    *program.Labels
	relations map[string]*relation
	readers   *readers
	variation *audience.Variation

	answered  audience.Set // those who have a model
	refusals  map[int]*diag.Error
	sightings map[subject]sighting
	warnings  map[diag.Error]bool
	findings  []Finding
}

func newAuditor(s *scenario.Scenario) *auditor {
	p := s.Program.Audited()
	a := &auditor{
		program:   p,
		symbols:   p.Symbols.Extend(),
		relations: map[string]*relation{},
		refusals:  map[int]*diag.Error{},
		sightings: map[subject]sighting{},
		warnings:  map[diag.Error]bool{},
	}
	a.labels = program.NewLabels(p.Order, a.symbols)
	a.loadStated()
	tried := newTrial(s)
	if tried.warning != nil {
		a.warnings[*tried.warning] = true
	}
	a.readers = newReaders(s, tried)
	a.answered = a.readers.None()
	a.variation = audience.NewVariation(p, a.symbols, a.labels)
	return a
}

// Report is all that an audit has to say.
type Report struct {
	Findings []Finding // errors first, then by code and place
	// Warnings are about the expressions that had no value, or a doubtful one, for some reader.
	Warnings []*diag.Error
}

// Check returns the findings of Run.
func Check(ctx context.Context, s *scenario.Scenario) ([]Finding, error) {
	report, err := Run(ctx, s)
	return report.Findings, err
}

// Run audits a scenario.
func Run(ctx context.Context, s *scenario.Scenario) (Report, error) {
	a := newAuditor(s)
	if err := a.evaluate(ctx); err != nil {
		return Report{}, err
	}
	a.reportRefusals()
	a.reportSightings()
	for _, r := range a.relations {
		a.checkCells(ctx, r)
		a.checkIntegrity(ctx, r)
	}
	if err := budget.Stopped(ctx); err != nil {
		return Report{}, err
	}
	report := Report{Findings: a.findings}
	slices.SortFunc(report.Findings, compareFindings)
	for warning := range a.warnings {
		report.Warnings = append(report.Warnings, &warning)
	}
	slices.SortFunc(report.Warnings, diag.CompareErrors)
	return report, nil
}

// compareFindings puts errors first, and then orders by code and place.
func compareFindings(x, y Finding) int {
	if x.Code != y.Code {
		codes := diag.Findings()
		return cmp.Or(slices.Index(codes, x.Code)-slices.Index(codes, y.Code), cmp.Compare(x.Code, y.Code))
	}
	if order := diag.ComparePlaces(x.Place, y.Place); order != 0 {
		return order
	}
	return cmp.Or(x.Reader.Compare(y.Reader), cmp.Compare(x.Message, y.Message))
}

func (a *auditor) warn(f Finding, pos diag.Pos, format string, args ...any) {
	f.Severity = Warning
	f.Place = pos.Place()
	f.Message = fmt.Sprintf(format, args...)
	a.findings = append(a.findings, f)
}
