package engine

import "slices"

// tupleSet is distinct tuples that are mostly few, and so need no index.
type tupleSet struct {
	tuples []ID
	index  *Relation
}

func (s *tupleSet) clear() { s.tuples, s.index = s.tuples[:0], nil }

// add reports whether tuple was new.
func (s *tupleSet) add(tuple []ID) bool {
	const few = 16
	if s.index == nil && len(s.tuples) >= few*len(tuple) {
		s.index = NewRelation(len(tuple))
		s.index.AppendAll(s.tuples)
	}
	if s.index != nil && !s.index.Add(tuple) {
		return false
	}
	for at := 0; s.index == nil && at < len(s.tuples); at += len(tuple) {
		if slices.Equal(s.tuples[at:at+len(tuple)], tuple) {
			return false
		}
	}
	s.tuples = append(s.tuples, tuple...)
	return true
}
