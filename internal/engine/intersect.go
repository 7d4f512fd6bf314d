package engine

import "slices"

// cursor is where one atom of a cycle stands at one variable.
type cursor struct {
	member *member
	depth  int

	numbers    []int32
	start, end int32
	at         int32
	bitmap     []uint64 // of the numbers from start to end, or nil

	// own is a bitmap of marked, for a short list that the cursor meets again and again.
	own    []uint64
	marked []int32
	work   int // spent on the present list without a bitmap
}

// open takes the cursor to the numbers under the node where its atom stands.
func (c *cursor) open() {
	t, node := c.member.tiers[c.depth], c.member.nodes[c.depth]
	start, end := t.starts[node], t.starts[node+1]
	if start != c.start || end != c.end || len(t.numbers) == 0 || &t.numbers[0] != &c.numbers[0] {
		c.numbers, c.start, c.end, c.bitmap, c.work = t.numbers, start, end, nil, 0
	}
	c.at = start
}

// expect readies the cursor for some searches. Once those have cost what a bitmap would, it gets one.
func (c *cursor) expect(searches, numbers int) {
	const searchCost = 4
	if c.bitmap != nil || searches < 3 && c.work == 0 {
		c.work++
		return
	}
	if c.bitmap = c.member.tiers[c.depth].bitmap(c.start, c.end, numbers); c.bitmap != nil {
		return
	}
	if c.work += searchCost * searches; c.work < int(c.end-c.start) {
		return
	}
	if len(c.own) <= numbers/64 {
		c.own = make([]uint64, numbers/64+1)
	}
	for _, number := range c.marked {
		c.own[number>>6] = 0
	}
	c.marked, c.bitmap = c.numbers[c.start:c.end], c.own
	setBits(c.own, c.marked)
}

// keep leaves those of some ascending numbers that the cursor has.
func (c *cursor) keep(candidates, kept []int32) []int32 {
	kept = slices.Grow(kept[:0], len(candidates))[:len(candidates)]
	n := 0
	if bitmap := c.bitmap; bitmap != nil {
		for _, number := range candidates {
			kept[n] = number
			n += int(bitmap[number>>6] >> (number & 63) & 1)
		}
		return kept[:n]
	}
	at := c.start
	for _, number := range candidates {
		if at = gallop(c.numbers, at, c.end, number); at == c.end {
			break
		}
		if c.numbers[at] == number {
			kept[n] = number
			n++
		}
	}
	return kept[:n]
}

// descend goes to a number, which is above the last, and reports whether the cursor has it.
func (c *cursor) descend(number int32) bool {
	if c.at < c.end && c.numbers[c.at] != number {
		c.at = gallop(c.numbers, c.at, c.end, number)
	}
	c.member.nodes[c.depth+1] = c.at
	return c.at < c.end && c.numbers[c.at] == number
}

// intersect compiles the step of a variable.
func (j *join) intersect(v *variable, s step, next func() bool) func() bool {
	var cursors, inner []*cursor
	for _, m := range v.cycle.members {
		if depth := slices.Index(m.variables, v.reg); depth >= 0 {
			c := &cursor{member: m, depth: depth, start: -1}
			if cursors = append(cursors, c); depth+1 < len(m.variables) {
				inner = append(inner, c)
			}
		}
	}
	run := j.enumerate(v, cursors, inner, next)
	if len(s.binds) == 0 {
		run = j.test(v, cursors, next)
	}
	isOfCycle := func(other step) bool {
		w, is := other.literal.(*variable)
		return is && w.cycle == v.cycle
	}
	if j.steps[slices.IndexFunc(j.steps, isOfCycle)].index != s.index {
		return run
	}
	return func() bool {
		v.cycle.prepare(j.scope, j.env)
		return run()
	}
}

func (j *join) enumerate(v *variable, cursors, inner []*cursor, next func() bool) func() bool {
	const chunk = 256 // at a time, since the first may be all that is wanted
	env, reg := j.env, &j.plan.Regs[v.reg]
	var common []int32
	return func() bool {
		fewest, ids := cursors[0], v.cycle.numbers.ids
		for _, c := range cursors {
			if c.open(); c.end-c.start < fewest.end-fewest.start {
				fewest = c
			}
		}
		for start := fewest.start; start < fewest.end; start += chunk {
			candidates := fewest.numbers[start:min(start+chunk, fewest.end)]
			env.fuel -= len(candidates) / 4 // a test of a bit is a fraction of a try at a row
			for _, c := range cursors {
				if c != fewest && len(candidates) > 0 {
					c.expect(len(candidates), len(ids))
					common = c.keep(candidates, common)
					candidates = common
				}
			}
			for _, number := range candidates {
				for _, c := range inner {
					c.descend(number)
				}
				if *reg = ids[number]; !env.Tick() || !next() {
					return false
				}
			}
		}
		return env.Tick()
	}
}

// test is the step of a variable that has its value already.
func (j *join) test(v *variable, cursors []*cursor, next func() bool) func() bool {
	id := j.plan.Regs[v.reg:][:1]
	return func() bool {
		number := v.cycle.numbers.known.Find(id)
		for _, c := range cursors {
			if c.open(); number < 0 || !c.descend(int32(number)) {
				return true
			}
		}
		return next()
	}
}
