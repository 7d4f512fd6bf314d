package engine

import (
	"slices"

	"credence/internal/base/diag"
)

// Rule derives the tuple in Output, a row of Head, from each solution of its query.
type Rule struct {
	Query
	Head *Relation
	// Admit, if set, may turn a tuple away, or stop the work with an error.
	Admit  func(tuple []ID) (bool, error)
	Clause diag.Span
	// Distinct promises that no two solutions give the same tuple.
	Distinct bool

	// divert, if set, takes the tuples in place of Head. readsDiverted says that it adds to what the body reads.
	divert        func(tuples []ID)
	readsDiverted bool
}

// Conflict is the error of a rule that derives a second value in a functional relation.
type Conflict struct {
	Relation *Relation
	Row      int  // the value that was there
	Tuple    []ID // the other
}

func (*Conflict) Error() string { return "two values in a functional relation" }

// Derive adds tuple to rule's head, and reports whether to go on.
func (e *Env) Derive(rule *Rule, tuple []ID) bool {
	head := rule.Head
	if rule.Admit != nil {
		if admitted, err := rule.Admit(tuple); !admitted {
			return err == nil || e.Fail(err)
		}
	}
	if !head.Functional {
		return !head.Add(tuple) || e.Charge(head.width, rule.Clause)
	}
	row, added := head.Intern(tuple)
	if added {
		return e.Charge(head.width, rule.Clause)
	}
	return slices.Equal(head.Row(row), tuple) || e.Fail(&Conflict{head, row, slices.Clone(tuple)})
}

// batchSize is how many tuples wait before they are added.
const batchSize = 128

// batch holds the tuples that the running rule has derived. A round reads none of its own
// results, so they can wait, and are much cheaper to add together.
type batch struct {
	env    *Env
	tuples []ID
	areNew bool // the rule is distinct, and its head was empty
}

// sink returns the last step of a plan for rule.
func (b *batch) sink(rule *Rule, regs []ID) func() bool {
	output := rule.Output
	switch len(output) {
	case 0:
		return func() bool { return b.env.Derive(rule, nil) }
	case 2:
		first, second := &regs[output[0]], &regs[output[1]]
		return func() bool {
			b.tuples = append(b.tuples, *first, *second)
			return len(b.tuples) < 2*batchSize || b.flush(rule)
		}
	}
	return func() bool {
		for _, reg := range output {
			b.tuples = append(b.tuples, regs[reg])
		}
		return len(b.tuples) < len(output)*batchSize || b.flush(rule)
	}
}

// flush adds the waiting tuples, and reports whether to go on.
func (b *batch) flush(rule *Rule) bool {
	tuples := b.tuples
	b.tuples = b.tuples[:0]
	return b.add(rule, tuples)
}

// addAll adds any number of tuples, and reports whether to go on.
func (b *batch) addAll(rule *Rule, tuples []ID) bool {
	for some := range slices.Chunk(tuples, batchSize*rule.Head.width) {
		if !b.add(rule, some) {
			return false
		}
	}
	return true
}

func (b *batch) add(rule *Rule, tuples []ID) bool {
	env, head := b.env, rule.Head
	if len(tuples) == 0 {
		return true
	}
	if rule.divert != nil {
		rule.divert(tuples)
		return env.err == nil
	}
	if b.areNew || head.keepsSet() {
		before := head.rows
		if b.areNew {
			head.AppendAll(b.admitted(rule, tuples))
		} else {
			head.addAllToSet(b.admitted(rule, tuples))
		}
		env.Atoms += (head.rows - before) * weight(head.width)
		return env.err == nil && (env.Atoms <= env.limits.Atoms || env.overdrawn(rule.Clause))
	}
	head.Expect(len(tuples)/head.width, func(i int) []ID { return tuples[i*head.width:] })
	for tuple := range slices.Chunk(tuples, head.width) {
		if !env.Derive(rule, tuple) {
			return false
		}
	}
	return true
}

func (b *batch) admitted(rule *Rule, tuples []ID) []ID {
	if rule.Admit == nil {
		return tuples
	}
	kept := tuples[:0]
	for tuple := range slices.Chunk(tuples, rule.Head.width) {
		if admitted, err := rule.Admit(tuple); admitted {
			kept = append(kept, tuple...)
		} else if err != nil {
			b.env.Fail(err)
		}
	}
	return kept
}
