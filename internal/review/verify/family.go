package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/emit/sql"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
)

// The kinds of relations that are defined by a query.
const (
	plainView    = "v"
	materialized = "m"
)

// family is all the relations through which the rows of a table can be read.
type family struct {
	relatives []*relative
	byOID     map[uint32]*relative
	// isSplitByLabel says that the table is partitioned by a label, so that a part may hold nothing to hide.
	isSplitByLabel bool
	rights         map[string]map[uint32]rights // by role
}

// relative is a table that holds the rows, one that it inherits from or that inherits from it, or a view of any.
type relative struct {
	postgres.Table
	owner string
	// A root is the table itself, or one beneath it that has its key and labels, if it is a view.
	isRoot, isPart, isParent bool
	isInvoker, isScripts     bool
	isEmpty                  bool // a materialized view that was never filled
	sources                  []uint32
}

func (r *relative) holdsRows() bool { return r.isRoot || r.isPart || r.isParent }

const listRelatives = `WITH RECURSIVE reads AS (
  SELECT DISTINCT w.ev_class AS reader, d.refobjid AS source
  FROM pg_catalog.pg_rewrite w JOIN pg_catalog.pg_depend d ON d.objid = w.oid
  WHERE d.classid = 'pg_catalog.pg_rewrite'::regclass AND d.refclassid = 'pg_catalog.pg_class'::regclass
    AND w.ev_type = '1' AND d.refobjid <> w.ev_class),
beneath AS (SELECT %[1]d::oid AS id UNION SELECT source FROM reads JOIN beneath ON reader = id),
roots AS (SELECT id FROM beneath JOIN pg_catalog.pg_class c ON c.oid = id WHERE id = %[1]d OR relkind <> 'v'
  AND %[2]s <@ ARRAY(SELECT attname::text COLLATE "default" FROM pg_catalog.pg_attribute WHERE attrelid = id)),
parts AS (SELECT id FROM roots UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN parts ON inhparent = id),
parents AS (SELECT id FROM roots UNION SELECT inhparent FROM pg_catalog.pg_inherits JOIN parents ON inhrelid = id),
family AS ((TABLE parts UNION TABLE parents) UNION SELECT reader FROM reads JOIN family ON source = id)
SELECT c.oid, nspname::text, relname::text, relkind::text, pg_get_userbyid(relowner)::text,
  id IN (TABLE roots), id IN (TABLE parts), id IN (TABLE parents),
  EXISTS (SELECT FROM pg_options_to_table(reloptions)
    WHERE CASE option_name WHEN 'security_invoker' THEN option_value::bool END),
  coalesce(obj_description(c.oid, 'pg_class') = %[3]s, false), NOT relispopulated,
  ARRAY(SELECT source FROM reads WHERE reader = id AND source IN (TABLE family) ORDER BY source::regclass::text)
FROM family JOIN pg_catalog.pg_class c ON c.oid = id JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
WHERE relpersistence <> 't' ORDER BY 2, 3`

const isSplitBy = `SELECT EXISTS (SELECT FROM pg_catalog.pg_partitioned_table
  JOIN pg_catalog.pg_attribute ON attrelid = partrelid AND attnum = ANY(partattrs)
  WHERE partrelid = %d AND partstrat = 'l' AND attname = ANY(%s))`

func (v *verifier) findRelatives(ctx context.Context, t *target) error {
	t.byOID, t.rights = map[uint32]*relative{}, map[string]map[uint32]rights{}
	labels, doing := columnNames(labelColumns(t.Labels())), "find the views and parts of "+t.String()
	if err := v.ask(ctx, doing, fmt.Sprintf(isSplitBy, t.OID, pgtext.Array(labels)), &t.isSplitByLabel); err != nil {
		return err
	}
	telling := slices.Concat(labels, []string{t.Key.Name})
	if len(labels) == 0 { // a key alone could be that of any table
		telling = columnNames(t.Columns)
	}
	query := fmt.Sprintf(listRelatives, t.OID, pgtext.Array(telling), pgtext.Text(sql.Mark))
	return v.author.Each(ctx, doing, query, func(row pgx.Rows) error {
		r := &relative{Table: postgres.Table{Columns: t.Columns}}
		err := row.Scan(&r.OID, &r.Schema, &r.Name, &r.Kind, &r.owner,
			&r.isRoot, &r.isPart, &r.isParent, &r.isInvoker, &r.isScripts, &r.isEmpty, &r.sources)
		t.relatives, t.byOID[r.OID] = append(t.relatives, r), r
		return err
	})
}

// rights is what a role can do with a relation.
type rights struct {
	maySelect, mayName bool
	exemption          exemption
}

// exemption is why the policies of a table keep nothing from a role.
type exemption string

const (
	subject        exemption = ""
	securityOff    exemption = "off"
	superuser      exemption = "superuser"
	bypassesRLS    exemption = "bypass"
	unforcedOwner  exemption = "owner"
	admittedByName exemption = "policy"
)

const listRights = `SELECT c.oid, has_any_column_privilege(r.oid, c.oid, 'SELECT')
    OR pg_has_role(r.oid, relowner, 'USAGE') AND relkind IN ('r', 'p'),
  has_schema_privilege(r.oid, relnamespace, 'USAGE'),
  CASE WHEN NOT relrowsecurity THEN 'off' WHEN rolsuper THEN 'superuser' WHEN rolbypassrls THEN 'bypass'
    WHEN pg_has_role(r.oid, relowner, 'USAGE') AND NOT relforcerowsecurity THEN 'owner'
    WHEN (SELECT bool_and(p.polpermissive) AND bool_or(0 <> ALL(p.polroles) AND pg_get_expr(p.polqual, c.oid) = 'true')
      FROM pg_catalog.pg_policy p WHERE p.polrelid = c.oid AND ` + appliesToRole + `) THEN 'policy' ELSE '' END
FROM pg_catalog.pg_class c, pg_catalog.pg_roles r WHERE rolname = %[1]s AND c.oid = ANY(%[2]s)`

// loadRights finds what some roles, and the owners of the views, can do with each relative of a table.
func (v *verifier) loadRights(ctx context.Context, t *target, roles []string) error {
	var all []uint32
	roles = slices.Clone(roles)
	for _, r := range t.relatives {
		all, roles = append(all, r.OID), append(roles, r.owner)
	}
	for _, role := range roles {
		if t.rights[role] != nil {
			continue
		}
		t.rights[role] = map[uint32]rights{}
		query := fmt.Sprintf(listRights, pgtext.Text(role), oids(all))
		err := v.author.Each(ctx, "read the privileges of "+role, query, func(row pgx.Rows) error {
			oid, has := uint32(0), rights{}
			err := row.Scan(&oid, &has.maySelect, &has.mayName, &has.exemption)
			t.rights[role][oid] = has
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func oids(ids []uint32) string {
	var texts []string
	for _, id := range ids {
		texts = append(texts, strconv.FormatUint(uint64(id), 10))
	}
	return "'{" + strings.Join(texts, ",") + "}'::oid[]"
}

func scanInto[T any](target *T) func(pgx.Rows) error {
	return func(row pgx.Rows) error { return row.Scan(target) }
}
