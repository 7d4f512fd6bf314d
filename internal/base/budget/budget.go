// Package budget carries the limits and the progress listener of long work in its context.
package budget

import (
	"context"
	"errors"

	"credence/internal/base/diag"
)

// Limits bounds what one piece of work may consume.
type Limits struct {
	FileMiB       int // the size of one scenario or table
	Atoms         int // derived atoms and answers
	Steps         int // rows tried by joins, for work that derives little and still never ends
	Rounds        int // rounds of one recursion, or of one transaction
	GroundClauses int // instances of rules held for partitioning
	ProofSteps    int
	Memory        int64 // bytes of the whole process, where GuardMemory watches them; 0 is no limit
}

// Defaults are the limits of a context that sets none.
var Defaults = Limits{
	FileMiB:       256,
	Atoms:         30_000_000,
	Steps:         1_000_000_000,
	Rounds:        2_000_000,
	GroundClauses: 5_000_000,
	ProofSteps:    1_000_000,
}

// Progress says what long work is doing, and how many atoms it has derived if that is known.
type Progress struct {
	Stage string
	Atoms int
}

type (
	limitsKey   struct{}
	listenerKey struct{}
)

// WithLimits returns a context under which work keeps to limits.
func WithLimits(ctx context.Context, limits Limits) context.Context {
	return context.WithValue(ctx, limitsKey{}, limits)
}

// LimitsOf returns the limits in force.
func LimitsOf(ctx context.Context) Limits {
	if limits, ok := ctx.Value(limitsKey{}).(Limits); ok {
		return limits
	}
	return Defaults
}

// WithListener returns a context under which work calls listen often; listen must be quick.
func WithListener(ctx context.Context, listen func(Progress)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report tells the listener, if any, of progress, and returns the refusal if the work must stop.
func Report(ctx context.Context, progress Progress) error {
	if listen, ok := ctx.Value(listenerKey{}).(func(Progress)); ok {
		listen(progress)
	}
	return Stopped(ctx)
}

// Stopped returns the refusal for a context that has ended, or nil.
func Stopped(ctx context.Context) error {
	err := ctx.Err()
	switch {
	case err == nil:
		return nil
	case OutOfMemory(ctx):
		return memoryRefusal(LimitsOf(ctx).Memory)
	case errors.Is(err, context.DeadlineExceeded):
		return diag.New(diag.Limit, "time ran out; raise --timeout")
	default:
		return diag.New(diag.Interrupted, "interrupted")
	}
}
