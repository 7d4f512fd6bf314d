package reader

import (
	"context"
	"slices"
	"sort"

	"credence/internal/base/budget"
	"credence/levels"
	"credence/partition"
	"credence/tmodel"
)

const (
	mostClauses = 500 // more than any screen has lines
	// The timeline shows steps that are still to come, as long as they are cheap.
	stepsAhead, atomsAhead = 80, 5000
)

// stepRecorder drives a stepper as far as the person has asked, and keeps the steps for going back.
// Only the job that has its model's turn may touch it.
type stepRecorder struct {
	unpartitioned bool
	stepper       *tmodel.Stepper
	steps         []*recordedStep
	finished      bool
	byLevel       map[levels.Label][]derivedAtom
}

// recordedStep is a step, with the clauses that fired and the beliefs that it overturned.
type recordedStep struct {
	*tmodel.Step
	fired      []partition.Clause
	overturned []tmodel.Overturn
}

// derivedAtom is an atom in the step that derived it, with that step's position.
type derivedAtom struct {
	*tmodel.Atom
	position int
}

// stepTarget is a position among the steps, where 0 is before the first, and then so many partitions on or back.
type stepTarget struct {
	position, partitions int
	partition            int // if it is not 0, the start of this one stands for position
}

// snapshot is all that is drawn at one position.
type snapshot struct {
	*recordedStep
	position, partitions int
	atEnd                bool
	steps                []*recordedStep    // all that are known, later ones too
	finished             bool               // there are no others
	partial              bool               // the partition has more clauses than are listed
	waiting              []partition.Clause // of this partition, less those that fired now
	byLevel              map[levels.Label][]derivedAtom
}

func (r *stepRecorder) begin(ctx context.Context, m *tmodel.Model) (err error) {
	if r.stepper != nil {
		return nil
	}
	r.byLevel = map[levels.Label][]derivedAtom{}
	if r.unpartitioned {
		r.stepper, err = m.UnpartitionedStepper(ctx)
	} else {
		r.stepper, err = m.Stepper(ctx)
	}
	return err
}

// reach takes steps until there are n. A step that has begun is finished, as one cut short would spoil the stepper.
func (r *stepRecorder) reach(ctx context.Context, n int) error {
	for len(r.steps) < n && !r.finished {
		if err := budget.Report(ctx, budget.Progress{Stage: "stepping", Atoms: len(r.steps) + 1}); err != nil {
			return err
		}
		step, err := r.stepper.Next(context.WithoutCancel(ctx))
		if step == nil {
			r.finished = err == nil
			return err
		}
		r.steps = append(r.steps, &recordedStep{step, r.stepper.Fired(mostClauses), r.stepper.Overturned()})
		// Read backwards, the list then has the newest step first, each in its own order.
		for i, atom := range slices.Backward(step.Atoms) {
			r.byLevel[atom.Level] = append(r.byLevel[atom.Level], derivedAtom{&step.Atoms[i], len(r.steps)})
		}
	}
	return nil
}

func (r *stepRecorder) startsPartition(position int) bool {
	return position > 0 && r.steps[position-1].Iteration == 1
}

func (r *stepRecorder) seek(ctx context.Context, m *tmodel.Model, to stepTarget) (*snapshot, error) {
	if err := r.begin(ctx, m); err != nil {
		return nil, err
	}
	if to.partition > 0 {
		var err error
		if to.position, err = r.reachPartition(ctx, to.partition); err != nil {
			return nil, err
		}
	}
	if err := r.reach(ctx, to.position+1); err != nil {
		return nil, err
	}
	at := min(to.position, len(r.steps))
	for moved := 0; moved < to.partitions && at < len(r.steps); {
		at++
		if r.startsPartition(at) {
			moved++
		}
		if err := r.reach(ctx, at+1); err != nil {
			return nil, err
		}
	}
	for moved := 0; moved > to.partitions && at > 0; {
		at--
		if r.startsPartition(at) {
			moved--
		}
	}
	r.lookAhead(ctx, at)
	return r.snapshot(at), nil
}

// reachPartition returns the position at which a partition starts, or the last one if there are fewer.
func (r *stepRecorder) reachPartition(ctx context.Context, number int) (int, error) {
	number = min(number, r.stepper.Partitions().Len())
	reached := func(i int) bool { return r.steps[i].Partition >= number }
	for !r.finished && (len(r.steps) == 0 || !reached(len(r.steps)-1)) {
		if err := r.reach(ctx, len(r.steps)+1); err != nil {
			return 0, err
		}
	}
	return sort.Search(len(r.steps), reached) + 1, nil
}

// lookAhead takes some steps past a position. An error among them waits until the person gets there.
func (r *stepRecorder) lookAhead(ctx context.Context, at int) {
	for next, atoms := at, 0; next < at+stepsAhead && atoms < atomsAhead; next++ {
		if r.reach(ctx, next+1) != nil || next == len(r.steps) {
			return
		}
		atoms += len(r.steps[next].Atoms)
	}
}

func (r *stepRecorder) snapshot(at int) *snapshot {
	mapping := r.stepper.Partitions()
	s := &snapshot{
		recordedStep: &recordedStep{Step: &tmodel.Step{Partition: 1}},
		position:     at,
		partitions:   mapping.Len(),
		atEnd:        at == len(r.steps),
		byLevel:      map[levels.Label][]derivedAtom{},
		steps:        r.steps,
		finished:     r.finished,
	}
	if at > 0 {
		s.recordedStep = r.steps[at-1]
	}
	for level, atoms := range r.byLevel {
		derived := sort.Search(len(atoms), func(i int) bool { return atoms[i].position > at })
		s.byLevel[level] = atoms[:derived]
	}
	if s.partitions == 0 {
		return s
	}
	clauses, all := mapping.Sample(s.Partition, mostClauses)
	s.partial = !all
	fired := map[string]bool{}
	for _, clause := range s.fired {
		fired[clause.Text] = true
	}
	for _, clause := range clauses {
		if !fired[clause.Text] {
			s.waiting = append(s.waiting, clause)
		}
	}
	return s
}
