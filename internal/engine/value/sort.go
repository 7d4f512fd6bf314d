package value

import (
	"slices"
)

// Sorted is a table of tuples in order of value. Each distinct value is held once, so that a
// printer can format it once too.
type Sorted struct {
	Values []Value  // the distinct values, in order
	Cells  []uint32 // row after row, as indexes into Values
	Width  int
	Rows   int
}

// Row returns the indexes into Values of row i.
func (t *Sorted) Row(i int) []uint32 { return t.Cells[i*t.Width : (i+1)*t.Width] }

// Compact removes repeated rows.
func (t *Sorted) Compact() {
	kept := 0
	for i := range t.Rows {
		if kept == 0 || !slices.Equal(t.Row(i), t.Row(kept-1)) {
			copy(t.Row(kept), t.Row(i))
			kept++
		}
	}
	t.Rows = kept
	t.Cells = t.Cells[:kept*t.Width]
}

// Sort orders the tuples row(0) to row(n-1). It compares values only to rank the distinct ones,
// and then sorts rows by rank in linear time.
func (s *Symbols) Sort(n, width int, row func(int) []ID) *Sorted {
	table := s.ranked(n, width, row)
	if width <= narrow {
		table.sortRows()
		return table
	}
	sorted := make([]uint32, 0, len(table.Cells))
	for _, i := range table.order() {
		sorted = append(sorted, table.Row(int(i))...)
	}
	table.Cells = sorted
	return table
}

// narrow is the width up to which a pass over all rows for each column beats comparing rows.
const narrow = 8

// Order returns the numbers of the tuples row(0) to row(n-1) in order of value. It needs less
// memory than Sort, since it ranks one column at a time and moves no row.
func (s *Symbols) Order(n, width int, row func(int) []ID) []int32 {
	if width > narrow {
		return s.ranked(n, width, row).order()
	}
	order, spare := identity(n), make([]int32, n)
	for column := width - 1; column >= 0; column-- {
		ranks := s.ranked(n, 1, func(i int) []ID { return row(i)[column : column+1] })
		starts := make([]int32, len(ranks.Values)+1)
		for _, rank := range ranks.Cells {
			starts[rank+1]++
		}
		for rank := range ranks.Values {
			starts[rank+1] += starts[rank]
		}
		for _, i := range order {
			rank := ranks.Cells[i]
			spare[starts[rank]] = i
			starts[rank]++
		}
		order, spare = spare, order
	}
	return order
}

func identity(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// order returns the numbers of t's rows, sorted by comparing them.
func (t *Sorted) order() []int32 {
	order := identity(t.Rows)
	slices.SortStableFunc(order, func(a, b int32) int { return slices.Compare(t.Row(int(a)), t.Row(int(b))) })
	return order
}

// ranked returns the tuples with each value replaced by its rank, still in their own order.
func (s *Symbols) ranked(n, width int, row func(int) []ID) *Sorted {
	table := &Sorted{Cells: make([]uint32, n*width), Width: width, Rows: n}
	var ids []ID
	var dense []uint32
	if n*width > s.Len()/16 {
		dense = make([]uint32, s.Len())
	}
	small := make([]uint32, min(n, 1<<22)) // for the natural numbers that IDs hold themselves
	sparse := map[ID]uint32{}
	for i := range n {
		for column, id := range row(i) {
			numbers, at := dense, int(id)
			if id&inline != 0 {
				numbers, at = small, int(id&^inline)
			}
			var number uint32
			if at < len(numbers) {
				if numbers[at] == 0 {
					ids = append(ids, id)
					numbers[at] = uint32(len(ids))
				}
				number = numbers[at]
			} else if number = sparse[id]; number == 0 {
				ids = append(ids, id)
				number = uint32(len(ids))
				sparse[id] = number
			}
			table.Cells[i*width+column] = number - 1
		}
	}
	ranks := s.rank(ids, table)
	for i, number := range table.Cells {
		table.Cells[i] = ranks[number]
	}
	return table
}

// sortRows is a counting sort by each column in turn, from the last.
func (t *Sorted) sortRows() {
	spare := make([]uint32, len(t.Cells))
	starts := make([]int, len(t.Values)+1)
	for column := t.Width - 1; column >= 0; column-- {
		clear(starts)
		for i := column; i < len(t.Cells); i += t.Width {
			starts[t.Cells[i]+1] += t.Width
		}
		for rank := range t.Values {
			starts[rank+1] += starts[rank]
		}
		for i := 0; i < len(t.Cells); i += t.Width {
			rank := t.Cells[i+column]
			to := starts[rank]
			starts[rank] += t.Width
			for j := range t.Width {
				spare[to+j] = t.Cells[i+j]
			}
		}
		t.Cells, spare = spare, t.Cells
	}
}
