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

func addBlock(set []block, b block) []block {
	at, found := findBlock(set, b.number)
	if !found {
		return slices.Insert(set, at, b)
	}
	set[at].bits |= b.bits
	return set
}

// setRelation holds a relation as a set of the values in one column for each key, which is the other columns.
type setRelation struct {
	relation *Relation
	column   int
	keys     *Relation
	sets     [][]block // by key
	rule     *Rule     // one that derives it, for a refusal to name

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

func (s *setRelation) key(key []ID) int32 {
	number, isNew := s.keys.Intern(key)
	if isNew {
		s.sets, s.lastInflow = append(s.sets, nil), append(s.lastInflow, 0)
	}
	return int32(number)
}

func newSetRelation(r *Relation, column int, members *numbering) *setRelation {
	s := &setRelation{relation: r, column: column, keys: NewRelation(r.width - 1)}
	var key []ID
	for row := range r.rows {
		tuple := r.Row(row)
		key = without(key, tuple, column)
		k, member := s.key(key), members.of(tuple[column:][:1])
		s.sets[k] = addBlock(s.sets[k], block{1 << (member & 63), member >> 6})
	}
	r.pairs, r.rowSet = pairSet{}, rowSet{} // they fill themselves again if they are asked
	return s
}

// commit makes what is coming the news, and adds it to the sets and as rows to the relation.
func (s *setRelation) commit(env *Env, members []ID) {
	s.news, s.coming = s.coming, additions{s.news.keys[:0], s.news.ends[:0], s.news.blocks[:0]}
	r := s.relation
	tuple := make([]ID, r.width)
	for i := 0; i < len(s.news.keys) && env.err == nil; i++ {
		key, before := s.news.keys[i], r.rows
		copy(tuple, s.keys.Row(int(key))[:s.column])
		copy(tuple[s.column+1:], s.keys.Row(int(key))[s.column:])
		for _, b := range s.news.of(i) {
			s.sets[key] = addBlock(s.sets[key], b)
			for rest := b.bits; rest != 0; rest &= rest - 1 {
				tuple[s.column] = members[int(b.number)<<6+bits.TrailingZeros64(rest)]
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
