package sql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
)

// findGuards reads the labels of the tables in PostgreSQL, each of which can have only one policy.
func (s *Script) findGuards(ctx context.Context, session *postgres.Session) error {
	for _, entry := range s.Data {
		m := entry.Remote
		if m == nil || entry.Database != "" {
			continue
		}
		at := slices.IndexFunc(s.guards, func(other *postgres.Mapping) bool { return other.OID == m.OID })
		if at < 0 {
			s.guards = append(s.guards, m)
		} else if s.policyOf(s.guards[at]) != s.policyOf(m) {
			return diag.At(entry.In.Pos(entry.File), diag.Scenario,
				"another entry reads %s under other labels, but a table has one policy; read a view of it here",
				m.Table)
		}
		var err error
		if m.Key != nil {
			err = s.labels.addTable(ctx, session, m, "true")
		}
		if err == nil && s.usesValuesAsLabels() {
			err = s.labels.addValues(ctx, session, m)
		}
		if err != nil {
			return diag.Placed(err, entry.In.Pos(entry.File))
		}
	}
	s.sharded = map[uint32]bool{}
	for _, m := range s.guards {
		if m.Key != nil {
			s.labels.foresee(m, s.Aliases)
		}
		query := fmt.Sprintf("SELECT FROM pg_catalog.pg_class WHERE relkind = 'f' AND oid IN (%s)", withParts(m))
		note := func(pgx.Rows) error {
			s.sharded[m.OID] = true
			return nil
		}
		if err := session.Each(ctx, "find the partitions of "+m.String(), query, note); err != nil {
			return err
		}
	}
	for _, unknown := range s.labels.unknown {
		unknown.Message = "nobody will see the rows that have this label: " + unknown.Message
		s.Warnings = append(s.Warnings, unknown)
	}
	return nil
}

// withParts is a query for a table, its partitions and its heirs.
func withParts(m *postgres.Mapping) string {
	return fmt.Sprintf(`WITH RECURSIVE parts AS (SELECT %s::regclass::oid AS id
      UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN parts ON inhparent = id) SELECT id FROM parts`,
		pgtext.Text(pgtext.Regclass(m.Schema, m.Name)))
}

// policyOf is the condition that a role may select the row t.
func (s *Script) policyOf(m *postgres.Mapping) string {
	if m.Key == nil {
		return "true"
	}
	seesAll := func(labels []postgres.Label) string {
		var conditions []string
		for _, label := range labels {
			conditions = append(conditions, s.sees(m, label))
		}
		return strings.Join(conditions, "\n  AND ")
	}
	if !m.Spec.ByCell {
		return seesAll(m.Labels())
	}
	// A role that may not select from the table can only have come through the view that drops the hidden cells.
	return fmt.Sprintf("%s\n  AND (NOT (SELECT has_any_column_privilege(%s::regclass, 'SELECT')) OR %s)",
		seesAll(m.LabelsOf(m.Key)), pgtext.Text(pgtext.Regclass(m.Schema, m.Name)), seesAll(m.Labels()))
}

// policyNames returns those of the permissive and the restrictive policy that the script gives a table.
func (s *Script) policyNames() []string {
	return []string{pgtext.Fit(s.schema.name, "_reads"), pgtext.Fit(s.schema.name, "_labels")}
}

// protect forces row security on a table. The labels are in a restrictive policy, which no other can widen.
func (w *writer) protect(table, condition string) {
	names := w.policyNames()
	w.printf("ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;\n", table)
	// The permissive one needs the schema too, so that dropping the schema leaves the table closed.
	w.printf("CREATE POLICY %s ON %s FOR SELECT USING ((SELECT label FROM %s) IS NOT NULL);\n",
		pgtext.Name(names[0]), table, w.reader())
	w.printf("CREATE POLICY %s ON %s AS RESTRICTIVE FOR SELECT USING (\n  %s);\n",
		pgtext.Name(names[1]), table, condition)
	for _, name := range names {
		w.printf("COMMENT ON POLICY %s ON %s IS %s;\n", pgtext.Name(name), table, pgtext.Text(Mark))
	}
}
