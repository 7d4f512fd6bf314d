package engine

import (
	"slices"
	"sync/atomic"
)

// harvestSize is about how many values a harvest holds.
const harvestSize = 1 << 14

// harvest is what a vectorJoin has found, and the rows that it tried for it.
type harvest struct {
	tuples []ID
	tried  int
}

// runVectors runs a variant as a vectorJoin if it can be one and has rows enough, and reports whether it has.
func (f *Fixpoint) runVectors(v *variant) bool {
	const rowsForTwoCores = 1 << 12
	p := v.plan
	if len(p.steps) == 0 || v.rule.readsDiverted {
		return false
	}
	start, isAtom := p.steps[0].literal.(Atom)
	if !isAtom {
		return false
	}
	first := p.windowOf(start, p.steps[0])
	if first.end-first.low < f.env.strategies.VectorsFrom {
		return false
	}
	if !p.hasVectors {
		p.vectors, p.hasVectors = vectorized(p, v.rule), true
	}
	j := p.vectors
	if j == nil || !j.freeze(v.rule.Head) {
		return false
	}
	take := func(h harvest) bool {
		f.env.fuel -= h.tried
		if j.rest != nil {
			return f.env.Tick() && j.finish(p.Regs, h.tuples)
		}
		return f.env.Tick() && f.batch.addAll(v.rule, h.tuples)
	}
	j.tuples = f.env.buffer()
	defer func() { f.env.buffers = append(f.env.buffers, j.tuples) }()
	if first.end-first.low >= min(rowsForTwoCores, 16*f.env.strategies.VectorsFrom) {
		f.runBeside(j, take)
		return true
	}
	j.handle = func() bool {
		h := harvest{j.tuples, j.tried}
		j.tuples, j.tried = j.tuples[:0], 0
		return take(h)
	}
	j.run()
	return true
}

// finish tries the rest of the body on some of j's results, and reports whether to go on.
func (j *vectorJoin) finish(regs, tuples []ID) bool {
	output, width := j.output, len(j.output)
	for some := range slices.Chunk(tuples, Lookahead*width) {
		bind := func(i int) bool {
			for column, reg := range output {
				regs[reg] = some[i*width+column]
			}
			return true
		}
		prefetch(j.rest.sites, regs, len(some)/width, bind)
		for i := range len(some) / width {
			if bind(i); !j.rest.run() {
				return false
			}
		}
	}
	return true
}

// runBeside runs j on another goroutine, and takes its harvests in order on this one until take returns false.
func (f *Fixpoint) runBeside(j *vectorJoin, take func(harvest) bool) {
	const inFlight = 4
	full, spare := make(chan harvest, inFlight), make(chan []ID, inFlight)
	for range inFlight {
		spare <- f.env.buffer()
	}
	var stopped atomic.Bool
	j.handle = func() bool {
		next := <-spare
		full <- harvest{j.tuples, j.tried}
		j.tuples, j.tried = next[:0], 0
		return !stopped.Load()
	}
	go func() {
		defer close(full)
		j.run()
	}()
	for h := range full {
		if !stopped.Load() && !take(h) {
			stopped.Store(true)
		}
		spare <- h.tuples
	}
	for range inFlight {
		f.env.buffers = append(f.env.buffers, <-spare)
	}
}

// buffer returns room for a harvest.
func (e *Env) buffer() []ID {
	last := len(e.buffers) - 1
	if last < 0 {
		return make([]ID, 0, harvestSize+4*vectorSize)
	}
	buffer := e.buffers[last]
	e.buffers = e.buffers[:last]
	return buffer[:0]
}
