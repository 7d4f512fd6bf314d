package levels

import (
	"cmp"
	"math/bits"
	"strconv"
	"strings"
)

// Label is a level with a set of compartments. Labels of one Order compare with ==.
// The zero Label is the clearance of a scenario that has no levels.
type Label struct {
	order        *Order
	level        int
	compartments bitset
}

// Dominates reports whether l's level is at or above other's, and l has all of other's compartments.
func (l Label) Dominates(other Label) bool {
	if l.order == nil || other.order == nil {
		return other.order == nil
	}
	return l.order.dominated[l.level].has(other.level) && l.compartments.contains(other.compartments)
}

// Compare is a total order for display, in which a label comes after those that it dominates.
func (l Label) Compare(other Label) int {
	return cmp.Or(
		cmp.Compare(l.level, other.level),
		cmp.Compare(l.compartments.size(), other.compartments.size()),
		cmp.Compare(l.compartments, other.compartments),
	)
}

// Level returns the name of l's level.
func (l Label) Level() string {
	if l.order == nil {
		return ""
	}
	return l.order.levels.list[l.level]
}

// Compartments returns l's compartments in declared order.
func (l Label) Compartments() []string {
	var list []string
	for i := range len(l.compartments) {
		for rest := l.compartments[i]; rest != 0; rest &= rest - 1 {
			list = append(list, l.order.compartments.list[8*i+bits.TrailingZeros8(rest)])
		}
	}
	return list
}

// String gives the canonical spelling, such as s{nato,crypto}.
func (l Label) String() string { return l.spell(l.Compartments()) }

// Compact is String with runs of numbered compartments shortened, as in s2{c0.c1023}. Parse reads it.
func (l Label) Compact() string {
	const shortestRun = 4
	all := l.Compartments()
	var parts []string
	for start := 0; start < len(all); {
		end := start + 1
		for end < len(all) && l.order.follows(all[end-1], all[end]) {
			end++
		}
		if end-start >= shortestRun {
			parts = append(parts, all[start]+"."+all[end-1])
		} else {
			parts = append(parts, all[start:end]...)
		}
		start = end
	}
	return l.spell(parts)
}

func (l Label) spell(compartments []string) string {
	if len(compartments) == 0 {
		return l.Level()
	}
	return l.Level() + "{" + strings.Join(compartments, ",") + "}"
}

// follows reports whether next is declared right after name and counts on from it, as c8 does from c7.
func (o *Order) follows(name, next string) bool {
	stem := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(stem):])
	countsOn := err == nil && next == stem+strconv.Itoa(number+1)
	return countsOn && o.compartments.exact[next] == o.compartments.exact[name]+1
}

// bitset is a string so that labels are comparable. It never ends in a zero byte.
type bitset string

func bitsetOf(members ...int) bitset {
	var bytes []byte
	for _, i := range members {
		for len(bytes) <= i/8 {
			bytes = append(bytes, 0)
		}
		bytes[i/8] |= 1 << (i % 8)
	}
	return bitset(bytes)
}

func (b bitset) has(i int) bool { return i/8 < len(b) && b[i/8]&(1<<(i%8)) != 0 }

func (b bitset) size() (n int) {
	for i := range len(b) {
		n += bits.OnesCount8(b[i])
	}
	return n
}

func (b bitset) contains(other bitset) bool {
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

func (b bitset) union(other bitset) bitset {
	if len(other) > len(b) {
		b, other = other, b
	}
	if b.contains(other) {
		return b
	}
	bytes := []byte(b)
	for i := range len(other) {
		bytes[i] |= other[i]
	}
	return bitset(bytes)
}
