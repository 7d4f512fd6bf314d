package postgres

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/pgtext"
)

// Table is a table or a view as the catalog has it.
type Table struct {
	OID          uint32
	Schema, Name string
	Kind         string // pg_class.relkind
	Columns      []*Column
}

// Column is a column of a Table.
type Column struct {
	Name string
	// Type is the built-in type of the column or of its elements, under any domain. It is empty for all others.
	Type              string
	IsArray, Required bool
	HasOwnCollation   bool
}

// String gives the table's name for a message.
func (t *Table) String() string { return t.Schema + "." + t.Name }

// Quoted gives the table's name for SQL.
func (t *Table) Quoted() string { return pgtext.Name(t.Schema, t.Name) }

// TakesPolicies reports whether t can have row security, as a view or a foreign table cannot.
func (t *Table) TakesPolicies() bool { return t.Kind == "r" || t.Kind == "p" }

// findTable takes a name as SQL does, or else letter for letter, so that "HR.Staff" needs no quotes.
const findTable = `SELECT c.oid, n.nspname::text, c.relname::text, c.relkind::text
FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace,
  LATERAL (SELECT pg_catalog.array_position(%[1]s, n.nspname || '.' || c.relname) AS qualified,
    CASE WHEN pg_catalog.pg_table_is_visible(c.oid)
      THEN pg_catalog.array_position(%[1]s, c.relname::text) END AS bare) m
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND coalesce(m.qualified, m.bare) IS NOT NULL
ORDER BY m.qualified, m.bare LIMIT 1`

const listColumns = `WITH RECURSIVE walk AS (
  SELECT attnum, attname, attnotnull, attcollation, atttypid AS type, false AS is_array
  FROM pg_catalog.pg_attribute WHERE attrelid = %d AND attnum > 0 AND NOT attisdropped
  UNION ALL
  SELECT attnum, attname, attnotnull, attcollation,
    CASE WHEN t.typtype = 'd' THEN t.typbasetype ELSE t.typelem END, is_array OR t.typtype <> 'd'
  FROM walk JOIN pg_catalog.pg_type t ON t.oid = walk.type WHERE t.typtype = 'd' OR t.typcategory = 'A')
SELECT attname::text, CASE WHEN t.typnamespace = 'pg_catalog'::regnamespace THEN t.typname::text ELSE '' END,
  is_array, attnotnull, attcollation NOT IN (0, 100)
FROM walk JOIN pg_catalog.pg_type t ON t.oid = walk.type
WHERE t.typtype <> 'd' AND t.typcategory <> 'A' ORDER BY attnum`

// Describe finds the table that a scenario names.
func (s *Session) Describe(ctx context.Context, name string) (*Table, error) {
	t, err := s.find(ctx, name)
	if err != nil {
		return nil, err
	}
	return t, s.Each(ctx, "read the table "+name, fmt.Sprintf(listColumns, t.OID), func(row pgx.Rows) error {
		c := &Column{}
		t.Columns = append(t.Columns, c)
		err := row.Scan(&c.Name, &c.Type, &c.IsArray, &c.Required, &c.HasOwnCollation)
		c.Required = c.Required && t.Kind != "f" // nothing enforces it on a foreign table
		return err
	})
}

// find is Describe without the columns.
func (s *Session) find(ctx context.Context, name string) (*Table, error) {
	t := &Table{}
	query := fmt.Sprintf(findTable, pgtext.Array([]string{asSQLReads(name), name}))
	scan := func(row pgx.Rows) error { return row.Scan(&t.OID, &t.Schema, &t.Name, &t.Kind) }
	if err := s.Each(ctx, "read the table "+name, query, scan); err != nil {
		return nil, err
	}
	if t.OID == 0 {
		return nil, diag.New(diag.Data, "the database has no table or view %s; write it as schema.name, "+
			"and check that --postgres or PGDATABASE names the right database", name)
	}
	return t, nil
}

var plainName = lazy.Regexp(`^[a-z_][a-z0-9_]*$`)

// Spelled gives the table's name for a scenario, with quotes only where they are needed.
func (t *Table) Spelled() string {
	parts := []string{t.Schema, t.Name}
	for i, part := range parts {
		if !plainName().MatchString(part) {
			parts[i] = `"` + strings.ReplaceAll(part, `"`, `""`) + `"`
		}
	}
	return strings.Join(parts, ".")
}

var nameParts = lazy.Regexp(`"(?:[^"]|"")*"|[^"]+`)

// asSQLReads takes the quotes off the parts of a name, and puts the others in lower case.
func asSQLReads(name string) string {
	return nameParts().ReplaceAllStringFunc(name, func(part string) string {
		if part[0] == '"' {
			return strings.ReplaceAll(part[1:len(part)-1], `""`, `"`)
		}
		return strings.ToLower(part)
	})
}
