package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
)

// visit is a reader's connection. It is a new one each time, since a setting that was
// once made stays defined, as an empty text, for as long as its connection lasts.
type visit struct {
	*verifier
	reader  scenario.Reader
	session *postgres.Session
	// styles is a statement that makes the author's connection spell values as the reader's does.
	styles string
	// roles lists the reader's role, and then those that it may SET.
	roles []string
}

func (v *verifier) shareSnapshot(ctx context.Context) error {
	// Compiling the queries on the catalog would take far longer than running them.
	const query = `SELECT pg_catalog.pg_export_snapshot(), rolsuper, set_config('jit', 'off', true)
FROM pg_catalog.pg_roles WHERE rolname = session_user`
	return v.ask(ctx, "share the snapshot", query, &v.snapshot, &v.isSuperuser, nil)
}

// maySet names the privilege by which one role can take another.
const maySet = "CASE WHEN current_setting('server_version_num')::int < 160000 THEN 'MEMBER' ELSE 'SET' END"

// whyNotTaken says why the author's connection cannot take a role, or nothing if it can.
func (v *verifier) whyNotTaken(ctx context.Context, role string) (why string, err error) {
	author, mayTake := "", false
	query := "SELECT session_user::text, pg_has_role(session_user, oid, " + maySet + ") " +
		"FROM pg_catalog.pg_roles WHERE rolname = " + pgtext.Text(role)
	switch err := v.ask(ctx, "look up the role "+role, query, &author, &mayTake); {
	case err != nil || mayTake:
		return "", err
	case author == "":
		return fmt.Sprintf("the database has no role %q; create it, or name the right one with role", role), nil
	}
	return fmt.Sprintf("%q cannot take the role %q; connect as a superuser, or GRANT %s TO %s",
		author, role, pgtext.Name(role), pgtext.Name(author)), nil
}

func (v *verifier) checkRoles(ctx context.Context) error {
	for _, reader := range v.Readers {
		why, err := v.whyNotTaken(ctx, reader.Role)
		if err != nil {
			return err
		}
		if why != "" {
			return diag.At(reader.Pos, diag.Data, "cannot verify the reader %s: %s", reader.Name, why)
		}
	}
	return nil
}

func (v *verifier) visitAs(ctx context.Context, reader scenario.Reader) (*visit, error) {
	r := &visit{verifier: v, reader: reader, session: &postgres.Session{}}
	if err := r.enter(ctx); err != nil {
		r.session.Close(ctx)
		return nil, err
	}
	return r, nil
}

// A change to a table that waits for the author's lock would hold up the reader for ever, hence the timeout.
const joinSnapshot = "SET TRANSACTION SNAPSHOT %s; SET LOCAL lock_timeout = '30s'; SET LOCAL jit = off; SET LOCAL %s %s"

const readStyles = `SELECT current_user::text,
  'SELECT ' || string_agg(format('set_config(%L, %L, true)', name, current_setting(name)), ', ')
FROM unnest('{DateStyle,IntervalStyle,TimeZone,extra_float_digits,bytea_output,lc_monetary}'::text[]) name`

func (r *visit) enter(ctx context.Context) error {
	identity, doing := "ROLE", "take the role "+r.reader.Role
	if r.isSuperuser {
		identity = "SESSION AUTHORIZATION"
	}
	take := fmt.Sprintf(joinSnapshot, pgtext.Text(r.snapshot), identity, pgtext.Name(r.reader.Role))
	if err := r.exec(ctx, doing, take); err != nil {
		return diag.Placed(err, r.reader.Pos)
	}
	for _, s := range r.reader.Settings {
		set := fmt.Sprintf("SELECT pg_catalog.set_config(%s, %s, true)", pgtext.Text(s.Name), pgtext.Text(s.Value))
		if err := r.exec(ctx, "set "+s.Name+" for "+r.reader.Name, set); err != nil {
			return diag.Placed(err, s.Pos)
		}
	}
	err := r.exec(ctx, doing, "SET LOCAL row_security = on; SET LOCAL client_encoding = 'UTF8'; SAVEPOINT entered")
	if err != nil {
		return err
	}
	role := ""
	err = r.session.Each(ctx, doing, readStyles, func(row pgx.Rows) error { return row.Scan(&role, &r.styles) })
	if err == nil && role != r.reader.Role {
		return diag.At(r.reader.Pos, diag.Scenario,
			"the settings of %s change the role; name it with role", r.reader.Name)
	}
	return err
}

func (r *visit) exec(ctx context.Context, doing, statements string) error {
	conn, err := r.session.Conn(ctx)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, statements)
	return postgres.Explain(ctx, doing, err)
}

// refusingClasses begin the codes of the errors that privileges, policies and their functions raise.
// Any other error says nothing about what a reader can see.
var refusingClasses = []string{"21", "22", "28", "2F", "38", "39", "3F", "42", "P0"}

// try runs a query as the reader. If the database will not answer them, it returns what they are told.
func (r *visit) try(ctx context.Context, doing, query string, each func(pgx.Rows) error) (told string, err error) {
	conn, err := r.session.Conn(ctx)
	if err != nil {
		return "", err
	}
	rows, err := conn.Query(ctx, query)
	if err == nil {
		for err == nil && rows.Next() {
			err = each(rows)
		}
		rows.Close()
		err = errors.Join(err, rows.Err())
	}
	if refusal, is := errors.AsType[*pgconn.PgError](err); is && slices.Contains(refusingClasses, refusal.Code[:2]) {
		return refusal.Message, r.exec(ctx, doing, "ROLLBACK TO entered")
	}
	return "", postgres.Explain(ctx, doing, err)
}

const listReadable = `SELECT attname::text FROM pg_catalog.pg_attribute JOIN pg_catalog.pg_class c ON c.oid = attrelid
WHERE c.oid = %d AND attnum > 0 AND NOT attisdropped
  AND has_schema_privilege(%[2]s, relnamespace, 'USAGE') AND has_column_privilege(%[2]s, c.oid, attnum, 'SELECT')`

// readable returns those of a table's columns that the reader may select.
func (r *visit) readable(ctx context.Context, t *postgres.Table) ([]*postgres.Column, error) {
	query := fmt.Sprintf(listReadable, t.OID, pgtext.Text(r.reader.Role))
	names, err := r.list(ctx, "read the privileges on "+t.String(), query)
	isWithheld := func(c *postgres.Column) bool { return !slices.Contains(names, c.Name) }
	return slices.DeleteFunc(slices.Clone(t.Columns), isWithheld), err
}

// who names the reader for a message.
func (r *visit) who() string {
	if r.reader.Role == r.reader.Name {
		return r.reader.Name
	}
	return fmt.Sprintf("%s (role %s)", r.reader.Name, r.reader.Role)
}
