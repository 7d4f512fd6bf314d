// Package audience works on many readers at once: sets of them, who sees a label, and which of
// them have the same model.
package audience

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// Set is some readers, as a bit for each number. The sets of one Index are equally long.
type Set []uint64

// Add adds a reader.
func (s Set) Add(reader int) { s[reader/64] |= 1 << (reader % 64) }

// Remove removes a reader.
func (s Set) Remove(reader int) { s[reader/64] &^= 1 << (reader % 64) }

// Has reports whether a reader is a member.
func (s Set) Has(reader int) bool { return s[reader/64]&(1<<(reader%64)) != 0 }

// Or adds the members of other to s, and returns s.
func (s Set) Or(other Set) Set {
	for i, word := range other {
		s[i] |= word
	}
	return s
}

// And keeps only the members of other in s, and returns s.
func (s Set) And(other Set) Set {
	for i, word := range other {
		s[i] &= word
	}
	return s
}

// Without takes the members of other out of s, and returns s.
func (s Set) Without(other Set) Set {
	for i, word := range other {
		s[i] &^= word
	}
	return s
}

// All yields the members, lowest first. It skips those that are removed on the way.
func (s Set) All(yield func(int) bool) {
	for i := range s {
		for word := s[i]; word != 0; word &= s[i] & (word - 1) {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Lowest returns the first member.
func (s Set) Lowest() (reader int, found bool) {
	for reader := range s.All {
		return reader, true
	}
	return 0, false
}

// IsEmpty reports whether s has no member.
func (s Set) IsEmpty() bool {
	_, found := s.Lowest()
	return !found
}

// AppendKey appends bytes that are the same for equal sets.
func (s Set) AppendKey(key []byte) []byte {
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return key
}

// Kinds gives each of some readers a number, which is the same for those who are in the same of sets.
func Kinds(readers int, sets iter.Seq[Set]) []int {
	kinds, count := make([]int, readers), 0
	splits := map[int]int{}
	for set := range sets {
		clear(splits)
		for reader := range set.All {
			if reader >= readers {
				break
			}
			if splits[kinds[reader]] == 0 {
				count++
				splits[kinds[reader]] = count
			}
			kinds[reader] = splits[kinds[reader]]
		}
	}
	return kinds
}

// Pool holds each distinct set once, so that many rows can each have one for the price of a number.
type Pool struct {
	Sets    []Set
	numbers map[string]int32
	key     []byte
}

// Intern returns the number of a copy of set.
func (p *Pool) Intern(set Set) int32 {
	p.key = set.AppendKey(p.key[:0])
	number, known := p.numbers[string(p.key)]
	if !known {
		if p.numbers == nil {
			p.numbers = map[string]int32{}
		}
		number = int32(len(p.Sets))
		p.numbers[string(p.key)] = number
		p.Sets = append(p.Sets, slices.Clone(set))
	}
	return number
}
