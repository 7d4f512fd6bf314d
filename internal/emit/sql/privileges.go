package sql

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/files/pgtext"
)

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

func (w *writer) refs(names ...string) (quoted []string) {
	for _, name := range names {
		quoted = append(quoted, w.ref(name))
	}
	return quoted
}

func (w *writer) regclasses(names ...string) (texts []string) {
	for _, name := range names {
		texts = append(texts, pgtext.Regclass(w.schema.name, name))
	}
	return texts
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

// grant sets the privileges on what the script has made.
func (w *writer) grant() {
	w.comment("Without a policy, these stay closed even to a role that is later granted all tables.")
	for _, table := range w.refs(privateTables...) {
		w.printf("ALTER TABLE %s ENABLE ROW LEVEL SECURITY;\n", table)
	}
	w.comment("Readers get SELECT. Anyone may use the views that policies read, which are empty without a clearance.")
	w.do(fmt.Sprintf(mark, pgtext.Array(w.regclasses(slices.Concat(privateTables, w.shared)...)), pgtext.Text(Mark)))
	w.printf("GRANT SELECT ON %s TO PUBLIC;\n", strings.Join(w.refs(readerView, visibleView, spellingView), ", "))
	if roles := strings.Join(w.quotedRoles(), ", "); roles != "" {
		w.printf("GRANT SELECT ON %s\n  TO %s;\n", strings.Join(w.refs(w.shared...), ",\n  "), roles)
	}
}

// closeParts keeps readers from a table and from its partitions and heirs, to which its policies do not apply.
const closeParts = `DECLARE part record;
BEGIN
  FOR part IN
    SELECT oid::regclass AS name, relkind FROM pg_class WHERE oid IN (%s)
  LOOP
    EXECUTE format('REVOKE ALL ON %%s FROM %%s', part.name, %s);
    IF part.relkind IN ('r', 'p') THEN
      EXECUTE format('ALTER TABLE %%s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', part.name);
    END IF;
  END LOOP;
END`

// admit grants the readers what they lack, and records it for the next script to take back.
const admit = `DECLARE
  reader regrole;
  home text;
  shared regclass;
BEGIN
  FOR reader IN SELECT oid FROM pg_roles WHERE rolname = ANY(%[1]s) LOOP
    FOREACH home IN ARRAY %[2]s LOOP
      CONTINUE WHEN has_schema_privilege(reader, home, 'USAGE');
      EXECUTE format('GRANT USAGE ON SCHEMA %%I TO %%s', home, reader);
      INSERT INTO %[4]s VALUES (reader, NULL, home);
    END LOOP;
    FOREACH shared IN ARRAY %[3]s::regclass[] LOOP
      CONTINUE WHEN EXISTS (SELECT FROM pg_class, aclexplode(relacl)
        WHERE oid = shared AND grantee = reader AND privilege_type = 'SELECT');
      EXECUTE format('GRANT SELECT ON %%s TO %%s', shared, reader);
      INSERT INTO %[4]s VALUES (reader, shared, NULL);
    END LOOP;
  END LOOP;
END`

// guard leaves the readers no way into the existing tables but SELECT under their labels.
func (w *writer) guard() {
	everyone := strings.Join(append(w.quotedRoles(), "PUBLIC"), ", ")
	schemas, open := []string{w.schema.name}, []string{}
	for _, m := range w.guards {
		if !isWrapped(m) {
			schemas, open = append(schemas, m.Schema), append(open, pgtext.Regclass(m.Schema, m.Name))
		}
		w.comment("The existing %s.", m.Table)
		if m.Key == nil {
			w.printf("REVOKE INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES, TRIGGER ON %s FROM %s;\n",
				m.Quoted(), everyone)
			continue
		}
		w.do(fmt.Sprintf(closeParts, withParts(m), pgtext.Text(everyone)))
		if m.TakesPolicies() {
			w.protect(m.Quoted(), w.policyOf(m.Unaliased()))
		}
	}
	w.comment("Let the readers in.")
	w.do(fmt.Sprintf(admit, pgtext.Array(w.roles()), pgtext.Array(schemas), pgtext.Array(open), w.ref(grantTable)))
}

// waysRound finds what the script cannot take from a reader: a role's attributes, and what it has through other roles.
const waysRound = `DECLARE way record;
BEGIN
  FOR way IN
    SELECT DISTINCT ON (r.rolname) r.rolname, fault
    FROM pg_roles r JOIN pg_roles g ON pg_has_role(r.oid, g.oid, 'MEMBER'), pg_class c, LATERAL (SELECT CASE
      WHEN g.rolsuper OR g.rolbypassrls THEN 'bypass row security'
      WHEN g.oid = c.relowner THEN format('act as the owner of %%s', c.oid::regclass)
      WHEN has_table_privilege(g.oid, c.oid, 'DELETE, TRUNCATE, TRIGGER')
        OR has_any_column_privilege(g.oid, c.oid, 'INSERT, UPDATE') THEN format('write to %%s', c.oid::regclass)
      WHEN c.oid = ANY(labelled) AND NOT c.relrowsecurity AND has_any_column_privilege(g.oid, c.oid, 'SELECT')
        THEN format('read all of %%s', c.oid::regclass) END AS fault) f
    WHERE r.rolname = ANY(%s) AND c.oid = ANY(labelled || %s::regclass[]::oid[]) AND fault IS NOT NULL
    ORDER BY r.rolname, fault
  LOOP
    RAISE WARNING 'the role %% can still %%', quote_ident(way.rolname), way.fault;
  END LOOP;
END`

func (w *writer) warnOfWaysRound() {
	labelled, others := "'{}'", w.regclasses(clearanceTable)
	for _, m := range w.guards {
		if m.Key == nil {
			others = append(others, pgtext.Regclass(m.Schema, m.Name))
		} else {
			labelled += "\n    || ARRAY(" + withParts(m) + ")"
		}
	}
	w.comment("Warn of the rights that a reader has in some other way.")
	w.do("DECLARE labelled CONSTANT oid[] := " + labelled + ";\n" +
		fmt.Sprintf(waysRound, pgtext.Array(w.roles()), pgtext.Array(others)))
}
