package audit

import "math/bits"

// readerSet is some of the readers, as a bit for each number. The sets of one audit are equally long.
type readerSet []uint64

func newReaderSet(readers int) readerSet { return make(readerSet, (readers+63)/64) }

func (s readerSet) add(reader int) { s[reader/64] |= 1 << (reader % 64) }

func (s readerSet) remove(reader int) { s[reader/64] &^= 1 << (reader % 64) }

func (s readerSet) has(reader int) bool { return s[reader/64]&(1<<(reader%64)) != 0 }

// or, and and without change s, and return it.
func (s readerSet) or(other readerSet) readerSet {
	for i, word := range other {
		s[i] |= word
	}
	return s
}

func (s readerSet) and(other readerSet) readerSet {
	for i, word := range other {
		s[i] &= word
	}
	return s
}

func (s readerSet) without(other readerSet) readerSet {
	for i, word := range other {
		s[i] &^= word
	}
	return s
}

// all yields the members, lowest first. It skips those that are removed on the way.
func (s readerSet) all(yield func(int) bool) {
	for i := range s {
		for word := s[i]; word != 0; word &= s[i] & (word - 1) {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

func (s readerSet) lowest() (reader int, found bool) {
	for reader := range s.all {
		return reader, true
	}
	return 0, false
}
