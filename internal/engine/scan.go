package engine

import "slices"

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

func (b *builder) atom(atom Atom, s step, once bool, next func() bool) func() bool {
	m := &matcher{regs: b.plan.Regs, row: atom.Row}
	var columns []int
	for column, reg := range atom.Args {
		switch {
		case !slices.Contains(s.binds, reg):
			m.checks = append(m.checks, columnReg{column, reg})
			columns = append(columns, column)
		case slices.Contains(atom.Args[:column], reg):
			m.repeats = append(m.repeats, columnReg{column, reg})
		default:
			m.binds = append(m.binds, columnReg{column, reg})
		}
	}
	w := b.window(atom.Relation, s.index)
	scan := b.scan(w, m, next)
	index := chooseIndex(atom.Relation, columns, once)
	if index == nil {
		return scan
	}
	keyed := *m
	keyed.checks = slices.DeleteFunc(slices.Clone(m.checks), func(c columnReg) bool { return slices.Contains(index.columns, c.column) })
	keyRegs := make([]Reg, len(index.columns))
	for i, column := range index.columns {
		keyRegs[i] = atom.Args[column]
	}
	return b.lookup(w, index, keyRegs, &keyed, scan, next)
}

func chooseIndex(r *Relation, columns []int, once bool) *Index {
	columns = slices.DeleteFunc(columns, func(column int) bool { return slices.Contains(r.Unselective, column) })
	if len(columns) == 0 {
		return nil
	}
	if once && r.existingIndex(columns) == nil {
		if r.scans++; r.scans <= scansBeforeIndex {
			return nil
		}
	}
	return r.Index(columns...)
}

func (b *builder) scan(w *window, m *matcher, next func() bool) func() bool {
	env, relation := b.env, w.relation
	return func() bool {
		for row, end := w.low, w.end; row < end; row++ {
			if !env.Tick() || m.match(relation.Row(row), row) && !next() {
				return false
			}
		}
		return true
	}
}

func (b *builder) lookup(w *window, index *Index, keyRegs []Reg, m *matcher, scan, next func() bool) func() bool {
	const fewRows = 2
	env, relation, key := b.env, w.relation, make([]ID, len(keyRegs))
	return func() bool {
		if w.low > 0 && w.end-w.low <= fewRows {
			return scan()
		}
		for i, reg := range keyRegs {
			key[i] = m.regs[reg]
		}
		for row := index.newestOf(key, w.end); row >= w.low; row = index.Older(row) {
			if !env.Tick() || row < w.end && m.match(relation.Row(row), row) && !next() {
				return false
			}
		}
		return true
	}
}
