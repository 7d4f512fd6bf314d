package partition

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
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
		sorted := m.byHead(instances, m.head)
		for len(sorted) > 0 {
			end := 1
			for end < len(sorted) && m.head(sorted[end]) == m.head(sorted[0]) {
				end++
			}
			if end == 1 && !yield(m.clause(sorted[0])) || end > 1 && !m.yieldByText(sorted[:end], yield) {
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
	head := m.print().Text(m.fact(m.head(instances[0])), "")
	entries := make([]entry, len(instances))
	for i, instance := range instances {
		entries[i] = entry{m.text(m.groups[m.groupOf(instance)], instance), instance}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.instance, b.instance))
	})
	for i, e := range entries {
		if i > 0 && e.text == entries[i-1].text {
			continue
		}
		if !yield(Clause{e.text, head, m.place(m.groups[m.groupOf(e.instance)], e.instance)}) {
			return false
		}
	}
	return true
}

// byHead returns nodes in the order in which their heads are shown, in a slice that the caller may change.
func (m *Mapping) byHead(nodes []int32, headOf func(node int32) int32) []int32 {
	if len(nodes) < 2 {
		return slices.Clone(nodes)
	}
	var lists []world.Rows
	var members [][]int32 // by list: the node of each row, unless it is a whole table
	var tables []*headTable
	for table, part := range m.byTable(nodes, headOf) {
		row := func(i int) []value.ID { return table.rows.Row(int(headOf(part[i]) - table.first)) }
		list := world.Rows{Symbol: table.symbol, Len: len(part), Row: row}
		if len(part) == len(table.order) {
			list.Len, list.Row, list.Order = table.rows.Len(), table.rows.Row, table.order
		}
		lists, members, tables = append(lists, list), append(members, part), append(tables, table)
	}
	sorted := make([]int32, 0, len(nodes))
	for list, row := range m.world.InOrder(lists) {
		if lists[list].Order != nil {
			sorted = append(sorted, tables[list].first+int32(row))
		} else {
			sorted = append(sorted, members[list][row])
		}
	}
	return sorted
}

// byTable parts nodes by the tables of their heads. Those of one table mostly follow one another.
func (m *Mapping) byTable(nodes []int32, headOf func(node int32) int32) map[*headTable][]int32 {
	parts := map[*headTable][]int32{}
	for len(nodes) > 0 {
		table := m.tableOf(headOf(nodes[0]))
		end := 1
		for end < len(nodes) && table.has(headOf(nodes[end])) {
			end++
		}
		if parts[table] == nil {
			parts[table] = nodes[:end:end]
		} else {
			parts[table] = append(parts[table], nodes[:end]...)
		}
		nodes = nodes[end:]
	}
	return parts
}

func (t *headTable) has(head int32) bool { return head >= t.first && int(head-t.first) < t.rows.Len() }

func (t *headTable) fact(head int32) world.Fact {
	return world.Fact{Symbol: t.symbol, Tuple: t.rows.Row(int(head - t.first))}
}

func (m *Mapping) tableOf(head int32) *headTable {
	return m.heads[sort.Search(len(m.heads), func(i int) bool { return m.heads[i].first > head })-1]
}

func (m *Mapping) fact(head int32) world.Fact { return m.tableOf(head).fact(head) }

func (m *Mapping) print() *world.Printer {
	if m.printer == nil {
		m.printer = m.world.Printer()
	}
	return m.printer
}

func (m *Mapping) clause(instance int32) Clause {
	g := m.groups[m.groupOf(instance)]
	text := m.text(g, instance)
	head := text[:len(text)-len(".")]
	if g.rule != nil {
		head = m.print().Text(g.heads.fact(m.head(instance)), "")
	}
	return Clause{text, head, m.place(g, instance)}
}

func (m *Mapping) text(g *group, instance int32) string {
	if g.rule == nil {
		return m.print().Text(g.heads.fact(m.head(instance)), ".")
	}
	values := g.instances.Row(int(instance - g.first))
	return m.print().Fill(g.template(m.world.Env.Symbols, values), values)
}

// template returns the one that prints an instance of g's rule as Rule.Instance does.
func (g *group) template(symbols *value.Symbols, values []value.ID) *syntax.Template {
	template := &g.templates[0]
	if g.rule.Inherits {
		valueOf := func(t syntax.Term) value.Value {
			if column := slices.Index(g.variables, t.Var); column >= 0 {
				return symbols.Value(values[column])
			}
			return t.Value
		}
		if uses := g.rule.Body[0].Atoms[0].Args; valueOf(uses[0]) == valueOf(uses[1]) {
			template = &g.templates[1]
		}
	}
	if *template == nil {
		*template = syntax.NewTemplate(g.rule.Instance(g.holes(symbols, values)).String())
	}
	return *template
}

// holes binds each variable to a hole for its column, with a sample from an instance.
func (g *group) holes(symbols *value.Symbols, instance []value.ID) syntax.Bindings {
	holes := syntax.Bindings{}
	for column, name := range g.variables {
		holes[name] = syntax.Hole(column, symbols.Value(instance[column]))
	}
	return holes
}

func (m *Mapping) place(g *group, instance int32) diag.Place {
	var pos diag.Pos
	switch {
	case m.isIdle(instance):
		pos, _ = g.origins.Of(int(instance - g.first))
	case g.rule == nil:
		pos, _ = g.origins.Of(int(g.stated[instance-g.first]))
	case g.rule.HandsDown() != nil:
		if m.deriver == nil {
			m.deriver = m.world.Deriver()
		}
		pos = m.deriver.Source(world.Derivation{Rule: g.rule, Bindings: m.bindings(instance)}).Pos
	default:
		pos = g.rule.Clause.Pos
	}
	if pos != m.lastPos {
		m.lastPos, m.lastPlace = pos, pos.Place()
	}
	return m.lastPlace
}
