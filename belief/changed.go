package belief

import (
	"iter"
	"slices"

	"credence/internal/engine/value"
)

// KeysChangedIn yields, in order, the keys of v whose rows may be others in a view of another version of the scenario.
// It decides no row, so it is quick. The two versions must order their labels alike.
func (v *View) KeysChangedIn(next *View) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.Len() == 0 {
			return
		}
		old, now := v.source, next.source
		isAlike := now != nil && v.Mode == next.Mode && v.Clearance.String() == next.Clearance.String()
		isSame := func(value.ID, value.ID) bool { return false }
		if isAlike {
			isSame = old.sameValues(now)
		}
		at := int32(0)
		for key := range int32(len(old.keys) - 1) {
			id, found := old.keys[key].id, false
			for ; isAlike && !found && int(at) < len(now.keys)-1; at++ {
				found = isSame(id, now.keys[at].id)
				if !found && now.symbols.Value(now.keys[at].id).Compare(old.symbols.Value(id)) > 0 {
					break
				}
			}
			isKept := found && old.sameRuns(key, now, at-1, isSame)
			if !isKept && !yield(old.symbols.Value(id)) {
				return
			}
		}
	}
}

// sameValues returns the test of whether an ID of s and one of another source stand for one value.
func (s *source) sameValues(other *source) func(own, theirs value.ID) bool {
	shared := value.ID(s.symbols.Shared(other.symbols))
	return func(own, theirs value.ID) bool {
		return own == theirs && own < shared || s.symbols.Value(own) == other.symbols.Value(theirs)
	}
}

// sameRuns reports whether a key has the same m-atoms as another source's, seen and shown alike.
func (s *source) sameRuns(key int32, other *source, otherKey int32, isSame func(own, theirs value.ID) bool) bool {
	return slices.EqualFunc(s.runsOf(key), other.runsOf(otherKey), func(a, b run) bool {
		isSeenAlike := (a.start < s.seen) == (b.start < other.seen)
		if a.end-a.start != b.end-b.start || s.shows(a) != other.shows(b) || !isSeenAlike {
			return false
		}
		for i := range a.end - a.start {
			if !slices.EqualFunc(s.cell(a.start+i), other.cell(b.start+i), isSame) {
				return false
			}
		}
		return true
	})
}
