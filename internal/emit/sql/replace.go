package sql

import (
	"fmt"

	"credence/internal/files/pgtext"
)

// Mark is the comment on everything that a script makes, by which the next one knows them.
const Mark = "Made by credence sql, which replaces it."

// replace drops nothing by CASCADE, so the script fails if it would take someone else's view with it.
const replace = `DECLARE
  home CONSTANT text := %[1]s;
  mark CONSTANT text := %[2]s;
  old record;
  wanted text;
BEGIN
  IF current_setting('server_version_num')::int < 150000 THEN
    RAISE 'this script needs PostgreSQL 15 or later';
  END IF;
  IF NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = home) THEN
    EXECUTE format('CREATE SCHEMA %%I', home);
    FOR old IN
      SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS holder
      FROM pg_namespace, aclexplode(nspacl) WHERE nspname = home AND grantee <> nspowner
    LOOP
      EXECUTE format('REVOKE ALL ON SCHEMA %%I FROM %%s', home, old.holder);
    END LOOP;
  END IF;
  IF obj_description(to_regclass(%[3]s), 'pg_class') = mark THEN
    FOR old IN
      SELECT * FROM %[4]s WHERE role IN (SELECT oid FROM pg_roles)
        AND (relation IN (SELECT oid FROM pg_class) OR namespace IN (SELECT nspname FROM pg_namespace))
    LOOP
      EXECUTE CASE WHEN old.relation IS NULL THEN format('REVOKE USAGE ON SCHEMA %%I FROM %%s', old.namespace, old.role)
        ELSE format('REVOKE SELECT ON %%s FROM %%s', old.relation, old.role) END;
    END LOOP;
  END IF;
  FOR old IN
    SELECT polname, polrelid::regclass AS name FROM pg_policy
    WHERE polname = ANY(%[5]s) AND obj_description(oid, 'pg_policy') = mark
  LOOP
    EXECUTE format('DROP POLICY %%I ON %%s', old.polname, old.name);
  END LOOP;
  FOR old IN
    SELECT kind, string_agg(name, ', ') AS names FROM (
      SELECT CASE relkind WHEN 'v' THEN 'VIEW' ELSE 'TABLE' END, oid::regclass::text, relnamespace,
        CASE WHEN relkind <> 'v' THEN 4 WHEN relname = ANY(%[7]s) THEN 3 ELSE 1 END
      FROM pg_class WHERE obj_description(oid, 'pg_class') = mark
      UNION ALL SELECT 'FUNCTION', oid::regprocedure::text, pronamespace, 2
      FROM pg_proc WHERE obj_description(oid, 'pg_proc') = mark) made(kind, name, namespace, turn)
    WHERE namespace = (SELECT oid FROM pg_namespace WHERE nspname = home) GROUP BY turn, kind ORDER BY turn
  LOOP
    EXECUTE format('DROP %%s %%s', old.kind, old.names);
  END LOOP;
  FOREACH wanted IN ARRAY %[6]s LOOP
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = wanted) THEN
      EXECUTE format('CREATE ROLE %%I NOLOGIN', wanted);
    END IF;
  END LOOP;
END`

func (w *writer) clear() {
	w.comment("Take back what the last script made and granted. Create the schema and the roles if they are missing.")
	grants := pgtext.Text(pgtext.Regclass(w.schema.name, grantTable))
	w.do(fmt.Sprintf(replace, pgtext.Text(w.schema.name), pgtext.Text(Mark), grants, w.ref(grantTable),
		pgtext.Array(w.policyNames()), pgtext.Array(w.roles()),
		pgtext.Array([]string{readerView, visibleView, orderView, spellingView})))
}
