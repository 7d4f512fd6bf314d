package postgres

import (
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
)

// terminator ends each text of a packed row, and once more each list. No text in PostgreSQL holds it.
const terminator = "\x00"

// packing turns a row of a Selection into one text that starts with its key, and back.
type packing struct {
	order  []int // of the columns
	isList []bool
	texts  [][]string // of the current row, by column
	lists  []any      // as Scan wants them, with nil for the other columns
	buffer []byte
}

func newPacking(m *Mapping) *packing {
	fields, labels := m.selected()
	width := len(fields) + len(labels)
	p := &packing{isList: make([]bool, width), texts: make([][]string, width), lists: make([]any, width)}
	for i := range width {
		if i < len(fields) && fields[i] == m.Key {
			p.order = slices.Insert(p.order, 0, i)
		} else {
			p.order = append(p.order, i)
		}
		if p.isList[i] = i < len(fields) && fields[i].IsList(); p.isList[i] {
			p.lists[i] = &p.texts[i]
		}
	}
	if !slices.Contains(p.isList, true) {
		p.lists = nil
	}
	return p
}

func (p *packing) pack(row pgx.Rows) (string, error) {
	if p.lists != nil {
		if err := row.Scan(p.lists...); err != nil {
			return "", err
		}
	}
	packed, raw := p.buffer[:0], row.RawValues()
	for _, i := range p.order {
		if p.isList[i] {
			for _, element := range p.texts[i] {
				packed = append(append(packed, element...), terminator...)
			}
		} else {
			packed = append(packed, raw[i]...)
		}
		packed = append(packed, terminator...)
	}
	p.buffer = packed
	return string(packed), nil
}

func (p *packing) unpack(packed string) {
	next := func() (text string) {
		text, packed, _ = strings.Cut(packed, terminator)
		return text
	}
	for _, i := range p.order {
		p.texts[i] = append(p.texts[i][:0], next())
		for p.isList[i] && packed[:1] != terminator {
			p.texts[i] = append(p.texts[i], next())
		}
		if p.isList[i] {
			next()
		}
	}
}

// sortedRows returns a table's packed rows in the order of their contents. The server's own order follows from
// the table's history, and so from rows that a reader may not see.
func (s *Session) sortedRows(ctx context.Context, m *Mapping, p *packing) (rows []string, err error) {
	const reportEvery = 1024
	limit, size := budget.LimitsOf(ctx).FileMiB, 0
	fields, _ := m.selected()
	tags := len(fields) * len(pgtext.TextType) // which a file would not have
	query := "SELECT " + m.quickSelection() + " FROM " + m.Quoted() + " t"
	err = s.Each(ctx, "read the table "+m.String(), query, func(row pgx.Rows) error {
		packed, err := p.pack(row)
		rows = append(rows, packed)
		switch size += len(packed) - tags; {
		case size>>20 >= limit:
			return diag.New(diag.Limit, "%s holds more than %d MiB; raise --max-file-mib, read a view of a part, "+
				"or use --engine postgres", m.Table, limit)
		case err == nil && len(rows)%reportEvery == 1:
			return budget.Report(ctx, budget.Progress{Stage: "reading " + m.Spec.Path})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(rows)
	return rows, nil
}
