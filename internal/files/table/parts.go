package table

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"

	"credence/internal/base/budget"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
)

// A large table is read in parts, one on each core. A part starts after a line end, on the guess that a row starts
// there, and has symbols of its own. If the guess was wrong or the part has a fault, the first reader goes through
// it again, so the table and its refusals are those of one pass.

// part is the rows in a stretch of the text.
type part struct {
	start, end int
	done       chan struct{}
	reader     *reader // nil if it failed
	table      *program.Table
}

// readRows fills a table whose rows each become one tuple.
func (r *reader) readRows(ctx context.Context, table *program.Table) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	parts := r.laterParts()
	for _, p := range parts {
		// The copies are made here, since r is about to change.
		spec, f := *r.spec, *r.file
		f.spec, f.scanner = &spec, newScanner(r.source, p.start, r.layout.separator)
		go p.read(ctx, &f, r.labeller)
	}
	table.Offsets = make([]int32, 0, r.rowsBefore(len(r.source.Text)))
	report := func() error { return r.spec.report(ctx) }
	for _, p := range parts {
		if err := r.readUpTo(p.start, table, report); err != nil {
			return err
		}
		if <-p.done; r.at == p.start && p.reader != nil && r.takeNotations(p.reader) {
			r.takeRows(p, table)
		}
		p.reader, p.table = nil, nil
	}
	return r.readUpTo(len(r.source.Text), table, report)
}

// laterParts divides the rows, and returns all parts but the first.
func (r *reader) laterParts() (parts []*part) {
	const mostParts, usualSize = 8, 1 << 17
	text := r.source.Text
	size := len(text) - r.at
	count := cmp.Or(r.spec.parts, min(runtime.GOMAXPROCS(0), mostParts, size/usualSize))
	for end := len(text); count > 1; count-- {
		middle := r.at + (end-r.at)/count*(count-1)
		if start := middle + strings.IndexByte(text[middle:end], '\n') + 1; start > middle && start < end {
			parts = append(parts, &part{start: start, end: end, done: make(chan struct{})})
			end = start
		}
	}
	slices.Reverse(parts)
	return parts
}

// rowsBefore estimates how many rows are left before an offset.
func (f *file) rowsBefore(end int) int {
	text := f.source.Text[min(f.at, end):end]
	return min(strings.Count(text, "\n")+1, len(text)/max(2, f.width))
}

func (p *part) read(ctx context.Context, f *file, first *labeller) {
	defer close(p.done)
	r := &reader{file: f, symbols: value.NewSymbols()}
	var err error
	if r.labeller, err = newLabeller(f.spec, first.order, r.symbols); err == nil {
		p.table, err = r.describe()
	}
	if err != nil {
		return
	}
	r.labeller.parsed = first.parsed
	p.table.Offsets = make([]int32, 0, f.rowsBefore(p.end))
	if r.readUpTo(p.end, p.table, func() error { return budget.Stopped(ctx) }) == nil {
		p.reader = r
	}
}

// readUpTo adds the rows that start before an offset, and now and then asks whether to go on.
func (r *reader) readUpTo(end int, table *program.Table, goOn func() error) error {
	const batchCells, batchesPerAsking = 1 << 9, 16 // a batch's texts are interned together
	width, fill := table.Rows.Width(), r.plainRow
	if table.Labelled() {
		fill = r.labelledRow
	}
	rows := batchCells/max(1, width) + 1
	tuples := make([]value.ID, rows*width)
	r.end = end
	for batch, filled := 1, rows; filled == rows && r.err == nil; batch++ {
		r.pending = r.pending[:0]
		for filled = 0; filled < rows && r.err == nil && r.nextRow(); filled++ {
			fill(tuples[filled*width:][:width])
			table.Offsets = append(table.Offsets, int32(r.starts[0]))
		}
		if table.Rows.Len() == 0 && len(r.pending) > 0 {
			r.symbols.Reserve(cap(table.Offsets) / 2)
		}
		r.symbols.InternAll(r.pending)
		table.Rows.AppendAll(tuples[:filled*width])
		if batch%batchesPerAsking == 1 && r.err == nil {
			r.err = goOn()
		}
	}
	return r.err
}

// takeNotations learns what a later part has shown of its numbers, unless that contradicts the rows before it.
func (r *reader) takeNotations(later *reader) bool {
	for i, c := range later.columns {
		if c.notation.contradicts(r.columns[i].notation) {
			return false
		}
	}
	for i, c := range later.columns {
		own := &r.columns[i].notation
		own.doubtsPoint = own.doubtsPoint || c.notation.doubtsPoint
		own.trustedPoint = own.trustedPoint || c.notation.trustedPoint
	}
	return true
}

// takeRows appends the rows of a part, with the IDs that their values have among r's symbols.
func (r *reader) takeRows(p *part, table *program.Table) {
	ids := r.symbols.Absorb(p.reader.symbols)
	for page := range p.table.Rows.Pages {
		for i, id := range page {
			if int(id) < len(ids) { // small integers stand for themselves
				page[i] = ids[id]
			}
		}
		table.Rows.AppendAll(page)
	}
	table.Offsets = append(table.Offsets, p.table.Offsets...)
	r.at = p.reader.at
}
