package engine

import "slices"

// setFixpoint goes on with a recursion of carriers. Each round adds just what the plain one would.
type setFixpoint struct {
	plain     *Fixpoint
	relations []*setRelation
	flows     []*flow
	edges     *Fixpoint // of the rules that find the flows' edges
	members   *numbering

	inflows []inflow
	sum     []uint64 // by block: what flows into one key
	touched []int32  // the blocks of sum that are not zero
}

// flow is the edges of one carrier, each from a key of its source to a key of its head.
type flow struct {
	from, to *setRelation
	edges    *Relation
	targets  []int32 // by edge
	previous []int32 // by edge: the one before it from the same key, plus 1
	last     []int32 // by key of from: its last edge, plus 1
}

// inflow is a set that flows into a key in this round.
type inflow struct {
	from     *setRelation
	source   int32 // a key of from or, if negative, the complement of a place in its news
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
	areSimple := !slices.ContainsFunc(carriers, func(c carrier) bool { return !c.isSimple() })
	var rules []*Rule
	for _, c := range carriers {
		from, to := sets[c.source.Relation], sets[c.rule.Head]
		source, target := without(nil, c.source.Args, from.column), without(nil, c.rule.Output, to.column)
		fl := &flow{from: from, to: to, edges: NewRelation(len(source) + len(target))}
		s.flows = append(s.flows, fl)
		body := c.rest
		// Only the keys that have a set get edges, so no more is tried, or warned of, than in the plain way.
		if !areSimple {
			body = append(slices.Clip(body), Atom{Relation: from.keys, Args: source})
		}
		query := Query{Scope: c.rule.Scope, Body: body, Output: slices.Concat(source, target)}
		rules = append(rules, &Rule{Query: query, Head: fl.edges, Clause: c.rule.Clause})
	}
	s.edges = f.env.NewFixpoint(rules)
	s.sum = make([]uint64, len(s.members.ids)/64+1)
	return s
}

func (s *setFixpoint) run() error {
	f, env := s.plain, s.plain.env
	for grew := true; grew && env.err == nil; {
		if err := f.countRound(); err != nil {
			return err
		}
		atoms := env.Atoms
		env.Atoms = 0 // edges have an allowance of their own
		_, err := s.edges.Step()
		if env.Atoms = atoms; err != nil {
			return err
		}
		s.inflows = s.inflows[:0]
		for _, fl := range s.flows {
			s.passNews(fl)
			s.openEdges(fl)
		}
		for _, r := range s.relations {
			s.gather(r)
		}
		grew = false
		for _, r := range s.relations {
			if r.commit(env, s.members.ids); len(r.news.keys) > 0 {
				grew = true
				f.noteDeriving(r.rule)
			}
		}
	}
	// The plain way takes over again if the caller adds rows.
	for _, t := range f.watched {
		t.old, t.end = t.relation.rows, t.relation.rows
	}
	return env.err
}

func (s *setFixpoint) send(fl *flow, source, target int32) {
	to := fl.to
	if to.lastInflow[target] == 0 {
		to.wanting = append(to.wanting, target)
	}
	s.inflows = append(s.inflows, inflow{fl.from, source, to.lastInflow[target]})
	to.lastInflow[target] = int32(len(s.inflows))
}

// passNews sends what is new in each set along the edges that it had before this round.
func (s *setFixpoint) passNews(fl *flow) {
	for i, key := range fl.from.news.keys {
		if int(key) >= len(fl.last) {
			continue
		}
		for edge := fl.last[key]; edge > 0; edge = fl.previous[edge-1] {
			s.send(fl, ^int32(i), fl.targets[edge-1])
		}
	}
}

// openEdges sends a whole set along each new edge.
func (s *setFixpoint) openEdges(fl *flow) {
	width := fl.from.keys.width
	for edge := len(fl.targets); edge < fl.edges.rows; edge++ {
		row := fl.edges.Row(edge)
		source, target := fl.from.key(row[:width]), fl.to.key(row[width:])
		fl.last = append(fl.last, make([]int32, len(fl.from.sets)-len(fl.last))...)
		fl.targets, fl.previous = append(fl.targets, target), append(fl.previous, fl.last[source])
		fl.last[source] = int32(edge + 1)
		s.send(fl, source, target)
	}
}

// gather notes what flows into each key of r that its set lacks. No set changes until all have gathered.
func (s *setFixpoint) gather(r *setRelation) {
	env := s.plain.env
	for _, key := range r.wanting {
		if !env.Tick() {
			return
		}
		s.sumInflows(r.lastInflow[key])
		r.lastInflow[key] = 0
		set, before := r.sets[key], len(r.coming.blocks)
		for _, number := range s.touched {
			added := s.sum[number]
			s.sum[number] = 0
			if at, found := findBlock(set, number); found {
				added &^= set[at].bits
			}
			if added != 0 {
				r.coming.blocks = append(r.coming.blocks, block{added, number})
			}
		}
		if end := len(r.coming.blocks); end > before {
			r.coming.keys, r.coming.ends = append(r.coming.keys, key), append(r.coming.ends, int32(end))
		}
	}
	r.wanting = r.wanting[:0]
}

func (s *setFixpoint) sumInflows(last int32) {
	s.touched = s.touched[:0]
	for ; last > 0; last = s.inflows[last-1].previous {
		var set []block
		if in := &s.inflows[last-1]; in.source >= 0 {
			set = in.from.sets[in.source]
		} else {
			set = in.from.news.of(int(^in.source))
		}
		s.plain.env.fuel -= len(set)
		for _, b := range set {
			if s.sum[b.number] == 0 {
				s.touched = append(s.touched, b.number)
			}
			s.sum[b.number] |= b.bits
		}
	}
	// In order, the blocks of a set that is new are only appended.
	if !slices.IsSorted(s.touched) {
		slices.Sort(s.touched)
	}
}
