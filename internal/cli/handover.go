package cli

import "iter"

const batchSize = 4096

// handOver calls write for each item in order, and returns after the last. If there are many, the
// calls are made on another goroutine while the next items are made, so write must not touch a model.
func handOver[T any](items iter.Seq[T], write func(T)) {
	var batch, spare []T
	wait := func() {}
	writeAll := func(batch []T) {
		for _, item := range batch {
			write(item)
		}
	}
	for item := range items {
		if batch = append(batch, item); len(batch) < batchSize {
			continue
		}
		wait()
		batch, spare = spare[:0], batch
		done := make(chan struct{})
		wait = func() { <-done }
		go func(full []T) {
			defer close(done)
			writeAll(full)
		}(spare)
	}
	wait()
	writeAll(batch)
}
