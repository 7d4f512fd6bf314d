package postgres

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"golang.org/x/text/unicode/norm"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/table"
	"credence/internal/lang/program"
	"credence/levels"
)

// Read returns the rows of a table, interning into symbols.
func (s *Session) Read(
	ctx context.Context, m *Mapping, order *levels.Order, symbols *value.Symbols,
) (*program.Table, error) {
	r, err := NewReader(m, order, symbols)
	if err != nil {
		return nil, err
	}
	rows, err := s.sortedRows(ctx, m, r.packing)
	for i := 0; i < len(rows) && err == nil; i++ {
		err = r.addPacked(ctx, rows[i])
		rows[i] = ""
	}
	if m.Spec.ByCell && !m.Spec.Long() {
		r.SortCells()
	}
	r.warnOfUncomposed()
	return r.Table(), err
}

// selected lists the fields in the order of Selection, which ends with the columns of labels.
func (m *Mapping) selected() (fields []*Field, labels []*Column) {
	fields = m.Fields
	if m.Attribute != nil {
		fields = append(slices.Clip(fields), m.Key, m.Attribute)
	}
	for _, label := range m.Labels() {
		if label.Column != nil {
			labels = append(labels, label.Column)
		}
	}
	return fields, labels
}

// Selection lists the expressions whose rows a Reader takes.
func (m *Mapping) Selection() string {
	return m.selection(func(f *Field) string { return f.Value().Tagged() })
}

// quickSelection gives the same values as Selection, but leaves it to pgtext.Parse to round ordinary numbers.
// Equal keys still have equal texts.
func (m *Mapping) quickSelection() string {
	return m.selection(func(f *Field) string {
		if f == m.Key || f.Kind == table.Text || f.Type != "numeric" && f.Type != "float8" {
			return f.Value().Tagged()
		}
		return fmt.Sprintf("CASE WHEN abs(%[1]s) BETWEEN 1e-15 AND 1e15 THEN %[2]s || %[1]s::text ELSE %[3]s END",
			f.Ref(), pgtext.IsNumber, f.Value().Tagged())
	})
}

func (m *Mapping) selection(tagged func(*Field) string) string {
	var list []string
	fields, labels := m.selected()
	for _, f := range fields {
		if f.IsList() {
			element := pgtext.Value{Text: "v.value", Type: "v.type"}
			list = append(list, "ARRAY(SELECT "+element.Tagged()+" FROM ("+f.Values()+") v)")
		} else {
			list = append(list, tagged(f))
		}
	}
	for _, c := range labels {
		list = append(list, "coalesce("+m.Spelling(c)+", '')")
	}
	return strings.Join(list, ", ")
}

// Reader builds a table from rows of a Mapping's Selection.
type Reader struct {
	*table.Builder
	*packing
	mapping *Mapping
	symbols *value.Symbols
	fields  []*Field
	labels  []*Column
	values  [][]value.ID
	record  table.Record

	attributes []value.ID // by field
	uncomposed []bool     // by field: some text is not in the Unicode form NFC
}

// NewReader returns a reader without rows.
func NewReader(m *Mapping, order *levels.Order, symbols *value.Symbols) (r *Reader, err error) {
	r = &Reader{packing: newPacking(m), mapping: m, symbols: symbols}
	var columns []string
	for _, f := range m.Fields {
		columns = append(columns, f.Attribute)
		r.attributes = append(r.attributes, symbols.InternText(f.Attribute))
	}
	source := &diag.Source{Name: m.String(), Locate: func(int) (int, int) { return 0, 0 }}
	if r.Builder, err = table.NewBuilder(m.Spec, source, columns, order, symbols); err != nil {
		return nil, err
	}
	r.fields, r.labels = m.selected()
	r.values, r.uncomposed = make([][]value.ID, len(r.fields)), make([]bool, len(r.fields))
	return r, nil
}

// Add adds the current row.
func (r *Reader) Add(ctx context.Context, row pgx.Rows) error {
	packed, err := r.pack(row)
	if err != nil {
		return err
	}
	return r.addPacked(ctx, packed)
}

func (r *Reader) addPacked(ctx context.Context, packed string) error {
	r.unpack(packed)
	err := r.readValues()
	if err == nil && r.mapping.Key == nil {
		err = r.AddFacts(r.values)
	} else if err == nil {
		err = r.addLabelled()
	}
	if err == nil {
		return r.Report(ctx)
	}
	// A row of a table has no number, so its key, or else its first value, stands for its place.
	first := max(0, slices.Index(r.fields, r.mapping.Key))
	key, _ := pgtext.Parse(r.texts[first][0]) // null if it is what is wrong
	refusal := diag.From(err)
	return diag.New(refusal.Code, "in %s, where %s is %s: %s", r.mapping.Table,
		r.fields[first].Name, key, refusal.Message)
}

func (r *Reader) readValues() error {
	for i, f := range r.fields {
		r.values[i] = r.values[i][:0]
		for _, tagged := range r.texts[i] {
			v, err := pgtext.Parse(tagged)
			if _, isText := v.Text(); err != nil || isText && f.Kind == table.Number {
				return diag.New(diag.Data,
					"%s in %q is not a number; correct it, or take the column out of types", v, f.Name)
			}
			r.uncomposed[i] = r.uncomposed[i] || !norm.NFC.IsNormalString(tagged)
			r.values[i] = append(r.values[i], r.symbols.Intern(v))
		}
	}
	return nil
}

// warnOfUncomposed tells the author of texts that files and clauses would spell otherwise.
// They stay as they are, since the database's indexes and policies tell the two forms apart.
func (r *Reader) warnOfUncomposed() {
	for i, f := range r.fields {
		if t := r.Table(); r.uncomposed[i] {
			t.Unmet = append(t.Unmet, diag.New(diag.Data, "in %s, the column %q has text that is not in the Unicode "+
				"form NFC, so no clause can name it and it differs from text that looks the same; "+
				"correct it with PostgreSQL's normalize", r.mapping.Table, f.Name))
		}
	}
}

func (r *Reader) addLabelled() (err error) {
	m := r.mapping
	labelOf := func(l Label) (id value.ID) {
		if l.Column == nil || err != nil {
			return r.Intern(l.Fixed)
		}
		id, err = r.Label(r.texts[len(r.fields)+slices.Index(r.labels, l.Column)][0])
		return id
	}
	r.record = table.Record{
		Key:      r.values[slices.Index(r.fields, m.Key)][0],
		KeyClass: labelOf(m.Key.Class),
		Level:    labelOf(m.Level),
		Fields:   r.record.Fields[:0],
	}
	for i, f := range m.Fields {
		attribute, class := r.attributes[i], labelOf(f.Class)
		if m.Attribute != nil {
			attribute = r.values[len(r.values)-1][0]
		}
		if attribute == value.NullID {
			return diag.New(diag.Data, "%q is null, so the row names no attribute", m.Attribute.Name)
		}
		for _, id := range r.values[i] {
			r.record.Fields = append(r.record.Fields, table.Field{Attribute: attribute, Class: class, Value: id})
		}
	}
	if err != nil {
		return err
	}
	return r.AddRecord(&r.record)
}

// EachLabelling visits the distinct combinations of texts in a table's columns of labels, among the
// rows that meet a condition. The texts go with Labels, and that of a fixed label is empty.
func (s *Session) EachLabelling(ctx context.Context, m *Mapping, condition string, visit func([]string)) error {
	list := []string{}
	for _, label := range m.Labels() {
		if label.Column == nil {
			list = append(list, "''")
		} else {
			list = append(list, "coalesce("+m.Spelling(label.Column)+", '')")
		}
	}
	query := "SELECT DISTINCT " + strings.Join(list, ", ") + " FROM " + m.Quoted() + " t WHERE " + condition
	return s.Each(ctx, "read the labels of "+m.String(), query, func(row pgx.Rows) error {
		var texts []string
		for _, raw := range row.RawValues() {
			texts = append(texts, string(raw))
		}
		visit(texts)
		return nil
	})
}
