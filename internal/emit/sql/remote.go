package sql

import (
	"fmt"
	"strings"

	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/syntax"
)

// isWrapped reports whether readers get a table only through a view that guards it, since row security cannot.
func isWrapped(m *postgres.Mapping) bool {
	return m.Key != nil && (m.Spec.ByCell || !m.TakesPolicies())
}

// remote returns the view that reads a table in PostgreSQL as m-atoms or as facts. It tests the
// labels itself, so that it is right for a role that row security does not apply to.
func (t *translation) remote(entry *scenario.DataEntry) view {
	m := entry.Remote
	q := &query{setting: &setting{translation: t}, from: []string{m.Quoted() + " t"}}
	if m.Key == nil {
		var values []pgtext.Value
		for _, f := range m.Fields {
			v := f.Value()
			if f.IsList() {
				v = valuesIn(q.join("LATERAL ("+f.Values()+")", "v"), []place{{"value", "type"}})[0]
			}
			values = append(values, v)
		}
		return view{query: q.text(selection(placesOf(entry.Loaded.Symbol), values)), guards: t.sharded[m.OID]}
	}
	for _, label := range m.LabelsOf(m.Key) {
		q.require(t.sees(m, label))
	}
	// The level is the same for all the cells of a row, and dear if it is a join, so it is left to whoever asks.
	cell := q.join("LATERAL ("+t.cells(m)+")", "c")
	values := valuesIn(cell, cellPlaces)
	values[syntax.KeyArg], values[syntax.AttributeArg] = m.Key.Value(), labelValue(cell+".attribute")
	if m.Attribute != nil {
		values[syntax.AttributeArg] = labelValue(m.Attribute.Value().Text)
		q.require(m.Attribute.Ref() + " IS NOT NULL")
	}
	if m.Spec.ByCell {
		values[syntax.LevelArg] = values[syntax.ClassArg]
		q.require(cell + ".class IS NOT NULL")
	} else {
		values[syntax.LevelArg] = labelValue(t.levelOf(m))
	}
	return view{query: q.text(selection(cellPlaces, values)), guards: isWrapped(m) || t.sharded[m.OID]}
}

// cells is a query for the attribute, the class and the value of each cell in the row t.
func (t *translation) cells(m *postgres.Mapping) string {
	var rows, queries []string
	for _, f := range m.Fields {
		attribute, class := pgtext.Text(f.Attribute)+"::text", t.classOf(m, f)
		if f.IsList() {
			const list = "SELECT %s AS attribute, %s AS class, v.value, v.type AS value_type FROM (%s) v"
			queries = append(queries, fmt.Sprintf(list, attribute, class, f.Values()))
		} else {
			rows = append(rows, fmt.Sprintf("(%s, %s, %s, %s)", attribute, class, f.Value().Text, f.Value().Type))
		}
	}
	if len(rows) > 0 {
		queries = append(queries, "SELECT * FROM (VALUES\n    "+strings.Join(rows, ",\n    ")+
			") v(attribute, class, value, value_type)")
	}
	return strings.Join(queries, "\nUNION ALL\n")
}

// classOf is the class of a field in the row t, or NULL if the reader may not see it.
func (t *translation) classOf(m *postgres.Mapping, f *postgres.Field) string {
	switch {
	case m.Spec.ByCell:
		return t.least(m, m.LabelsOf(f))
	case f.Class.IsSet():
		return t.labelIn(m, f.Class)
	}
	return t.levelOf(m)
}

func (t *translation) levelOf(m *postgres.Mapping) string {
	if m.Level.IsSet() {
		return t.labelIn(m, m.Level)
	}
	return t.least(m, m.Labels())
}

// labelIn is a label of the row t in its one spelling, or NULL if it is unknown or hidden.
func (t *translation) labelIn(m *postgres.Mapping, label postgres.Label) string {
	if label.Column != nil {
		return "(" + t.spellings(m) + " ->> " + m.Spelling(label.Column) + ")"
	}
	return fmt.Sprintf("CASE WHEN %s THEN %s END", t.sees(m, label), pgtext.Text(label.Fixed.String()))
}

// least is the lowest known label above some of the row t.
func (t *translation) least(m *postgres.Mapping, labels []postgres.Label) string {
	var each []string
	for _, label := range labels {
		each = append(each, t.labelIn(m, label))
	}
	if len(each) == 1 {
		return each[0]
	}
	return pgtext.Let(func(x []string) string {
		return fmt.Sprintf("CASE WHEN %[1]s[1] = ALL(%[1]s) THEN %[1]s[1] ELSE (SELECT high FROM %[2]s "+
			"WHERE low = ANY(%[1]s) AND %[3]s GROUP BY high, depth HAVING array_agg(low) @> %[1]s "+
			"ORDER BY depth LIMIT 1) END", x[0], t.order(), t.isVisible("high"))
	}, "ARRAY["+strings.Join(each, ", ")+"]")
}
