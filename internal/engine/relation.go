// Package engine is the one Datalog engine: flat relations of interned values, hash indexes
// made on demand, joins ordered from bound variables and sizes, and semi-naive rounds.
// It knows nothing of labels, objects or databases.
package engine

import (
	"slices"
	"sort"

	"credence/internal/base/heap"
	"credence/internal/engine/value"
)

// ID is an interned value.
type ID = value.ID

// Rows lie in pages of one size, so a relation grows without copying and a row never moves.
const (
	pageShift = 13
	pageRows  = 1 << pageShift
)

// Relation is a list of tuples that only grows. Rows are numbered in order of arrival, so
// "what was known then" is always a prefix.
type Relation struct {
	// Functional says that the last column is a function of the others: a rule that
	// derives a second value stops with a Conflict. Set it before the first row.
	Functional bool
	// Unselective lists columns with so few values that an index gains nothing from them.
	Unselective []int
	// GroupWidth, if set, says that few rows are likely to share that many first columns. One
	// index on those then serves every lookup that knows them, for as long as that holds.
	GroupWidth int

	width, rows int
	pages       [][]ID
	spare       []ID    // room for more pages
	pairs       pairSet // membership, for dense pairs and single values
	sparseAt    int     // the number of rows at which the pairs were last found too sparse
	rowSet      rowSet  // membership, for the rest
	unique      *Index  // membership and row numbers, for any width
	grouping    *Index
	indexes     []*Index
	marks       []mark
	statistics
}

// mark says that the rows before end had arrived by a time.
type mark struct{ end, time int32 }

// NewRelation returns an empty relation.
func NewRelation(width int) *Relation { return &Relation{width: width} }

// Len returns the number of rows.
func (r *Relation) Len() int { return r.rows }

// Width returns the number of columns.
func (r *Relation) Width() int { return r.width }

// Row returns row i, which the caller must not change.
func (r *Relation) Row(i int) []ID {
	start := i & (pageRows - 1) * r.width
	return r.pages[i>>pageShift][start : start+r.width]
}

// Append adds a row without looking whether it is there already.
func (r *Relation) Append(tuple []ID) {
	page := r.rows >> pageShift
	if page == len(r.pages) {
		r.addPage()
	}
	if len(tuple) == 2 { // too short to be worth a call to copy
		r.pages[page] = append(r.pages[page], tuple[0], tuple[1])
	} else {
		r.pages[page] = append(r.pages[page], tuple...)
	}
	r.rows++
}

// addPage leaves the first page to grow, since most relations are small. A large one takes many pages at once.
func (r *Relation) addPage() {
	size := min(len(r.pages), 1) * pageRows * r.width
	if len(r.spare) < size {
		many := len(r.pages) / 8 * size
		if 4*many < heap.Large {
			many = size
		}
		r.spare = heap.Make[ID](many)
	}
	r.pages, r.spare = append(r.pages, r.spare[:0:size]), r.spare[size:]
}

// rowsFrom returns the rows from one on, up to an end or to that of their page, one after another.
func (r *Relation) rowsFrom(start, end int) (tuples []ID, n int) {
	first := start & (pageRows - 1)
	n = min(end-start, pageRows-first)
	return r.pages[start>>pageShift][first*r.width : (first+n)*r.width], n
}

// Pages yields all the rows, many at a time, one after another.
func (r *Relation) Pages(yield func([]ID) bool) { slices.Values(r.pages)(yield) }

// AppendAll is Append for rows that follow one another in a slice.
func (r *Relation) AppendAll(tuples []ID) {
	for len(tuples) > 0 {
		r.Append(tuples[:r.width]) // starts a page if it must
		more := min(len(tuples)/r.width-1, -r.rows&(pageRows-1))
		last := len(r.pages) - 1
		r.pages[last] = append(r.pages[last], tuples[r.width:][:more*r.width]...)
		r.rows += more
		tuples = tuples[(1+more)*r.width:]
	}
}

// Add adds a row unless it is there, and reports whether it was new.
func (r *Relation) Add(tuple []ID) bool {
	if r.keepsSet() {
		return r.addToSet(tuple)
	}
	_, added := r.Intern(tuple)
	return added
}

// Intern adds a row unless it is there, and returns its number. In a functional relation the
// row that is there may have another value.
func (r *Relation) Intern(tuple []ID) (row int, added bool) {
	if row, known := r.findInGroup(tuple); known {
		if row < 0 {
			r.Append(tuple)
			return r.rows - 1, true
		}
		return row, false
	}
	index := r.uniqueIndex()
	index.sync(r.rows)
	if row := index.put(tuple[:len(index.columns)], r.rows, r.rows); row >= 0 {
		return row, false
	}
	index.synced++
	r.Append(tuple)
	return r.rows - 1, true
}

// Find returns the number of the first row equal to tuple, or -1.
func (r *Relation) Find(tuple []ID) int {
	if row, known := r.findInGroup(tuple); known {
		return row
	}
	index := r.uniqueIndex()
	row := index.Newest(tuple[:len(index.columns)])
	if row >= 0 && r.Functional && !slices.Equal(r.Row(row), tuple) {
		return -1
	}
	return row
}

// findInGroup is Find by a walk through the rows of tuple's group. It gives up for good on
// meeting a large group.
func (r *Relation) findInGroup(tuple []ID) (first int, known bool) {
	const largest = 12
	if r.GroupWidth == 0 || r.unique != nil {
		return 0, false
	}
	groups := r.groups()
	walked := 0
	first = -1
	for row := groups.Newest(tuple[:r.GroupWidth]); row >= 0; row = groups.Older(row) {
		walked++
		if walked > largest {
			return 0, false
		}
		if slices.Equal(r.Row(row), tuple) {
			first = row
		}
	}
	return first, true
}

func (r *Relation) groups() *Index {
	if r.grouping == nil {
		r.grouping = r.Index(leading(r.GroupWidth)...)
	}
	return r.grouping
}

func leading(n int) []int {
	columns := make([]int, n)
	for i := range columns {
		columns[i] = i
	}
	return columns
}

func (r *Relation) keyWidth() int {
	if r.Functional {
		return r.width - 1
	}
	return r.width
}

func (r *Relation) uniqueIndex() *Index {
	if r.unique == nil {
		r.unique = &Index{relation: r, columns: leading(r.keyWidth()), unique: true}
	}
	return r.unique
}

// Index returns the index on ascending columns. It fills itself when it is first asked.
func (r *Relation) Index(columns ...int) *Index {
	if n := r.keyWidth(); len(columns) >= n && (n == 0 || columns[n-1] == n-1) {
		return r.uniqueIndex()
	}
	index := r.existingIndex(columns)
	if index == nil {
		index = &Index{relation: r, columns: slices.Clone(columns)}
		r.indexes = append(r.indexes, index)
	}
	return index
}

func (r *Relation) existingIndex(columns []int) *Index {
	for _, index := range r.indexes {
		if slices.Equal(index.columns, columns) {
			return index
		}
	}
	return nil
}

// Copy returns a relation with r's rows that is not functional. Full pages are shared.
func (r *Relation) Copy() *Relation { return r.Prefix(r.rows) }

// Prefix is Copy for the first rows only.
func (r *Relation) Prefix(rows int) *Relation {
	pages := slices.Clone(r.pages[:(rows+pageRows-1)>>pageShift])
	if partial := rows & (pageRows - 1); partial > 0 {
		pages[len(pages)-1] = slices.Clone(pages[len(pages)-1][:partial*r.width])
	}
	return &Relation{Unselective: r.Unselective, GroupWidth: r.GroupWidth, width: r.width, rows: rows, pages: pages}
}

// Adopt gives an empty relation the rows of another, whose full pages it shares.
func (r *Relation) Adopt(other *Relation) { r.pages, r.rows = other.Copy().pages, other.rows }

// Stamp records that the rows added since the last stamp arrived at a time.
func (r *Relation) Stamp(time int) {
	if n := len(r.marks); n > 0 && int(r.marks[n-1].time) == time {
		r.marks[n-1].end = int32(r.rows)
	} else if r.rows > 0 && (n == 0 || int(r.marks[n-1].end) < r.rows) {
		r.marks = append(r.marks, mark{int32(r.rows), int32(time)})
	}
}

// Time returns when a row arrived. Rows not yet stamped arrive after all others.
func (r *Relation) Time(row int) int {
	i := sort.Search(len(r.marks), func(i int) bool { return int(r.marks[i].end) > row })
	if i == len(r.marks) {
		return Now
	}
	return int(r.marks[i].time)
}

// Now is later than every time.
const Now = 1<<31 - 1

// before returns how many rows arrived before a time.
func (r *Relation) before(time int) int {
	if time == Now {
		return r.rows
	}
	i := sort.Search(len(r.marks), func(i int) bool { return int(r.marks[i].time) >= time })
	if i == 0 {
		return 0
	}
	return int(r.marks[i-1].end)
}
