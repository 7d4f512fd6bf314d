// Package postgres reads tables from PostgreSQL. Its connections are read-only.
package postgres

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Session is one read-only transaction, and so one snapshot. It connects when it is first used,
// and serves one goroutine at a time.
type Session struct {
	conn   *pgx.Conn
	server *server
}

// settings make the server refuse a query rather than hide rows from it, and spell values in one way.
// Compiling the long expressions for values would take more time than it saves.
const settings = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
SET LOCAL row_security = off; SET LOCAL extra_float_digits = 1; SET LOCAL jit = off;
SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres`

// Conn returns the connection, inside its transaction.
func (s *Session) Conn(ctx context.Context) (_ *pgx.Conn, err error) {
	if s.conn != nil {
		return s.conn, nil
	}
	s.server = serverOf(ctx)
	if s.conn, err = s.server.connect(ctx); err != nil {
		return nil, err
	}
	if _, err := s.conn.Exec(ctx, settings); err != nil {
		s.Close(ctx)
		return nil, Explain(ctx, "start a transaction", err)
	}
	return s.conn, nil
}

// Hold makes a session that has not begun wait for whoever is rewriting some tables, before it takes its
// snapshot. To an earlier snapshot, a table that has been truncated and filled again looks empty.
// A table that cannot be found or held is left for Describe and Read to refuse.
func (s *Session) Hold(ctx context.Context, names []string) error {
	if s.conn != nil || len(names) == 0 {
		return nil
	}
	conn, err := s.Conn(ctx)
	if err != nil {
		return err
	}
	var tables []string
	for _, name := range names {
		if t, err := s.find(ctx, name); err == nil && (t.TakesPolicies() || t.Kind == "v") {
			tables = append(tables, t.Quoted())
		}
	}
	const again = "ROLLBACK; " + settings
	if len(tables) > 0 {
		_, err = conn.Exec(ctx, again+"; LOCK "+strings.Join(tables, ", ")+" IN ACCESS SHARE MODE")
	}
	if len(tables) == 0 || isDenied(err) {
		_, err = conn.Exec(ctx, again)
	}
	return Explain(ctx, "wait for the tables", err)
}

// Close ends the transaction, if there is one, and has the server cancel a query that is still running.
func (s *Session) Close(ctx context.Context) {
	if s.conn == nil {
		return
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), Parting)
	defer stop()
	wire := s.conn.PgConn()
	if wire.IsBusy() {
		_ = wire.CancelRequest(ctx) // failing that, the query ends when it has a row to send
	}
	_ = s.conn.Close(ctx) // nothing was written
	select {
	case <-wire.CleanupDone(): // after an interruption, pgx cancels the query in the background
	case <-ctx.Done():
	}
	s.conn = nil
	s.server.open.Add(-1)
}

// Each runs a query, and calls visit for each row as it arrives. An error says what could not be done.
func (s *Session) Each(ctx context.Context, doing, query string, visit func(pgx.Rows) error) error {
	conn, err := s.Conn(ctx)
	if err != nil {
		return err
	}
	rows, err := conn.Query(ctx, query)
	if err != nil {
		return Explain(ctx, doing, err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			s.Close(ctx) // or closing the rows would read them all
			return Explain(ctx, doing, err)
		}
	}
	return Explain(ctx, doing, rows.Err())
}
