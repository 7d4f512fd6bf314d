package value

import (
	"cmp"
	"math"
	"slices"
)

// keyed is the index of a value, with its orderPrefix.
type keyed struct {
	prefix uint64
	index  uint32
}

// rank fills table.Values with the values of ids in order, and returns where each one went.
func (s *Symbols) rank(ids []ID, table *Sorted) []uint32 {
	entries := make([]keyed, len(ids))
	for i, id := range ids {
		entries[i] = keyed{orderPrefix(s.Value(id)), uint32(i)}
	}
	entries = byPrefix(entries)
	for rest := entries; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].prefix == rest[0].prefix {
			end++
		}
		if end > 1 {
			slices.SortFunc(rest[:end], func(a, b keyed) int { return s.Compare(ids[a.index], ids[b.index]) })
		}
		rest = rest[end:]
	}
	ranks := make([]uint32, len(ids))
	table.Values = make([]Value, len(ids))
	for rank, e := range entries {
		ranks[e.index] = uint32(rank)
		table.Values[rank] = s.Value(ids[e.index])
	}
	return ranks
}

// orderPrefix never orders two values against Compare, and tells most apart. Texts have the top bit.
func orderPrefix(v Value) (prefix uint64) {
	const top = 1 << 63
	if v.kind == textKind {
		for i := range min(8, len(v.text)) {
			prefix |= uint64(v.text[i]) << (56 - 8*i)
		}
		return top | prefix>>1
	}
	switch f, isNumber := v.Float(); {
	case !isNumber:
		return 0
	case f < 0:
		return ^math.Float64bits(f) >> 1
	default:
		return (top | math.Float64bits(f)) >> 1
	}
}

// byPrefix sorts entries: if they are many, by counting on each byte in which they differ.
func byPrefix(entries []keyed) []keyed {
	const many = 256
	if len(entries) < many {
		slices.SortFunc(entries, func(a, b keyed) int { return cmp.Compare(a.prefix, b.prefix) })
		return entries
	}
	var differing uint64
	for _, e := range entries {
		differing |= e.prefix ^ entries[0].prefix
	}
	spare := make([]keyed, len(entries))
	for shift := 0; shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var starts [257]int
		for _, e := range entries {
			starts[int(byte(e.prefix>>shift))+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, e := range entries {
			digit := byte(e.prefix >> shift)
			spare[starts[digit]] = e
			starts[digit]++
		}
		entries, spare = spare, entries
	}
	return entries
}
