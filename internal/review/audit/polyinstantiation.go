package audit

import (
	"cmp"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// entry is a value in the slot where a key may have only one, or one record's list.
type entry struct {
	slot   [3]value.ID // key class, attribute and class
	value  value.ID
	member *member
}

func (e *entity) checkPolyinstantiation() {
	if len(e.members) == 1 && len(e.repeats) == 0 && e.members[0].record != noRecord {
		return
	}
	entries := e.entries()
	slices.SortStableFunc(entries, func(x, y entry) int {
		if order := slices.Compare(x.slot[:], y.slot[:]); order != 0 {
			return order
		}
		return cmp.Compare(x.member.start, y.member.start)
	})
	recordOf := func(x entry) record { return x.member.record }
	says := func(x entry) value.ID { return x.value }
	for start, end := 0, 1; start < len(entries); end++ {
		if end < len(entries) && entries[end].slot == entries[start].slot {
			continue
		}
		if first, other, found := disagreement(entries[start:end], recordOf, says); found {
			e.flag(diag.Polyinstantiation, other.member, other.member.level(),
				"%s gives %s the value %s, but the tuple at %s gives it %s, with the same key, key class and class; "+
					"keep one value, or give them different classes",
				e.symbols.Value(other.slot[1]), e.symbols.Value(other.value),
				first.member.pos.Place().Short(), e.symbols.Value(first.value))
		}
		start = end
	}
}

// entries lists the cells whose key class is known. A cell that is a molecule of its own has its record's.
func (e *entity) entries() (entries []entry) {
	keyClasses := map[record]value.ID{}
	for m := range e.statements {
		holdsKey := func(cell []value.ID) bool { return valueOf(cell).attribute == e.keyAttribute }
		if m.record != noRecord && slices.ContainsFunc(m.cells, holdsKey) {
			keyClasses[m.record] = m.keyClass
		}
	}
	for m := range e.statements {
		keyClass, known := keyClasses[m.record]
		if !known {
			keyClass = m.keyClass
		}
		for i := 0; keyClass != value.NullID && i < len(m.cells); i++ {
			cell := valueOf(m.cells[i])
			entries = append(entries, entry{[3]value.ID{keyClass, cell.attribute, cell.class}, cell.value, m})
		}
	}
	return entries
}

// statements yields the members and their repeats.
func (e *entity) statements(yield func(*member) bool) {
	for _, members := range [][]member{e.members, e.repeats} {
		for i := range members {
			if !yield(&members[i]) {
				return
			}
		}
	}
}
