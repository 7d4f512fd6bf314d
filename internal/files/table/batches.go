package table

import "iter"

// batch is rows that fit the header, one after another, and the fault that came after them, if any.
type batch struct {
	cells  []string
	starts []int
	err    error
}

// batches yields f's rows in order, while another goroutine scans ahead. A batch lasts until the next.
func (f *file) batches() iter.Seq[*batch] {
	const inFlight, batchCells = 4, 1 << 12
	return func(yield func(*batch) bool) {
		ahead := *f
		ahead.scanner = newScanner(f.source, f.at, f.layout.separator)
		full, empty := make(chan *batch, inFlight), make(chan *batch, inFlight)
		for range inFlight {
			size := min(batchCells, len(f.source.Text)) + f.width
			empty <- &batch{cells: make([]string, 0, size), starts: make([]int, 0, size)}
		}
		defer close(empty)
		go func() {
			defer close(full)
			for b := range empty {
				b.cells, b.starts = b.cells[:0], b.starts[:0]
				more := true
				for more && len(b.cells) < batchCells {
					more = ahead.nextRow()
					if more {
						b.cells = append(b.cells, ahead.cells[:ahead.width]...)
						b.starts = append(b.starts, ahead.starts[:ahead.width]...)
					}
				}
				b.err = ahead.err
				full <- b
				if !more {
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
