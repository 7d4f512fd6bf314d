package engine

import (
	"math"
	"slices"
)

// scansBeforeIndex is how often a relation is searched from end to end before it earns an index.
const scansBeforeIndex = 4

type columnReg struct {
	column int
	reg    Reg
}

// matcher tries one atom against rows.
type matcher struct {
	regs    []ID
	checks  []columnReg // known before the atom
	binds   []columnReg
	repeats []columnReg // bound by an earlier column of this atom
	row     Reg
}

func (m *matcher) match(tuple []ID, row int) bool {
	regs := m.regs
	for _, c := range m.checks {
		if tuple[c.column] != regs[c.reg] {
			return false
		}
	}
	for _, c := range m.binds {
		regs[c.reg] = tuple[c.column]
	}
	for _, c := range m.repeats {
		if tuple[c.column] != regs[c.reg] {
			return false
		}
	}
	regs[m.row] = ID(row) // register 0 absorbs it when no one asked
	return true
}

func newMatcher(atom Atom, binds []Reg, regs []ID) *matcher {
	m := &matcher{regs: regs, row: atom.Row}
	for column, reg := range atom.Args {
		switch {
		case !slices.Contains(binds, reg):
			m.checks = append(m.checks, columnReg{column, reg})
		case slices.Contains(atom.Args[:column], reg):
			m.repeats = append(m.repeats, columnReg{column, reg})
		default:
			m.binds = append(m.binds, columnReg{column, reg})
		}
	}
	return m
}

func (b *builder) atom(atom Atom, s step, once bool, next func() bool) func() bool {
	m := newMatcher(atom, s.binds, b.plan.Regs)
	var columns []int
	for _, check := range m.checks {
		columns = append(columns, check.column)
	}
	w := b.window(atom.Relation, s.index)
	scan := b.scan(w, m, b.scope.knowing(b.sites, atom.Args), next)
	index := chooseIndex(atom.Relation, columns, once)
	if index == nil {
		return scan
	}
	exact := b.lookup(w, index, atom, *m, scan, next)
	if isPairTest(atom, s) {
		return b.pairTest(w, atom, exact, next)
	}
	r, width := atom.Relation, atom.Relation.GroupWidth
	if width > 0 && len(index.columns) > width && index.columns[width-1] == width-1 {
		return b.whileCheap(r, b.lookup(w, r.groups(), atom, *m, scan, next), exact)
	}
	return exact
}

func isPairTest(a Atom, s step) bool {
	return len(s.binds) == 0 && len(a.Args) == 2 && !a.Relation.Functional && a.Relation.GroupWidth == 0
}

// pairTest asks the relation's pairSet where that can answer, since it reads no row and mostly stays in the cache.
// It counts the steps that byIndex would.
func (b *builder) pairTest(w *window, atom Atom, byIndex, next func() bool) func() bool {
	env, r := b.env, w.relation
	first, second := &b.plan.Regs[atom.Args[0]], &b.plan.Regs[atom.Args[1]]
	return func() bool {
		if w.low > 0 || w.end < r.rows || r.pairs.synced < r.rows && !r.fillsPairs() || r.rows == 0 {
			return byIndex()
		}
		return !r.pairs.has([]ID{*first, *second}) || env.Tick() && next()
	}
}

// whileCheap looks rows up by their group until the groups prove large, and by exact from then on.
func (b *builder) whileCheap(r *Relation, byGroup, exact func() bool) func() bool {
	const walkable = 8
	groups := r.groups()
	lookups := 0
	start := groups.walked
	return func() bool {
		lookups++
		if lookups < 0 || groups.walked-start > walkable*lookups+r.rows {
			lookups = math.MinInt
			return exact()
		}
		return byGroup()
	}
}

func chooseIndex(r *Relation, columns []int, once bool) *Index {
	columns = slices.DeleteFunc(columns, func(column int) bool { return slices.Contains(r.Unselective, column) })
	if len(columns) == 0 {
		return nil
	}
	if once && r.existingIndex(columns) == nil {
		r.scans++
		if r.scans <= scansBeforeIndex {
			return nil
		}
	}
	return r.Index(columns...)
}

func (b *builder) scan(w *window, m *matcher, sites []*probeSite, next func() bool) func() bool {
	env, relation, width := b.env, w.relation, w.relation.width
	// Most scans only take some values from each row, which they need not look at.
	onlyBinds := len(m.checks)+len(m.repeats) == 0
	regs, binds, row := m.regs, m.binds, &m.regs[m.row]
	return func() bool {
		for start, end := w.low, w.end; start < end; {
			tuples, n := relation.rowsFrom(start, min(end, start+Lookahead))
			if n == Lookahead && len(sites) > 0 {
				prefetch(sites, regs, n, func(i int) bool { return m.match(tuples[i*width:], start+i) })
			}
			for i := range n {
				tuple := tuples[i*width:]
				if onlyBinds {
					for _, c := range binds {
						regs[c.reg] = tuple[c.column]
					}
					*row = ID(start + i)
				}
				if !env.Tick() || (onlyBinds || m.match(tuple, start+i)) && !next() {
					return false
				}
			}
			start += n
		}
		return true
	}
}

func (b *builder) lookup(w *window, index *Index, atom Atom, m matcher, scan, next func() bool) func() bool {
	const fewRows = 2
	isIndexed := func(c columnReg) bool { return slices.Contains(index.columns, c.column) }
	m.checks = slices.DeleteFunc(slices.Clone(m.checks), isIndexed)
	env, regs := b.env, m.regs
	relation := w.relation
	key := make([]ID, len(index.columns))
	keyRegs := make([]Reg, len(index.columns))
	for i, column := range index.columns {
		keyRegs[i] = atom.Args[column]
	}
	b.sites = append(b.sites, &probeSite{index: index, keyRegs: keyRegs, key: slices.Clone(key)})
	// Most steps of a recursion only take one value from each row.
	single := len(m.checks)+len(m.repeats) == 0 && len(m.binds) == 1 && m.row == 0
	var bind columnReg
	if single {
		bind = m.binds[0]
	}
	return func() bool {
		low, end := w.low, w.end
		if low > 0 && end-low <= fewRows {
			return scan()
		}
		for row := index.newestOf(Gather(key, regs, keyRegs), end); row >= low; row = index.older(row) {
			index.walked++
			if !env.Tick() {
				return false
			}
			if row >= end {
				continue
			}
			if single {
				regs[bind.reg] = relation.pages[row>>pageShift][row&(pageRows-1)*relation.width+bind.column]
			} else if !m.match(relation.Row(row), row) {
				continue
			}
			if !next() {
				return false
			}
		}
		return true
	}
}
