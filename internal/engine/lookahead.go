package engine

import (
	"slices"

	"credence/internal/base/heap"
)

const (
	// Lookahead is how many lookups have their memory prefetched together.
	Lookahead = 32
	// cachedSlots is the size up to which an index stays in the processor's cache.
	cachedSlots = 1 << 17
)

// probeSite is a lookup in a plan. A step that knows many of its keys in advance can prefetch for it.
type probeSite struct {
	index   *Index
	keyRegs []Reg
	key     []ID
	homes   []uint32
}

// sitesKnowing returns the lookups compiled so far whose keys are among some registers.
func (b *builder) sitesKnowing(regs []Reg) (sites []*probeSite) {
	unknown := func(reg Reg) bool { return !b.scope.constant[reg] && !slices.Contains(regs, reg) }
	for _, site := range b.sites {
		if !slices.ContainsFunc(site.keyRegs, unknown) {
			sites = append(sites, site)
		}
	}
	return sites
}

// prefetch readies sites for the keys that bind(0) to bind(n-1) put in regs, where they report true.
func prefetch(sites []*probeSite, regs []ID, n int, bind func(i int) bool) {
	if !slices.ContainsFunc(sites, func(s *probeSite) bool { return len(s.index.slots) > cachedSlots }) {
		return
	}
	for i := range n {
		for j, bound := 0, bind(i); bound && j < len(sites); j++ {
			if s := sites[j]; len(s.index.slots) > cachedSlots {
				s.homes = append(s.homes, s.index.prefetchSlot(Gather(s.key, regs, s.keyRegs)))
			}
		}
	}
	for _, s := range sites {
		for _, hash := range s.homes {
			s.index.prefetchRow(hash)
		}
		s.homes = s.homes[:0]
	}
}

// Expect says that p will soon be run n times, with the given registers as set(0) to set(n-1) leave them.
func (p *Plan) Expect(n int, set func(i int)) {
	prefetch(p.sites, p.Regs, n, func(i int) bool {
		set(i)
		return true
	})
}

// Expect says that tuple(0) to tuple(n-1) will soon be added or looked for.
func (r *Relation) Expect(n int, tuple func(i int) []ID) {
	index := r.unique
	if index == nil {
		index = r.grouping
	}
	if index == nil || len(index.slots) <= cachedSlots {
		return
	}
	hashes := make([]uint32, 0, batchSize)
	for i := range n {
		hashes = append(hashes, index.prefetchSlot(tuple(i)[:len(index.columns)]))
	}
	for _, hash := range hashes {
		index.prefetchRow(hash)
	}
}

func (x *Index) prefetchSlot(key []ID) (hash uint32) {
	hash = hashKey(key)
	heap.Prefetch(&x.slots[hash&uint32(len(x.slots)-1)])
	heap.Prefetch(&x.slots[(hash+probeStride)&uint32(len(x.slots)-1)])
	return hash
}

// prefetchRow follows prefetchSlot, once the slots have had time to arrive.
func (x *Index) prefetchRow(hash uint32) {
	for _, slot := range [...]uint32{hash, hash + probeStride} {
		if entry := x.slots[slot&uint32(len(x.slots)-1)]; entry != 0 && uint32(entry>>32) == hash {
			row := int(uint32(entry)) - 1
			heap.Prefetch(&x.relation.Row(row)[0])
			if row < len(x.chain) {
				heap.Prefetch(&x.chain[row])
			}
		}
	}
}
