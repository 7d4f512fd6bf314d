package formula

import "slices"

// Implies reports whether whoever satisfies f satisfies other.
func (f *Formula) Implies(other *Formula) bool {
	switch {
	case f.Op == And:
		return !slices.ContainsFunc(f.closures, func(least Set) bool { return !other.HoldsFor(least.Has) })
	case other.Op == Or:
		return !slices.ContainsFunc(other.closures, func(missed Set) bool {
			return f.HoldsFor(func(name int) bool { return !missed.Has(name) })
		})
	}
	search := &witnessSearch{Builder: Builder{Hierarchy: f.hierarchy}, wanted: f.Groups, unwanted: other.closures}
	return !search.finds("", "")
}

// witnessSearch looks for someone who satisfies an "and of ors" but not an "or of ands". That is
// as hard as satisfiability. If the bound on work ends it, it assumes that there is such a
// person, so that the reader is shown less and never more.
type witnessSearch struct {
	Builder
	wanted   [][]int // one name of each
	unwanted []Set   // all names of none
}

// finds reports whether held can grow, without any banned name, into a witness.
func (s *witnessSearch) finds(held, banned Set) bool {
	var risky Set // the names that could complete an unwanted group
	for _, group := range s.unwanted {
		if group.Intersection(banned) == "" {
			risky = risky.Union(group)
		}
	}
	var fewest []int
	for _, group := range s.wanted {
		if slices.ContainsFunc(group, held.Has) {
			continue
		}
		if !s.spend(len(group) * (len(s.unwanted) + 20)) {
			return true
		}
		options, isFree := s.options(group, held, banned, risky)
		if len(options) == 0 {
			return false
		}
		if !isFree && (fewest == nil || len(options) < len(fewest)) {
			fewest = options
		}
	}
	for _, name := range fewest {
		if implied := s.Closure(And, name); implied.Intersection(banned) == "" && s.finds(held.Union(implied), banned) {
			return true
		}
		banned = banned.Union(SetOf(name))
	}
	return fewest == nil
}

// options returns the names of group that can be held too, and whether one of them risks nothing.
func (s *witnessSearch) options(group []int, held, banned, risky Set) (options []int, isFree bool) {
	for _, name := range group {
		implied := s.Closure(And, name)
		if implied.Intersection(banned) == "" && !slices.ContainsFunc(s.unwanted, held.Union(implied).Contains) {
			options = append(options, name)
			isFree = isFree || held.Contains(implied.Intersection(risky))
		}
	}
	return options, isFree
}
