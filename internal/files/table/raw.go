package table

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/files/jsondoc"
)

// Raw is a table's named columns as text.
type Raw struct {
	Header    []string
	Rows      [][]string
	HeaderRow int // from 1
	Skip      int // the setting that leads to this header

	notation notation
	written  [][]string // by column: the cells that a workbook does not store as numbers
}

// ReadRaw reads a table without a scenario, for proposing one.
func ReadRaw(ctx context.Context, spec Spec, content []byte) (Raw, error) {
	f, err := open(ctx, &spec, content)
	if err != nil {
		return Raw{}, err
	}
	raw := Raw{HeaderRow: f.source.At(f.header.starts[0]).Place().Line, Skip: f.header.above, notation: f.notation()}
	var named []int
	for i, name := range f.names {
		if name != "" {
			named = append(named, i)
			raw.Header = append(raw.Header, f.header.cells[i])
		}
	}
	raw.written = make([][]string, len(named))
	for f.nextRow() {
		row := make([]string, len(named))
		for i, column := range named {
			row[i] = f.cells[column]
			if row[i] != "" && !f.isStored(column) {
				raw.written[i] = append(raw.written[i], row[i])
			}
		}
		raw.Rows = append(raw.Rows, row)
	}
	return raw, f.err
}

// RawJSON returns the text of a file that Read would take for JSON, and nil for any other.
func RawJSON(spec Spec, content []byte) (*diag.Source, error) {
	switch {
	case !spec.isJSON(content):
		return nil, nil
	case spec.Encoding != nil:
		return spec.decoder().Decode(content)
	}
	return jsondoc.Decode(spec.Path, content)
}

// ReadsAsNumbers reports whether a column can have the type number, given the decimal mark or 0.
func (r Raw) ReadsAsNumbers(column int, decimal byte) bool {
	written := r.notation
	written.decimal = decimal
	return !slices.ContainsFunc(r.written[column], func(cell string) bool {
		_, err := written.read(cell)
		return err != nil
	})
}
