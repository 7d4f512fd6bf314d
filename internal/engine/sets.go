package engine

import (
	"math/bits"
	"slices"
)

// block is 64 members of a set, by their numbers. A set is the blocks that have any, in order.
type block struct {
	bits   uint64
	number int32
}

func blockOf(member int32) block { return block{1 << (member & 63), member >> 6} }

// eachMember yields the numbers in b.
func (b block) eachMember(yield func(int) bool) {
	for rest := b.bits; rest != 0 && yield(int(b.number)<<6+bits.TrailingZeros64(rest)); {
		rest &= rest - 1
	}
}

func findBlock(set []block, number int32) (at int, found bool) {
	end := len(set)
	for at < end {
		if middle := (at + end) >> 1; set[middle].number < number {
			at = middle + 1
		} else {
			end = middle
		}
	}
	return at, at < len(set) && set[at].number == number
}

func includes(set, part []block) bool {
	for _, b := range part {
		if at, found := findBlock(set, b.number); !found || b.bits&^set[at].bits != 0 {
			return false
		}
	}
	return true
}

// sets holds numbered sets in chunks, without a pointer to each for the collector to follow.
type sets struct {
	chunks  [][]block
	extents []extent
	blocks  int // in all of them
}

// extent is where a set lies. It has room there for the next power of two.
type extent struct {
	place  uint32 // the chunk, and below chunkShift the start in it
	length int32
}

// A chunk holds so many blocks, or one set that has more.
const (
	chunkShift = 12
	chunkSize  = 1 << chunkShift
)

func (s *sets) of(number int32) []block {
	e := s.extents[number]
	if e.length == 0 {
		return nil
	}
	return s.chunks[e.place>>chunkShift][e.place%chunkSize:][:e.length]
}

// reach adds empty sets up to a number.
func (s *sets) reach(number int32) {
	for len(s.extents) <= int(number) {
		s.extents = push(s.extents, extent{})
	}
}

// add reports whether the set has gained a member.
func (s *sets) add(number int32, b block) bool {
	set, e := s.of(number), &s.extents[number]
	at, found := findBlock(set, b.number)
	if found {
		had := set[at].bits
		set[at].bits |= b.bits
		return set[at].bits != had
	}
	if isFull := e.length&(e.length-1) == 0; isFull {
		room, last := max(1, 2*int(e.length)), len(s.chunks)-1
		if last < 0 || len(s.chunks[last])+room > cap(s.chunks[last]) {
			s.chunks, last = append(s.chunks, make([]block, 0, max(room, chunkSize))), last+1
		}
		start := len(s.chunks[last])
		e.place, s.chunks[last] = uint32(last<<chunkShift|start), s.chunks[last][:start+room]
		copy(s.of(number), set)
	}
	e.length++
	s.blocks++
	set = s.of(number)
	copy(set[at+1:], set[at:])
	set[at] = b
	return true
}

// union gathers a set from others.
type union struct {
	bits    []uint64 // by block
	touched []int32  // the blocks that are not zero
}

func (u *union) add(set []block) {
	for _, b := range set {
		if u.bits[b.number] == 0 {
			u.touched = append(u.touched, b.number)
		}
		u.bits[b.number] |= b.bits
	}
}

// takeBeyond appends the members that a set lacks, and empties u.
func (u *union) takeBeyond(set, to []block) []block {
	if len(u.touched) > 1 {
		slices.Sort(u.touched)
	}
	for _, number := range u.touched {
		added := u.bits[number]
		u.bits[number] = 0
		if at, found := findBlock(set, number); found {
			added &^= set[at].bits
		}
		if added != 0 {
			to = push(to, block{added, number})
		}
	}
	u.touched = u.touched[:0]
	return to
}

// setRelation holds a relation as a set of the values in one column for each key, which is the other columns.
type setRelation struct {
	sets
	relation *Relation
	column   int
	keys     *Relation
	rule     *Rule // one that derives it, for a refusal to name

	// news lists what the last round added, and coming what this one does.
	news, coming additions
	// lastInflow gives, by key, the last of this round's inflows plus 1. Those with any are in wanting.
	lastInflow []int32
	wanting    []int32
}

// additions is some blocks for each of some keys.
type additions struct {
	keys, ends []int32
	blocks     []block
}

func (a *additions) of(i int) []block {
	if i == 0 {
		return a.blocks[:a.ends[0]]
	}
	return a.blocks[a.ends[i-1]:a.ends[i]]
}

// take adds a key with those members of a union that a set lacks, if there are any.
func (a *additions) take(key int32, u *union, set []block) {
	before := len(a.blocks)
	if a.blocks = u.takeBeyond(set, a.blocks); len(a.blocks) > before {
		a.close(key)
	}
}

// close gives a key the blocks that no key has yet.
func (a *additions) close(key int32) {
	a.keys, a.ends = push(a.keys, key), push(a.ends, int32(len(a.blocks)))
}

func (a *additions) emptied() additions { return additions{a.keys[:0], a.ends[:0], a.blocks[:0]} }

func (s *setRelation) key(key []ID) int32 {
	number, isNew := s.keys.Intern(key)
	if isNew {
		s.extents, s.lastInflow = push(s.extents, extent{}), push(s.lastInflow, 0)
	}
	return int32(number)
}

func newSetRelation(r *Relation, column int, members *numbering) *setRelation {
	s := &setRelation{relation: r, column: column, keys: NewRelation(r.width - 1)}
	var key []ID
	for row := range r.rows {
		tuple := r.Row(row)
		key = without(key, tuple, column)
		s.add(s.key(key), blockOf(members.of(tuple[column:][:1])))
	}
	r.pairs, r.rowSet = pairSet{}, rowSet{} // they fill themselves again if they are asked
	return s
}

// sortWanting puts many keys in order, so that a round goes through memory from one end to the other.
func (s *setRelation) sortWanting() {
	if len(s.wanting) < len(s.lastInflow)/32 {
		return
	}
	s.wanting = s.wanting[:0]
	for key, last := range s.lastInflow {
		if last > 0 {
			s.wanting = append(s.wanting, int32(key))
		}
	}
}

// commit makes what is coming the news, and adds it to the sets and as rows to the relation.
func (s *setRelation) commit(env *Env, members []ID) {
	s.news, s.coming = s.coming, s.news.emptied()
	r := s.relation
	tuple := make([]ID, r.width)
	for i := 0; i < len(s.news.keys) && env.err == nil; i++ {
		key, before := s.news.keys[i], r.rows
		copy(tuple, s.keys.Row(int(key))[:s.column])
		copy(tuple[s.column+1:], s.keys.Row(int(key))[s.column:])
		for _, b := range s.news.of(i) {
			s.add(key, b)
			for member := range b.eachMember {
				tuple[s.column] = members[member]
				r.Append(tuple)
			}
		}
		env.fuel -= r.rows - before
		if env.Atoms += (r.rows - before) * weight(r.width); env.Tick() && env.Atoms > env.limits.Atoms {
			env.overdrawn(s.rule.Clause)
		}
	}
	r.Stamp(env.Clock)
}

// push is append, but doubles a large slice too, which leaves far less garbage.
func push[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = append(make([]T, 0, 2*len(items)+8), items...)
	}
	return append(items, item)
}
