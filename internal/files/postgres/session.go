// Package postgres reads tables from PostgreSQL. Its connections are read-only.
package postgres

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
)

type urlKey struct{}

// WithURL returns a context in which sessions connect to a URL. Without one, the PG variables say where.
func WithURL(ctx context.Context, url string) context.Context {
	return context.WithValue(ctx, urlKey{}, url)
}

// Session is one read-only transaction, and so one snapshot. It connects when it is first used,
// and serves one goroutine at a time.
type Session struct{ conn *pgx.Conn }

// settings make the server refuse a query rather than hide rows from it, and spell values in one way.
const settings = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
SET LOCAL row_security = off; SET LOCAL extra_float_digits = 1; SET LOCAL client_encoding = 'UTF8'`

// Conn returns the connection, inside its transaction.
func (s *Session) Conn(ctx context.Context) (*pgx.Conn, error) {
	if s.conn != nil {
		return s.conn, nil
	}
	url, _ := ctx.Value(urlKey{}).(string)
	config, err := pgx.ParseConfig(url)
	if err != nil { // its text could quote a password
		return nil, diag.New(diag.Usage, "--postgres, the PG variables or the service file cannot be read")
	}
	config.DefaultQueryExecMode = pgx.QueryExecModeDescribeExec
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, Explain(ctx, "connect to PostgreSQL", err)
	}
	s.conn = conn
	if _, err := conn.Exec(ctx, settings); err != nil {
		s.Close(ctx)
		return nil, Explain(ctx, "start a transaction", err)
	}
	return conn, nil
}

// Close ends the transaction, if there is one.
func (s *Session) Close(ctx context.Context) {
	if s.conn != nil {
		_ = s.conn.Close(ctx) // nothing was written
		s.conn = nil
	}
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

// Explain words an error of the server or of the connection.
func Explain(ctx context.Context, doing string, err error) error {
	if _, isWorded := errors.AsType[*diag.Error](err); err == nil || isWorded {
		return err
	}
	if stopped := budget.Stopped(ctx); stopped != nil {
		return stopped
	}
	if refusal, fromServer := errors.AsType[*pgconn.PgError](err); fromServer {
		return diag.New(diag.Data, "cannot %s: %s", doing, refusal.Message)
	}
	return diag.New(diag.Data, "cannot %s: %v", doing, err)
}
