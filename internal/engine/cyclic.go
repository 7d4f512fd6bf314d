package engine

import "slices"

// Joined an atom at a time, a cyclic body can try far more partial solutions than it has whole ones,
// above all round a hub. So its atoms are joined a variable at a time: each takes the values that all
// its atoms have in common, for the price of the fewest. That is optimal in the worst case.

// cycle is the atoms of a body that are joined in that way, and their tries.
type cycle struct {
	members []*member
	numbers *numbering
	isBuilt bool
}

// member is an atom of a cycle.
type member struct {
	Atom
	variables []Reg // in the order of their steps
	window    *window
	low, end  int // the window that tiers was built for
	tiers     []*tier
	nodes     []int32 // by tier: where the search stands in the tier before
}

// variable is the literal that binds, or tests, one variable of a cycle.
type variable struct {
	cycle    *cycle
	reg      Reg
	isOutput bool
	earlier  []Reg // those that lead to it in some trie, once the steps are in order
}

func (v *variable) registers() []Reg { return append(slices.Clip(v.earlier), v.reg) }

// byVariables returns body with variables in place of its cyclic atoms, if it has any.
func (b *builder) byVariables(body []Literal, output []Reg) []Literal {
	const mostAtoms = 32
	var edges [][]Reg
	largest := 0
	for _, literal := range body {
		if a, is := literal.(Atom); is && a.Row == 0 {
			edges = append(edges, b.variablesOf(a))
			largest = max(largest, a.Relation.rows)
		}
	}
	if len(edges) < 3 || len(edges) > mostAtoms || largest < b.env.strategies.CyclicFrom {
		return body
	}
	core := cyclicCore(edges)
	c := &cycle{}
	var rest []Literal
	for _, literal := range body {
		a, isAtom := literal.(Atom)
		outside := func(reg Reg) bool { return !slices.Contains(core, reg) }
		if isAtom && a.Row == 0 && len(b.variablesOf(a)) > 0 && !slices.ContainsFunc(b.variablesOf(a), outside) {
			c.members = append(c.members, &member{Atom: a})
		} else {
			rest = append(rest, literal)
		}
	}
	for _, reg := range core {
		if slices.ContainsFunc(c.members, func(m *member) bool { return slices.Contains(m.Args, reg) }) {
			rest = append(rest, &variable{cycle: c, reg: reg, isOutput: slices.Contains(output, reg)})
		}
	}
	if len(c.members) < 3 {
		return body
	}
	return rest
}

func (b *builder) variablesOf(a Atom) (regs []Reg) {
	for _, reg := range a.Args {
		if !b.scope.constant[reg] && !slices.Contains(regs, reg) {
			regs = append(regs, reg)
		}
	}
	return regs
}

// cyclicCore is the reduction of Graham, Yu and Özsoyoğlu. It returns the variables that remain after
// dropping, while any is left, a variable that only one atom has or an atom whose variables another has too.
func cyclicCore(edges [][]Reg) []Reg {
	for size := -1; size != len(slices.Concat(edges...))+len(edges); {
		size = len(slices.Concat(edges...)) + len(edges)
		for i := 0; i < len(edges); i++ {
			others := slices.Concat(edges[:i], edges[i+1:])
			shared := slices.Concat(others...)
			edges[i] = slices.DeleteFunc(edges[i], func(reg Reg) bool { return !slices.Contains(shared, reg) })
			covers := func(other []Reg) bool {
				return !slices.ContainsFunc(edges[i], func(reg Reg) bool { return !slices.Contains(other, reg) })
			}
			if slices.ContainsFunc(others, covers) {
				edges = others
				i--
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(edges...))))
}

// cost is the least fanout among v's atoms. Each other atom that is tied down too will cut that.
func (v *variable) cost(scope *Scope, bound []bool) float64 {
	if bound[v.reg] {
		return memberCost
	}
	least, share := notReady, 1.0
	for _, m := range v.cycle.members {
		if slices.Contains(m.Args, v.reg) {
			least = min(least, m.fanout(scope, bound))
			if slices.ContainsFunc(m.Args, func(reg Reg) bool { return bound[reg] }) {
				share /= 8
			}
		}
	}
	// The variables that come after the last of the output need only one witness.
	if v.isOutput {
		share /= 4
	}
	return 1 + least*share
}

// linkVariables gives each member of a cycle the order of its variables, once the steps have theirs.
func (j *join) linkVariables() {
	for _, s := range j.steps {
		v, is := s.literal.(*variable)
		for i := 0; is && i < len(v.cycle.members); i++ {
			if m := v.cycle.members[i]; slices.Contains(m.Args, v.reg) {
				if m.window == nil {
					m.window, m.nodes = j.window(m.Relation, 0), make([]int32, len(m.Args)+1)
				}
				v.earlier = append(v.earlier, m.variables...)
				m.variables = append(m.variables, v.reg)
			}
		}
	}
}

// atoms returns those of v's cycle that have it.
func (v *variable) atoms() (atoms []Literal) {
	for _, m := range v.cycle.members {
		if slices.Contains(m.Args, v.reg) {
			atoms = append(atoms, m.Atom)
		}
	}
	return atoms
}

// prepare builds the tries, unless they are those of the rows that the atoms now read.
func (c *cycle) prepare(scope *Scope, env *Env) {
	isStale := func(m *member) bool { return m.low != m.window.low || m.end != m.window.end }
	if c.isBuilt && !slices.ContainsFunc(c.members, isStale) {
		return
	}
	c.isBuilt, c.numbers = true, newNumbering()
	for i, m := range c.members {
		m.low, m.end = m.window.low, m.window.end
		if at := slices.IndexFunc(c.members[:i], func(other *member) bool { return m.isLike(other, scope) }); at >= 0 {
			m.tiers = c.members[at].tiers
			continue
		}
		columns := m.numbered(scope, c.numbers)
		m.tiers = newTrie(columns, len(c.numbers.ids))
		env.fuel -= m.end - m.low
	}
}

// pattern gives, for each column, the place of its variable in the order, or else its constant.
func (m *member) pattern(scope *Scope) (pattern []int) {
	for _, reg := range m.Args {
		if scope.constant[reg] {
			pattern = append(pattern, -1-int(scope.initial[reg]))
		} else {
			pattern = append(pattern, slices.Index(m.variables, reg))
		}
	}
	return pattern
}

func (m *member) isLike(other *member, scope *Scope) bool {
	return m.Relation == other.Relation && m.low == other.low && m.end == other.end &&
		slices.Equal(m.pattern(scope), other.pattern(scope))
}

// numbered returns the numbers of each variable's values in the rows that match m.
func (m *member) numbered(scope *Scope, numbers *numbering) [][]int32 {
	regs := slices.Clone(scope.initial)
	matcher := newMatcher(m.Atom, m.variables, regs)
	columns := make([][]int32, len(m.variables))
	for i := range columns {
		columns[i] = make([]int32, 0, m.end-m.low)
	}
	for row := m.low; row < m.end; row++ {
		for i := 0; i < len(columns) && (i > 0 || matcher.match(m.Relation.Row(row), row)); i++ {
			columns[i] = append(columns[i], numbers.of(regs[m.variables[i]:][:1]))
		}
	}
	return columns
}
