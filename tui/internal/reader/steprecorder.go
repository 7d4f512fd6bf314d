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

// mostClauses is more than any screen has lines.
const mostClauses = 500

// stepRecorder drives a stepper as far as the person has asked, and keeps the steps for going back.
// Only the job that has its model's turn may touch it.
type stepRecorder struct {
	unpartitioned bool
	stepper       *tmodel.Stepper
	steps         []*recordedStep
	finished      bool
	byLevel       map[levels.Label][]derivedAtom
	clauses       map[int][]partition.Clause
}

// recordedStep is a step, with the clauses that fired and the beliefs that it overturned.
type recordedStep struct {
	*tmodel.Step
	fired      []partition.Clause
	overturned []tmodel.Overturn
}

// derivedAtom is an atom, with the position of the step that derived it.
type derivedAtom struct {
	tmodel.Atom
	position int
}

// stepTarget is a position among the steps, where 0 is before the first, and then so many partitions on or back.
type stepTarget struct{ position, partitions int }

// snapshot is all that is drawn at one position.
type snapshot struct {
	*recordedStep
	position, partitions int
	atEnd                bool
	waiting              []partition.Clause // of this partition, less those that fired now
	byLevel              map[levels.Label][]derivedAtom
}

func (r *stepRecorder) begin(ctx context.Context, m *tmodel.Model) (err error) {
	r.byLevel = map[levels.Label][]derivedAtom{}
	r.clauses = map[int][]partition.Clause{}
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
		for _, atom := range slices.Backward(step.Atoms) {
			r.byLevel[atom.Level] = append(r.byLevel[atom.Level], derivedAtom{atom, len(r.steps)})
		}
	}
	return nil
}

func (r *stepRecorder) startsPartition(position int) bool {
	return position > 0 && r.steps[position-1].Iteration == 1
}

func (r *stepRecorder) seek(ctx context.Context, m *tmodel.Model, to stepTarget) (*snapshot, error) {
	if r.stepper == nil {
		if err := r.begin(ctx, m); err != nil {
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
	return r.snapshot(at), nil
}

func (r *stepRecorder) snapshot(at int) *snapshot {
	mapping := r.stepper.Partitions()
	s := &snapshot{
		recordedStep: &recordedStep{Step: &tmodel.Step{Partition: 1}},
		position:     at,
		partitions:   mapping.Len(),
		atEnd:        at == len(r.steps),
		byLevel:      map[levels.Label][]derivedAtom{},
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
	if r.clauses[s.Partition] == nil {
		r.clauses[s.Partition], _ = mapping.Sample(s.Partition, mostClauses)
	}
	fired := map[string]bool{}
	for _, clause := range s.fired {
		fired[clause.Text] = true
	}
	for _, clause := range r.clauses[s.Partition] {
		if !fired[clause.Text] {
			s.waiting = append(s.waiting, clause)
		}
	}
	return s
}
