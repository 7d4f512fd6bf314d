package partition

import (
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// addFacts makes a ground clause of each distinct fact that someone wrote. It returns the symbols
// that it has left for addIdle, since none of the rules reads or derives them.
func (l *linker) addFacts(rules []*group) (idle []syntax.Symbol) {
	w := l.world
	mentioned := mentionedBy(rules)
	hasImplicit := map[syntax.Symbol]bool{}
	for _, fact := range w.Facts {
		if fact.Implicit {
			hasImplicit[fact.Head.Symbol] = true
		}
	}
	for _, symbol := range w.Defined() {
		isData := symbol.Kind == syntax.Predicate || symbol.Kind == syntax.Cell && symbol.Mode == ""
		switch {
		case w.Stated(symbol) == 0 || symbol.Kind == syntax.Stated:
		case isData && !mentioned[symbol] && !hasImplicit[symbol] && !given(symbol):
			idle = append(idle, symbol)
		default:
			l.addLinked(symbol, hasImplicit[symbol])
		}
	}
	return idle
}

func mentionedBy(rules []*group) map[syntax.Symbol]bool {
	mentioned := map[syntax.Symbol]bool{}
	for _, g := range rules {
		mentioned[program.Stored(g.rule.Head.Symbol)] = true
		syntax.EachAtom(g.rule.Body, func(_ *syntax.Literal, a *syntax.Atom) {
			mentioned[program.Stored(a.Symbol)] = true
		})
	}
	return mentioned
}

func (l *linker) addLinked(symbol syntax.Symbol, hasImplicit bool) {
	w := l.world
	stated, count := w.Relation(symbol), w.Stated(symbol)
	facts := &group{heads: l.table(symbol), first: int32(len(l.headOf)), stated: make([]int32, 0, count)}
	facts.origins = w.Origins(symbol)
	l.headOf = slices.Grow(l.headOf, count)
	for row := 0; row < count && w.Env.Tick(); row++ {
		if hasImplicit {
			if _, fact := facts.origins.Of(row); fact != nil && fact.Implicit {
				continue
			}
		}
		if head, added := facts.heads.rows.Intern(stated.Row(row)); added {
			l.headOf = append(l.headOf, int32(head))
			facts.stated = append(facts.stated, int32(row))
		}
	}
	facts.size = len(facts.stated)
	l.groups = append(l.groups, facts)
}

// addIdle adds facts that bear on nothing, and so lie in the first partition. They stay out of the
// graph: each has one number past its nodes, as an instance and as a head, and its row is the world's.
func (l *linker) addIdle(symbol syntax.Symbol) {
	w := l.world
	rows := w.Relation(symbol).Prefix(w.Stated(symbol))
	table := &headTable{symbol: symbol, rows: rows, first: l.nodes}
	// They will be shown in order, so sorting is the cheapest way to find those that are repeated.
	table.order = w.Env.Symbols.Order(rows.Len(), rows.Width(), rows.Row)
	if symbol.Kind == syntax.Cell {
		table.order = slices.CompactFunc(table.order, func(a, b int32) bool {
			return [syntax.CellArity]value.ID(rows.Row(int(a))) == [syntax.CellArity]value.ID(rows.Row(int(b)))
		})
	}
	isFirst := make([]bool, rows.Len())
	for _, row := range table.order {
		isFirst[row] = true
	}
	l.idle = slices.Grow(l.idle, len(table.order))
	for row := 0; row < rows.Len() && w.Env.Tick(); row++ {
		if isFirst[row] {
			l.idle = append(l.idle, table.first+int32(row))
		}
	}
	l.heads = append(l.heads, table)
	l.groups = append(l.groups, &group{heads: table, first: table.first, origins: w.Origins(symbol)})
	l.nodes += int32(rows.Len())
}

// deriveIdle adds the idle facts to a run's store.
func (r *Run) deriveIdle() {
	for _, table := range r.mapping.heads {
		if table.order == nil {
			continue
		}
		relation := r.Store.Relation(table.symbol)
		if len(table.order) == table.rows.Len() {
			relation.Adopt(table.rows)
		} else {
			for _, row := range slices.Sorted(slices.Values(table.order)) {
				relation.Append(table.rows.Row(int(row)))
			}
		}
		relation.Stamp(r.Store.Env.Clock)
	}
}
