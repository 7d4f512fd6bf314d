package postgres

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgproto3"
)

func TestConnectingHasATimeout(t *testing.T) {
	t.Setenv("PGCONNECT_TIMEOUT", "")
	if config, err := configure("host=/nowhere"); err != nil || config.ConnectTimeout != connectTimeout {
		t.Errorf("got %v, %v", config, err)
	}
}

// listen returns a socket that is no server, and its settings.
func listen(t *testing.T) (net.Listener, string) {
	folder, err := os.MkdirTemp("", "pg") //nolint:usetesting // the path of a socket must be short
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	listener, err := new(net.ListenConfig).Listen(t.Context(), "unix", filepath.Join(folder, ".s.PGSQL.5432"))
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return listener, "port=5432 host=" + folder
}

func TestASilentServerIsGivenUp(t *testing.T) {
	_, settings := listen(t)
	_, err := (&server{url: settings + " connect_timeout=1"}).connect(t.Context())
	if err == nil || !strings.Contains(err.Error(), "no answer in 1s") {
		t.Error(err)
	}
}

func TestAPoolerMayRefuseTheReadOnlyDefault(t *testing.T) {
	listener, settings := listen(t)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			pooler := pgproto3.NewBackend(conn, conn)
			first, _ := pooler.ReceiveStartupMessage()
			if startup, is := first.(*pgproto3.StartupMessage); is && startup.Parameters[readOnlyDefault] == "" {
				pooler.Send(&pgproto3.AuthenticationOk{})
				pooler.Send(&pgproto3.ReadyForQuery{TxStatus: 'I'})
			} else {
				pooler.Send(&pgproto3.ErrorResponse{Message: "unsupported startup parameter: " + readOnlyDefault})
			}
			_ = pooler.Flush()
			_ = conn.Close()
		}
	}()
	if _, err := (&server{url: settings}).connect(t.Context()); err != nil {
		t.Error(err)
	}
}
