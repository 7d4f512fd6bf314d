package engine

import (
	"math/bits"
	"slices"

	"credence/internal/base/heap"
)

// rowSet says which tuples a relation has, in four bytes a slot: the number of a row plus 1 in the
// low bits, as many as number the slots, and the rest from the tuple's hash.
type rowSet struct {
	slots  []uint32
	synced int // how many of the relation's rows are in the set
}

func hashTuple(tuple []ID) uint64 {
	h := uint64(0)
	for _, id := range tuple {
		h = (bits.RotateLeft64(h, 32) ^ uint64(id)) * 0x9e3779b97f4a7c15
	}
	return h ^ h>>32
}

func (s *rowSet) hasRoom(rows int) bool { return 4*rows < 3*len(s.slots) }

// add files tuple as a row unless the set has it, and reports whether it was new. There must be room.
func (s *rowSet) add(r *Relation, tuple []ID, hash uint64, row int) bool {
	mask := uint32(len(s.slots) - 1)
	tag := uint32(hash>>32) &^ mask
	for at := uint32(hash) & mask; ; at = (at + 1) & mask {
		switch slot := s.slots[at]; {
		case slot == 0:
			s.slots[at] = tag | uint32(row+1)
			return true
		case slot&^mask == tag && slices.Equal(r.Row(int(slot&mask)-1), tuple):
			return false
		}
	}
}

func (s *rowSet) prefetched(tuple []ID) (hash uint64) {
	hash = hashTuple(tuple)
	heap.Prefetch(&s.slots[uint32(hash)&uint32(len(s.slots)-1)])
	return hash
}

// prepare brings the set up to r's rows, and leaves room for more. It reports whether any of those repeats another.
func (s *rowSet) prepare(r *Relation, more int) (repeats bool) {
	if !s.hasRoom(r.rows + more) {
		*s = rowSet{} // so that the old slots can be collected first
		s.slots = heap.Make[uint32](1 << bits.Len(uint((r.rows+more)*4/3+1)))
	}
	var hashes [Lookahead]uint64
	for s.synced < r.rows {
		n := min(Lookahead, r.rows-s.synced)
		for i := range n {
			hashes[i] = s.prefetched(r.Row(s.synced + i))
		}
		for _, hash := range hashes[:n] {
			repeats = !s.add(r, r.Row(s.synced), hash, s.synced) || repeats
			s.synced++
		}
	}
	return repeats
}

// addAll appends to r those of a batch of tuples that it lacks.
func (s *rowSet) addAll(r *Relation, tuples []ID) {
	width := r.width
	s.prepare(r, len(tuples)/width)
	var hashes [batchSize]uint64
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		hashes[i] = s.prefetched(tuples[at : at+width])
	}
	for i, at := 0, 0; at < len(tuples); i, at = i+1, at+width {
		if tuple := tuples[at : at+width]; s.add(r, tuple, hashes[i], r.rows) {
			r.Append(tuple)
		}
	}
	s.synced = r.rows
}

// HasRepeats reports whether two rows of r are equal. It leaves r as it is, so goroutines may share that.
func (r *Relation) HasRepeats() bool { return new(rowSet).prepare(r, 0) }
