package verify

import (
	"context"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/engine/value"
	"credence/internal/files/postgres"
)

// compareStated holds a table that the script made to the scenario's files and facts, and
// not to the author's reading, so that a label that has since been raised shows as a leak.
func (r *visit) compareStated(ctx context.Context, t *target, columns []*postgres.Column) (*difference, error) {
	d, names := &difference{source: t.Table}, columnNames(columns)
	var refs []string
	for _, name := range t.stated.Columns {
		if at := slices.Index(names, name); at >= 0 {
			d.columns, refs = append(d.columns, name), append(refs, columns[at].Ref())
		}
	}
	if len(refs) == 0 {
		d.obstacle, d.columns = lacksPrivilege, t.stated.Columns
	}
	eachExpected := func(visit func(line []byte)) { r.eachStatedLine(t, d.columns, visit) }
	eachSeen := func(visit func(line []byte)) error {
		query := fmt.Sprintf("SELECT %s FROM %s t", strings.Join(refs, ", "), t.Quoted())
		var line []byte
		told, err := r.try(ctx, "verify "+t.String()+" for "+r.reader.Name, query, func(row pgx.Rows) error {
			line = append(line[:0], '(')
			for _, cell := range row.RawValues() {
				line = appendCell(line, string(cell), cell == nil)
			}
			visit(closed(line))
			return nil
		})
		d.noteRefusal(told)
		return err
	}
	seed, balance := maphash.MakeSeed(), uint64(0)
	if d.obstacle == "" {
		if err := eachSeen(func(line []byte) { balance += maphash.Bytes(seed, line) }); err != nil {
			return nil, err
		}
	}
	if d.obstacle != "" {
		eachExpected(d.missing.add)
		return d, nil
	}
	if eachExpected(func(line []byte) { balance -= maphash.Bytes(seed, line) }); balance == 0 {
		return d, nil
	}
	owed := map[uint64]int32{}
	eachExpected(func(line []byte) { owed[maphash.Bytes(seed, line)]++ })
	settle := func(line []byte) bool {
		hash := maphash.Bytes(seed, line)
		isOwed := owed[hash] > 0
		if isOwed {
			owed[hash]--
		}
		return isOwed
	}
	err := eachSeen(func(line []byte) {
		if !settle(line) {
			d.leaked.add(line)
		}
	})
	eachExpected(func(line []byte) {
		if settle(line) {
			d.missing.add(line)
		}
	})
	return d, err
}

// eachStatedLine visits some columns of the rows that the reader may see, spelled as PostgreSQL spells a row.
func (r *visit) eachStatedLine(t *target, columns []string, visit func(line []byte)) {
	var places []int
	for _, name := range columns {
		places = append(places, slices.Index(t.stated.Columns, name))
	}
	var line []byte
	t.stated.Each(r.reader.Clearance, func(cells []value.Value) {
		line = append(line[:0], '(')
		for _, place := range places {
			text, isText := cells[place].Text()
			line = appendCell(line, text, !isText)
		}
		visit(closed(line))
	})
}

var inQuotes = strings.NewReplacer(`"`, `""`, `\`, `\\`)

func appendCell(line []byte, text string, isNull bool) []byte {
	if isNull {
		return append(line, ',')
	}
	if text == "" || strings.ContainsAny(text, "\"\\(), \t\n\v\f\r") {
		text = `"` + inQuotes.Replace(text) + `"`
	}
	return append(append(line, text...), ',')
}

// closed puts a bracket in place of a line's last comma.
func closed(line []byte) []byte { return append(line[:len(line)-1], ')') }
