package value

import (
	"cmp"
	"hash/maphash"
	"unsafe"

	"credence/internal/base/heap"
)

// ID stands for a value: equal values have equal IDs. An ID with the top bit set holds a small
// integer itself; the others number the entries of a Symbols, in order of arrival. That order
// depends on hidden data, so nothing that a reader sees may follow it.
type ID uint32

// NullID is the ID of null.
const NullID ID = 0

const inline = 1 << 31

// Uninterned is the ID of no value, so no row holds it.
const Uninterned ID = inline - 1

// Small returns the ID of v, if v is an integer that an ID holds itself.
func Small(v Value) (ID, bool) {
	n := int64(v.bits)
	return ID(n) | inline, v.kind == intKind && n >= -1<<30 && n < 1<<30
}

// SmallInt returns the integer that id holds, if it holds one.
func (id ID) SmallInt() (int64, bool) { return int64(int32(id<<1) >> 1), id&inline != 0 }

// Symbols interns values. A table made by Extend leaves its parent untouched, so any number of
// evaluations can share the table of one loaded scenario.
type Symbols struct {
	parent *Symbols
	first  ID
	texts  texts    // by ID less first; a number's entry is its numberKey
	slots  []uint64 // open addressing: hash<<32 | ID
}

var seed = maphash.MakeSeed()

// NewSymbols returns a table that holds only null.
func NewSymbols() *Symbols {
	s := &Symbols{}
	s.texts.add("")
	return s
}

// Extend returns a table with all of s, which must not change from now on.
func (s *Symbols) Extend() *Symbols { return &Symbols{parent: s, first: ID(s.Len())} }

// Snapshot returns a table for Value and Compare that stays valid while s grows.
func (s *Symbols) Snapshot() *Symbols {
	frozen := *s
	frozen.slots = nil
	return &frozen
}

// Len returns one more than the greatest ID that is no small integer.
func (s *Symbols) Len() int { return int(s.first) + s.texts.len() }

// Intern returns the ID of v.
func (s *Symbols) Intern(v Value) ID {
	switch v.kind {
	case nullKind:
		return NullID
	case textKind:
		return s.InternText(v.text)
	case intKind:
		if id, isSmall := Small(v); isSmall {
			return id
		}
	}
	return s.InternText(numberKey(v))
}

// Find returns the ID of v, or Uninterned if it has none yet.
func (s *Symbols) Find(v Value) ID {
	if _, isSmall := Small(v); isSmall || v.IsNull() {
		return s.Intern(v)
	}
	key := v.text
	if v.kind != textKind {
		key = numberKey(v)
	}
	hash := hashText(key)
	for table := s; table != nil; table = table.parent {
		if id, _ := table.find(key, hash); id != NullID {
			return id
		}
	}
	return Uninterned
}

// numberMark starts the key of a number. No valid UTF-8 holds this byte, so no text does.
const numberMark = 0xff

func numberKey(v Value) string {
	key := [10]byte{numberMark, byte(v.kind)}
	for i := range 8 {
		key[2+i] = byte(v.bits >> (8 * i))
	}
	return string(key[:])
}

func hashText(text string) uint32 { return uint32(maphash.String(seed, text)) }

// InternText returns the ID of a text, which must be valid UTF-8.
func (s *Symbols) InternText(text string) ID { return s.intern(text, hashText(text)) }

// Pending is a text that waits to be interned, and where its ID goes.
type Pending struct {
	Text string
	ID   *ID
}

// PendingNumber returns a number that is no small integer as a Pending.
func PendingNumber(v Value, id *ID) Pending { return Pending{numberKey(v), id} }

// InternAll is InternText for many, which lets it prefetch their slots, and then the texts there.
func (s *Symbols) InternAll(batch []Pending) {
	s.makeRoom()
	mask := uint32(len(s.slots) - 1)
	for _, p := range batch {
		*p.ID = ID(hashText(p.Text)) // until the ID is known
		heap.Prefetch(&s.slots[uint32(*p.ID)&mask])
	}
	for pass := 0; pass < 2 && s.texts.len() > 1<<17; pass++ {
		for _, p := range batch {
			entry := s.slots[uint32(*p.ID)&mask]
			switch {
			case ID(entry>>32) != *p.ID || entry == 0:
			case pass == 0:
				heap.Prefetch(&s.texts.places[ID(entry)-s.first])
			default:
				heap.Prefetch(unsafe.StringData(s.texts.at(ID(entry) - s.first)))
			}
		}
	}
	for _, p := range batch {
		*p.ID = s.intern(p.Text, uint32(*p.ID))
	}
}

// Absorb interns all of a table that extends none, and returns the new ID for each of its own.
func (s *Symbols) Absorb(other *Symbols) []ID {
	const together = 256
	ids := make([]ID, other.Len())
	batch := make([]Pending, 0, together)
	for id := NullID + 1; int(id) < len(ids); id++ {
		if batch = append(batch, Pending{other.texts.at(id), &ids[id]}); len(batch) == together {
			s.InternAll(batch)
			batch = batch[:0]
		}
	}
	s.InternAll(batch)
	return ids
}

func (s *Symbols) makeRoom() {
	if 4*s.texts.len() >= 3*len(s.slots) {
		s.Reserve(1)
	}
}

func (s *Symbols) intern(text string, hash uint32) ID {
	for table := s.parent; table != nil; table = table.parent {
		if id, _ := table.find(text, hash); id != NullID {
			return id
		}
	}
	s.makeRoom()
	id, slot := s.find(text, hash)
	if id == NullID {
		id = ID(s.Len())
		s.slots[slot] = uint64(hash)<<32 | uint64(id)
		s.texts.add(text)
	}
	return id
}

func (s *Symbols) find(text string, hash uint32) (id ID, slot uint32) {
	if len(s.slots) == 0 {
		return NullID, 0
	}
	mask := uint32(len(s.slots) - 1)
	for slot = hash & mask; s.slots[slot] != 0; slot = (slot + 1) & mask {
		if entry := s.slots[slot]; uint32(entry>>32) == hash && s.texts.at(ID(entry)-s.first) == text {
			return ID(entry), slot
		}
	}
	return NullID, slot
}

// Reserve makes room for n more values.
func (s *Symbols) Reserve(n int) {
	size := max(len(s.slots), 16)
	for 3*size <= 4*(s.texts.len()+n) {
		size *= 2
	}
	s.texts.reserve(n)
	if size == len(s.slots) {
		return
	}
	slots := make([]uint64, size)
	mask := uint32(size - 1)
	for _, entry := range s.slots {
		if entry == 0 {
			continue
		}
		slot := uint32(entry>>32) & mask
		for slots[slot] != 0 {
			slot = (slot + 1) & mask
		}
		slots[slot] = entry
	}
	s.slots = slots
}

// Value returns the value that id stands for.
func (s *Symbols) Value(id ID) Value {
	if n, ok := id.SmallInt(); ok {
		return Int(n)
	}
	if id == NullID {
		return Value{}
	}
	for id < s.first {
		s = s.parent
	}
	text := s.texts.at(id - s.first)
	if len(text) != 10 || text[0] != numberMark {
		return Text(text)
	}
	number := Value{kind: kind(text[1])}
	for i := range 8 {
		number.bits |= uint64(text[2+i]) << (8 * i)
	}
	return number
}

// Values returns the values of ids.
func (s *Symbols) Values(ids []ID) []Value {
	values := make([]Value, len(ids))
	for i, id := range ids {
		values[i] = s.Value(id)
	}
	return values
}

// Compare orders the values of two IDs.
func (s *Symbols) Compare(a, b ID) int {
	if a == b {
		return 0
	}
	if a&b&inline != 0 {
		return cmp.Compare(int32(a<<1), int32(b<<1))
	}
	return s.Value(a).Compare(s.Value(b))
}
