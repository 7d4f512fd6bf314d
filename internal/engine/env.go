package engine

import (
	"context"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// pollEvery is how many rows are visited between two looks at the context.
const pollEvery = 1 << 14

// Env is what the plans of one evaluation share. It serves one goroutine at a time.
type Env struct {
	Symbols *value.Symbols
	Clock   int // the number of rounds so far; it stamps rows
	Atoms   int // what has been derived, as counted against the limit
	Stage   string
	Faults  map[Fault]bool
	Clause  diag.Span // what is being solved, for a refusal to name

	ctx        context.Context
	limits     budget.Limits
	strategies Strategies
	buffers    [][]ID // for harvests, while none is using them
	fuel       int
	steps      int
	err        error
	// pause, in a race, lets the others run, and reports whether to go on.
	pause func() bool
}

// Fault is arithmetic that had no value in an instance that would otherwise have fired.
type Fault struct {
	Origin
	Kind value.Fault
}

// NewEnv returns an environment that interns into symbols.
func NewEnv(ctx context.Context, symbols *value.Symbols) *Env {
	env := &Env{Symbols: symbols, Faults: map[Fault]bool{}, Stage: "deriving"}
	env.Begin(ctx)
	return env
}

// Begin starts a piece of work under ctx, forgetting how the last one ended.
func (e *Env) Begin(ctx context.Context) {
	e.ctx = ctx
	e.limits = budget.LimitsOf(ctx)
	e.strategies = strategiesOf(ctx)
	e.fuel, e.steps = 0, 0
	e.err = nil
}

// Resume forgets an error so that another way can be tried. It reports false if the context has ended.
func (e *Env) Resume() bool {
	e.steps = 0
	e.err = budget.Stopped(e.ctx)
	return e.err == nil
}

// Steps returns how many rows the current work has tried.
func (e *Env) Steps() int { return e.steps - e.fuel }

// Limits returns the limits of the current work.
func (e *Env) Limits() budget.Limits { return e.limits }

// Err returns why the current work stopped, or nil.
func (e *Env) Err() error { return e.err }

// Fail stops the current work. It returns false, which is how a plan's callback says stop.
func (e *Env) Fail(err error) bool {
	if e.err == nil {
		e.err = err
	}
	return false
}

// Tick counts a unit of work, and reports whether to go on.
func (e *Env) Tick() bool {
	e.fuel--
	return e.fuel >= 0 || e.poll()
}

func (e *Env) poll() bool {
	if err := budget.Report(e.ctx, budget.Progress{Stage: e.Stage, Atoms: e.Atoms}); err != nil {
		return e.Fail(err)
	}
	if e.pause != nil && !e.pause() {
		return e.Fail(errOvertaken)
	}
	if e.steps > e.limits.Steps {
		return e.Fail(diag.In(e.Clause, e.Clause.Pos, diag.Limit,
			"this has tried more than %d rows without an end; narrow it, or raise --max-steps", e.limits.Steps))
	}
	e.steps += pollEvery - e.fuel - 1
	e.fuel = pollEvery
	return true
}

// Charge counts a tuple that a clause derived. Wide tuples count for more, so that the limit bounds memory.
func (e *Env) Charge(width int, clause diag.Span) bool {
	e.Atoms += weight(width)
	return e.Atoms <= e.limits.Atoms || e.overdrawn(clause)
}

func (e *Env) overdrawn(clause diag.Span) bool {
	return e.Fail(diag.In(clause, clause.Pos, diag.Limit,
		"this derives more than %d atoms; narrow it, or raise --max-atoms", e.limits.Atoms))
}

func weight(width int) int { return max(1, (width+1)/2) }
