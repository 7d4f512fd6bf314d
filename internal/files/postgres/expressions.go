package postgres

import (
	"fmt"

	"credence/internal/files/pgtext"
	"credence/internal/files/spelling"
	"credence/internal/files/table"
)

// Reading a table, the views of a script and verifying them all take a column's values from here, so they agree.

// Ref names the column in the table t.
func (c *Column) Ref() string { return "t." + pgtext.Name(c.Name) }

// Unaliased returns m with spellings that name the table itself, as a policy must.
func (m *Mapping) Unaliased() *Mapping {
	unaliased := *m
	unaliased.lacksAlias = true
	return &unaliased
}

// textOf spells a column or one of its elements, whatever the settings of the session.
func (c *Column) textOf(x string) string {
	switch c.Type {
	case "date", "timestamp":
		return "replace(to_jsonb(" + x + ") #>> '{}', 'T', ' ')"
	case "timestamptz":
		return "replace(to_jsonb(" + x + " AT TIME ZONE 'UTC') #>> '{}', 'T', ' ')"
	case "inet": // without the mask of a single address
		return "abbrev(" + x + ")"
	case "bytea":
		return "encode(" + x + ", 'hex')"
	}
	if c.HasOwnCollation { // which might take different texts for equal
		return "(" + x + `::text COLLATE "default")`
	}
	return x + "::text"
}

// Spelling is a label column's text. For Accumulo, NULL is an empty expression.
func (m *Mapping) Spelling(c *Column) string {
	text := c.textOf(c.Ref())
	if m.lacksAlias {
		text = c.textOf(pgtext.Name(c.Name))
	}
	if m.Spec.Syntax == spelling.Accumulo && !c.Required {
		return "coalesce(" + text + ", '')"
	}
	return text
}

// IsList reports whether a row can have several values in f.
func (f *Field) IsList() bool { return f.IsArray || f.Separator != "" }

// Value is that of a field that is no list.
func (f *Field) Value() pgtext.Value { return f.valueOf(f.Ref(), f.Type, f.Required) }

// blanks are what is trimmed from the parts of a list.
const blanks = " \t\n\r\v\f\u0085\u00a0\u200b\ufeff"

// Values is a query for the values of a list, as the columns value and type. An empty list is null.
func (f *Field) Values() string {
	parts, partType := "(SELECT unnest("+f.Ref()+") AS part)", f.Type
	if f.Separator != "" {
		whole, elements := f.textOf(f.Ref()), ""
		if f.IsArray {
			whole, elements = f.textOf("e.part"), parts+" e, "
		}
		parts = fmt.Sprintf("(SELECT btrim(s.part, %[1]s) AS part "+
			"FROM %[2]sunnest(string_to_array(%[3]s, %[4]s)) s(part) "+
			"WHERE btrim(s.part, %[1]s) <> '')", pgtext.Text(blanks), elements, whole, pgtext.Text(f.Separator))
		partType = "text"
	}
	v := f.valueOf("p.part", partType, false)
	return fmt.Sprintf("SELECT %s AS value, %s AS type FROM (SELECT) one LEFT JOIN LATERAL %s p ON true",
		v.Text, v.Type, parts)
}

const numeral = `^\s*[-+]?\d{1,100}(\.\d{1,100})?([eE][-+]?\d{1,3})?\s*$`

func (f *Field) valueOf(x, sqlType string, required bool) pgtext.Value {
	text := (&Column{Type: sqlType, HasOwnCollation: f.HasOwnCollation}).textOf(x)
	typed := func(name string) string {
		if required {
			return name
		}
		// IS NULL would also hold for a composite value whose fields are all null.
		return fmt.Sprintf("CASE WHEN %s IS DISTINCT FROM NULL THEN %s ELSE %s END", x, name, pgtext.IsNull)
	}
	switch {
	case f.Kind == table.Text:
	case sqlType == "int2" || sqlType == "int4" || sqlType == "int8" || sqlType == "oid":
		return pgtext.Value{Text: text, Type: typed(pgtext.IsNumber)}
	case sqlType == "numeric":
		return pgtext.FromNumeric(x)
	case sqlType == "money":
		return pgtext.FromNumeric(x + "::numeric")
	case sqlType == "float8":
		return pgtext.FromFloat(x)
	case sqlType == "float4":
		return pgtext.FromFloat(x + "::text::float8")
	case f.Kind == table.Number:
		number := pgtext.FromNumeric(text + "::numeric")
		const choice = "CASE WHEN %[1]s ~ %[2]s THEN %[3]s WHEN %[1]s <> '' THEN %[4]s ELSE %[5]s END"
		pattern := pgtext.Text(numeral)
		return pgtext.Value{
			Text: fmt.Sprintf(choice, text, pattern, number.Text, text, "NULL"),
			Type: fmt.Sprintf(choice, text, pattern, number.Type, pgtext.IsText, pgtext.IsNull),
		}
	}
	return pgtext.Value{Text: text, Type: typed(pgtext.IsText)}
}
