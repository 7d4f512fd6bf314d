package table

import (
	"context"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Builder makes a table of rows that come from no file, and whose values have their types already.
// Its errors have no place.
type Builder struct {
	shaper  shaper
	rows    int
	symbols *value.Symbols
}

// NewBuilder returns a builder for a table with some columns that hold values.
func NewBuilder(
	spec Spec, source *diag.Source, columns []string, order *levels.Order, symbols *value.Symbols,
) (*Builder, error) {
	labels, err := newLabeller(&spec, order, symbols)
	t := program.NewLoose(spec.Relation, source)
	switch {
	case !spec.labelled():
		symbol := syntax.Symbol{Name: spec.Predicate, Arity: len(columns)}
		t = &program.Table{Symbol: symbol, Database: spec.Database, Source: source, Typed: true}
		t.Rows = engine.NewRelation(len(columns))
		for _, name := range columns {
			t.Columns = append(t.Columns, program.Column{Name: name})
		}
	case !spec.Long():
		t.KeyAttribute, t.Header = fold(spec.Key), columns
	}
	return &Builder{shaper: shaper{labeller: labels, table: t}, symbols: symbols}, err
}

// Table returns the table, which grows as rows are added.
func (b *Builder) Table() *program.Table { return b.shaper.table }

// Label reads a cell that holds a label.
func (b *Builder) Label(cell string) (value.ID, error) { return b.shaper.read(tidy(cell)) }

// Intern returns the ID of a label, or null for the zero Label.
func (b *Builder) Intern(label levels.Label) value.ID { return b.shaper.labels.ID(label) }

// AddRecord adds a row to a labelled table.
func (b *Builder) AddRecord(r *Record) error {
	b.rows++
	r.offset = b.rows
	return b.shaper.addRecord(r)
}

// AddFacts adds a row to a plain table, given the values in each of its columns.
func (b *Builder) AddFacts(columns [][]value.ID) error {
	b.rows++
	return b.shaper.addFacts(columns, b.rows)
}

// Report tells of progress, and says if the work should stop.
func (b *Builder) Report(ctx context.Context) error { return b.shaper.spec.report(ctx) }

// LabelReader returns what reads the cells that hold labels.
func (s *Spec) LabelReader(order *levels.Order) func(cell string) (levels.Label, error) {
	parse := s.Syntax.Parser(order)
	return func(cell string) (levels.Label, error) { return parse(tidy(cell)) }
}
