package stream

import (
	"context"
	"maps"
	"slices"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/emit/sql"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// View is a relation's beliefs as rows.
type View struct {
	// Heading has no rows, but describes them.
	Heading *belief.View
	Count   int
	// Row gives row i, which is empty once the engine has an error. It is quick only if the rows are taken in order.
	Row func(i int) belief.Row
}

// Views returns the views of some relations, or else of all.
func (e *Engine) Views(ctx context.Context, relations []string, mode string) (views []View, err error) {
	if err := program.CheckMode(mode, e.world.Modes()); err != nil {
		return nil, err
	}
	if len(relations) == 0 {
		relations = e.model.Relations()
	}
	for _, relation := range relations {
		if !slices.Contains(e.model.Relations(), relation) {
			stated := sql.ViewGoal([]string{relation}, belief.Firm).Body
			e.warnings = append(e.warnings, e.world.Undefined(diag.Span{}, stated, maps.Clone(e.warned))...)
		}
	}
	statements, err := sql.Prepare(ctx, e.scenario, e.world, e.session, sql.ViewGoal(relations, mode))
	if err != nil {
		return nil, err
	}
	for _, relation := range relations {
		g := &gatherer{
			heading:    &belief.View{Relation: relation, Mode: mode, Clearance: e.Clearance(), KeyIsAttribute: true},
			program:    e.world.Program,
			attributes: map[value.Value]bool{},
			numbers:    map[levels.Label]int64{},
		}
		if g.spool, err = e.newSpool(); err != nil {
			return nil, err
		}
		if err := statements.EachMolecule(ctx, relation, mode, g.add); err != nil {
			return nil, err
		}
		if err := g.finish(); err != nil {
			return nil, err
		}
		views = append(views, View{g.heading, g.rows, func(i int) belief.Row { return g.row(ctx, i) }})
	}
	return views, nil
}

// gatherer turns molecules that come in order of key into rows, some keys at a time, as a model does with them all.
type gatherer struct {
	heading    *belief.View
	program    *program.Program
	attributes map[value.Value]bool

	collector     *belief.Collector // of the current keys, or nil
	symbols       *value.Symbols
	key           value.Value
	ids           []value.ID
	values, bytes int

	spool      *spool
	labels     []levels.Label // the spool has their numbers
	numbers    map[levels.Label]int64
	rows, next int
}

func (g *gatherer) add(atoms []value.Value) error {
	if atoms[syntax.KeyArg] != g.key && (g.values > heldValues || g.bytes > heldBytes) {
		g.flush()
	}
	if g.collector == nil {
		g.symbols = value.NewSymbols()
		// No printed view says how a cell stands among its rivals, so the index can be empty.
		index := belief.NewIndex(engine.NewRelation(syntax.CellArity), program.NewLabels(g.program.Order, g.symbols))
		g.collector = index.Collect(g.symbols, g.heading.Relation, g.heading.Mode, g.heading.Clearance)
	}
	g.key, g.ids = atoms[syntax.KeyArg], g.ids[:0]
	for _, v := range atoms {
		text, _ := v.Text()
		g.ids, g.values, g.bytes = append(g.ids, g.symbols.Intern(v)), g.values+1, g.bytes+len(text)
	}
	g.collector.Add(g.ids)
	return g.spool.err
}

func (g *gatherer) flush() {
	if g.collector == nil {
		return
	}
	part := g.collector.View(g.program.Keys[g.heading.Relation])
	g.collector, g.values, g.bytes = nil, 0, 0
	g.heading.KeyIsAttribute = g.heading.KeyIsAttribute && part.KeyIsAttribute
	for _, attribute := range part.Attributes {
		g.attributes[attribute] = true
	}
	var values []value.Value
	for i := range part.Len() {
		row := part.Row(i)
		values = append(values[:0], row.Key, g.number(row.Level), value.Int(int64(len(row.Cells))))
		for _, c := range row.Cells {
			values = append(values, c.Attribute, g.number(c.Class), c.Value)
		}
		_ = g.spool.write(values...) // its error sticks
	}
	g.rows += part.Len()
}

func (g *gatherer) number(label levels.Label) value.Value {
	if _, has := g.numbers[label]; !has {
		g.numbers[label] = int64(len(g.labels))
		g.labels = append(g.labels, label)
	}
	return value.Int(g.numbers[label])
}

func (g *gatherer) finish() error {
	g.flush()
	name := g.program.Keys[g.heading.Relation]
	if key := value.Text(name); name != "" && g.attributes[key] {
		delete(g.attributes, key)
		g.heading.Attributes = []value.Value{key}
	}
	others := slices.SortedFunc(maps.Keys(g.attributes), value.Value.Compare)
	g.heading.Attributes = append(g.heading.Attributes, others...)
	return g.spool.rewind()
}

func (g *gatherer) row(ctx context.Context, i int) (row belief.Row) {
	if i < g.next {
		g.next = 0
		_ = g.spool.rewind() // its error sticks
	}
	integer := func() int64 {
		n, _ := g.spool.read().Int()
		return n
	}
	for ; g.next <= i && g.spool.isLive(ctx); g.next++ {
		row = belief.Row{Key: g.spool.read(), Level: g.labels[integer()], Cells: make([]belief.Cell, integer())}
		for j := range row.Cells {
			row.Cells[j] = belief.Cell{Attribute: g.spool.read(), Class: g.labels[integer()], Value: g.spool.read()}
		}
	}
	return row
}
