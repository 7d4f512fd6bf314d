package sql

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/pgtext"
	"credence/internal/lang/syntax"
)

// writer prints a script. Its buffer keeps the first error.
type writer struct {
	*Script
	out     *bufio.Writer
	private []string // the tables that only their owner may read
	shared  []string // the tables and views that readers may select from
}

// Write prints the script.
func (s *Script) Write(out *bufio.Writer) {
	w := &writer{Script: s, out: out}
	w.comment("Written by credence sql. It holds all the data of the scenario's files, so keep it as secret.")
	for _, warning := range s.Warnings {
		if warning.Code == diag.Unsupported {
			w.comment("%s", warning)
		}
	}
	w.printf("BEGIN;\nSET LOCAL client_encoding = 'UTF8';\nSET LOCAL client_min_messages = warning;\n")
	w.printf("SET LOCAL search_path = pg_catalog;\n")
	w.clear()
	w.labelTables()
	w.comment("The files and facts.")
	for _, symbol := range s.symbols() {
		w.statedTable(symbol)
	}
	w.comment("The views. Those that start with _ serve the others.")
	for _, v := range s.views {
		rights := "security_invoker"
		if v.guards {
			rights = "security_barrier"
		}
		w.printf("CREATE VIEW %s WITH (%s) AS\n%s;\n", w.ref(v.name), rights, v.query)
		w.shared = append(w.shared, v.name)
	}
	w.comment("Row security, now that the rows are in.")
	w.protect(w.ref(constantTable), w.isVisible("level"))
	for _, symbol := range s.symbols() {
		if symbol.Kind == syntax.Cell && s.hasStated(symbol) {
			w.protect(w.stated(symbol), w.isVisible("level"))
		}
	}
	w.grant()
	for _, m := range s.guards {
		w.guard(m)
	}
	w.printf("COMMIT;\n")
}

func (w *writer) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w.out, format, args...) // whoever flushes gets the error
}

func (w *writer) comment(format string, args ...any) {
	w.printf("\n-- %s\n", inert.Line(fmt.Sprintf(format, args...)))
}

func (w *writer) do(body string) { w.printf("DO %s;\n", pgtext.Block(body)) }

// Mark is the comment on each table and view that a script makes, by which the next one knows them.
const Mark = "Made by credence sql, which replaces it."

// replace drops nothing by CASCADE, so the script fails if it would take someone else's view with it.
const replace = `DECLARE
  home CONSTANT text := %s;
  old record;
  wanted text;
BEGIN
  IF NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = home) THEN
    EXECUTE format('CREATE SCHEMA %%I', home);
  END IF;
  FOR old IN SELECT polname, polrelid::regclass AS name FROM pg_policy WHERE polname = ANY(%s) LOOP
    EXECUTE format('DROP POLICY %%I ON %%s', old.polname, old.name);
  END LOOP;
  FOR old IN
    SELECT CASE relkind WHEN 'v' THEN 'VIEW' ELSE 'TABLE' END AS kind, string_agg(c.oid::regclass::text, ', ') AS names
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname = home AND obj_description(c.oid, 'pg_class') = %s GROUP BY 1 ORDER BY 1 DESC
  LOOP
    EXECUTE format('DROP %%s %%s', old.kind, old.names);
  END LOOP;
  FOREACH wanted IN ARRAY %s LOOP
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = wanted) THEN
      EXECUTE format('CREATE ROLE %%I NOLOGIN', wanted);
    END IF;
  END LOOP;
END`

func (w *writer) clear() {
	w.comment("Drop what the last script made, and create the schema and the roles if they are missing.")
	w.do(fmt.Sprintf(replace,
		pgtext.Text(w.schema.name), pgtext.Array(w.policyNames()), pgtext.Text(Mark), pgtext.Array(w.roles())))
}

func (w *writer) roles() (roles []string) {
	for _, reader := range w.Readers {
		roles = append(roles, reader.Role)
	}
	slices.Sort(roles)
	return slices.Compact(roles)
}

func (w *writer) quotedRoles() []string {
	roles := w.roles()
	for i, role := range roles {
		roles[i] = pgtext.Name(role)
	}
	return roles
}

// mark also takes back what default privileges have given away.
const mark = `DECLARE
  made regclass;
  holder text;
BEGIN
  FOREACH made IN ARRAY %s::regclass[] LOOP
    EXECUTE format('COMMENT ON %%s %%s IS %%L',
      (SELECT CASE relkind WHEN 'v' THEN 'VIEW' ELSE 'TABLE' END FROM pg_class WHERE oid = made), made, %s);
    FOR holder IN
      SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
      FROM pg_class, aclexplode(relacl) WHERE oid = made AND grantee <> relowner
    LOOP
      EXECUTE format('REVOKE ALL ON %%s FROM %%s', made, holder);
    END LOOP;
  END LOOP;
END`

func (w *writer) grant() {
	refs := func(names []string) (quoted []string) {
		for _, name := range names {
			quoted = append(quoted, w.ref(name))
		}
		return quoted
	}
	w.comment("Readers get SELECT, and nobody else gets anything.")
	w.do(fmt.Sprintf(mark, pgtext.Array(refs(slices.Concat(w.private, w.shared))), pgtext.Text(Mark)))
	if roles := strings.Join(w.quotedRoles(), ", "); roles != "" {
		w.printf("GRANT USAGE ON SCHEMA %s TO %s;\n", pgtext.Name(w.schema.name), roles)
		w.printf("GRANT SELECT ON %s\n  TO %s;\n", strings.Join(refs(w.shared), ",\n  "), roles)
	}
}
