package postgres

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
	"credence/internal/files/table"
)

// Survey is a table's cells as text, for proposing a scenario. An array is given by its first element.
type Survey struct {
	*Table
	Rows       [][]string
	PrimaryKey []int // in Columns
}

const listPrimaryKey = `SELECT attname::text FROM pg_catalog.pg_constraint
JOIN pg_catalog.pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
WHERE conrelid = %d AND contype = 'p' ORDER BY attnum`

// Survey reads a table without a scenario.
func (s *Session) Survey(ctx context.Context, name string) (*Survey, error) {
	t, err := s.Describe(ctx, name)
	if err != nil {
		return nil, err
	}
	if len(t.Columns) == 0 {
		return nil, diag.New(diag.Data, "%s has no columns, so nothing can be proposed", t)
	}
	m, positions := &Mapping{Table: t, Spec: table.Spec{Path: name}}, map[string]int{}
	for i, c := range t.Columns {
		m.Fields = append(m.Fields, &Field{Column: c, Kind: table.Text})
		positions[c.Name] = i
	}
	survey, p := &Survey{Table: t}, newPacking(m)
	rows, err := s.sortedRows(ctx, m, p)
	if err != nil {
		return nil, err
	}
	for _, packed := range rows {
		p.unpack(packed)
		cells := make([]string, len(t.Columns))
		for i := range cells {
			if v, _ := pgtext.Parse(p.texts[i][0]); !v.IsNull() { // a text always parses
				cells[i] = v.Plain()
			}
		}
		survey.Rows = append(survey.Rows, cells)
	}
	return survey, s.Each(ctx, "read the key of "+name, fmt.Sprintf(listPrimaryKey, t.OID), func(row pgx.Rows) error {
		survey.PrimaryKey = append(survey.PrimaryKey, positions[string(row.RawValues()[0])])
		return nil
	})
}
