package engine

import (
	"math/bits"

	"credence/internal/base/heap"
)

// pairSet is a sparse bitmap of pairs: each slot holds 32 that differ only in the low bits of one
// column. The closures that recursion builds are dense, so they fit in the cache where a table of
// whole tuples would not.
type pairSet struct {
	slots   []pairSlot
	shift   uint8  // a slot's number is the top of the hash, so growing moves slots in order
	touched uint32 // of no use, but to keep the reads that fetch slots
	used    int
	synced  int // how many of the relation's rows are in the set
	// The column whose values share a slot, and the other.
	packed, fixed int
}

type pairSlot struct {
	fixed, block ID
	members      uint32 // 0 in a free slot
}

func (s *pairSet) split(tuple []ID) (fixed, packed ID) {
	switch len(tuple) {
	case 0:
		return 0, 0
	case 1:
		return 0, tuple[0]
	}
	return tuple[s.fixed], tuple[s.packed]
}

// home has a multiplier for each half, which spread a dense grid of pairs evenly.
func (s *pairSet) home(fixed, block ID) uint32 {
	return uint32((uint64(fixed)*0x9e3779b97f4a7c15+uint64(block)*0xc13fa9a902a6328f)>>32) >> s.shift
}

func (s *pairSet) hasRoom(n int) bool { return 8*(s.used+n) < 5*len(s.slots) }

// reserve makes room for n more pairs.
func (s *pairSet) reserve(n int) {
	for !s.hasRoom(n) {
		old := s.slots
		s.slots = heap.Make[pairSlot](max(4, 2*len(old)))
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

func (s *pairSet) has(tuple []ID) bool {
	fixed, packed := tuple[s.fixed], tuple[s.packed]
	return s.find(s.home(fixed, packed>>5), fixed, packed>>5).members>>(packed&31)&1 != 0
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
	r.pairs.sync(r)
	r.pairs.reserve(more)
	return &r.pairs
}

// addPairs appends to r those of a batch of tuples that it lacks. It reuses the slice.
func (r *Relation) addPairs(tuples []ID) {
	width := r.width
	n := len(tuples) / width
	s := r.preparePairs(n)
	var homes [batchSize]uint32
	var fixed, packed [batchSize]ID
	for i := range n {
		fixed[i], packed[i] = s.split(tuples[i*width:][:width])
		homes[i] = s.home(fixed[i], packed[i]>>5)
	}
	for _, home := range homes[:n] { // reads that wait for memory together
		s.touched |= s.slots[home].members
	}
	kept := 0
	for i := range n {
		tuples[kept], tuples[kept+width-1] = tuples[i*width], tuples[i*width+width-1]
		kept += width * oneIf(s.add(homes[i], fixed[i], packed[i]))
	}
	r.AppendAll(tuples[:kept])
	s.synced = r.rows
}
