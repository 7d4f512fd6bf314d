package formula

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
)

// Set is some numbers, in a string so that it is comparable. The string lists in order the blocks
// of 64 numbers that have members, so a few names among thousands cost no more than among ten.
type Set string

// A block is stored as its number, and then a bit for each member.
const (
	numberBytes = 4
	blockBytes  = numberBytes + 8
)

func (b Set) blocks() int { return len(b) / blockBytes }

func (b Set) number(block int) int {
	return int(binary.LittleEndian.Uint32([]byte(b[block*blockBytes:][:numberBytes])))
}

func (b Set) word(block int) uint64 {
	return binary.LittleEndian.Uint64([]byte(b[block*blockBytes:][numberBytes:blockBytes]))
}

// find returns the bits of the block with a number.
func (b Set) find(number int) uint64 {
	low, high := 0, min(b.blocks(), number+1)
	// A set without gaps has it in the last place where it can be, so that is tried first.
	for at := high - 1; low < high; at = (low + high) / 2 {
		switch found := b.number(at); {
		case found == number:
			return b.word(at)
		case found < number:
			low = at + 1
		default:
			high = at
		}
	}
	return 0
}

func appendBlock(bytes []byte, number int, word uint64) []byte {
	if word == 0 {
		return bytes
	}
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(bytes, uint32(number)), word)
}

// scratch returns room for a small set, which stays on the caller's stack.
func scratch() []byte { return make([]byte, 0, 8*blockBytes) }

// SetOf returns the set of some members.
func SetOf(members ...int) Set {
	if !slices.IsSorted(members) {
		members = slices.Clone(members)
		slices.Sort(members)
	}
	bytes, word := scratch(), uint64(0)
	for i, member := range members {
		word |= 1 << (member % 64)
		if i+1 == len(members) || members[i+1]/64 != member/64 {
			bytes, word = appendBlock(bytes, member/64, word), 0
		}
	}
	return Set(bytes)
}

// Has reports whether i is a member.
func (b Set) Has(i int) bool { return b.find(i/64)&(1<<(i%64)) != 0 }

// Size returns the number of members.
func (b Set) Size() (n int) {
	for i := range b.blocks() {
		n += bits.OnesCount64(b.word(i))
	}
	return n
}

// Contains reports whether b has every member of other.
func (b Set) Contains(other Set) bool {
	if len(other) > len(b) {
		return false
	}
	for i := range other.blocks() {
		if other.word(i)&^b.find(other.number(i)) != 0 {
			return false
		}
	}
	return true
}

// Union returns the members of either set.
func (b Set) Union(other Set) Set {
	if len(other) > len(b) {
		b, other = other, b
	}
	if b.Contains(other) {
		return b
	}
	bytes := scratch()
	b.beside(other, func(number int, own, others uint64) bool {
		bytes = appendBlock(bytes, number, own|others)
		return true
	})
	return Set(bytes)
}

// beside visits in order the blocks that either set has, until visit returns false.
func (b Set) beside(other Set, visit func(number int, own, others uint64) bool) {
	for more := true; more && (b != "" || other != ""); {
		switch {
		case other == "" || b != "" && b.number(0) < other.number(0):
			more, b = visit(b.number(0), b.word(0), 0), b[blockBytes:]
		case b == "" || other.number(0) < b.number(0):
			more, other = visit(other.number(0), 0, other.word(0)), other[blockBytes:]
		default:
			more = visit(b.number(0), b.word(0), other.word(0))
			b, other = b[blockBytes:], other[blockBytes:]
		}
	}
}

// Intersection returns the members of both sets.
func (b Set) Intersection(other Set) Set {
	bytes := scratch()
	for i := range b.blocks() {
		bytes = appendBlock(bytes, b.number(i), b.word(i)&other.find(b.number(i)))
	}
	return Set(bytes)
}

// Without returns the members that other lacks.
func (b Set) Without(other Set) Set {
	bytes := make([]byte, 0, len(b))
	for i := range b.blocks() {
		bytes = appendBlock(bytes, b.number(i), b.word(i)&^other.find(b.number(i)))
	}
	return Set(bytes)
}

// Members yields the members in order.
func (b Set) Members(yield func(int) bool) {
	for i := range b.blocks() {
		for rest := b.word(i); rest != 0; rest &= rest - 1 {
			if !yield(64*b.number(i) + bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}

// Compare is a total order in which a set comes after its subsets. Sets of one size go by their bitmaps' bytes.
func (b Set) Compare(other Set) int {
	if b == other {
		return 0
	}
	order := cmp.Compare(b.Size(), other.Size())
	if order == 0 {
		b.beside(other, func(_ int, own, others uint64) bool {
			order = cmp.Compare(bits.ReverseBytes64(own), bits.ReverseBytes64(others))
			return order == 0
		})
	}
	return order
}
