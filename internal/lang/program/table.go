package program

import (
	"slices"
	"sync/atomic"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// Table is the rows of a data file.
type Table struct {
	Symbol   syntax.Symbol // a Predicate, or the Cell of a labelled table
	Database string        // the HU-Datalog database that the rows belong to, if any
	Source   *diag.Source
	Columns  []Column
	Key      int // a labelled table's key, in Columns
	Unnamed  int // how many of the last Columns only the rows tell of, in a labelled table without a header
	// Rows holds a plain table's columns, or a labelled table's level and then the class and
	// the value of each column.
	Rows    *engine.Relation
	Offsets []int32 // where each row starts in Source
	// Typed says that the source gives each value its type, so that a value's spelling does not tell it.
	Typed bool
	// Unmet are the warnings about the data, as of settings that speak of nothing in it. They are for the author alone.
	Unmet []*diag.Error

	// Loose says that the rows are molecules of any shape, whose attributes come from the data and
	// are as secret as it is. Then Rows holds their m-atoms, one after another, and Ends where each
	// molecule ends in it. Such a table has no Columns.
	Loose bool
	Ends  []int32
	// Header lists the attributes of a loose table whose names are no secret, since they head its columns.
	Header []string
	// KeyAttribute names the attribute that repeats the key, if a loose table has one.
	KeyAttribute string

	distinctness int32
	// RecordEnds says after how many rows each record of a loose table ends. Without it, each row is a record.
	RecordEnds []int32
	// Records, in its place, numbers each row's record, where the cells of several records are interleaved.
	Records []int32
}

// Column is an attribute of a labelled table, or an argument of a predicate.
type Column struct {
	Name string
	Type string // number, text, or empty
}

// Labelled reports whether t's rows are molecules.
func (t *Table) Labelled() bool { return t.Symbol.Kind == syntax.Cell }

// KeyName returns the name of a labelled table's key attribute, or "" if it has none.
func (t *Table) KeyName() string {
	if t.Loose {
		return t.KeyAttribute
	}
	return t.Columns[t.Key].Name
}

// IsDistinct reports whether no row of a plain table repeats another. It looks only once.
func (t *Table) IsDistinct() bool {
	const unknown, distinct, repeating = 0, 1, 2
	if atomic.LoadInt32(&t.distinctness) == unknown {
		found := int32(distinct)
		if t.Rows.HasRepeats() {
			found = repeating
		}
		atomic.StoreInt32(&t.distinctness, found)
	}
	return atomic.LoadInt32(&t.distinctness) == distinct
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Offsets) }

// NewLoose returns an empty loose table of a relation.
func NewLoose(relation string, source *diag.Source) *Table {
	return &Table{Symbol: Relation(relation), Source: source, Rows: engine.NewRelation(syntax.CellArity), Loose: true}
}

// AddMolecule adds a row to a loose table: the arguments of one or more m-atoms that share a key and a level.
func (t *Table) AddMolecule(cells []value.ID, offset int) {
	t.Rows.AppendAll(cells)
	t.Ends = append(t.Ends, int32(t.Rows.Len()))
	t.Offsets = append(t.Offsets, int32(offset))
}

// EndRecord says that the rows added since the last call were stated together, as the cells of one object are.
func (t *Table) EndRecord() { t.RecordEnds = append(t.RecordEnds, int32(t.Len())) }

// InOneRecord reports whether a row of a loose table was stated together with a later one.
func (t *Table) InOneRecord(row, later int) bool {
	if t.Records != nil {
		return t.Records[row] == t.Records[later]
	}
	record, _ := slices.BinarySearch(t.RecordEnds, int32(row+1))
	return record < len(t.RecordEnds) && later < int(t.RecordEnds[record])
}

// Width returns how many m-atoms a labelled table's row has.
func (t *Table) Width(row int) int {
	switch {
	case !t.Loose:
		return len(t.Columns)
	case row == 0:
		return int(t.Ends[0])
	}
	return int(t.Ends[row] - t.Ends[row-1])
}

// Pos returns where a row starts.
func (t *Table) Pos(row int) diag.Pos { return t.Source.At(int(t.Offsets[row])) }

// Attributes interns the names of t's columns.
func (t *Table) Attributes(symbols *value.Symbols) []value.ID {
	ids := make([]value.ID, len(t.Columns))
	for i, column := range t.Columns {
		ids[i] = symbols.InternText(column.Name)
	}
	return ids
}

// Level returns the level of a labelled table's row.
func (t *Table) Level(row int) value.ID {
	if t.Loose {
		return t.Rows.Row(int(t.Ends[row]) - 1)[syntax.LevelArg]
	}
	return t.Rows.Row(row)[0]
}

// AppendCells appends the arguments of the m-atoms in a labelled table's row.
func (t *Table) AppendCells(cells []value.ID, row int, attributes []value.ID) []value.ID {
	if t.Loose {
		end := int(t.Ends[row])
		for cell := end - t.Width(row); cell < end; cell++ {
			cells = append(cells, t.Rows.Row(cell)...)
		}
		return cells
	}
	ids := t.Rows.Row(row)
	for column, attribute := range attributes {
		cells = append(cells, ids[2+2*t.Key], attribute, ids[1+2*column], ids[2+2*column], ids[0])
	}
	return cells
}
