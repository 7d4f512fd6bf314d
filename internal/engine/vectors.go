package engine

import "slices"

// The atoms that a body starts with can be joined for many partial solutions at once, a column at a time. The loops
// then hardly branch, and their reads of memory overlap. That reads only frozen copies of the relations and
// indexes, so it can also run on another core than the one that tries the rest of the body and adds the results.

// vectorSize is how many partial solutions are taken on together.
const vectorSize = 256

// stage is one atom of such a join.
type stage struct {
	window  *window
	live    *Index // nil for the first atom, which is scanned
	keyRegs []Reg
	matcher *matcher
	carried []Reg // known before this atom, and read after it

	rows     Relation // frozen
	index    Index    // frozen
	low, end int32
	// The matches that wait: a row of the atom's, and a place in the columns of the stage before.
	matched, from []int32
	at, origin    [vectorSize]int32 // the chains that are being followed
	columns       [][]ID            // by register
}

// vectorJoin is the compiled start of a body.
type vectorJoin struct {
	stages []*stage
	rest   *rest  // nil if there is none
	output []Reg  // the head's, or what the rest reads
	given  [][]ID // the columns of the constants
	tuples []ID   // the results that wait
	tried  int    // rows, since results were last handed over
	handle func() bool
}

// leadingAtoms counts the first steps that a vectorJoin would do just as they are done one by one.
func (p *Plan) leadingAtoms() int {
	for at, s := range p.steps {
		a, isAtom := s.literal.(Atom)
		if !isAtom || a.Row != 0 || a.Relation.GroupWidth > 0 || p.rests[at].run == nil || isPairTest(a, s) {
			return at
		}
		if isLookup := len(newMatcher(a, s.binds, nil).checks) > 0; isLookup != (at > 0) {
			return at
		}
	}
	return len(p.steps)
}

// handedOn returns the registers that some first steps bind, and that a later one or the head reads.
func handedOn(steps []step, first int, head []Reg) (regs []Reg) {
	read := slices.Clone(head)
	for _, s := range steps[first:] {
		read = append(read, s.literal.registers()...)
	}
	for _, s := range steps[:first] {
		regs = append(regs, s.binds...)
	}
	return slices.DeleteFunc(regs, func(reg Reg) bool { return !slices.Contains(read, reg) })
}

// vectorized returns a join for the first steps of a rule, or nil if too few of them suit it.
func vectorized(p *Plan, rule *Rule) *vectorJoin {
	j := &vectorJoin{output: rule.Output, given: make([][]ID, len(p.Regs))}
	atoms := p.leadingAtoms()
	if p.projects || atoms < min(2, len(p.steps)) {
		return nil
	}
	if atoms < len(p.steps) {
		j.output = handedOn(p.steps, atoms, rule.Output)
		after := p.rests[atoms-1]
		j.rest = &rest{after.run, rule.Scope.knowing(after.sites, j.output)}
	}
	if len(j.output) == 0 {
		return nil
	}
	for reg, isConstant := range rule.Scope.constant {
		if isConstant {
			j.given[reg] = slices.Repeat(p.Regs[reg:reg+1], vectorSize)
		}
	}
	later := slices.Clone(j.output)
	for at, s := range slices.Backward(p.steps[:atoms]) {
		a, _ := s.literal.(Atom)
		st := newStage(a, s, at > 0)
		st.window = p.windowOf(a, s)
		st.columns = slices.Clone(j.given)
		later = slices.DeleteFunc(later, func(reg Reg) bool { return slices.Contains(s.binds, reg) })
		for _, reg := range slices.Concat(later, s.binds) {
			if st.columns[reg] == nil {
				st.columns[reg] = make([]ID, vectorSize)
				if !slices.Contains(s.binds, reg) {
					st.carried = append(st.carried, reg)
				}
			}
		}
		later = append(later, slices.DeleteFunc(slices.Clone(a.Args), func(reg Reg) bool {
			return slices.Contains(s.binds, reg)
		})...)
		j.stages = slices.Insert(j.stages, 0, st)
	}
	return j
}

func (p *Plan) windowOf(a Atom, s step) *window {
	isOwn := func(w *window) bool { return w.inside == inBody && w.index == s.index && w.relation == a.Relation }
	return p.windows[slices.IndexFunc(p.windows, isOwn)]
}

func newStage(a Atom, s step, isLookup bool) *stage {
	st := &stage{matcher: newMatcher(a, s.binds, nil)}
	var columns []int
	for _, check := range st.matcher.checks {
		columns = append(columns, check.column)
	}
	if !isLookup {
		return st
	}
	st.live = a.Relation.Index(columns...)
	for _, column := range st.live.columns {
		st.keyRegs = append(st.keyRegs, a.Args[column])
	}
	isIndexed := func(c columnReg) bool { return slices.Contains(st.live.columns, c.column) }
	st.matcher.checks = slices.DeleteFunc(st.matcher.checks, isIndexed)
	return st
}

// freeze takes the rows and the indexes as they now are. It reports false if an index might change in the run.
func (j *vectorJoin) freeze(head *Relation) bool {
	for _, st := range j.stages {
		w := st.window
		if w.relation == head && st.live != nil && (st.live.unique || j.rest != nil) {
			return false
		}
		st.low, st.end = int32(w.low), int32(w.end)
		st.rows = Relation{width: w.relation.width, rows: w.relation.rows, pages: slices.Clone(w.relation.pages)}
		st.matched, st.from = st.matched[:0], st.from[:0]
		if st.live != nil && j.rest != nil { // which may ask the same index for more
			st.live.sync(w.relation.rows)
		} else if st.live != nil {
			st.live.sync(w.end)
		}
	}
	for _, st := range j.stages[1:] {
		st.index = *st.live
		st.index.relation = &st.rows
	}
	return true
}

// run calls handle whenever many results wait or many rows have been tried, until that returns false.
func (j *vectorJoin) run() {
	first := j.stages[0]
	for start := first.low; start < first.end; start += vectorSize {
		first.matched = first.matched[:0]
		for row := start; row < min(start+vectorSize, first.end); row++ {
			first.matched = append(first.matched, row)
		}
		first.from = first.origin[:len(first.matched)]
		if !j.pass(0, first.matched, first.from) {
			return
		}
	}
	j.handle()
}

// lookUp matches a stage's atom for the first n solutions in the columns of the stage before.
func (j *vectorJoin) lookUp(number, n int) bool {
	st := j.stages[number]
	active := st.findChains(j.stages[number-1].columns, n)
	for active > 0 {
		j.tried += active
		if active = st.follow(active); len(st.matched) < vectorSize {
			continue
		}
		rest := len(st.matched) - vectorSize
		if !j.pass(number, st.matched[rest:], st.from[rest:]) {
			return false
		}
		st.matched, st.from = st.matched[:rest], st.from[:rest]
	}
	goesOn := j.pass(number, st.matched, st.from)
	st.matched, st.from = st.matched[:0], st.from[:0]
	return goesOn
}

// findChains finds the newest row for each of n keys, and returns how many have one.
func (st *stage) findChains(known [][]ID, n int) (active int) {
	if d := st.index.direct; d != nil && len(st.keyRegs) == 1 {
		cells := d.lanes[0].rows
		for i, id := range known[st.keyRegs[0]][:n] {
			if at := int(id - d.base); at < len(cells) {
				st.at[active], st.origin[active] = cells[at]-1, int32(i)
				active += oneIf(cells[at] > st.low)
			}
		}
		return active
	}
	key := make([]ID, len(st.keyRegs))
	keyAt := func(i int) []ID {
		for column, reg := range st.keyRegs {
			key[column] = known[reg][i]
		}
		return key
	}
	for i := 0; i < n && st.index.isLarge(); i++ {
		st.index.prefetchHome(keyAt(i))
	}
	for i := range n {
		st.at[active], st.origin[active] = int32(st.index.newestOf(keyAt(i), 0)), int32(i)
		active += oneIf(st.at[active] >= st.low)
	}
	return active
}

// follow takes a row from each of some chains, and returns how many of them go on.
func (st *stage) follow(active int) (left int) {
	count := len(st.matched)
	matched, from := slices.Grow(st.matched, active)[:count+active], slices.Grow(st.from, active)[:count+active]
	chain := st.index.chain
	for i, row := range st.at[:active] {
		origin := st.origin[i]
		matched[count], from[count] = row, origin
		count += oneIf(row < st.end)
		if int(row) < len(chain) { // a unique index has no chain
			st.at[left], st.origin[left] = chain[row], origin
			left += oneIf(chain[row] >= st.low)
		}
	}
	st.matched, st.from = matched[:count], from[:count]
	return left
}

// oneIf compiles without a branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// pass fills a stage's columns from some matches, and hands them to the next stage or to the output.
func (j *vectorJoin) pass(number int, rows, from []int32) bool {
	const manyRows = 1 << 16
	st, known := j.stages[number], j.given
	if number > 0 {
		known = j.stages[number-1].columns
	}
	n := st.filter(known, rows, from)
	for _, c := range st.matcher.binds {
		column := st.columns[c.reg][:n]
		for i, row := range rows[:n] {
			column[i] = st.rows.at(row, c.column)
		}
	}
	for _, reg := range st.carried {
		column, source := st.columns[reg][:n], known[reg]
		for i, origin := range from[:n] {
			column[i] = source[origin]
		}
	}
	if j.tried += n; number+1 == len(j.stages) {
		j.emit(st.columns, n)
	} else if !j.lookUp(number+1, n) {
		return false
	}
	return len(j.tuples) < harvestSize && j.tried < manyRows || j.handle()
}

func (r *Relation) at(row int32, column int) ID {
	return r.pages[row>>pageShift][int(row&(pageRows-1))*r.width+column]
}

// filter moves the matches that pass the checks which the index has not made to the front, and counts them.
func (st *stage) filter(known [][]ID, rows, from []int32) int {
	n := len(rows)
	keep := func(passes func(row, origin int32) bool) {
		kept := 0
		for i, row := range rows[:n] {
			rows[kept], from[kept] = row, from[i]
			kept += oneIf(passes(row, from[i]))
		}
		n = kept
	}
	for _, c := range st.matcher.checks {
		keep(func(row, origin int32) bool { return st.rows.at(row, c.column) == known[c.reg][origin] })
	}
	for _, c := range st.matcher.repeats {
		first := st.matcher.binds[slices.IndexFunc(st.matcher.binds, func(b columnReg) bool { return b.reg == c.reg })]
		keep(func(row, _ int32) bool { return st.rows.at(row, c.column) == st.rows.at(row, first.column) })
	}
	return n
}

func (j *vectorJoin) emit(columns [][]ID, n int) {
	start, width := len(j.tuples), len(j.output)
	j.tuples = slices.Grow(j.tuples, n*width)[:start+n*width]
	for column, reg := range j.output {
		tuples := j.tuples[start:]
		for i, id := range columns[reg][:n] {
			tuples[i*width+column] = id
		}
	}
}
