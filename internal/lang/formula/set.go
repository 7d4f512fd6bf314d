package formula

import (
	"cmp"
	"math/bits"
	"strings"
)

// Set is some numbers, as bits in a string so that it is comparable. It never ends in a zero byte.
type Set string

// SetOf returns the set of some members.
func SetOf(members ...int) Set {
	var bytes []byte
	for _, i := range members {
		for len(bytes) <= i/8 {
			bytes = append(bytes, 0)
		}
		bytes[i/8] |= 1 << (i % 8)
	}
	return Set(bytes)
}

// Has reports whether i is a member.
func (b Set) Has(i int) bool { return i/8 < len(b) && b[i/8]&(1<<(i%8)) != 0 }

// Size returns the number of members.
func (b Set) Size() (n int) {
	for i := range len(b) {
		n += bits.OnesCount8(b[i])
	}
	return n
}

// Contains reports whether b has every member of other.
func (b Set) Contains(other Set) bool {
	if len(other) > len(b) {
		return false
	}
	const noMembers = "\x00\x00\x00\x00\x00\x00\x00\x00"
	// Most sets are sparse, and two of them mostly differ in their last members.
	for i := len(other) - 1; i >= 0; i-- {
		if other[i]&^b[i] != 0 {
			return false
		}
		for i > len(noMembers) && other[i-len(noMembers):i] == noMembers {
			i -= len(noMembers)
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
	bytes := []byte(b)
	for i := range len(other) {
		bytes[i] |= other[i]
	}
	return Set(bytes)
}

// Intersection returns the members of both sets.
func (b Set) Intersection(other Set) Set {
	common := []byte(b[:min(len(b), len(other))])
	for i := range common {
		common[i] &= other[i]
	}
	return Set(strings.TrimRight(string(common), "\x00"))
}

// Members yields the members in order.
func (b Set) Members(yield func(int) bool) {
	for i := range len(b) {
		for rest := b[i]; rest != 0; rest &= rest - 1 {
			if !yield(8*i + bits.TrailingZeros8(rest)) {
				return
			}
		}
	}
}

// Compare is a total order in which a set comes after its subsets.
func (b Set) Compare(other Set) int {
	if b == other {
		return 0
	}
	return cmp.Or(cmp.Compare(b.Size(), other.Size()), cmp.Compare(b, other))
}
