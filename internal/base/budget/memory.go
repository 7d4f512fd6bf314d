package budget

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"

	"credence/internal/base/diag"
)

var errMemory = errors.New("out of memory")

func memoryRefusal(limit int64) error {
	return diag.New(diag.Limit, "this needs more than %s of memory; narrow it, or raise --max-memory",
		humanize.IBytes(uint64(limit)))
}

// OutOfMemory reports whether GuardMemory has ended ctx.
func OutOfMemory(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errMemory) }

// GuardMemory returns a context that ends once the process needs more than the limit on memory.
// It watches the heap, so it covers all that allocates, whether or not a limit counts it.
func GuardMemory(ctx context.Context) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if limit := LimitsOf(ctx).Memory; limit > 0 {
		go func() {
			if awaitExcess(ctx, uint64(limit)) {
				cancel(errMemory)
			}
		}()
	}
	return ctx, func() { cancel(nil) }
}

// awaitExcess returns true when what is in use nears limit, and false when ctx ends.
func awaitExcess(ctx context.Context, limit uint64) bool {
	const (
		inUse       = "/gc/heap/live:bytes"
		withGarbage = "/memory/classes/heap/objects:bytes"
	)
	most := limit / 8 * 7 // nearer to the limit, the collector would do nothing but collect
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
		if measure(withGarbage) > most {
			runtime.GC()
			if measure(inUse) > most {
				return true
			}
		}
	}
}

func measure(metric string) uint64 {
	samples := []metrics.Sample{{Name: metric}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
