package engine

import (
	"slices"

	"credence/internal/engine/value"
)

// In a join, partial solutions that differ only in variables which nothing reads any more
// lead to the same results. Following each would multiply the work at every step, so a
// projection lets only the first through. It rests for a while whenever it finds few repeats.

const (
	trialProbes   = 1 << 10
	restingProbes = 32 * trialProbes
	mostProjected = 1 << 20
)

type projection struct {
	seen            tupleSet
	probes, repeats int  // a negative number of probes is a rest
	isSure          bool // that there are many repeats, so it never rests
}

// search is chain for steps that are run as a whole, each time afresh.
func (j *join) search(from, to int, asked bool, next func() bool) func() bool {
	enclosing := j.projections
	j.projections = nil
	start := j.chain(from, to, asked, next)
	projections := j.projections
	j.projections = enclosing
	if len(projections) == 0 {
		return start
	}
	return func() bool {
		for _, p := range projections {
			p.seen.clear()
		}
		return start()
	}
}

func multiplies(s step) bool {
	_, isComparison := s.literal.(Compare)
	return len(s.binds) > 0 && !isComparison
}

// projected returns next behind a projection, if one could pay after the step at.
func (j *join) projected(at, to int, next func() bool) func() bool {
	const manyRows = 16 // for each solution, beside which a probe costs little
	var live []Reg
	ends, ahead, rowsAhead := false, 0, 1.0
	for i, s := range j.steps[:to] {
		if i > at && multiplies(s) {
			ahead++
			rowsAhead *= max(1, s.cost)
		}
		for _, reg := range s.binds {
			ends = ends || i < at && j.lastRead[reg] == at
			if i <= at && j.lastRead[reg] > at {
				live = append(live, reg)
			}
		}
	}
	isSure := ahead > 0 && j.repeatsAt(at)*rowsAhead >= 4*manyRows
	mayPay := ends && (ahead > 1 || rowsAhead >= manyRows)
	if len(live) == 0 || !isSure && !mayPay {
		return next
	}
	p, regs, tuple := &projection{isSure: isSure}, j.plan.Regs, make([]ID, len(live))
	j.projections = append(j.projections, p)
	j.plan.projects = j.plan.projects || j.isOutermost()
	return func() bool { return p.isRepeat(Gather(tuple, regs, live)) || next() }
}

// repeatsAt estimates how many rows of a step's atom differ only in what nothing reads. It returns 0 if those are few.
func (j *join) repeatsAt(at int) float64 {
	const few = 4
	s := j.steps[at]
	atom, isAtom := s.literal.(Atom)
	isUnread := func(reg Reg) bool { return j.lastRead[reg] == at }
	if !isAtom || atom.Row != 0 || !slices.ContainsFunc(s.binds, isUnread) {
		return 0
	}
	kept := make([]bool, len(j.entry))
	for _, reg := range atom.Args {
		kept[reg] = !slices.Contains(s.binds, reg) || !isUnread(reg)
	}
	if repeats := atom.fanout(j.scope, kept); repeats >= few {
		return repeats
	}
	return 0
}

func (p *projection) isRepeat(tuple []ID) bool {
	p.probes++
	if p.probes <= 0 || slices.Contains(tuple, value.Uninterned) {
		return false
	}
	if len(p.seen.tuples) >= mostProjected {
		p.seen.clear()
	}
	repeats := !p.seen.add(tuple)
	if repeats {
		p.repeats++
	}
	if p.probes >= trialProbes {
		p.probes = 0
		if p.repeats < trialProbes/8 && !p.isSure {
			p.probes = -restingProbes
		}
		p.repeats = 0
	}
	return repeats
}
