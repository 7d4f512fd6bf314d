package audience

import "credence/internal/engine/value"

// Adopter returns a function that gives, for an ID among from, the one of the same value among
// into. The two tables agree on the IDs below shared.
func Adopter(from, into *value.Symbols, shared int) func(value.ID) value.ID {
	var known []value.ID // by ID less shared
	return func(id value.ID) value.ID {
		if _, isSmall := id.SmallInt(); isSmall || int(id) < shared || id == value.NullID {
			return id
		}
		at := int(id) - shared
		if at >= len(known) {
			known = append(known, make([]value.ID, at+1-len(known))...)
		}
		if known[at] == value.NullID {
			known[at] = into.Intern(from.Value(id))
		}
		return known[at]
	}
}
