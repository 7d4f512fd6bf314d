package engine

import (
	"math/bits"

	"credence/internal/base/heap"
)

// pairSet is a sparse bitmap of pairs: each slot holds 32 that differ only in the low bits of one
// column. The closures that recursion builds are dense, so they fit in the cache where a table of
// whole tuples would not.
type pairSet struct {
	slots  []pairSlot
	shift  uint8 // a slot's number is the top of the hash, so growing moves slots in order
	used   int
	synced int // how many of the relation's rows are in the set
	// The column whose values share a slot, and the other.
	packed, fixed int
}

type pairSlot struct {
	fixed, block ID
	members      uint32 // 0 in a free slot
}

// trialSlots is the size at which a set tries whether packing its other column is denser.
const trialSlots = 1 << 14

func (s *pairSet) split(tuple []ID) (fixed, packed ID) {
	switch len(tuple) {
	case 0:
		return 0, 0
	case 1:
		return 0, tuple[0]
	}
	return tuple[s.fixed], tuple[s.packed]
}

func (s *pairSet) home(fixed, block ID) uint32 {
	return uint32((uint64(fixed)<<32|uint64(block))*0x9e3779b97f4a7c15>>32) >> s.shift
}

func (s *pairSet) hasRoom(n int) bool { return 8*(s.used+n) < 5*len(s.slots) }

// reserve makes room for n more pairs.
func (s *pairSet) reserve(n int) {
	for !s.hasRoom(n) {
		old := s.slots
		s.slots = make([]pairSlot, max(4, 2*len(old)))
		s.shift = uint8(33 - bits.Len(uint(len(s.slots))))
		for _, slot := range old {
			if slot.members != 0 {
				*s.find(s.home(slot.fixed, slot.block), slot.fixed, slot.block) = slot
			}
		}
	}
}

// add reports whether the pair was new. There must be room for it.
func (s *pairSet) add(home uint32, fixed, packed ID) bool {
	slot := s.find(home, fixed, packed>>5)
	bit := uint32(1) << (packed & 31)
	if slot.members&bit != 0 {
		return false
	}
	if slot.members == 0 {
		slot.fixed, slot.block = fixed, packed>>5
		s.used++
	}
	slot.members |= bit
	return true
}

func (s *pairSet) addTuple(tuple []ID) bool {
	fixed, packed := s.split(tuple)
	return s.add(s.home(fixed, packed>>5), fixed, packed)
}

func (s *pairSet) find(at uint32, fixed, block ID) *pairSlot {
	for ; ; at = (at + 1) & uint32(len(s.slots)-1) {
		if slot := &s.slots[at]; slot.members == 0 || slot.fixed == fixed && slot.block == block {
			return slot
		}
	}
}

func (s *pairSet) sync(r *Relation) {
	for ; s.synced < r.rows; s.synced++ {
		s.reserve(1)
		s.addTuple(r.Row(s.synced))
	}
}

// preparePairs brings the set up to the rows, and leaves room for more pairs.
func (r *Relation) preparePairs(more int) *pairSet {
	s := &r.pairs
	if s.slots == nil && r.width == 2 {
		s.packed = 1
	}
	s.sync(r)
	if s.hasRoom(more) {
		return s
	}
	if len(s.slots) == trialSlots && r.width == 2 {
		other := pairSet{packed: s.fixed, fixed: s.packed}
		other.sync(r)
		if 3*other.used < 2*s.used {
			*s = other
		}
	}
	s.reserve(more)
	return s
}

func (r *Relation) addPair(tuple []ID) bool {
	added := r.preparePairs(1).addTuple(tuple)
	if added {
		r.Append(tuple)
		r.pairs.synced++
	}
	return added
}

// addPairs appends to r those of a batch of tuples that it lacks.
func (r *Relation) addPairs(tuples []ID) {
	s := r.preparePairs(len(tuples) / r.width)
	width := r.width
	var homes [batchSize]uint32
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		fixed, packed := s.split(tuples[at : at+width])
		homes[i] = s.home(fixed, packed>>5)
		heap.Prefetch(&s.slots[homes[i]])
	}
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		if fixed, packed := s.split(tuples[at : at+width]); s.add(homes[i], fixed, packed) {
			r.Append(tuples[at : at+width])
		}
	}
	s.synced = r.rows
}
