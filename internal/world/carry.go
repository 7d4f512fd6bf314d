package world

import (
	"slices"
	"sort"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Finish records that all that a component's rules derive is there.
func (w *World) Finish(component *Component) {
	if w.finished == nil {
		w.finished = map[*program.Rule]bool{}
	}
	for _, rule := range component.Rules {
		w.finished[rule] = true
	}
}

// IsFinished reports whether a component has rules, and all that they derive is there.
func (w *World) IsFinished(component *Component) bool {
	return len(component.Rules) > 0 && !slices.ContainsFunc(component.Rules, w.isUnfinished)
}

func (w *World) isUnfinished(rule *program.Rule) bool { return !w.finished[rule] && w.Live(rule) }

// carrier brings finished relations from one version of a reader's world to the next.
type carrier struct {
	old, next *World
	shared    int // the IDs below it mean the same in both
	// barred holds what a pass fills, and warned the clauses whose warnings only an evaluation would give again.
	barred map[syntax.Symbol]bool
	warned map[diag.Span]bool
}

// CarryOver gives w, which has its passes but is not evaluated, the relations that an earlier version has finished,
// where neither their rules nor anything that those read has changed. Both must have the same order and clearance.
func (w *World) CarryOver(old *World) {
	c := &carrier{
		old: old, next: w, shared: w.Env.Symbols.Shared(old.Env.Symbols),
		barred: map[syntax.Symbol]bool{}, warned: map[diag.Span]bool{},
	}
	for _, pass := range slices.Concat(old.passes, w.passes) {
		c.barred[pass.Writes] = true
	}
	for fault := range old.Env.Faults {
		c.warned[fault.Clause] = true
	}
	changed := c.changed()
	for _, symbol := range w.defined {
		if rules := w.defining[symbol]; len(rules) > 0 && !changed[symbol] {
			c.copy(symbol)
			w.Finish(&Component{Rules: rules})
		}
	}
	w.Env.Clock = old.Env.Clock // so that what is derived from now on arrives after all that is carried
}

// changed tells, of each symbol that has rules, whether it may now hold something else.
func (c *carrier) changed() map[syntax.Symbol]bool {
	readBy := map[syntax.Symbol][]syntax.Symbol{}
	var spreading []syntax.Symbol
	for _, symbol := range c.next.defined {
		rules := c.next.defining[symbol]
		if len(rules) > 0 && !c.hasSameRules(symbol) {
			spreading = append(spreading, symbol)
			continue
		}
		for _, rule := range rules {
			for _, read := range append(symbolsRead(rule), symbol) {
				readBy[read] = append(readBy[read], symbol)
			}
		}
	}
	for symbol := range readBy {
		if !c.hasSameRules(symbol) || !c.hasSameFacts(symbol) {
			spreading = append(spreading, symbol)
		}
	}
	changed := map[syntax.Symbol]bool{}
	for i := 0; i < len(spreading); i++ {
		if symbol := spreading[i]; !changed[symbol] {
			changed[symbol] = true
			spreading = append(spreading, readBy[symbol]...)
		}
	}
	return changed
}

func symbolsRead(rule *program.Rule) (symbols []syntax.Symbol) {
	syntax.EachAtom(rule.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		symbols = append(symbols, program.Stored(a.Symbol))
	})
	return symbols
}

// hasSameRules reports whether a symbol is defined as it was, and was finished. Objects never are, since their
// hierarchy is kept outside relations.
func (c *carrier) hasSameRules(symbol syntax.Symbol) bool {
	isPlain := symbol.Kind == syntax.Predicate || symbol.Kind == syntax.Cell || symbol.Kind == syntax.Helper
	isSame := func(old, next *program.Rule) bool {
		return !c.old.isUnfinished(old) && !c.warned[old.Clause.Span] &&
			slices.Equal(symbolsRead(old), symbolsRead(next)) && // a clause may take the name of a built-in
			old.AsClause().String() == next.AsClause().String()
	}
	return isPlain && !c.barred[symbol] && slices.EqualFunc(c.old.defining[symbol], c.next.defining[symbol], isSame)
}

// hasSameFacts reports whether the rows that no rule derived are as they were, and in the same order.
func (c *carrier) hasSameFacts(symbol syntax.Symbol) bool {
	old, next := c.old.Relation(symbol), c.next.Relation(symbol)
	given := old.Len()
	if len(c.old.defining[symbol]) > 0 {
		given = c.old.Stated(symbol)
	}
	if given != next.Len() {
		return false
	}
	isSame := func(old, next value.ID) bool { return c.adopt(old) == next }
	for row := range given {
		if !slices.EqualFunc(old.Row(row), next.Row(row), isSame) {
			return false
		}
	}
	return true
}

func (c *carrier) adopt(id value.ID) value.ID {
	if _, isSmall := id.SmallInt(); isSmall || int(id) < c.shared {
		return id
	}
	return c.next.Env.Symbols.Intern(c.old.Env.Symbols.Value(id))
}

// copy replaces a relation by the old one's rows, with the times at which they arrived, since proofs go by those.
func (c *carrier) copy(symbol syntax.Symbol) {
	old, stated := c.old.Relation(symbol), c.old.Stated(symbol)
	delete(c.next.relations, symbol)
	next, clause := c.next.Relation(symbol), c.next.defining[symbol][0].Clause.Span
	tuple := make([]value.ID, old.Width())
	for row := 0; row < old.Len(); {
		time := old.Time(row)
		for end := sort.Search(old.Len(), func(i int) bool { return old.Time(i) > time }); row < end; row++ {
			for column, id := range old.Row(row) {
				tuple[column] = c.adopt(id)
			}
			next.Append(tuple)
			if row >= stated {
				c.next.Env.Charge(len(tuple), clause) // the old world has shown that it fits
			}
		}
		next.Stamp(time)
	}
}
