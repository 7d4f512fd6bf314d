package table

import (
	"cmp"
	"context"
	"slices"
	"strings"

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
	order   *levels.Order
	symbols *value.Symbols
	labels  *program.Labels
	spelled map[string]value.ID
	recent  [256]spelledLabel // in front of spelled: most tables have a handful of labels
	joins   map[string]value.ID

	columns []column
	level   int // or -1
	tuples  []value.ID
	pending []value.Pending
}

type spelledLabel struct {
	text string
	id   value.ID
}

// column is where an attribute's or an argument's cells are.
type column struct {
	program.Column
	value, class int // class is -1 where the row's level serves
	notation     notation
}

// Read returns the table that spec describes, interning into symbols, and perhaps a warning.
func Read(
	ctx context.Context, spec Spec, content []byte, order *levels.Order, symbols *value.Symbols,
) (*program.Table, *diag.Error, error) {
	spec.parseLabel = spec.Syntax.Parser(order)
	f, err := open(ctx, &spec, content)
	if err != nil {
		return nil, nil, err
	}
	r := &reader{
		file:    f,
		order:   order,
		symbols: symbols,
		labels:  program.NewLabels(order, symbols),
		spelled: map[string]value.ID{},
		joins:   map[string]value.ID{},
	}
	table, err := r.describe()
	if err != nil {
		return nil, nil, err
	}
	lines := strings.Count(f.source.Text, "\n") + 1
	table.Offsets = make([]int32, 0, min(lines, len(f.source.Text)/max(2, f.width)))
	symbols.Reserve(cap(table.Offsets) / 2)
	for b := range f.batches() {
		r.add(table, b)
		if r.err == nil {
			progress := budget.Progress{Stage: "reading " + spec.Path} // a count would include hidden rows
			r.err = cmp.Or(b.err, budget.Report(ctx, progress))
		}
		if r.err != nil {
			return nil, nil, r.err
		}
	}
	if table.Labelled() {
		err = cmp.Or(r.checkEncoding(table, content), r.checkWidth(table))
	}
	return table, f.warning, err
}

// add adds a batch's rows, some at a time, since their texts are cheaper to intern together.
func (r *reader) add(table *program.Table, b *batch) {
	const together = 64
	width, fill := table.Rows.Width(), r.plainRow
	if table.Labelled() {
		fill = r.labelledRow
	}
	r.tuples = slices.Grow(r.tuples[:0], together*width)[:together*width]
	for at := 0; at < len(b.cells) && r.err == nil; {
		rows := 0
		r.pending = r.pending[:0]
		for ; rows < together && at < len(b.cells) && r.err == nil; rows, at = rows+1, at+r.width {
			r.cells = b.cells[at:][:r.width]
			r.starts = b.starts[at:][:r.width]
			fill(r.tuples[rows*width:][:width])
			table.Offsets = append(table.Offsets, int32(r.starts[0]))
		}
		r.symbols.InternAll(r.pending)
		table.Rows.AppendAll(r.tuples[:rows*width])
	}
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
			r.columns = append(r.columns, column{program.Column{Name: name}, i, -1, r.notation()})
		}
	}
	attribute := func(name string) int {
		if at, found := attributes[fold(name)]; found {
			return at
		}
		return -1
	}
	for i, setting := range slices.Concat(spec.Classes, spec.Types) {
		at := attribute(setting.Column)
		switch {
		case at < 0:
			return nil, diag.At(setting.Pos, diag.Data,
				"the column %q holds labels, so it is no attribute and has neither a class nor a type",
				setting.Column)
		case i < len(spec.Classes):
			r.columns[at].class = r.index(setting.Value)
		default:
			r.columns[at].Type = setting.Value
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
		r.value(&r.columns[i], &tuple[i])
	}
}

func (r *reader) labelledRow(tuple []value.ID) {
	for i := range r.columns {
		c := &r.columns[i]
		r.value(c, &tuple[2+2*i])
		tuple[1+2*i] = value.NullID
		if c.class >= 0 {
			tuple[1+2*i] = r.label(c.class)
		}
	}
	if r.level >= 0 {
		tuple[0] = r.label(r.level)
	} else if r.err == nil {
		tuple[0] = r.join(tuple)
	}
	for i := 1; i < len(tuple); i += 2 {
		if tuple[i] == value.NullID {
			tuple[i] = tuple[0]
		}
	}
}

// value types a cell on its own, so that no other row can change it.
func (r *reader) value(c *column, id *value.ID) {
	cell := r.cells[c.value]
	*id = value.NullID
	if cell == "" {
		return
	}
	if n, isInteger := integer(cell); isInteger && c.Type != Text {
		*id = r.symbols.Intern(value.Int(n))
	} else if c.Type != Number {
		r.pending = append(r.pending, value.Pending{Text: r.spec.unescape(cell), ID: id})
	} else if n, err := r.number(&c.notation, c.value); err == nil {
		*id = r.symbols.Intern(n)
	} else if r.err == nil {
		r.refuse(c.value, diag.Data, "in %s, %q %v", r.column(c.value), cell, err)
	}
}

// number reads the cell in a column of numbers.
func (f *file) number(written *notation, column int) (value.Value, error) {
	if f.isStored(column) {
		return storedNumber(f.cells[column]), nil
	}
	return written.read(f.cells[column])
}

func (r *reader) label(column int) value.ID {
	cell := r.cells[column]
	recent := &r.recent[0]
	if cell != "" {
		recent = &r.recent[cell[0]*31+cell[len(cell)-1]*7+byte(len(cell))]
		if recent.text == cell {
			return recent.id
		}
	}
	id, known := r.spelled[cell]
	if !known {
		label, err := r.spec.labelIn(cell)
		if err != nil && r.err == nil {
			code := diag.From(err).Code
			r.refuse(column, code, "in %s: %s; no row gets a label by default, so %s",
				r.column(column), strings.TrimSuffix(err.Error(), "?"), r.spec.labelRemedy(code))
		}
		id = r.labels.ID(label)
		r.spelled[cell] = id
	}
	*recent = spelledLabel{cell, id}
	return id
}

// join returns the least label above a row's classes.
func (r *reader) join(tuple []value.ID) value.ID {
	key := make([]byte, 0, 64)
	for i := 1; i < len(tuple); i += 2 {
		key = append(key, byte(tuple[i]), byte(tuple[i]>>8), byte(tuple[i]>>16), byte(tuple[i]>>24))
	}
	if id, known := r.joins[string(key)]; known {
		return id
	}
	var classes []levels.Label
	for i := 1; i < len(tuple); i += 2 {
		if class, isLabel := r.labels.Of(tuple[i]); isLabel {
			classes = append(classes, class)
		}
	}
	least, exists := r.order.Join(classes...)
	if !exists {
		r.refuse(0, diag.Data, "no one label is the least above this row's classes (%s); "+
			"give the table a column for the row's level, and name it with level",
			syntax.Join(slices.Compact(classes), ", "))
	}
	r.joins[string(key)] = r.labels.ID(least)
	return r.joins[string(key)]
}
