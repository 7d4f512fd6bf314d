package tmodel

import (
	"context"
	"iter"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/partition"
)

// Step is an iteration that adds atoms or, without any, a partition that adds none.
type Step struct {
	Partition, Iteration int
	Atoms                []Atom
}

// Overturn is a cautious belief of the reader that a new atom has ended.
type Overturn struct{ Belief, By string }

// Stepper drives the fixpoint of the ground clauses, one iteration at a time.
type Stepper struct {
	model   *Model
	mapping *partition.Mapping
	run     *partition.Run
	judged  bool // there is a T-model to hold the atoms against

	printer *atomPrinter
	clock   int
	err     error
}

// Stepper starts the layered fixpoint.
func (m *Model) Stepper(ctx context.Context) (*Stepper, error) {
	mapping, err := m.Partitions(ctx)
	if err != nil {
		return nil, err
	}
	return &Stepper{model: m, mapping: mapping, run: mapping.Start(), printer: m.atomPrinter()}, nil
}

// UnpartitionedStepper starts a fixpoint of all clauses as one partition, which can end in a
// wrong model. It runs on an inconsistent database too, unless an aggregate or an object needs
// the finished model.
func (m *Model) UnpartitionedStepper(ctx context.Context) (*Stepper, error) {
	refusal := m.Evaluate(ctx)
	if refusal != nil &&
		(diag.From(refusal).Code != diag.Inconsistent || slices.ContainsFunc(m.world.Rules, readsFinished)) {
		return nil, refusal
	}
	m.world.Env.Begin(ctx)
	mapping, err := partition.Ground(m.world, m.components, false)
	if err != nil {
		return nil, err
	}
	judged := refusal == nil
	return &Stepper{model: m, mapping: mapping, run: mapping.Start(), judged: judged, printer: m.atomPrinter()}, nil
}

func readsFinished(rule *program.Rule) bool {
	aggregates := syntax.AnyLiteral(rule.Body, func(l *syntax.Literal) bool { return l.Aggregate != nil })
	return rule.Implicit || rule.Inherits || aggregates
}

// Partitions returns the mapping that s follows.
func (s *Stepper) Partitions() *partition.Mapping { return s.mapping }

// Next returns the next step, or nil after the last. After an error it returns that error again.
func (s *Stepper) Next(ctx context.Context) (*Step, error) {
	step, atoms, err := s.NextSeq(ctx)
	if step != nil {
		count, _ := s.run.Added()
		step.Atoms = make([]Atom, 0, count)
	}
	if atoms != nil {
		step.Atoms = slices.AppendSeq(step.Atoms, atoms)
	}
	return step, err
}

// NextSeq is Next for steps too large to hold as text. It leaves Atoms empty, and gives them as a
// sequence that is valid until the next step. That is nil if there are none.
func (s *Stepper) NextSeq(ctx context.Context) (*Step, iter.Seq[Atom], error) {
	if s.err != nil {
		return nil, nil, s.err
	}
	w := s.model.world
	w.Env.Begin(ctx)
	more := s.run.Advance()
	s.clock = w.Env.Clock
	s.err = w.Env.Err()
	if !more {
		return nil, nil, s.err
	}
	step := &Step{Partition: s.run.Partition, Iteration: s.run.Iteration}
	count, added := s.run.Added()
	if count == 0 {
		return step, nil, nil
	}
	return step, func(yield func(Atom) bool) {
		for f := range added {
			atom := s.printer.atom(f)
			atom.Wrong = s.judged && w.Relation(f.Symbol).Find(f.Tuple) < 0
			if !yield(atom) {
				return
			}
		}
	}, nil
}

// Fired returns at most some of the clauses that gave the atoms of the last step.
func (s *Stepper) Fired(most int) []partition.Clause { return s.run.Fired(most) }

// Overturned returns the cautious beliefs that the reader held before the last step and not after it.
func (s *Stepper) Overturned() (overturned []Overturn) {
	store := s.run.Store
	type group struct {
		relation string
		cell     [2]value.ID
	}
	seen := map[group]bool{}
	_, added := s.run.Added()
	for f := range added {
		if f.Symbol.Kind != syntax.Cell || f.Symbol.Mode != "" || store.Relation(f.Symbol).Time(0) == s.clock {
			continue
		}
		if g := (group{f.Symbol.Name, [2]value.ID(f.Tuple)}); !seen[g] {
			seen[g] = true
			overturned = append(overturned, s.overturnedAt(f)...)
		}
	}
	return slices.Compact(overturned)
}

func (s *Stepper) overturnedAt(f world.Fact) (overturned []Overturn) {
	store := s.run.Store
	cells := store.Relation(f.Symbol)
	var old []world.Fact
	var classes []int // the oldest row of each
	for _, row := range store.Rivals(f.Symbol, f.Tuple, store.Reader) {
		if cells.Time(row) < s.clock {
			old = append(old, world.Fact{Symbol: f.Symbol, Tuple: cells.Row(row)})
		}
		class := cells.Row(row)[syntax.ClassArg]
		if !slices.ContainsFunc(classes, func(other int) bool { return cells.Row(other)[syntax.ClassArg] == class }) {
			classes = append(classes, row)
		}
	}
	for _, loser := range store.Sort(old) {
		first := slices.IndexFunc(classes, func(row int) bool {
			return store.Labels.Above(cells.Row(row)[syntax.ClassArg], loser.Tuple[syntax.ClassArg])
		})
		if first >= 0 && cells.Time(classes[first]) == s.clock {
			belief := store.Atom(f.Symbol, append(loser.Tuple[:syntax.LevelArg:syntax.LevelArg], store.Reader))
			belief.Mode = program.Cautious
			winner := store.Atom(f.Symbol, cells.Row(classes[first]))
			overturned = append(overturned, Overturn{Belief: belief.String(), By: winner.String()})
		}
	}
	return overturned
}
