package table

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
)

// batch is rows whose texts wait to be interned, and the fault that came after them, if any.
type batch struct {
	tuples  []value.ID
	offsets []int32
	pending []value.Pending
	err     error
}

// readRows fills a table whose rows each become one tuple. It expects about so many.
func (r *reader) readRows(ctx context.Context, table *program.Table, expected int) error {
	const together = 256 // texts, whose memory is fetched at once
	for b := range r.batches(table) {
		r.labeller.turn.Lock()
		if table.Len() == 0 && len(b.pending) > 0 {
			r.symbols.Reserve(expected / 2)
		}
		for some := range slices.Chunk(b.pending, together) {
			r.symbols.InternAll(some)
		}
		r.labeller.turn.Unlock()
		table.Rows.AppendAll(b.tuples)
		table.Offsets = append(table.Offsets, b.offsets...)
		if err := cmp.Or(b.err, r.labeller.spec.report(ctx)); err != nil {
			return err
		}
	}
	return nil
}

// batches yields the rows in order, while another goroutine scans and types those ahead. A batch lasts until the next.
func (r *reader) batches(table *program.Table) iter.Seq[*batch] {
	const inFlight, batchCells = 4, 1 << 12
	width, fill := table.Rows.Width(), r.plainRow
	if table.Labelled() {
		fill = r.labelledRow
	}
	rows := min(batchCells/max(1, width), len(r.source.Text)) + 1
	return func(yield func(*batch) bool) {
		full, empty := make(chan *batch, inFlight), make(chan *batch, inFlight)
		for range inFlight {
			empty <- &batch{}
		}
		defer close(empty)
		go func() {
			defer close(full)
			for b := range empty {
				// The pending texts point into the tuples, which therefore must not move.
				b.tuples, b.offsets = slices.Grow(b.tuples[:0], rows*width), b.offsets[:0]
				r.pending = slices.Grow(b.pending[:0], rows*len(r.columns))
				for len(b.offsets) < rows && r.err == nil && r.nextRow() {
					b.tuples = b.tuples[:len(b.tuples)+width]
					fill(b.tuples[len(b.tuples)-width:])
					b.offsets = append(b.offsets, int32(r.starts[0]))
				}
				b.pending, b.err = r.pending, r.err
				isLast := len(b.offsets) < rows || b.err != nil
				if full <- b; isLast {
					return
				}
			}
		}()
		for b := range full {
			if !yield(b) {
				return
			}
			empty <- b
		}
	}
}
