package verify_test

import (
	"testing"

	"credence/internal/dev/cluster"
)

func TestWaysRoundAndNearMisses(t *testing.T) {
	db := cluster.Start(t)
	const (
		force   = "ALTER TABLE app.t FORCE ROW LEVEL SECURITY;"
		view    = "CREATE VIEW app.v AS TABLE app.t; ALTER VIEW app.v OWNER TO keeper;"
		invoker = "CREATE VIEW app.v WITH (security_invoker = on) AS TABLE app.t;"
		outer   = "CREATE VIEW app.w AS TABLE app.v; GRANT SELECT ON app.w TO ann;"
		stored  = "CREATE MATERIALIZED VIEW app.v AS TABLE app.t"
		toAnn   = "GRANT SELECT ON app.v TO ann;"
		leak    = "row-leak: ann"
	)
	storedBy := func(role string) string {
		return force + stored + "; ALTER TABLE app.v OWNER TO " + role + "; REFRESH MATERIALIZED VIEW app.v;" + toAnn
	}
	try(t, db, staff, plain, []trial{
		{"security off", "ALTER TABLE app.t DISABLE ROW LEVEL SECURITY",
			[]string{leak + " ~ no policy applies", "policy-bypass: ann ~ not enabled", "policy-bypass: bob"}},
		{"an owner", "ALTER TABLE app.t OWNER TO ann", []string{leak, "policy-bypass ~ ann owns app.t ~ FORCE"}},
		{"a forced owner", force + "ALTER TABLE app.t OWNER TO ann", nil},
		{"an owner's member", "GRANT keeper TO ann", []string{leak, "policy-bypass ~ ann is a member of keeper"}},
		{"one who does not inherit", "ALTER ROLE ann NOINHERIT; GRANT keeper TO ann",
			[]string{"policy-bypass: ann, after SET ROLE keeper, ~ keeper owns"}},
		{"a forced owner's member", force + "GRANT keeper TO ann", nil},
		{"BYPASSRLS", "ALTER ROLE ann BYPASSRLS", []string{leak, "policy-bypass ~ ann has BYPASSRLS"}},
		{"a superuser", view + "ALTER ROLE ann SUPERUSER", []string{leak, "policy-bypass ~ ann is a superuser"}},
		{"a superuser's member", "ALTER ROLE other SUPERUSER; GRANT other TO ann",
			[]string{"SET ROLE other ~ superuser"}},
		{"BYPASSRLS by SET ROLE", "ALTER ROLE other BYPASSRLS; GRANT other TO ann; GRANT SELECT ON app.t TO other",
			[]string{"policy-bypass: ann, after SET ROLE other, ~ other has BYPASSRLS"}},
		{"BYPASSRLS without SELECT", "ALTER ROLE other BYPASSRLS; GRANT other TO ann", nil},
		{"a higher reader's member", "GRANT bob TO ann", []string{"SET ROLE bob ~ the clearance s"}},
		{"a lower reader's member", "GRANT ann TO bob", nil},

		{"a view", view + toAnn,
			[]string{"policy-bypass: ann ~ the view app.v reads with the rights of its owner keeper"}},
		{"a column of a view", view + "GRANT SELECT (name) ON app.v TO PUBLIC", []string{"bypass: ann", "bypass: bob"}},
		{"no privilege on it", view, nil},
		{"no USAGE on its schema", view + toAnn + "CREATE SCHEMA shut; ALTER VIEW app.v SET SCHEMA shut", nil},
		{"an invoker's view", invoker + toAnn, nil},
		{"a subject owner", force + view + toAnn, nil},
		{"an owner whom a policy admits", force + view + toAnn + "CREATE POLICY q ON app.t TO keeper USING (true)",
			[]string{"policy-bypass ~ a policy gives keeper every row"}},
		{"an owner without SELECT", view + toAnn + "ALTER VIEW app.v OWNER TO other; ALTER ROLE other BYPASSRLS", nil},
		{"a chain", view + outer, []string{"policy-bypass ~ the view app.w ~ the view app.v"}},
		{"a broken chain", view + outer + "ALTER VIEW app.w OWNER TO other", nil},
		{"a chain to an invoker's view", invoker + outer + toAnn, nil},
		{"an invoker's view into a shut schema", view + toAnn + outer +
			"ALTER VIEW app.w SET (security_invoker); CREATE SCHEMA shut; ALTER VIEW app.v SET SCHEMA shut",
			[]string{"policy-bypass ~ app.w ~ shut.v"}},
		{"a materialized view", stored + ";" + toAnn, []string{"policy-bypass ~ the materialized view app.v"}},
		{"one that is not filled", stored + " WITH NO DATA;" + toAnn, nil},
		{"one of a higher reader", storedBy("bob"), []string{"policy-bypass: ann ~ bob, who may see more"}},
		{"one of an owner who sees no more", storedBy("keeper"), nil},

		{"an heir", "CREATE TABLE app.h () INHERITS (app.t); GRANT SELECT ON app.h TO ann",
			[]string{"bypass ~ heir app.h"}},
		{"an heir without privilege", "CREATE TABLE app.h () INHERITS (app.t)", nil},
		{"a parent", "CREATE TABLE app.p (id int); ALTER TABLE app.t INHERIT app.p; GRANT SELECT ON app.p TO ann",
			[]string{"policy-bypass ~ the parent table app.p"}},
	})
	const (
		byHash = columns + ` PARTITION BY HASH (id);
CREATE TABLE app.part PARTITION OF app.t FOR VALUES WITH (MODULUS 1, REMAINDER 0);`
		byLabel = columns + ` PARTITION BY LIST (level);
CREATE TABLE app.low PARTITION OF app.t FOR VALUES IN ('u'); CREATE TABLE app.part PARTITION OF app.t DEFAULT;`
		open    = "GRANT SELECT ON app.part TO ann;"
		guarded = open + "ALTER TABLE app.part ENABLE ROW LEVEL SECURITY; CREATE POLICY p ON app.part USING "
	)
	try(t, db, staff, byHash+rows+secured, []trial{
		{"a partition", open, []string{"policy-bypass: ann ~ app.part can be read on its own"}},
		{"a shut partition", "", nil},
		{"a view of it", "CREATE VIEW app.v AS TABLE app.part;" + toAnn, []string{"policy-bypass ~ app.v ~ app.part"}},
		{"its own sound policy", guarded + "(level = 'u')", nil},
		{"its own lax policy", guarded + "(true)", []string{"policy-bypass ~ shows hidden rows"}},
	})
	try(t, db, staff, byLabel+rows+secured, []trial{
		{"the partition of a low label", "GRANT SELECT ON app.low TO ann", nil},
		{"that of a high one", open, []string{"policy-bypass ~ app.part"}},
	})
}
