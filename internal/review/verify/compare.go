package verify

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/files/postgres"
)

const samplesShown = 3

// tally counts rows, and keeps those that sort first.
type tally struct {
	count   int
	samples []string
}

func (t *tally) add(row []byte) {
	t.count++
	if len(t.samples) == samplesShown && string(row) >= t.samples[samplesShown-1] {
		return
	}
	if at, isKept := slices.BinarySearch(t.samples, string(row)); !isKept {
		t.samples = slices.Insert(t.samples, at, string(row))
		t.samples = t.samples[:min(len(t.samples), samplesShown)]
	}
}

// clip cuts a long text short.
func clip(text string) string {
	const longest = 160
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// difference is how what a reader gets from a table or a view differs from what they may see.
type difference struct {
	source          *postgres.Table
	columns         []string
	leaked, missing tally
	// strange counts the rows that the author does not get, but whose own labels allow them.
	strange int
	// obstacle says why the reader gets nothing at all.
	obstacle string
}

// comparison has two queries with the columns line, a row as text, and allowed. The author runs
// expected, and the reader seen. A row that is seen and allowed is no leak, even if it is not expected.
type comparison struct{ expected, seen string }

func lineOf(expressions ...string) string {
	return "ROW(" + strings.Join(expressions, ", ") + ")::text"
}

type digest struct {
	count int
	sum   string
}

func (d *digest) scan(row pgx.Rows) error { return row.Scan(&d.count, &d.sum) }

func digestOf(query string) string {
	return "SELECT count(*), coalesce(sum(pg_catalog.hashtextextended(line, 0)), 0)::text FROM (" + query + ") q"
}

// sorted orders by bytes, as Go does, whatever the database's encoding and collation.
func sorted(query string) string {
	return "SELECT pg_catalog.convert_to(line, 'UTF8'), allowed FROM (" + query + ") q ORDER BY 1"
}

// compare fills in a difference. Repeats count, and no key is needed.
func (r *visit) compare(ctx context.Context, c comparison, d *difference) error {
	doing := fmt.Sprintf("verify %s for %s", d.source, r.reader.Name)
	var expected, seen digest
	if err := r.author.Each(ctx, doing, r.styles, func(pgx.Rows) error { return nil }); err != nil {
		return err
	}
	if err := r.author.Each(ctx, doing, digestOf(c.expected), expected.scan); err != nil {
		return err
	}
	if d.obstacle == "" {
		told, err := r.try(ctx, doing, digestOf(c.seen), seen.scan)
		if err != nil {
			return err
		}
		d.noteRefusal(told)
	}
	if d.obstacle != "" {
		samples, err := r.list(ctx, doing, fmt.Sprintf("%s LIMIT %d", sorted(c.expected), samplesShown))
		d.missing = tally{expected.count, slices.Compact(samples)}
		return err
	}
	if seen == expected {
		return nil
	}
	return postgres.Explain(ctx, doing, r.merge(ctx, c, d))
}

func (d *difference) noteRefusal(told string) {
	if told != "" {
		d.obstacle = "reading it fails: " + told
	}
}

// stream is a sorted query that is being read.
type stream struct {
	pgx.Rows
	hasRow bool
}

func open(ctx context.Context, session *postgres.Session, query string) (*stream, error) {
	conn, err := session.Conn(ctx)
	if err != nil {
		return nil, err
	}
	rows, err := conn.Query(ctx, sorted(query)) //nolint:sqlclosecheck // its reader does
	if err != nil {
		return nil, err
	}
	return &stream{Rows: rows}, nil
}

func (s *stream) advance()        { s.hasRow = s.Next() }
func (s *stream) line() []byte    { return s.RawValues()[0] }
func (s *stream) isAllowed() bool { return bytes.Equal(s.RawValues()[1], []byte{1}) }

// merge walks through both sides at once, and so holds one row of each.
func (r *visit) merge(ctx context.Context, c comparison, d *difference) error {
	expected, err := open(ctx, r.author, c.expected)
	if err != nil {
		return err
	}
	defer expected.Close()
	seen, err := open(ctx, r.session, c.seen)
	if err != nil {
		return err
	}
	defer seen.Close()
	expected.advance()
	seen.advance()
	for (expected.hasRow || seen.hasRow) && expected.Err() == nil && seen.Err() == nil {
		order := 1
		if !seen.hasRow {
			order = -1
		} else if expected.hasRow {
			order = bytes.Compare(expected.line(), seen.line())
		}
		switch {
		case order < 0:
			d.missing.add(expected.line())
		case order > 0 && seen.isAllowed():
			d.strange++
		case order > 0:
			d.leaked.add(seen.line())
		}
		if order <= 0 {
			expected.advance()
		}
		if order >= 0 {
			seen.advance()
		}
	}
	return cmp.Or(expected.Err(), seen.Err())
}
