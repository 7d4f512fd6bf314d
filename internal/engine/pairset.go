package engine

// pairSet is a sparse bitmap of pairs: each slot holds 32 neighbouring pairs. The closures that
// recursion builds are dense, so they fit in the cache where a table of whole tuples would not.
type pairSet struct {
	slots  []pairSlot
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

// add reports whether the pair was new.
func (s *pairSet) add(first, second ID) bool {
	if 8*s.used >= 5*len(s.slots) {
		s.grow()
	}
	slot, bit := s.find(first, second>>5), uint32(1)<<(second&31)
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

func (s *pairSet) find(first, block ID) *pairSlot {
	mask := uint32(len(s.slots) - 1)
	at := (uint32(mix(mix(uint64(first>>3)<<32|uint64(block)))>>32) + uint32(first&7)) & mask
	for step := uint32(9); ; step += 9 {
		if slot := &s.slots[at]; slot.members == 0 || slot.first == first && slot.block == block {
			return slot
		}
		at = (at + step) & mask
	}
}

func (s *pairSet) grow() {
	old := s.slots
	s.slots = make([]pairSlot, max(4, 2*len(old)))
	for _, slot := range old {
		if slot.members != 0 {
			*s.find(slot.first, slot.block) = slot
		}
	}
}
