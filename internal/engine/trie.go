package engine

import "slices"

// numbering gives values numbers from 0 as they first appear. Their IDs depend on hidden data, so
// nothing may be sorted by those.
type numbering struct {
	known *Relation
	ids   []ID
}

func newNumbering() *numbering { return &numbering{known: NewRelation(1)} }

// of takes one ID.
func (n *numbering) of(id []ID) int32 {
	number, isNew := n.known.Intern(id)
	if isNew {
		n.ids = append(n.ids, id[0])
	}
	return int32(number)
}

// tier is one column of a trie: the distinct numbers under each node of the tier before, sorted.
type tier struct {
	numbers []int32
	starts  []int32 // by node of the tier before, and then the end
	// bitmaps has the numbers under the nodes that have many, by where they start.
	bitmaps map[int32][]uint64
}

// newTrie sorts rows, which are given by column, and lists them as tiers.
func newTrie(columns [][]int32, numbers int) []*tier {
	rows := len(columns[0])
	order := sortedByColumns(columns, numbers)
	tiers := make([]*tier, len(columns))
	for i := range tiers {
		tiers[i] = &tier{bitmaps: map[int32][]uint64{}}
	}
	tiers[0].starts = []int32{0}
	tiers[len(tiers)-1].numbers = make([]int32, 0, rows)
	for at, row := range order {
		same := 0
		for at > 0 && same < len(columns) && columns[same][row] == columns[same][order[at-1]] {
			same++
		}
		for depth := same; depth < len(tiers); depth++ {
			t := tiers[depth]
			if depth > same {
				t.starts = append(t.starts, int32(len(t.numbers)))
			}
			t.numbers = append(t.numbers, columns[depth][row])
		}
	}
	for _, t := range tiers {
		t.starts = append(t.starts, int32(len(t.numbers)))
	}
	return tiers
}

// sortedByColumns is a counting sort by each column in turn, from the last.
func sortedByColumns(columns [][]int32, numbers int) []int32 {
	order, spare := make([]int32, len(columns[0])), make([]int32, len(columns[0]))
	for row := range order {
		order[row] = int32(row)
	}
	starts := make([]int32, numbers+1)
	for _, column := range slices.Backward(columns) {
		clear(starts)
		for _, number := range column {
			starts[number+1]++
		}
		for number := range numbers {
			starts[number+1] += starts[number]
		}
		for _, row := range order {
			spare[starts[column[row]]] = row
			starts[column[row]]++
		}
		order, spare = spare, order
	}
	return order
}

// bitmap returns the numbers from start to end as bits, or nil if they are too few to be worth the room.
func (t *tier) bitmap(start, end int32, numbers int) []uint64 {
	const fewest, sparsest = 16, 256
	if size := int(end - start); size < fewest || size*sparsest < numbers {
		return nil
	}
	bitmap := t.bitmaps[start]
	if bitmap == nil {
		bitmap = make([]uint64, numbers/64+1)
		setBits(bitmap, t.numbers[start:end])
		t.bitmaps[start] = bitmap
	}
	return bitmap
}

func setBits(bitmap []uint64, numbers []int32) {
	for _, number := range numbers {
		bitmap[number>>6] |= 1 << (number & 63)
	}
}

// gallop returns the first place from start on that holds at least a number, or end.
func gallop(numbers []int32, start, end, wanted int32) int32 {
	step := int32(1)
	for start+step < end && numbers[start+step] < wanted {
		start += step
		step *= 2
	}
	for end = min(end, start+step); start < end; {
		if middle := (start + end) >> 1; numbers[middle] < wanted {
			start = middle + 1
		} else {
			end = middle
		}
	}
	return start
}
