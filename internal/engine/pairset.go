package engine

import (
	"math/bits"

	"credence/internal/heap"
)

// pairSet is a sparse bitmap of pairs: each slot holds 32 neighbouring pairs. The closures that
// recursion builds are dense, so they fit in the cache where a table of whole tuples would not.
type pairSet struct {
	slots  []pairSlot
	shift  uint8 // a slot's number is the top of the hash, so growing moves slots in order
	used   int
	synced int // how many of the relation's rows are in the set
}

type pairSlot struct {
	first, block ID
	members      uint32 // 0 in a free slot
}

func pairOf(tuple []ID) (first, second ID) {
	switch len(tuple) {
	case 0:
		return 0, 0
	case 1:
		return 0, tuple[0]
	}
	return tuple[0], tuple[1]
}

func (s *pairSet) home(first, block ID) uint32 {
	return (uint32((uint64(first>>2)<<32|uint64(block))*0x9e3779b97f4a7c15>>32)>>s.shift + uint32(first&3)) & uint32(len(s.slots)-1)
}

// reserve makes room for n more pairs.
func (s *pairSet) reserve(n int) {
	size := max(4, len(s.slots))
	for 8*(s.used+n) >= 5*size {
		size *= 2
	}
	if size == len(s.slots) {
		return
	}
	old := s.slots
	s.slots, s.shift = make([]pairSlot, size), uint8(33-bits.Len(uint(size)))
	for _, slot := range old {
		if slot.members != 0 {
			*s.find(s.home(slot.first, slot.block), slot.first, slot.block) = slot
		}
	}
}

// add reports whether the pair was new. There must be room for it.
func (s *pairSet) add(home uint32, first, second ID) bool {
	slot, bit := s.find(home, first, second>>5), uint32(1)<<(second&31)
	if slot.members&bit != 0 {
		return false
	}
	if slot.members == 0 {
		slot.first, slot.block = first, second>>5
		s.used++
	}
	slot.members |= bit
	return true
}

func (s *pairSet) find(at uint32, first, block ID) *pairSlot {
	for ; ; at = (at + 1) & uint32(len(s.slots)-1) {
		if slot := &s.slots[at]; slot.members == 0 || slot.first == first && slot.block == block {
			return slot
		}
	}
}

// addPairs appends to r those of a batch of tuples that it lacks.
func (r *Relation) addPairs(tuples []ID) {
	s, width := &r.pairs, r.width
	r.syncPairs(len(tuples))
	var homes [batchSize]uint32
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		first, second := pairOf(tuples[at : at+width])
		homes[i] = s.home(first, second>>5)
		heap.Prefetch(&s.slots[homes[i]])
	}
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		if first, second := pairOf(tuples[at : at+width]); s.add(homes[i], first, second) {
			r.Append(tuples[at : at+width])
		}
	}
	s.synced = r.rows
}

func (r *Relation) addPair(tuple []ID) bool {
	r.syncPairs(1)
	first, second := pairOf(tuple)
	added := r.pairs.add(r.pairs.home(first, second>>5), first, second)
	if added {
		r.Append(tuple)
		r.pairs.synced++
	}
	return added
}

// syncPairs brings the set up to the rows, and leaves room for more pairs.
func (r *Relation) syncPairs(more int) {
	s := &r.pairs
	for ; s.synced < r.rows; s.synced++ {
		s.reserve(1)
		first, second := pairOf(r.Row(s.synced))
		s.add(s.home(first, second>>5), first, second)
	}
	if 8*(s.used+more) >= 5*len(s.slots) {
		s.reserve(more)
	}
}
