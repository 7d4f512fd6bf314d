package access

import (
	"slices"

	"credence/internal/review/audience"
)

// Effect is an impact as one reader has it.
type Effect struct {
	Gained, Lost          []*ValueChange // seen
	Believed, Disbelieved []*ValueChange
	Derived, Underived    []string
}

// IsEmpty reports whether nothing changes for the reader.
func (e Effect) IsEmpty() bool {
	return len(e.Gained)+len(e.Lost)+len(e.Believed)+len(e.Disbelieved)+len(e.Derived)+len(e.Underived) == 0
}

// On returns the effect on a reader.
func (i *Impact) On(reader int) (e Effect) {
	e.Gained, e.Lost = changesOf(reader, i.Seen)
	e.Believed, e.Disbelieved = changesOf(reader, i.Believed)
	for _, c := range i.Atoms {
		if c.Gained.Has(reader) {
			e.Derived = append(e.Derived, c.Atom)
		} else if c.Lost.Has(reader) {
			e.Underived = append(e.Underived, c.Atom)
		}
	}
	return e
}

func changesOf(reader int, changes []ValueChange) (gained, lost []*ValueChange) {
	for i := range changes {
		if c := &changes[i]; c.Gained.Has(reader) {
			gained = append(gained, c)
		} else if c.Lost.Has(reader) {
			lost = append(lost, c)
		}
	}
	return gained, lost
}

// Groups puts the readers together on whom the effect is the same.
func (i *Impact) Groups() []Column {
	return alike(audience.Kinds(len(i.Readers), slices.Values(i.sets.Sets)))
}
