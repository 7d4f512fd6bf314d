package engine

import (
	"math/bits"
	"slices"
)

// In same(X, Y) :- parent(X, A), same(A, B), parent(Y, B) the value B is not carried to the head, but
// mapped there through a relation that is finished. A set then flows as its image, which is made once for all edges.

// mapping is such a relation.
type mapping struct {
	sets             // by member: those that it maps to
	images additions // of the sets that flow in this round
	wholes map[int32]int32
}

func newMapping(through Atom, from Reg, members *numbering) *mapping {
	m := &mapping{wholes: map[int32]int32{}}
	column := slices.Index(through.Args, from)
	for row := range through.Relation.rows {
		pair := through.Relation.Row(row)
		source, target := members.of(pair[column:][:1]), members.of(pair[1-column:][:1])
		m.reach(source)
		m.add(source, blockOf(target))
	}
	return m
}

func (m *mapping) startRound() {
	m.images = m.images.emptied()
	clear(m.wholes)
}

// image maps a set, and returns the result as the source of an inflow.
func (s *setFixpoint) image(fl *flow, set []block) (source int32) {
	m, env := fl.mapping, s.plain.env
	for _, b := range set {
		env.fuel -= bits.OnesCount64(b.bits)
		for member := range b.eachMember {
			if member < len(m.extents) {
				s.union.add(m.of(int32(member)))
			}
		}
	}
	m.images.blocks = s.union.takeBeyond(nil, m.images.blocks)
	m.images.close(0)
	return ^int32(len(m.images.keys) - 1)
}

// imageOfWhole is image for the set of a key.
func (s *setFixpoint) imageOfWhole(fl *flow, key int32) (source int32) {
	source, isKnown := fl.mapping.wholes[key]
	if !isKnown {
		source = s.image(fl, fl.from.of(key))
		fl.mapping.wholes[key] = source
	}
	return source
}
