package value

import "sync"

// Table is rows of values under the names of variables. It is immutable, and sorts itself when
// a row is first asked for.
type Table struct {
	Variables []string

	rows    int
	sorted  func() *Sorted
	symbols *Symbols
	row     func(int) []ID
}

// NewTable returns the table of the distinct tuples row(0) to row(n-1), which must not change.
func NewTable(symbols *Symbols, variables []string, n int, row func(int) []ID) *Table {
	t := &Table{Variables: variables, rows: n, symbols: symbols.Snapshot(), row: row}
	t.sorted = sync.OnceValue(func() *Sorted { return t.symbols.Sort(n, len(variables), row) })
	return t
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// Row returns the values of row i.
func (t *Table) Row(i int) []Value {
	sorted := t.sorted()
	values := make([]Value, sorted.Width)
	for column, rank := range sorted.Row(i) {
		values[column] = sorted.Values[rank]
	}
	return values
}

// Ranked returns t with each distinct value held once, for printing.
func Ranked(t *Table) *Sorted { return t.sorted() }

// Unsorted returns the rows of t as they were found, with the table of their IDs.
func Unsorted(t *Table) (*Symbols, func(int) []ID) { return t.symbols, t.row }
