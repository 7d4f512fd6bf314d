package engine

import (
	"math/bits"
	"slices"
)

// The values of a large relation's first column mostly have neighbouring IDs, since they were
// interned together. An array by ID then beats a hash table: it is smaller, and a lookup reads no row.

const (
	// directFrom is the number of slots from which a hash table may give way to arrays.
	directFrom = 1 << 9
	mostLanes  = 16
	// cellsPerRow is how many cells the arrays may have for each row. A slot of a hash table takes two.
	cellsPerRow = 6
	// spareCells are allowed whatever the number of rows.
	spareCells = 1 << 15
)

// direct holds the newest row of each key, by the ID in its first column.
type direct struct {
	base  ID
	span  int
	lanes []lane
}

// lane is for the keys that agree on all columns but the first.
type lane struct {
	rest []ID
	rows []int32 // by ID less base: the row plus 1
}

// cell returns where key's row is kept, or nil if there is no room for it.
func (d *direct) cell(key []ID) *int32 {
	at := int(key[0] - d.base)
	if at >= d.span {
		return nil
	}
	if len(key) == 1 {
		return &d.lanes[0].rows[at]
	}
	for i := range d.lanes {
		if l := &d.lanes[i]; l.rest[0] == key[1] && (len(key) == 2 || slices.Equal(l.rest, key[1:])) {
			return &l.rows[at]
		}
	}
	return nil
}

// laneOf returns the lane for a row's values in some columns, or -1. It tries one first, and then those after it.
func (d *direct) laneOf(tuple []ID, columns []int, first int) int {
lanes:
	for range d.lanes {
		if first >= len(d.lanes) {
			first = 0
		}
		for i, id := range d.lanes[first].rest {
			if tuple[columns[i]] != id {
				first++
				continue lanes
			}
		}
		return first
	}
	return -1
}

// fileDirectly indexes the rows before a number, and reports whether there was room for all.
func (x *Index) fileDirectly(rows int) bool {
	d, width, first, rest := x.direct, x.relation.width, x.columns[0], x.columns[1:]
	for lane := 0; x.synced < rows; {
		tuples, n := x.relation.rowsFrom(x.synced, rows)
		for i := range n {
			tuple := tuples[i*width:]
			at := int(tuple[first] - d.base)
			if len(rest) > 0 {
				lane = d.laneOf(tuple, rest, lane+1) // the attributes of a table come in turn
			}
			if at >= d.span || lane < 0 {
				return false
			}
			cell := &d.lanes[lane].rows[at]
			x.synced++
			if !x.unique {
				x.chain = append(x.chain, *cell-1)
			}
			if !x.unique || *cell == 0 {
				*cell = int32(x.synced)
			}
		}
	}
	return true
}

// survey returns arrays that have room for the keys of all rows and one more, or nil if they would be too sparse.
// They are at least twice as large as the old ones or have another lane, so surveys are few.
func (x *Index) survey(extra []ID) *direct {
	r, d := x.relation, &direct{}
	low, high := extra[0], extra[0]
	d.lanes = []lane{{rest: slices.Clone(extra[1:])}}
	first, rest, last := x.columns[0], x.columns[1:], 0
	for _, page := range r.pages {
		for at := 0; at < len(page); at += r.width {
			low, high = min(low, page[at+first]), max(high, page[at+first])
			if len(rest) == 0 {
				continue
			}
			if last = d.laneOf(page[at:], rest, last+1); last >= 0 {
				continue
			}
			if d.lanes = append(d.lanes, lane{rest: x.key(page[at:], nil)[1:]}); len(d.lanes) > mostLanes {
				return nil
			}
		}
	}
	d.base, d.span = low, int(high-low)+1
	if d.span*len(d.lanes) > cellsPerRow*r.rows+spareCells {
		return nil
	}
	if x.direct != nil {
		d.cover(x.direct)
	}
	for i := range d.lanes {
		d.lanes[i].rows = make([]int32, d.span)
	}
	return d
}

// relayOut makes room for a key, in arrays if they suit the rows and otherwise in a hash table.
func (x *Index) relayOut(key []ID, rows int) {
	var d *direct
	if len(key) > 0 && (x.direct != nil || 2*max(rows, x.keys) >= directFrom) && x.relation.rows >= x.surveyFrom {
		if d = x.survey(key); d == nil {
			x.surveyFrom = 2 * x.relation.rows
		}
	}
	if d == nil && x.direct == nil {
		x.resize(max(8, 2*len(x.slots)))
		return
	}
	old, filed := x.direct, x.synced
	x.direct, x.slots, x.keys = d, nil, 0
	if d != nil && old != nil {
		d.takeOver(old)
		return
	}
	if d == nil {
		x.resize(1 << bits.Len(uint(2*filed+8)))
	}
	other := make([]ID, 0, len(key))
	for row := range filed {
		x.put(x.key(x.relation.Row(row), other[:0]), row, rows)
	}
}

// takeOver copies the cells of arrays that d covers.
func (d *direct) takeOver(old *direct) {
	for _, from := range old.lanes {
		to := slices.IndexFunc(d.lanes, func(l lane) bool { return slices.Equal(l.rest, from.rest) })
		copy(d.lanes[to].rows[old.base-d.base:], from.rows)
	}
}

// cover widens d to all of the old arrays, and as far again on each side where it has outgrown them.
func (d *direct) cover(old *direct) {
	low, end := int64(d.base), int64(d.base)+int64(d.span)
	oldLow, oldEnd := int64(old.base), int64(old.base)+int64(old.span)
	if low < oldLow {
		oldLow = max(0, low-int64(d.span))
	}
	if end > oldEnd {
		oldEnd = min(1<<32, end+int64(d.span))
	}
	d.base, d.span = ID(oldLow), int(oldEnd-oldLow)
}
