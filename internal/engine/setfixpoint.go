package engine

import (
	"math/bits"
	"slices"
)

// setFixpoint goes on with a recursion of carriers. Each round adds just what the plain one would.
type setFixpoint struct {
	plain     *Fixpoint
	relations []*setRelation
	flows     []*flow
	edges     *Fixpoint // of the rules that find the flows' edges
	members   *numbering

	inflows []inflow
	union   union
}

// flow is the edges of one carrier, each from a key of its source to a key of its head.
type flow struct {
	from, to *setRelation
	number   int32
	targets  sets     // by key of from
	mapping  *mapping // nil if values flow as they are
}

// inflow is a set that flows into a key in this round.
type inflow struct {
	flow     int32
	source   int32 // a key of from or, if negative, the complement of a place in its news, or in its mapping's
	previous int32 // into the same key, plus 1
}

func (f *Fixpoint) newSetFixpoint(carriers []carrier, columns map[*Relation]int) *setFixpoint {
	s := &setFixpoint{plain: f, members: newNumbering()}
	sets := map[*Relation]*setRelation{}
	for _, c := range carriers {
		if head := c.rule.Head; sets[head] == nil {
			sets[head] = newSetRelation(head, columns[head], s.members)
			sets[head].rule = c.rule
			s.relations = append(s.relations, sets[head])
		}
	}
	var rules []*Rule
	for _, c := range carriers {
		from, to := sets[c.source.Relation], sets[c.rule.Head]
		source, target := without(nil, c.source.Args, from.column), without(nil, c.rule.Output, to.column)
		fl := &flow{from: from, to: to, number: int32(len(s.flows))}
		if c.through.Relation != nil {
			fl.mapping = newMapping(c.through, c.source.Args[from.column], s.members)
		}
		s.flows = append(s.flows, fl)
		body := c.rest
		// Only the keys that have a set get edges, so no more is tried, or warned of, than in the plain way.
		if !areSimple(carriers) {
			body = append(slices.Clip(body), Atom{Relation: from.keys, Args: source})
		}
		query := Query{Scope: c.rule.Scope, Body: body, Output: slices.Concat(source, target)}
		rules = append(rules, &Rule{
			Query: query, Head: NewRelation(len(query.Output)), Clause: c.rule.Clause,
			divert: func(edges []ID) { s.open(fl, edges, c.rule) }, readsDiverted: !areSimple(carriers),
		})
	}
	s.edges = f.env.NewFixpoint(rules)
	s.union.bits = make([]uint64, len(s.members.ids)/64+1)
	return s
}

// run goes on to the end, or until the sets prove too sparse. It reports whether its last round added anything.
func (s *setFixpoint) run() (grew bool, err error) {
	f, env := s.plain, s.plain.env
	for grew = true; grew && env.err == nil && !s.areSparse(); {
		s.catchUpPlain()
		if err := f.countRound(); err != nil {
			return false, err
		}
		s.inflows = s.inflows[:0]
		for _, fl := range s.flows {
			if fl.mapping != nil {
				fl.mapping.startRound()
			}
			s.passNews(fl)
		}
		atoms := env.Atoms
		env.Atoms = 0 // edges have an allowance of their own
		_, err := s.edges.Step()
		if env.Atoms = atoms; err != nil {
			return false, err
		}
		for _, r := range s.relations {
			s.gather(r)
		}
		grew = false
		for _, r := range s.relations {
			if r.commit(env, s.members.ids); len(r.news.keys) > 0 {
				grew = true
				f.noteDeriving(r.rule)
				f.grown = append(f.grown, f.tracks[r.relation])
			}
		}
	}
	if grew {
		f.weighed = neverAgain
	}
	return grew, env.err
}

// catchUpPlain leaves the plain way as it would be at the start of a round, so that it can take over after this one.
func (s *setFixpoint) catchUpPlain() {
	for _, t := range s.plain.watched {
		t.old, t.end = t.relation.rows, t.relation.rows
	}
	s.plain.grown = s.plain.grown[:0]
}

// areSparse reports whether the sets are many blocks with a member or so in each, and far from filling up.
// They then take more time and memory than rows do.
func (s *setFixpoint) areSparse() bool {
	rows, keys, blocks := 0, 0, 0
	for _, r := range s.relations {
		rows, keys, blocks = rows+r.relation.rows, keys+len(r.extents), blocks+r.blocks
	}
	const manyBlocks = 1 << 17
	isSparse := blocks > manyBlocks && rows < 2*blocks && blocks > 4*keys && 4*blocks < keys*len(s.union.bits)
	return isSparse || s.plain.round >= s.plain.env.strategies.SetsUntil
}

// send lists a set, which source stands for, as flowing into a key. A small one mostly has nothing new for it.
func (s *setFixpoint) send(fl *flow, source int32, set []block, target int32) {
	const small = 2
	to := fl.to
	if len(set) <= small && includes(to.of(target), set) {
		return
	}
	if to.lastInflow[target] == 0 {
		to.wanting = push(to.wanting, target)
	}
	s.inflows = push(s.inflows, inflow{fl.number, source, to.lastInflow[target]})
	to.lastInflow[target] = int32(len(s.inflows))
}

// passNews sends what is new in each set along the edges that it had before this round.
func (s *setFixpoint) passNews(fl *flow) {
	env := s.plain.env
	for i, key := range fl.from.news.keys {
		if int(key) >= len(fl.targets.extents) || len(fl.targets.of(key)) == 0 || !env.Tick() {
			continue
		}
		source := ^int32(i)
		if fl.mapping != nil {
			source = s.image(fl, fl.from.news.of(i))
		}
		set := fl.set(source)
		for _, targets := range fl.targets.of(key) {
			env.fuel -= bits.OnesCount64(targets.bits)
			for target := range targets.eachMember {
				s.send(fl, source, set, int32(target))
			}
		}
	}
}

// open sends a whole set along each of some edges that is new.
func (s *setFixpoint) open(fl *flow, edges []ID, rule *Rule) {
	width := fl.from.keys.width
	for edge := range slices.Chunk(edges, width+fl.to.keys.width) {
		source, target := fl.from.key(edge[:width]), fl.to.key(edge[width:])
		fl.targets.reach(source)
		if !fl.targets.add(source, blockOf(target)) {
			continue
		}
		s.plain.env.Charge(len(edge), rule.Clause)
		if fl.mapping != nil {
			source = s.imageOfWhole(fl, source)
		}
		s.send(fl, source, fl.set(source), target)
	}
}

// gather notes what flows into each key of r that its set lacks. No set changes until all have gathered.
func (s *setFixpoint) gather(r *setRelation) {
	env := s.plain.env
	r.sortWanting()
	for _, key := range r.wanting {
		if !env.Tick() {
			return
		}
		for last := r.lastInflow[key]; last > 0; last = s.inflows[last-1].previous {
			in := s.inflows[last-1]
			set := s.flows[in.flow].set(in.source)
			env.fuel -= len(set)
			s.union.add(set)
		}
		r.lastInflow[key] = 0
		r.coming.take(key, &s.union, r.of(key))
	}
	r.wanting = r.wanting[:0]
}

// set returns the source of an inflow.
func (fl *flow) set(source int32) []block {
	switch {
	case source >= 0:
		return fl.from.of(source)
	case fl.mapping != nil:
		return fl.mapping.images.of(int(^source))
	}
	return fl.from.news.of(int(^source))
}
