package report

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/textfile"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/access"
	"credence/internal/review/testrun"
	"credence/levels"
	"credence/tmodel"
)

const (
	mostReaders = 12 // columns of the grid, and views
	mostTests   = 200
)

// authorsPart is what only the author's report has.
type authorsPart struct {
	Grid        *grid
	MoreReaders int // who have neither a column nor a view
	Findings    []findingGroup
	Warnings    excerpt[note]
	Tests       excerpt[test]
	TestRefusal string
}

type test struct{ Name, Place, Failure string }

// author gathers the report that sees everything.
type author struct {
	*page
	scenario *scenario.Scenario
	inks     *inks
	highest  map[levels.Label]*tmodel.Model
}

// ForAuthor returns the report on every reader, with the findings and the tests.
func ForAuthor(ctx context.Context, s *scenario.Scenario) ([]byte, error) {
	p := &page{Title: short(s.Name), Description: prose(s.Description), Author: &authorsPart{}}
	a := &author{page: p, scenario: s, inks: newInks(s.Order())}
	a.addLabels()
	for _, add := range []func(context.Context) error{a.addReaders, a.addFindings, a.addTests} {
		if err := add(ctx); err != nil {
			return nil, err
		}
	}
	return p.render(a.inks)
}

// endsWork reports whether an error ends the whole report. Any other is a refusal, which the report shows.
func endsWork(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || diag.From(err).Code == diag.Limit)
}

// place names a file from the scenario's folder, so that the report is the same wherever it is made.
func (a *author) place(p diag.Place) string {
	if p.File != "" {
		p.File = textfile.Relative(filepath.Dir(a.scenario.File.Path), p.File)
	}
	return short(p.Short())
}

func (a *author) addLabels() {
	p := a.scenario.Program
	symbols, counts := p.Symbols.Extend(), map[value.ID]int{}
	p.EachStated(symbols, func(_ string, cells []value.ID, _ diag.Pos) {
		for cell := range slices.Chunk(cells, syntax.CellArity) {
			counts[cell[syntax.LevelArg]]++
			counts[cell[syntax.ClassArg]]++
		}
	})
	for _, rule := range p.Rules {
		if head := rule.Head; !rule.IsFact() && head.Kind == syntax.Cell {
			counts[symbols.Intern(head.Args[syntax.LevelArg].Value)]++
			counts[symbols.Intern(head.Args[syntax.ClassArg].Value)]++
		}
	}
	known, uses := program.NewLabels(p.Order, symbols), map[levels.Label]int{}
	for id, count := range counts {
		if label, isLabel := known.Of(id); isLabel {
			uses[label] += count
		}
	}
	holders := map[levels.Label][]string{}
	for _, reader := range a.scenario.Readers {
		holders[reader.Clearance] = append(holders[reader.Clearance], reader.Name)
	}
	a.Labels = drawLabels(a.inks, p.Order, uses, holders, func(levels.Label) bool { return true })
}

func (a *author) addReaders(ctx context.Context) error {
	readers := access.Readers(a.scenario)
	summary, err := access.Summarize(ctx, a.scenario, readers)
	if err != nil {
		return err
	}
	columns := summary.Columns
	if len(columns) > mostReaders { // the last is the highest, unless the readers are named
		columns = append(slices.Clone(columns[:mostReaders-1]), columns[len(columns)-1])
	}
	viewer := &viewer{inks: a.inks, uses: map[levels.Label]int{}}
	if err := a.lookFromTheTop(ctx, viewer); err != nil {
		return err
	}
	a.Author.MoreReaders = len(readers)
	for _, column := range columns {
		reader := readers[column[0]]
		view, err := a.viewOf(ctx, viewer, reader.Clearance)
		if endsWork(ctx, err) {
			return err
		} else if err != nil {
			view = readerView{Refusal: prose(diag.From(err).Message)}
		}
		view.ID, view.Clearance = fmt.Sprint("reader", len(a.Views)+1), a.inks.chip(reader.Clearance)
		if reader.Name != reader.Clearance.Compact() {
			view.Name = short(reader.Name)
		}
		if view.Others = len(column) - 1; view.Others > 0 {
			view.Alike = prose(diag.List(column[1:].Names(readers)))
		}
		a.Views = append(a.Views, view)
		a.Author.MoreReaders -= len(column)
	}
	a.addGrid(summary, columns)
	return nil
}

// lookFromTheTop draws the objects, and tells the viewer what the highest readers see.
func (a *author) lookFromTheTop(ctx context.Context, v *viewer) error {
	tops := program.Maximal(a.scenario.Order())
	if len(tops) == 0 {
		tops = []levels.Label{{}}
	}
	a.highest = map[levels.Label]*tmodel.Model{}
	for _, top := range tops {
		m, err := a.scenario.Model(ctx, top)
		if err == nil {
			a.highest[top] = m
			err = v.learnFrom(ctx, m)
		}
		if err == nil && a.Objects == nil {
			err = a.addObjects(ctx, m)
			a.Methods.Clearance = a.inks.chip(top)
		}
		if endsWork(ctx, err) {
			return err
		}
	}
	return nil
}

func (a *author) viewOf(ctx context.Context, v *viewer, clearance levels.Label) (view readerView, err error) {
	m := a.highest[clearance]
	if m == nil {
		if m, err = a.scenario.Model(ctx, clearance); err != nil {
			return view, err
		}
	}
	return v.view(ctx, m)
}

func (a *author) addTests(ctx context.Context) error {
	results, err := testrun.Loaded(ctx, a.scenario)
	if endsWork(ctx, err) {
		return err
	} else if err != nil {
		a.Author.TestRefusal = a.place(diag.From(err).Place) + ": " + prose(diag.From(err).Message)
	}
	var failed, passed []test
	for _, result := range results {
		t := test{short(result.Name), a.place(result.Place), prose(result.Failure)}
		if result.Failure != "" {
			failed = append(failed, t)
		} else {
			passed = append(passed, t)
		}
	}
	a.Author.Tests = firstOf(slices.Concat(failed, passed), mostTests)
	score := figure{wording.Number(len(passed)) + " of " + wording.Number(len(results)), "tests pass", "tests", "good"}
	if len(failed) > 0 {
		score.Verdict = "error"
	}
	if len(results) > 0 {
		a.Figures = append(a.Figures, score)
	}
	return budget.Stopped(ctx)
}
