package postgres

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
)

const (
	connectTimeout = 10 * time.Second
	// Parting is how long a session waits for the server to cancel a query.
	Parting = 2 * time.Second

	readOnlyDefault = "default_transaction_read_only"
)

// server is where the sessions of a context connect.
type server struct {
	url   string
	open  atomic.Int32 // connections
	asked atomic.Bool
}

type serverKey struct{}

// WithURL returns a context in which sessions connect to a URL. Without one, the PG variables say where.
func WithURL(ctx context.Context, url string) context.Context {
	return context.WithValue(ctx, serverKey{}, &server{url: url})
}

func serverOf(ctx context.Context) *server {
	if s, isSet := ctx.Value(serverKey{}).(*server); isSet {
		return s
	}
	return &server{}
}

// IsConnected reports whether a session under WithURL is open, and so may have a query to cancel.
func IsConnected(ctx context.Context) bool { return serverOf(ctx).open.Load() > 0 }

// WasAsked reports whether a connection under WithURL has been tried.
func WasAsked(ctx context.Context) bool { return serverOf(ctx).asked.Load() }

func (s *server) connect(ctx context.Context) (*pgx.Conn, error) {
	s.asked.Store(true)
	config, err := configure(s.url)
	if err != nil {
		return nil, err
	}
	conn, err := pgx.ConnectConfig(ctx, config)
	if refusal, is := errors.AsType[*pgconn.PgError](err); is && strings.Contains(refusal.Message, readOnlyDefault) {
		// A pooler may take no such default. The one transaction is read-only all the same.
		delete(config.RuntimeParams, readOnlyDefault)
		conn, err = pgx.ConnectConfig(ctx, config)
	}
	if err != nil {
		return nil, explainConnecting(ctx, config, err)
	}
	s.open.Add(1)
	return conn, nil
}

// spiltPassword matches a URL in which a part of the password would pass for the host or the database.
var spiltPassword = lazy.Regexp(`^\w+://([^/?@]*:[^@]*[/?#][^@]*@|[^@]*@[^/?]*@|[^/?@]*:[^@]*@[^?]*@)`)

func configure(url string) (*pgx.ConnConfig, error) {
	if spiltPassword().MatchString(url) {
		return nil, diag.New(diag.Usage, "the URL in --postgres is ambiguous; in a name or a password, "+
			"write @ as %%40, / as %%2F, ? as %%3F and # as %%23, or put the password in PGPASSWORD or ~/.pgpass")
	}
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, diag.New(diag.Usage, "%s", whyUnreadable(err))
	}
	config.DefaultQueryExecMode = pgx.QueryExecModeDescribeExec
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	config.RuntimeParams[readOnlyDefault] = "on"
	config.RuntimeParams["client_encoding"] = "UTF8"
	if config.RuntimeParams["application_name"] == "" {
		config.RuntimeParams["application_name"] = "credence"
	}
	return config, nil
}

// whyUnreadable uses none of the error's own words, which could quote a password.
func whyUnreadable(err error) string {
	if unparsed, is := errors.AsType[*pgconn.ParseConfigError](err); is {
		unparsed.ConnString = ""
	}
	const where = " in --postgres, the PG variables or the service file"
	switch text := err.Error(); {
	case strings.Contains(text, "failed to parse"):
		return "--postgres takes a URL such as postgres://user@host:5432/database, or host=... dbname=...; " +
			"in a URL, percent-encode the special characters of a password"
	case strings.Contains(text, "failed to read service"):
		return "the PostgreSQL service cannot be read; check its name, and PGSERVICEFILE or ~/.pg_service.conf"
	case strings.Contains(text, "connect_timeout"):
		return "connect_timeout is no number of seconds; correct it" + where
	case strings.Contains(text, "invalid port"):
		return "the port is no number from 1 to 65535; correct it" + where
	case strings.Contains(text, "TLS"):
		return "sslmode is unknown, or a certificate or key cannot be read; correct it" + where
	}
	return "a setting of the connection is not valid; correct it" + where
}

var passwords = lazy.Regexp(`(?i)(postgres(?:ql)?://[^\s:/@]*:)\S+|(\b(?:ssl)?password=)\S+`)

// Conceal takes the passwords out of the connections that a message quotes.
func Conceal(message string) string { return passwords().ReplaceAllString(message, "$1$2***") }
