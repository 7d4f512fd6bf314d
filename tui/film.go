package tui

import (
	"context"
	"maps"
	"slices"
	"sort"

	"credence/internal/base/budget"
	"credence/levels"
	"credence/partition"
	"credence/tmodel"
)

// mostClauses is more than any screen has lines.
const mostClauses = 500

// film drives a stepper as far as the person has asked, and keeps the steps for going back.
// Only the job that has its reader's turn may touch it.
type film struct {
	unpartitioned bool
	stepper       *tmodel.Stepper
	steps         []*frame
	finished      bool
	byLevel       map[levels.Label][]arrival
	clauses       map[int][]partition.Clause
}

// frame is a step, with the clauses that fired and the beliefs that it overturned.
type frame struct {
	*tmodel.Step
	fired      []partition.Clause
	overturned []tmodel.Overturn
}

type arrival struct {
	tmodel.Atom
	position int
}

// target is a position among the steps, where 0 is before the first, and then so many partitions on or back.
type target struct{ position, partitions int }

// still is all that is drawn at one position.
type still struct {
	*frame
	position, partitions int
	atEnd                bool
	waiting              []partition.Clause // of this partition, less those that fired now
	byLevel              map[levels.Label][]arrival
}

// reach takes steps until there are n. A step that has begun is finished, as one cut short would spoil the stepper.
func (f *film) reach(ctx context.Context, n int) error {
	for len(f.steps) < n && !f.finished {
		if err := budget.Report(ctx, budget.Progress{Stage: "stepping", Atoms: len(f.steps) + 1}); err != nil {
			return err
		}
		step, err := f.stepper.Next(context.WithoutCancel(ctx))
		if f.finished = step == nil && err == nil; step == nil {
			return err
		}
		f.steps = append(f.steps, &frame{step, f.stepper.Fired(mostClauses), f.stepper.Overturned()})
		// Read backwards, the list then has the newest step first, each in its own order.
		for _, atom := range slices.Backward(step.Atoms) {
			f.byLevel[atom.Level] = append(f.byLevel[atom.Level], arrival{atom, len(f.steps)})
		}
	}
	return nil
}

func (f *film) seek(ctx context.Context, m *tmodel.Model, to target) (_ *still, err error) {
	if f.stepper == nil {
		start := m.Stepper
		if f.unpartitioned {
			start = m.UnpartitionedStepper
		}
		if f.stepper, err = start(ctx); err != nil {
			return nil, err
		}
		f.byLevel, f.clauses = map[levels.Label][]arrival{}, map[int][]partition.Clause{}
	}
	if err := f.reach(ctx, to.position+1); err != nil {
		return nil, err
	}
	at := min(to.position, len(f.steps))
	for moved := 0; moved < to.partitions && at < len(f.steps); {
		if at++; f.steps[at-1].Iteration == 1 {
			moved++
		}
		if err := f.reach(ctx, at+1); err != nil {
			return nil, err
		}
	}
	for moved := 0; moved > to.partitions && at > 0; {
		if at--; at > 0 && f.steps[at-1].Iteration == 1 {
			moved--
		}
	}
	return f.still(at), nil
}

func (f *film) still(at int) *still {
	mapping := f.stepper.Partitions()
	s := &still{frame: &frame{Step: &tmodel.Step{Partition: 1}}, position: at, partitions: mapping.Len(), atEnd: at == len(f.steps), byLevel: maps.Clone(f.byLevel)}
	if at > 0 {
		s.frame = f.steps[at-1]
	}
	for level, atoms := range s.byLevel {
		s.byLevel[level] = atoms[:sort.Search(len(atoms), func(i int) bool { return atoms[i].position > at })]
	}
	if s.partitions == 0 {
		return s
	}
	if f.clauses[s.Partition] == nil {
		f.clauses[s.Partition], _ = mapping.Sample(s.Partition, mostClauses)
	}
	fired := map[string]bool{}
	for _, clause := range s.fired {
		fired[clause.Text] = true
	}
	s.waiting = slices.DeleteFunc(slices.Clone(f.clauses[s.Partition]), func(c partition.Clause) bool { return fired[c.Text] })
	return s
}
