package testrun

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/tmodel"
)

// atom reads an expected atom, and spells it as the product does.
func (r *runner) atom(n *yaml.Node, inDatabase bool) (texts []string) {
	source := r.Embedded(n, "an atom")
	var goals []*syntax.Clause
	var err error
	if inDatabase {
		goals, err = syntax.ParseTransaction(source)
	} else {
		goals = make([]*syntax.Clause, 1)
		if goals[0], err = syntax.ParseGoal(source); err == nil {
			err = program.ResolveLabels(r.scenario.Order(), goals[0])
		}
	}
	if err != nil {
		r.Err = cmp.Or(r.Err, err)
		return nil
	}
	for _, goal := range goals {
		for _, l := range syntax.SplitMolecules(goal.Body) {
			if l.IsPositive() {
				l.Atoms[0].Blocks = false
			}
			texts = append(texts, l.String())
		}
	}
	return texts
}

func (r *runner) observeTrace(ctx context.Context, t *scenario.Test, m *tmodel.Model) ([]observation, error) {
	start := m.Stepper
	if r.Bool(t.Keys["unpartitioned"], "unpartitioned", false) {
		start = m.UnpartitionedStepper
	}
	stepper, err := start(ctx)
	if err != nil {
		return nil, err
	}
	const line = "%s in partition %d, iteration %d"
	trace := yamldoc.Sequence(false)
	o := observation{key: "trace", node: func() *yaml.Node { return trace }}
	for p, iterations := range r.List(t.Keys["trace"]) {
		o.want = append(o.want, fmt.Sprint("partition ", p+1))
		for i, atoms := range r.List(iterations) {
			for _, atom := range r.List(atoms) {
				for _, text := range r.atom(atom, false) {
					o.want = append(o.want, fmt.Sprintf(line, text, p+1, i+1))
				}
			}
		}
	}
	for {
		step, err := stepper.Next(ctx)
		if step == nil {
			return []observation{o}, err
		}
		if step.Iteration == 1 {
			o.got = append(o.got, fmt.Sprint("partition ", step.Partition))
			trace.Content = append(trace.Content, yamldoc.Sequence(true))
		}
		var texts []string
		for _, atom := range step.Atoms {
			o.got = append(o.got, fmt.Sprintf(line, atom.Text, step.Partition, step.Iteration))
			texts = append(texts, atom.Text)
		}
		if len(texts) > 0 {
			last := trace.Content[step.Partition-1]
			last.Content = append(last.Content, yamldoc.Strings(texts))
		}
	}
}

func (r *runner) observeTransaction(ctx context.Context, t *scenario.Test) ([]observation, error) {
	system, err := r.scenario.System()
	if err != nil {
		return nil, err
	}
	policy, err := system.Policy(r.Name(t.Keys["policy"], "policy"), nil)
	if err != nil {
		return nil, err
	}
	source := r.Embedded(t.Keys["tx"], "a goal")
	if _, err := r.scenario.Federation.Goals(source); err != nil {
		return nil, err
	}
	transact := system.Transact
	if r.traces {
		transact = system.Trace
	}
	outcome, err := transact(ctx, source.Text, policy)
	if err != nil {
		return nil, err
	}
	r.rounds = append(r.rounds, outcome.Rounds...)
	for _, note := range outcome.Notes {
		r.warn(t, &diag.Error{Message: note})
	}
	changes := func(key string, got []string) observation {
		o := observation{key: key, got: got}
		o.node = func() *yaml.Node { return o.mended(r.List(t.Keys[key]), yamldoc.Strings(got)) }
		for _, item := range r.List(t.Keys[key]) {
			o.want = append(o.want, r.atom(item, true)...)
		}
		return o
	}
	observed := []observation{
		r.answers(t.Keys["expect"], outcome.Answers),
		changes("inserted", outcome.Inserted),
		changes("deleted", outcome.Deleted),
	}
	if t.ExpectsSomething() {
		observed = slices.DeleteFunc(observed, func(o observation) bool { return t.Keys[o.key] == nil })
	}
	result := cmp.Or(r.Choice(t.Keys["result"], "result", []string{"commit", "abort"}), "commit")
	return append(observed, single("result", result, outcome.Result())), nil
}
