package sql

import (
	"context"
	"fmt"
	"slices"
	"strings"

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
		if m.Key == nil {
			continue
		}
		if err := s.labels.addTable(ctx, session, m, "true"); err != nil {
			return diag.Placed(err, entry.In.Pos(entry.File))
		}
	}
	for _, m := range s.guards {
		if m.Key != nil {
			s.labels.foresee(m, s.Aliases)
		}
	}
	for _, unknown := range s.labels.unknown {
		unknown.Message = "nobody will see the rows that have this label: " + unknown.Message
		s.Warnings = append(s.Warnings, unknown)
	}
	return nil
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
		seesAll(m.LabelsOf(m.Key)), pgtext.Text(m.Quoted()), seesAll(m.Labels()))
}

// policyNames returns those of the permissive and the restrictive policy that the script gives a table.
func (s *Script) policyNames() []string {
	return []string{pgtext.Fit(s.schema.name, "_reads"), pgtext.Fit(s.schema.name, "_labels")}
}

// protect forces row security on a table. The labels are in a restrictive policy, which no other can widen.
func (w *writer) protect(table, condition string) {
	names := w.policyNames()
	w.printf("ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;\n", table)
	w.printf("CREATE POLICY %s ON %s FOR SELECT USING (true);\n", pgtext.Name(names[0]), table)
	w.printf("CREATE POLICY %s ON %s AS RESTRICTIVE FOR SELECT USING (\n  %s);\n",
		pgtext.Name(names[1]), table, condition)
}

// closeParts keeps readers from the partitions and heirs of a table, to which its policies do not apply.
const closeParts = `DECLARE part record;
BEGIN
  FOR part IN
    WITH RECURSIVE parts AS (
      SELECT inhrelid FROM pg_inherits WHERE inhparent = %s::regclass
      UNION SELECT i.inhrelid FROM pg_inherits i JOIN parts ON i.inhparent = parts.inhrelid)
    SELECT oid::regclass AS name, relkind FROM pg_class WHERE oid IN (SELECT * FROM parts)
  LOOP
    EXECUTE format('REVOKE ALL ON %%s FROM %%s', part.name, %s);
    IF part.relkind <> 'f' THEN
      EXECUTE format('ALTER TABLE %%s ENABLE ROW LEVEL SECURITY', part.name);
    END IF;
  END LOOP;
END`

// guard leaves the readers no way into an existing table but SELECT under its labels.
func (w *writer) guard(m *postgres.Mapping) {
	w.comment("The existing %s.", m.Table)
	everyone := strings.Join(append(w.quotedRoles(), "PUBLIC"), ", ")
	if m.Key != nil {
		w.printf("REVOKE ALL ON %s FROM %s;\n", m.Quoted(), everyone)
	}
	if roles := strings.Join(w.quotedRoles(), ", "); roles != "" && !isWrapped(m) {
		w.printf("GRANT USAGE ON SCHEMA %s TO %s;\n", pgtext.Name(m.Schema), roles)
		w.printf("GRANT SELECT ON %s TO %s;\n", m.Quoted(), roles)
	}
	if m.Key != nil && m.TakesPolicies() {
		w.protect(m.Quoted(), w.policyOf(m.Unaliased()))
		w.do(fmt.Sprintf(closeParts, pgtext.Text(m.Quoted()), pgtext.Text(everyone)))
	}
}
