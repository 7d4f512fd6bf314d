package sql

import (
	"bufio"
	"fmt"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/pgtext"
)

// writer prints a script. Its buffer keeps the first error.
type writer struct {
	*Script
	out    *bufio.Writer
	shared []string // the tables and views that readers may select from
}

// Write prints the script.
func (s *Script) Write(out *bufio.Writer) {
	w := &writer{Script: s, out: out}
	w.comment("Written by credence sql. It holds all the data of the scenario's files, so keep it as secret.")
	for _, warning := range s.Warnings {
		if warning.Code == diag.Unsupported {
			w.comment("%s", warning)
		}
	}
	w.printf("BEGIN;\nSET LOCAL client_encoding = 'UTF8';\nSET LOCAL client_min_messages = warning;\n")
	w.printf("SET LOCAL search_path = pg_catalog;\n")
	w.clear()
	w.labelTables()
	w.comment("The files and facts.")
	for _, symbol := range s.symbols() {
		w.statedTable(symbol)
	}
	w.comment("The views. Those that start with _ serve the others.")
	w.createViews(s.schema.ownViews())
	for _, f := range s.schema.functions() {
		w.createFunction(f.signature, f.result, "BEGIN ATOMIC "+f.query+"; END")
	}
	w.createViews(s.views)
	w.indexes()
	w.comment("Row security, now that the rows are in.")
	w.protect(w.ref(constantTable), w.isVisible("level"))
	for _, table := range w.labelledTables() {
		w.protect(table, w.isVisible("level"))
	}
	w.grant()
	w.guard()
	w.warnOfWaysRound()
	w.printf("COMMIT;\n")
}

// createFunction makes one that runs with its caller's rights, so anyone may call it.
func (w *writer) createFunction(signature, result, body string) {
	w.printf("CREATE FUNCTION %s RETURNS %s LANGUAGE sql STABLE PARALLEL SAFE\n%s;\n", signature, result, body)
	w.printf("COMMENT ON FUNCTION %s IS %s;\n", signature, pgtext.Text(Mark))
	w.printf("GRANT EXECUTE ON FUNCTION %s TO PUBLIC;\n", signature)
}

// joinSettings have a join hashed, and keep it from being compiled, which can take far longer than running it.
// Only a function can carry settings.
const joinSettings = "SET jit = off SET enable_nestloop = off SET enable_mergejoin = off " +
	"SET extra_float_digits = 1 SET search_path = pg_catalog, pg_temp"

func (w *writer) createViews(views []view) {
	for _, v := range views {
		if v.joined != nil {
			call, result := w.ref(v.name)+"()", "TABLE ("+strings.Join(v.joined, " text, ")+" text) ROWS 10000"
			w.createFunction(call, result, joinSettings+" AS "+pgtext.Block(v.query))
			v.query = "SELECT * FROM " + call
		}
		rights := "security_invoker"
		if v.guards {
			rights = "security_barrier"
		}
		w.printf("CREATE VIEW %s WITH (%s) AS\n%s;\n", w.ref(v.name), rights, v.query)
		w.shared = append(w.shared, v.name)
	}
}

func (w *writer) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w.out, format, args...) // whoever flushes gets the error
}

func (w *writer) comment(format string, args ...any) {
	w.printf("\n-- %s\n", inert.Line(fmt.Sprintf(format, args...)))
}

func (w *writer) do(body string) { w.printf("DO %s;\n", pgtext.Block(body)) }
