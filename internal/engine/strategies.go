package engine

import (
	"context"
	"math"
)

// Strategies says from what size on the engine leaves its plain way of working, which gives the same results.
type Strategies struct {
	// CyclicFrom is how many rows some atom of a cyclic body must have for it to be joined by variables.
	CyclicFrom int
	// VectorsFrom is how many rows the first atom of a rule must read for it to be joined as vectors.
	VectorsFrom int
	// SetsFrom is how many rows one round of a recursion must add for it to go on by sets.
	SetsFrom int
	// SetSize is how many of those rows must share a set, on average.
	SetSize float64
	// SetsUntil is the round after which the plain way takes over again, as it does from sparse sets.
	SetsUntil int
}

var usualStrategies = Strategies{
	CyclicFrom: 128, VectorsFrom: 256, SetsFrom: 2048, SetSize: 1.5, SetsUntil: math.MaxInt,
}

type strategiesKey struct{}

// WithStrategies is for the tests that hold each strategy to the plain way.
func WithStrategies(ctx context.Context, s Strategies) context.Context {
	return context.WithValue(ctx, strategiesKey{}, s)
}

func strategiesOf(ctx context.Context) Strategies {
	if s, isSet := ctx.Value(strategiesKey{}).(Strategies); isSet {
		return s
	}
	return usualStrategies
}
