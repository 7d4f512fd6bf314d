package audit

import (
	"slices"

	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/review/audience"
	"credence/levels"
)

// readers is the clearances that an audit tries, each after those that it dominates.
type readers struct {
	*audience.Index
	// A refusal for one of the required is a finding even if another reader has had it.
	required, maximal audience.Set
}

func newReaders(s *scenario.Scenario, tried *trial) *readers {
	r := &readers{Index: audience.NewIndex(s.Order(), tried.readers, tried.lacking)}
	maximal, required := program.Maximal(s.Order()), s.Order().Levels()
	if len(maximal) == 0 {
		maximal = tried.readers
	}
	if len(maximal) == 1 {
		required = append(required, maximal...)
	}
	for _, named := range s.Readers {
		required = append(required, named.Clearance)
	}
	r.maximal, r.required = r.setOf(maximal), r.setOf(required)
	return r
}

func (r *readers) setOf(labels []levels.Label) audience.Set {
	set := r.None()
	for _, label := range labels {
		number, _ := slices.BinarySearchFunc(r.Labels, label, levels.Label.Compare)
		set.Add(number)
	}
	return set
}
