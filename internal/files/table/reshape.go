package table

import (
	"cmp"
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
)

// reshaper reads the rows of a table that is long, has lists, or is seen cell by cell.
type reshaper struct {
	*reader
	shaper
	attributes []value.ID
	key        int
	name, cell int          // a long table's columns
	named      int          // how many columns the header or the scenario tells of
	values     [][]value.ID // of the current row, by column
	record     Record
}

// reshape returns a reader for the columns that describe found.
func (r *reader) reshape(described *program.Table) (*reshaper, error) {
	s := &reshaper{
		reader:     r,
		shaper:     shaper{labeller: r.labeller, table: described},
		attributes: described.Attributes(r.symbols),
		key:        described.Key,
		named:      len(r.columns) - described.Unnamed,
		values:     make([][]value.ID, len(r.columns)),
	}
	if !described.Labelled() {
		return s, nil
	}
	s.table = program.NewLoose(r.spec.Relation, r.source)
	if !r.spec.Long() {
		s.table.KeyAttribute = described.KeyName()
		for _, c := range r.columns[:s.named] {
			s.table.Header = append(s.table.Header, c.Name)
		}
		return s, nil
	}
	index := func(name string) int {
		return slices.IndexFunc(r.columns, func(c column) bool { return c.Name == fold(name) })
	}
	if s.name, s.cell = index(r.spec.Attribute), index(r.spec.Value); s.name < 0 || s.cell < 0 {
		return nil, diag.At(wholeFile(r.spec), diag.Data,
			"a column that holds labels can be neither attribute nor value; correct them in the scenario")
	}
	return s, nil
}

// readReshaped returns the table for the columns that describe found.
func (r *reader) readReshaped(ctx context.Context, described *program.Table) (*program.Table, error) {
	const rowsPerReport = 1 << 10
	s, err := r.reshape(described)
	for rows := 1; err == nil && r.nextRow(); rows++ {
		s.readValues()
		if s.table.Labelled() {
			s.addLabelled()
		} else {
			s.place(s.addFacts(s.values, s.starts[0]))
		}
		if err = r.err; err == nil && rows%rowsPerReport == 0 {
			err = r.labeller.spec.report(ctx)
		}
	}
	if err = cmp.Or(err, r.err); err != nil {
		return nil, err
	}
	return s.table, nil
}

func (s *reshaper) readValues() {
	s.pending = s.pending[:0]
	for i := range s.columns {
		c := &s.columns[i]
		parts := s.cells[c.value:][:1]
		if c.separator != "" && !s.isStored(c.value) {
			parts = partsOf(s.file.spec.unescape(parts[0]), c.separator)
		}
		s.values[i] = slices.Grow(s.values[i][:0], len(parts))[:len(parts)]
		for j, part := range parts {
			s.value(c, part, &s.values[i][j])
		}
	}
	s.symbols.InternAll(s.pending)
}

func (s *reshaper) addLabelled() {
	s.record = Record{
		Key:      s.values[s.key][0],
		KeyClass: s.class(&s.columns[s.key]),
		Level:    s.statedLevel(),
		Fields:   s.record.Fields[:0],
		offset:   s.starts[0],
	}
	if s.file.spec.Long() {
		s.addFields(s.attributeInRow(), s.cell)
	} else {
		for i, attribute := range s.attributes {
			// An empty cell would tell of a column that perhaps only hidden rows fill.
			if i < s.named || s.values[i][0] != value.NullID {
				s.addFields(attribute, i)
			}
		}
	}
	if s.err == nil {
		s.place(s.addRecord(&s.record))
	}
}

func (s *reshaper) attributeInRow() value.ID {
	column := s.columns[s.name].value
	if s.cells[column] == "" && s.err == nil {
		s.refuse(column, diag.Data, "%s is empty, so this row names no attribute; fill it in", s.column(column))
	}
	return s.symbols.InternText(s.file.spec.unescape(s.cells[column]))
}

func (s *reshaper) addFields(attribute value.ID, column int) {
	class := s.class(&s.columns[column])
	for _, id := range s.values[column] {
		s.record.Fields = append(s.record.Fields, Field{attribute, class, id})
	}
}
