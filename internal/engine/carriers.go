package engine

import (
	"math"
	"slices"
)

// A recursive rule mostly carries one variable from a recursive atom to its head and does nothing else with it,
// as path(X, Z) :- edge(X, Y), path(Y, Z) does with Z. The rest of its body then says only from which key
// to which the values flow, and they can flow as whole sets of bits.

// carrier is such a rule.
type carrier struct {
	rule            *Rule
	source          Atom
	through         Atom // the one that maps the source's value to the head's, if any does
	rest            []Literal
	isRestRecursive bool
}

// isSimple reports whether the rest of c is one atom, or two that share a variable of which one is recursive,
// and names both keys. The plain way would try that much in any case.
func (c carrier) isSimple() bool {
	var named []Reg
	for i, literal := range c.rest {
		a, isAtom := literal.(Atom)
		isShared := func(reg Reg) bool { return !c.rule.Scope.constant[reg] && slices.Contains(named, reg) }
		isJoinedSecond := i == 1 && c.isRestRecursive && slices.ContainsFunc(a.Args, isShared)
		if !isAtom || i > 0 && !isJoinedSecond {
			return false
		}
		named = append(named, a.Args...)
	}
	isUnnamed := func(reg Reg) bool { return !c.rule.Scope.constant[reg] && !slices.Contains(named, reg) }
	unnamed := slices.DeleteFunc(slices.Clone(c.source.Args), func(reg Reg) bool { return !isUnnamed(reg) })
	return len(unnamed) == 1
}

// carriersOf returns f's recursive rules as carriers, and the column that they carry in each head, if there is a way.
func (f *Fixpoint) carriersOf() ([]carrier, map[*Relation]int) {
	const mostWays = 256
	var recursive []*Rule
	var heads []*Relation
	ways := 1
	for _, rule := range f.rules {
		readsDerived := false
		EachRelation(rule.Body, func(r *Relation) { readsDerived = readsDerived || f.tracks[r].derived })
		if !readsDerived {
			continue
		}
		if !slices.Contains(heads, rule.Head) {
			heads = append(heads, rule.Head)
			ways *= rule.Head.width
		}
		if rule.Admit != nil || rule.Head.Functional || rule.Head.width < 2 || ways > mostWays {
			return nil, nil
		}
		recursive = append(recursive, rule)
	}
	var mapping []carrier
	var mapped map[*Relation]int
	for way := range ways {
		columns := map[*Relation]int{}
		for _, head := range heads {
			columns[head] = head.width - 1 - way%head.width
			way /= head.width
		}
		carriers := f.carrying(recursive, columns)
		switch {
		case carriers == nil:
		case !slices.ContainsFunc(carriers, func(c carrier) bool { return c.through.Relation != nil }):
			return carriers, columns
		// An image may be empty, so a key need not have a set, and only simple carriers do without knowing.
		case mapping == nil && areSimple(carriers):
			mapping, mapped = carriers, columns
		}
	}
	return mapping, mapped
}

// carrying returns nil unless every rule carries the chosen column of one of its atoms to that of its head.
func (f *Fixpoint) carrying(rules []*Rule, columns map[*Relation]int) (carriers []carrier) {
	for _, rule := range rules {
		c := carrier{rule: rule, rest: slices.Clone(rule.Body)}
		// take removes from the rest the atom that passes a test, if only it and one other place have a variable.
		take := func(reg Reg, passes func(Atom) bool) (taken Atom) {
			uses := slices.Clone(rule.Output)
			for _, literal := range rule.Body {
				uses = append(uses, literal.registers()...)
			}
			uses = slices.DeleteFunc(uses, func(other Reg) bool { return other != reg })
			for at, literal := range c.rest {
				a, isAtom := literal.(Atom)
				if isAtom && a.Row == 0 && len(uses) == 2 && !rule.Scope.constant[reg] && passes(a) {
					c.rest = slices.Delete(c.rest, at, at+1)
					return a
				}
			}
			return taken
		}
		carried := rule.Output[columns[rule.Head]]
		c.through = take(carried, func(a Atom) bool {
			return len(a.Args) == 2 && slices.Contains(a.Args, carried) && !f.tracks[a.Relation].derived
		})
		if c.through.Relation != nil {
			carried = c.through.Args[1-slices.Index(c.through.Args, carried)]
		}
		c.source = take(carried, func(a Atom) bool {
			column, isHead := columns[a.Relation]
			return isHead && a.Args[column] == carried
		})
		if c.source.Relation == nil {
			return nil
		}
		EachRelation(c.rest, func(r *Relation) { c.isRestRecursive = c.isRestRecursive || f.tracks[r].derived })
		carriers = append(carriers, c)
	}
	return carriers
}

func areSimple(carriers []carrier) bool {
	return !slices.ContainsFunc(carriers, func(c carrier) bool { return !c.isSimple() })
}

// without returns a row, or the registers of one, less a column.
func without[T ID | Reg](key, row []T, column int) []T {
	return append(append(key[:0], row[:column]...), row[column+1:]...)
}

// neverAgain is a size that no round doubles.
const neverAgain = math.MaxInt / 2

// bySets returns what finishes the recursion by sets, if it can be and the last round shows that it would pay.
// It looks again each time that the rounds have doubled in size.
func (f *Fixpoint) bySets() *setFixpoint {
	news := 0
	for _, t := range f.grown {
		news += t.relation.rows - t.end
	}
	if news < max(f.env.strategies.SetsFrom, 2*f.weighed) {
		return nil
	}
	f.weighed = news
	carriers, columns := f.carriersOf()
	if carriers == nil {
		f.weighed = neverAgain
		return nil
	}
	// Sets spare a rule with several recursive atoms one of its joins, however small they are.
	if slices.ContainsFunc(carriers, func(c carrier) bool { return c.isRestRecursive }) || f.newsShareSets(columns) {
		return f.newSetFixpoint(carriers, columns)
	}
	return nil
}

// newsShareSets reports whether the rows of the last round agree often enough on all but the carried columns.
func (f *Fixpoint) newsShareSets(columns map[*Relation]int) bool {
	const mostWeighed = 1 << 15
	rows, keys := 0, 0
	for _, t := range f.grown {
		column, isCarried := columns[t.relation]
		if !isCarried {
			continue
		}
		distinct := NewRelation(t.relation.width - 1)
		var key []ID
		for row := t.end; row < min(t.relation.rows, t.end+mostWeighed); row++ {
			key = without(key, t.relation.Row(row), column)
			distinct.Add(key)
			rows++
		}
		keys += distinct.rows
	}
	return float64(rows) >= f.env.strategies.SetSize*float64(keys)
}
