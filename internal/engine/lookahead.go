package engine

import (
	"slices"

	"credence/internal/base/heap"
)

const (
	// Lookahead is how many lookups have their memory prefetched together.
	Lookahead = 32
	// cachedRows is the size up to which an index and its rows stay in the processor's cache.
	cachedRows = 1 << 14
)

// probeSite is a lookup in a plan. A step that knows many of its keys in advance can prefetch for it.
type probeSite struct {
	index   *Index
	keyRegs []Reg
	key     []ID
	homes   []home
}

// home is where an index keeps a key: in a cell, or from the slot for a hash on.
type home struct {
	cell *int32
	hash uint32
}

// knowing returns the lookups whose keys are among some registers.
func (s *Scope) knowing(all []*probeSite, regs []Reg) (sites []*probeSite) {
	unknown := func(reg Reg) bool { return !s.constant[reg] && !slices.Contains(regs, reg) }
	for _, site := range all {
		if !slices.ContainsFunc(site.keyRegs, unknown) {
			sites = append(sites, site)
		}
	}
	return sites
}

func (x *Index) isLarge() bool { return x != nil && x.synced > cachedRows }

// prefetch readies sites for the keys that bind(0) to bind(n-1) put in regs, where they report true.
func prefetch(sites []*probeSite, regs []ID, n int, bind func(i int) bool) {
	if !slices.ContainsFunc(sites, func(s *probeSite) bool { return s.index.isLarge() }) {
		return
	}
	for i := range n {
		for j, bound := 0, bind(i); bound && j < len(sites); j++ {
			if s := sites[j]; s.index.isLarge() {
				s.homes = append(s.homes, s.index.prefetchHome(Gather(s.key, regs, s.keyRegs)))
			}
		}
	}
	for _, s := range sites {
		s.index.prefetchRows(s.homes)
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
	if n == 0 || !index.isLarge() {
		return
	}
	homes := make([]home, 0, batchSize)
	for i := range n {
		homes = append(homes, index.prefetchHome(tuple(i)[:len(index.columns)]))
	}
	index.prefetchRows(homes)
}

func (x *Index) prefetchHome(key []ID) home {
	if x.direct != nil {
		cell := x.direct.cell(key)
		heap.Prefetch(cell)
		return home{cell: cell}
	}
	hash := hashKey(key)
	heap.Prefetch(&x.slots[hash&uint32(len(x.slots)-1)])
	heap.Prefetch(&x.slots[(hash+probeStride)&uint32(len(x.slots)-1)])
	return home{hash: hash}
}

// prefetchRows follows prefetchHome, once the homes have had time to arrive. It follows all the
// chains a step at a time, so that their waits overlap.
func (x *Index) prefetchRows(homes []home) {
	const depth = 3
	rows := make([]int32, 0, batchSize)
	for _, h := range homes {
		if row := x.rowAt(h); row >= 0 {
			rows = append(rows, row)
		}
	}
	for step := 0; len(rows) > 0; step++ {
		for _, row := range rows {
			heap.Prefetch(&x.relation.Row(int(row))[0])
			if !x.unique {
				heap.Prefetch(&x.chain[row])
			}
		}
		if x.unique || step == depth {
			return
		}
		older := rows[:0]
		for _, row := range rows {
			if x.chain[row] >= 0 {
				older = append(older, x.chain[row])
			}
		}
		rows = older
	}
}

// rowAt returns the row that a lookup will most likely find at a home, or -1.
func (x *Index) rowAt(h home) int32 {
	if h.cell != nil {
		return *h.cell - 1
	}
	for i := uint32(0); i < 2 && x.direct == nil; i++ {
		if entry := x.slots[(h.hash+i*probeStride)&uint32(len(x.slots)-1)]; uint32(entry>>32) == h.hash {
			return int32(uint32(entry)) - 1
		}
	}
	return -1
}
