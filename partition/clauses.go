package partition

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/world"
)

// Clause is a ground clause.
type Clause struct {
	Text  string
	Head  string
	Place diag.Place
}

// Clauses returns the ground clauses of a partition, from 1, in order of their heads.
func (m *Mapping) Clauses(partition int) []Clause { return slices.Collect(m.ClausesSeq(partition)) }

// ClausesSeq is Clauses for a partition too large to hold as text.
func (m *Mapping) ClausesSeq(partition int) iter.Seq[Clause] {
	return m.clauses(m.instances(partition))
}

// Sample is Clauses for at most some of them, which is quicker. It also reports whether that is all.
func (m *Mapping) Sample(partition, most int) (clauses []Clause, all bool) {
	instances := m.instances(partition)
	return slices.Collect(m.clauses(instances[:min(len(instances), most)])), len(instances) <= most
}

// clauses yields the distinct clauses among instances, by head and then by text.
func (m *Mapping) clauses(instances []int32) iter.Seq[Clause] {
	return func(yield func(Clause) bool) {
		sorted := m.byHead(instances, func(instance int32) int32 { return m.headOf[instance] })
		for len(sorted) > 0 {
			end := 1
			for end < len(sorted) && m.headOf[sorted[end]] == m.headOf[sorted[0]] {
				end++
			}
			if !m.yieldByText(sorted[:end], yield) {
				return
			}
			sorted = sorted[end:]
		}
	}
}

// yieldByText yields the distinct clauses among instances with one head, and reports whether to go on.
func (m *Mapping) yieldByText(instances []int32, yield func(Clause) bool) bool {
	type entry struct {
		text     string
		instance int32
	}
	head := m.world.Text(m.fact(m.headOf[instances[0]]))
	entries := make([]entry, len(instances))
	for i, instance := range instances {
		entries[i] = entry{m.text(instance, head), instance}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.instance, b.instance))
	})
	for i, e := range entries {
		if (i == 0 || e.text != entries[i-1].text) && !yield(Clause{e.text, head, m.place(e.instance)}) {
			return false
		}
	}
	return true
}

// byHead returns nodes in the order in which their heads are shown.
func (m *Mapping) byHead(nodes []int32, headOf func(node int32) int32) []int32 {
	if len(nodes) < 2 {
		return nodes
	}
	parts := map[*headTable][]int32{}
	for _, node := range nodes {
		table := m.tableOf(headOf(node))
		parts[table] = append(parts[table], node)
	}
	var lists []world.Rows
	var members [][]int32
	for table, part := range parts {
		row := func(i int) []value.ID { return table.rows.Row(int(headOf(part[i]) - table.first)) }
		lists = append(lists, world.Rows{Symbol: table.symbol, Len: len(part), Row: row})
		members = append(members, part)
	}
	sorted := make([]int32, 0, len(nodes))
	for list, row := range m.world.InOrder(lists) {
		sorted = append(sorted, members[list][row])
	}
	return sorted
}

func (m *Mapping) tableOf(head int32) *headTable {
	return m.heads[sort.Search(len(m.heads), func(i int) bool { return m.heads[i].first > head })-1]
}

func (m *Mapping) fact(head int32) world.Fact {
	table := m.tableOf(head)
	return world.Fact{Symbol: table.symbol, Tuple: table.rows.Row(int(head - table.first))}
}

func (m *Mapping) clause(instance int32) Clause {
	head := m.world.Text(m.fact(m.headOf[instance]))
	return Clause{m.text(instance, head), head, m.place(instance)}
}

func (m *Mapping) text(instance int32, head string) string {
	if rule := m.groups[m.groupOf(instance)].rule; rule != nil {
		return rule.Instance(m.bindings(instance)).String()
	}
	return head + "."
}

func (m *Mapping) place(instance int32) diag.Place {
	w := m.world
	rule := m.groups[m.groupOf(instance)].rule
	switch {
	case rule == nil:
		head := m.fact(m.headOf[instance])
		pos, _ := w.Origin(head.Symbol, w.Relation(head.Symbol).Find(head.Tuple))
		return pos.Place()
	case rule.HandsDown() != nil:
		return w.Deriver().Source(world.Derivation{Rule: rule, Bindings: m.bindings(instance)}).Place()
	default:
		return rule.Clause.Place()
	}
}
