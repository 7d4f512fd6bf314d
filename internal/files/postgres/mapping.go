package postgres

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/table"
	"credence/levels"
)

// Mapping says how a data entry reads a table. Its expressions call the table t.
type Mapping struct {
	*Table
	Spec   table.Spec
	Fields []*Field // the attributes, the arguments, or a long table's one value
	// Key is nil in a plain table, and Attribute in all but a long one.
	Key, Attribute *Field
	Level          Label

	lacksAlias bool
}

// Field is a column that holds values.
type Field struct {
	*Column
	Attribute       string
	Class           Label
	Kind, Separator string // from types and split
}

// Label is a column that holds labels, a label that all rows share, or neither.
type Label struct {
	Column *Column
	Fixed  levels.Label
}

// IsSet reports whether l is a column or a label.
func (l Label) IsSet() bool { return l != Label{} }

// Map finds the columns that a data entry speaks of.
func Map(t *Table, spec table.Spec, order *levels.Order) (*Mapping, error) {
	b := &mapper{Mapping: &Mapping{Table: t, Spec: spec}, order: order}
	b.Level = Label{b.column(spec.Level, "level"), b.fixed(spec.Label)}
	holdsLabels := map[*Column]bool{b.Level.Column: true}
	for _, class := range spec.Classes {
		holdsLabels[b.column(class.Value, "classes")] = true
	}
	for _, c := range t.Columns {
		attribute := strings.ToLower(strings.TrimSpace(c.Name))
		switch {
		case holdsLabels[c] && c.IsArray:
			b.fail("the column %q is an array, but a cell has one label; read a view that joins it into one", c.Name)
		case holdsLabels[c]:
		case slices.ContainsFunc(b.Fields, func(f *Field) bool { return f.Attribute == attribute }):
			b.fail("two columns are named %q but for letter case; read a view that renames one", attribute)
		default:
			b.Fields = append(b.Fields, &Field{Column: c, Attribute: attribute})
		}
	}
	if len(t.Columns) == 0 {
		b.fail("there are no columns; add one, or read another table")
	}
	b.applySettings()
	return b.Mapping, b.err
}

type mapper struct {
	*Mapping
	order *levels.Order
	err   error
}

func (b *mapper) applySettings() {
	spec := b.Spec
	for _, s := range spec.Classes {
		b.field(s.Column, "classes").Class.Column = b.column(s.Value, "classes")
	}
	for _, s := range spec.Labels {
		b.field(s.Column, "labels").Class.Fixed = b.fixed(s)
	}
	for _, s := range spec.Types {
		b.field(s.Column, "types").Kind = s.Value
	}
	for _, s := range spec.Splits {
		b.field(s.Column, "split").Separator = s.Value
	}
	if spec.Key != "" {
		b.Key = b.field(spec.Key, "key")
	}
	if spec.Long() {
		b.Attribute = b.field(spec.Attribute, "attribute")
		b.Attribute.Kind = table.Text
		b.Fields = []*Field{b.field(spec.Value, "value")}
	}
	if b.Key != nil && b.Key.IsArray || b.Attribute != nil && b.Attribute.IsArray {
		b.fail("a row has one key and one attribute, so their columns cannot be arrays")
	}
}

func (b *mapper) fail(format string, args ...any) {
	if b.err == nil {
		b.err = diag.New(diag.Data, "in %s, %s", b.Table, fmt.Sprintf(format, args...))
	}
}

func (b *mapper) column(name, setting string) *Column {
	if at := slices.IndexFunc(b.Columns, func(c *Column) bool { return c.Name == name }); at >= 0 {
		return b.Columns[at]
	}
	var names []string
	for _, c := range b.Columns {
		if strings.EqualFold(c.Name, name) {
			return c
		}
		names = append(names, c.Name)
	}
	if name != "" {
		b.fail("there is no column %q (there are %s); correct %s in the scenario%s",
			name, diag.List(names), setting, diag.Suggest(name, names))
	}
	return nil
}

func (b *mapper) field(name, setting string) *Field {
	column := b.column(name, setting)
	if at := slices.IndexFunc(b.Fields, func(f *Field) bool { return f.Column == column }); at >= 0 {
		return b.Fields[at]
	}
	b.fail("the column %q holds labels, so %s cannot speak of it", name, setting)
	return &Field{Column: &Column{}}
}

func (b *mapper) fixed(s table.Setting) (label levels.Label) {
	if s.Value == "" || b.err != nil {
		return label
	}
	label, b.err = b.Spec.FixedLabel(b.order, s)
	return label
}

// Labels lists the distinct things that label a row or one of its cells.
func (m *Mapping) Labels() []Label {
	labels := []Label{m.Level}
	if m.Key != nil {
		labels = append(labels, m.Key.Class)
	}
	for _, f := range m.Fields {
		labels = append(labels, f.Class)
	}
	return Distinct(labels...)
}

// LabelsOf lists the labels that a reader must dominate to see a field.
func (m *Mapping) LabelsOf(f *Field) []Label {
	hasOwn := m.Level.IsSet() || f.Class.IsSet() && m.Key.Class.IsSet()
	if m.Spec.ByCell && hasOwn {
		return Distinct(m.Level, m.Key.Class, f.Class)
	}
	return m.Labels()
}

// Distinct returns the labels that are set, each once.
func Distinct(labels ...Label) (distinct []Label) {
	for _, label := range labels {
		if label.IsSet() && !slices.Contains(distinct, label) {
			distinct = append(distinct, label)
		}
	}
	return distinct
}
