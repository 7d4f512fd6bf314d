package table

import (
	"cmp"
	"context"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// reader turns a file's cells into values and labels.
type reader struct {
	*file
	labeller *labeller
	symbols  *value.Symbols

	columns []column
	level   int // or -1
	classes []value.ID
	pending []value.Pending
}

// column is where an attribute's or an argument's cells are.
type column struct {
	program.Column
	value, class int      // class is -1 where no column holds it
	fixedClass   value.ID // null where the row's level serves
	separator    string   // of a list
	notation     notation
}

// Read returns the table that spec describes, interning into symbols, and perhaps a warning.
func Read(
	ctx context.Context, spec Spec, content []byte, order *levels.Order, symbols *value.Symbols,
) (*program.Table, *diag.Error, error) {
	labels, err := newLabeller(&spec, order, symbols)
	if err != nil {
		return nil, nil, err
	}
	if spec.isJSON(content) {
		table, err := readJSON(ctx, labels, content, symbols)
		return table, nil, err
	}
	f, err := open(ctx, &spec, content)
	if err != nil {
		return nil, nil, err
	}
	r := &reader{file: f, labeller: labels, symbols: symbols}
	table, err := r.describe()
	if err != nil {
		return nil, nil, err
	}
	if spec.reshaped() {
		table, err = r.readReshaped(ctx, table)
	} else {
		err = r.readRows(ctx, table)
	}
	if err != nil {
		return nil, nil, err
	}
	if table.Labelled() {
		err = cmp.Or(r.checkEncoding(table, content), r.checkWidth(table))
	}
	return table, f.warning, err
}

// report gives no count, since that would include hidden rows.
func (s *Spec) report(ctx context.Context) error {
	return budget.Report(ctx, budget.Progress{Stage: "reading " + s.Path})
}

// describe sorts the columns into attributes and labels.
func (r *reader) describe() (*program.Table, error) {
	spec := r.spec
	r.level = r.index(spec.Level)
	holdsLabels := map[int]bool{r.level: true}
	for _, class := range spec.Classes {
		holdsLabels[r.index(class.Value)] = true
	}
	attributes := map[string]int{}
	for i, name := range r.names {
		if name != "" && !holdsLabels[i] {
			attributes[name] = len(r.columns)
			r.columns = append(r.columns, column{
				Column: program.Column{Name: name}, value: i, class: -1,
				fixedClass: r.labeller.fixed[name], notation: r.notation(),
			})
		}
	}
	attribute := func(name string) int {
		if at, found := attributes[fold(name)]; found {
			return at
		}
		return -1
	}
	for i, setting := range slices.Concat(spec.Classes, spec.Types, spec.Splits, spec.Labels) {
		at := attribute(setting.Column)
		switch {
		case at < 0:
			return nil, diag.At(setting.Pos, diag.Data,
				"the column %q holds labels, so it is no attribute and has neither a class nor a type",
				setting.Column)
		case i < len(spec.Classes):
			r.columns[at].class = r.index(setting.Value)
		case i < len(spec.Classes)+len(spec.Types):
			r.columns[at].Type = setting.Value
		case i < len(spec.Classes)+len(spec.Types)+len(spec.Splits):
			r.columns[at].separator = setting.Value
		}
	}
	table := &program.Table{
		Symbol:   syntax.Symbol{Name: spec.Predicate, Arity: len(r.columns)},
		Database: spec.Database,
		Source:   r.source,
		Rows:     engine.NewRelation(len(r.columns)),
	}
	for _, c := range r.columns {
		table.Columns = append(table.Columns, c.Column)
	}
	if spec.Relation != "" {
		table.Symbol = program.Relation(spec.Relation)
		table.Key = attribute(spec.Key)
		table.Rows = engine.NewRelation(1 + 2*len(r.columns))
	}
	if spec.Headless && spec.labelled() {
		table.Unnamed = r.width - spec.lastNamed()
	}
	if table.Key < 0 {
		place := wholeFile(spec)
		if !spec.Headless {
			place = r.source.At(r.header.starts[r.index(spec.Key)])
		}
		return nil, diag.At(place, diag.Data,
			"the column %q holds labels, so it cannot be the key; correct key in the scenario", spec.Key)
	}
	return table, nil
}

func (r *reader) plainRow(tuple []value.ID) {
	for i := range r.columns {
		c := &r.columns[i]
		r.value(c, r.cells[c.value], &tuple[i])
	}
}

func (r *reader) labelledRow(tuple []value.ID) {
	r.classes = r.classes[:0]
	for i := range r.columns {
		c := &r.columns[i]
		r.value(c, r.cells[c.value], &tuple[2+2*i])
		r.classes = append(r.classes, r.class(c))
	}
	if tuple[0] = r.statedLevel(); tuple[0] == value.NullID && r.err == nil {
		var err error
		tuple[0], err = r.labeller.join(r.classes...)
		r.place(err)
	}
	for i, class := range r.classes {
		tuple[1+2*i] = cmp.Or(class, tuple[0])
	}
}

// place records a fault of the whole row, if there is one.
func (r *reader) place(err error) {
	if err != nil && r.err == nil {
		r.err = diag.Placed(err, r.pos(0))
	}
}

// class returns a cell's own class, or null.
func (r *reader) class(c *column) value.ID {
	if c.class < 0 {
		return c.fixedClass
	}
	return r.label(c.class)
}

// statedLevel returns the row's level, or null if it follows from the classes.
func (r *reader) statedLevel() value.ID {
	if r.level < 0 {
		return r.labeller.rowLevel
	}
	return r.label(r.level)
}

// value types a cell on its own, so that no other row can change it.
func (r *reader) value(c *column, cell string, id *value.ID) {
	*id = value.NullID
	if cell == "" {
		return
	}
	if n, isInteger := integer(cell); isInteger && c.Type != Text {
		r.await(value.Int(n), id)
	} else if c.Type != Number {
		r.pending = append(r.pending, value.Pending{Text: r.spec.unescape(cell), ID: id})
	} else if n, err := r.number(c, cell); err == nil {
		r.await(n, id)
	} else if r.err == nil {
		r.refuse(c.value, diag.Data, "in %s, %q %v", r.column(c.value), cell, err)
	}
}

// await gives a number its ID now if that needs no interning, and otherwise with the pending texts.
func (r *reader) await(number value.Value, id *value.ID) {
	var isSmall bool
	if *id, isSmall = value.Small(number); !isSmall {
		r.pending = append(r.pending, value.PendingNumber(number, id))
	}
}

// number reads the cell in a column of numbers.
func (f *file) number(c *column, cell string) (value.Value, error) {
	if f.isStored(c.value) {
		return storedNumber(cell), nil
	}
	return c.notation.read(cell)
}

func (r *reader) label(column int) value.ID {
	id, err := r.labeller.read(r.cells[column])
	if err != nil && r.err == nil {
		r.refuse(column, diag.From(err).Code, "in %s: %v", r.column(column), err)
	}
	return id
}
