package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
)

// Codes and classes of codes in the server's errors.
const (
	lacksPrivilege  = "42501"
	queryCancelled  = "57014"
	notPopulated    = "55000"
	wrongPassword   = "28P01"
	notAuthorized   = "28000"
	unknownDatabase = "3D000"
	connectionFault = "08"
	rolledBack      = "40"
)

// Explain words an error of the server or of the connection, with what would mend it.
func Explain(ctx context.Context, doing string, err error) error {
	if _, isWorded := errors.AsType[*diag.Error](err); err == nil || isWorded {
		return err
	}
	if stopped := budget.Stopped(ctx); stopped != nil {
		return stopped
	}
	return diag.New(diag.Data, "cannot %s: %s", doing, Conceal(reasonOf(err)))
}

func reasonOf(err error) string {
	const lost = "the connection to PostgreSQL was lost (%v); check that the server is up, and try again"
	refusal, fromServer := errors.AsType[*pgconn.PgError](err)
	_, ofNetwork := errors.AsType[net.Error](err)
	switch {
	case !fromServer && (ofNetwork || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)):
		return fmt.Sprintf(lost, innermost(err))
	case !fromServer:
		return err.Error()
	case refusal.SeverityUnlocalized == "FATAL":
		return fmt.Sprintf(lost, refusal.Message)
	case refusal.Routine == "check_enable_rls":
		return "row security could hide rows from this connection (" + refusal.Message + "); " +
			"connect as a superuser or as a role with BYPASSRLS, which the owner of a view needs too"
	case refusal.Code == lacksPrivilege:
		return refusal.Message + "; grant the role that privilege (reading needs USAGE on the schema " +
			"and SELECT on the table), or connect as another role"
	case refusal.Code == queryCancelled:
		return refusal.Message + "; try again, with a longer statement_timeout if that ended it"
	case refusal.Code == notPopulated && refusal.Hint != "":
		return refusal.Message + ". " + refusal.Hint
	case strings.HasPrefix(refusal.Code, connectionFault):
		return refusal.Message + "; check that the servers behind the table are up"
	case strings.HasPrefix(refusal.Code, rolledBack):
		return refusal.Message + "; try again"
	}
	return refusal.Message
}

func explainConnecting(ctx context.Context, config *pgx.ConnConfig, err error) error {
	if stopped := budget.Stopped(ctx); stopped != nil {
		return stopped
	}
	reason, remedy := innermost(err).Error(), "check that the server is up, and that --postgres or PGHOST names it"
	refusal, fromServer := errors.AsType[*pgconn.PgError](err)
	switch {
	case fromServer && refusal.Code == wrongPassword:
		reason, remedy = refusal.Message, "give the role's password in PGPASSWORD, ~/.pgpass or --postgres"
	case fromServer && (refusal.Code == notAuthorized || refusal.Code == lacksPrivilege):
		reason, remedy = refusal.Message, "name a role that may log in, with --postgres or PGUSER"
	case fromServer && refusal.Code == unknownDatabase:
		reason, remedy = refusal.Message, "name the database with --postgres or PGDATABASE"
	case fromServer:
		reason, remedy = refusal.Message, "check the settings of the connection, or try again later"
	case pgconn.Timeout(err) || errors.Is(err, context.DeadlineExceeded):
		reason = fmt.Sprintf("no answer in %v, which connect_timeout sets", config.ConnectTimeout)
	case strings.Contains(strings.ToLower(err.Error()), "tls"):
		remedy = "check sslmode and the certificates"
	}
	_, address := pgconn.NetworkAddress(config.Host, config.Port)
	return diag.New(diag.Data, "cannot connect to PostgreSQL at %s: %s; %s", Conceal(address), Conceal(reason), remedy)
}

// innermost is the cause of an error, or of the last of several attempts.
func innermost(err error) error {
	for {
		inner := errors.Unwrap(err)
		if several, is := err.(interface{ Unwrap() []error }); is && len(several.Unwrap()) > 0 {
			inner = several.Unwrap()[len(several.Unwrap())-1]
		}
		if inner == nil {
			return err
		}
		err = inner
	}
}

func isDenied(err error) bool {
	refusal, fromServer := errors.AsType[*pgconn.PgError](err)
	return fromServer && refusal.Code == lacksPrivilege
}
