package engine

import (
	"errors"
	"iter"
)

// errOvertaken stops the ways that lost a race.
var errOvertaken = errors.New("another way finished first")

// headStart is how many turns the first way of a race has to itself.
const headStart = 8

// Race runs ways to one result in turns, each in an environment of its own, until the first
// of them succeeds. So it costs about what the cheapest way does, times their
// number. Turns are counted in steps, so the same way wins on every run. If all fail, the error
// is that of the last way.
func (e *Env) Race(ways ...func(*Env) error) error {
	runners := make([]*runner, len(ways))
	for i, way := range ways {
		runners[i] = e.enter(way)
		defer runners[i].stop()
	}
	for turn, failed := 0, 0; failed < len(ways); turn++ {
		r := runners[max(0, turn-headStart)%len(ways)]
		if r.err != nil {
			continue
		}
		if _, paused := r.resume(); paused {
			continue
		}
		if r.err == nil {
			return nil
		}
		failed++
	}
	return runners[len(ways)-1].err
}

// Within runs a way in an environment of its own, and reports whether it succeeded in about that many steps.
func (e *Env) Within(steps int, way func(*Env) error) bool {
	own := *e
	own.Faults, own.buffers = nil, nil
	own.pause = func() bool { return own.Steps()-e.Steps() <= steps }
	return way(&own) == nil
}

// runner is one way in a race, as a coroutine.
type runner struct {
	resume func() (struct{}, bool)
	stop   func()
	err    error
}

func (e *Env) enter(way func(*Env) error) *runner {
	own := *e
	own.buffers = nil
	r := &runner{}
	r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
		own.pause = func() bool { return yield(struct{}{}) }
		r.err = way(&own)
		own.pause = nil
	})
	return r
}
