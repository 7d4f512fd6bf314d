package formula

import (
	"math"
	"slices"

	"credence/internal/base/diag"
)

// MostGroups is how many groups the one form of a formula may have.
const MostGroups = 4096

// A form is groups of names. Within each the names are joined by one op, which the form goes by,
// and the groups are joined by the other. So the form by Or is an "and of ors". Groups are kept as
// their closures, and none of a minimal form contains another.

// Term is an expression over numbered names, with those of its minimal forms that are known.
type Term struct {
	forms [2][]Set
	tried [2]int // a form is known to have more groups than this
}

// Builder makes the terms of one formula, within a bound on the work.
type Builder struct {
	*Hierarchy
	work int
}

// mostWork bounds the comparisons of one formula's groups, to about a second.
const mostWork = 100_000_000

func (b *Builder) spend(work int) bool {
	b.work += work
	return b.work <= mostWork
}

func errTooLarge() error {
	return diag.New(diag.Limit, "this label has more than %d groups, both as an \"and of ors\" and as an "+
		"\"or of ands\"; give some of its alternatives a compartment of their own, below them", MostGroups)
}

// Group returns the term for names joined by op.
func (b *Builder) Group(op Op, names ...int) *Term {
	t := &Term{}
	t.forms[op] = []Set{b.Closure(op, names...)}
	for _, name := range b.Reduce(op, t.forms[op][0]) {
		t.forms[op.Other()] = append(t.forms[op.Other()], b.Closure(op.Other(), name))
	}
	return t
}

// Join returns the term for parts joined by op.
func (b *Builder) Join(op Op, parts []*Term) (*Term, error) {
	const fewGroups = 64 // so that a small form is found before a large one is worked out
	t := &Term{}
	for _, most := range []int{fewGroups, MostGroups} {
		// The groups of one form are just put together; those of the other are multiplied.
		if forms := b.formsOf(parts, op.Other(), most); forms != nil {
			t.forms[op.Other()] = b.minimal(slices.Concat(forms...), math.MaxInt)
		} else if forms := b.formsOf(parts, op, most); forms != nil {
			t.forms[op] = b.product(forms)
		}
		if t.forms[And] != nil || t.forms[Or] != nil {
			return t, nil
		}
	}
	return nil, errTooLarge()
}

// formsOf returns a form of each term, or nil if one is not known and has more than most groups.
func (b *Builder) formsOf(terms []*Term, op Op, most int) (forms [][]Set) {
	for _, t := range terms {
		if t.forms[op] == nil && t.tried[op] < most {
			t.tried[op] = most
			if groups, complete := b.dual(op.Other(), t.forms[op.Other()], most, math.MaxInt); complete {
				t.forms[op] = groups
			}
		}
		if t.forms[op] == nil {
			return nil
		}
		forms = append(forms, t.forms[op])
	}
	return forms
}

// product returns the unions of one group from each form, or nil if they are too many.
func (b *Builder) product(forms [][]Set) []Set {
	const mostUnions = 64 * MostGroups
	slices.SortStableFunc(forms, func(x, y []Set) int { return len(x) - len(y) })
	product := forms[0]
	for _, form := range forms[1:] {
		if len(product)*len(form) > mostUnions {
			return nil
		}
		var unions []Set
		for _, group := range product {
			for _, other := range form {
				unions = append(unions, group.Union(other))
			}
		}
		product = b.minimal(unions, MostGroups)
	}
	return product
}

// minimal returns the groups that contain no other, or nil if they are more than most.
func (b *Builder) minimal(groups []Set, most int) (kept []Set) {
	slices.SortFunc(groups, Set.Compare)
	smaller := 0 // how many of those kept are smaller than the one in hand
	for _, group := range slices.Compact(groups) {
		if smaller < len(kept) && kept[len(kept)-1].Size() < group.Size() {
			smaller = len(kept)
		}
		if !slices.ContainsFunc(kept[:smaller], group.Contains) {
			kept = append(kept, group)
		}
		if len(kept) > most || !b.spend(1+smaller) {
			return nil
		}
	}
	return kept
}

// Formula returns t in the minimal form that has fewer names, or in a tie as an "and of ors".
func (b *Builder) Formula(t *Term) (*Formula, error) {
	op := Or
	if t.forms[Or] == nil {
		op = And
	}
	known := b.newFormula(op, t.forms[op])
	mostNames := math.MaxInt
	if len(known.Groups) <= MostGroups {
		mostNames = known.size()
		if op == Or {
			mostNames--
		}
	}
	groups, complete := b.dual(op, t.forms[op], MostGroups, mostNames)
	switch {
	case complete:
		return b.newFormula(op.Other(), groups), nil
	case len(known.Groups) > MostGroups || b.work > mostWork:
		return nil, errTooLarge()
	}
	return known, nil
}
