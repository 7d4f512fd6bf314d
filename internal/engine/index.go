package engine

import (
	"math/bits"

	"credence/internal/base/heap"
)

// Index finds the rows that agree on some columns, from the newest to the oldest.
type Index struct {
	relation   *Relation
	columns    []int
	unique     bool     // keeps only the first row of each key
	slots      []uint64 // open addressing: hash<<32 | newest row + 1
	chain      []int32  // by row: the previous row with its key, or -1
	direct     *direct  // in place of slots
	surveyFrom int      // the number of rows from which direct is worth another try
	keys       int
	synced     int // how many rows are indexed
	walked     int // how many rows joins have visited through it
}

func mix(h uint64) uint64 {
	h *= 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// hashKey gives neighbouring slots to keys that differ only in the low bits of the first
// column. Values are interned in file order, so a pass over a table stays in the cache.
func hashKey(key []ID) uint32 {
	if len(key) == 0 {
		return 0
	}
	h := uint64(key[0]>>5) + 1
	for _, id := range key[1:] {
		h = bits.RotateLeft64(h*0x9e3779b97f4a7c15, 32) ^ uint64(id)
	}
	return uint32(h*0x9e3779b97f4a7c15>>32) + uint32(key[0]&31)
}

// probeStride is odd, so that growing steps visit every slot, and clears a run of neighbours.
const probeStride = 33

// probe returns key's slot and newest row, or the free slot where it belongs and -1.
func (x *Index) probe(key []ID, hash uint32) (slot uint32, row int) {
	mask := uint32(len(x.slots) - 1)
	slot = hash & mask
	for step := uint32(probeStride); ; step += probeStride {
		entry := x.slots[slot]
		if entry == 0 {
			return slot, -1
		}
		row = int(uint32(entry)) - 1
		if uint32(entry>>32) == hash && x.matches(row, key) {
			return slot, row
		}
		slot = (slot + step) & mask
	}
}

func (x *Index) matches(row int, key []ID) bool {
	tuple := x.relation.Row(row)
	for i, column := range x.columns {
		if tuple[column] != key[i] {
			return false
		}
	}
	return true
}

// put files a row under its key, unless the index is unique and has the key. It returns the row
// that the key had, or -1. About so many rows are expected.
func (x *Index) put(key []ID, row, rows int) (previous int) {
	if x.direct != nil {
		if cell := x.direct.cell(key); cell != nil {
			if previous = int(*cell) - 1; previous < 0 || !x.unique {
				*cell = int32(row + 1)
			}
			return previous
		}
	}
	if x.direct != nil || 8*x.keys >= 5*len(x.slots) {
		x.relayOut(key, rows)
		return x.put(key, row, rows)
	}
	hash := hashKey(key)
	slot, previous := x.probe(key, hash)
	if previous < 0 {
		x.keys++
	}
	if previous < 0 || !x.unique {
		x.slots[slot] = uint64(hash)<<32 | uint64(row+1)
	}
	return previous
}

func (x *Index) resize(size int) {
	slots := heap.Make[uint64](size)
	mask := uint32(size - 1)
	for _, entry := range x.slots {
		if entry == 0 {
			continue
		}
		slot := uint32(entry>>32) & mask
		for step := uint32(probeStride); slots[slot] != 0; step += probeStride {
			slot = (slot + step) & mask
		}
		slots[slot] = entry
	}
	x.slots = slots
}

// presize guesses the final number of keys from the rows seen so far, to skip the resizes between.
func (x *Index) presize(rows int) {
	size := len(x.slots)
	for expected := x.keys * (rows / x.synced); 8*expected >= 5*size; {
		size *= 2
	}
	if size > len(x.slots) {
		x.resize(size)
	}
}

// sync indexes the rows before a number.
func (x *Index) sync(rows int) {
	if x.synced < rows {
		x.catchUp(rows)
	}
}

func (x *Index) key(tuple, key []ID) []ID {
	for _, column := range x.columns {
		key = append(key, tuple[column])
	}
	return key
}

func (x *Index) catchUp(rows int) {
	var buffer [8]ID
	if !x.unique && rows > cap(x.chain) {
		x.chain = append(heap.Make[int32](max(rows, cap(x.chain)*3/2))[:0], x.chain...)
	}
	for sample := rows / 16; x.synced < rows; x.synced++ {
		if x.direct != nil && x.fileDirectly(rows) {
			return
		}
		if x.synced == sample && sample > 1000 && x.direct == nil {
			x.presize(rows)
		}
		if x.synced%Lookahead == 0 && x.direct == nil && x.isLarge() {
			for row := x.synced; row < min(rows, x.synced+Lookahead); row++ {
				x.prefetchHome(x.key(x.relation.Row(row), buffer[:0]))
			}
		}
		previous := x.put(x.key(x.relation.Row(x.synced), buffer[:0]), x.synced, rows)
		if !x.unique {
			x.chain = append(x.chain, int32(previous))
		}
	}
}

// Newest returns the last row with key in the index's columns, or -1.
func (x *Index) Newest(key []ID) int { return x.newestOf(key, x.relation.rows) }

// newestOf is Newest for a reader of only the first rows. It may return a later row.
func (x *Index) newestOf(key []ID, rows int) int {
	x.sync(rows)
	if x.direct != nil {
		if cell := x.direct.cell(key); cell != nil {
			return int(*cell) - 1
		}
	}
	if x.keys == 0 {
		return -1
	}
	_, row := x.probe(key, hashKey(key))
	return row
}

// Older returns the row before this one with the same key, or -1.
func (x *Index) Older(row int) int {
	if row >= x.synced {
		x.catchUp(x.relation.rows)
	}
	return x.older(row)
}

// older is Older for a row that is indexed.
func (x *Index) older(row int) int {
	if row >= len(x.chain) { // a unique index has no chain
		return -1
	}
	return int(x.chain[row])
}
