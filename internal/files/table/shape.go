package table

import (
	"cmp"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// mostFacts bounds what the lists in one row of a plain table multiply out to.
const mostFacts = 1_000_000

// Field is one value of a labelled row. A null class stands for the row's level.
type Field struct{ Attribute, Class, Value value.ID }

// Record is a labelled row whose cells have been read, in whatever format they came.
type Record struct {
	Key, KeyClass value.ID
	Level         value.ID // null if it is the least label above the classes
	Fields        []Field
	offset        int
}

// shaper adds records to a table as molecules, as cells of their own, or as facts.
type shaper struct {
	*labeller
	table *program.Table
	ids   []value.ID
}

// addRecord returns an error without a place.
func (s *shaper) addRecord(r *Record) error {
	if len(r.Fields) == 0 {
		return nil
	}
	level, err := s.levelOf(r)
	if err != nil {
		return err
	}
	s.ids = s.ids[:0]
	for _, f := range r.Fields {
		var cell [syntax.CellArity]value.ID
		cell[syntax.KeyArg], cell[syntax.AttributeArg], cell[syntax.ValueArg] = r.Key, f.Attribute, f.Value
		cell[syntax.ClassArg], cell[syntax.LevelArg] = cmp.Or(f.Class, level), level
		if !s.spec.ByCell {
			s.ids = append(s.ids, cell[:]...)
			continue
		}
		label, err := s.join(cell[syntax.ClassArg], cmp.Or(r.KeyClass, level), r.Level)
		if err != nil {
			return err
		}
		cell[syntax.ClassArg], cell[syntax.LevelArg] = label, label
		s.table.AddMolecule(cell[:], r.offset)
	}
	if !s.spec.ByCell {
		s.table.AddMolecule(s.ids, r.offset)
	}
	s.table.EndRecord()
	return nil
}

// levelOf returns a record's level, or null if it has none and no cell needs one.
func (s *shaper) levelOf(r *Record) (value.ID, error) {
	lacksClass := func(f Field) bool { return f.Class == value.NullID }
	allClassed := r.KeyClass != value.NullID && !slices.ContainsFunc(r.Fields, lacksClass)
	if r.Level != value.NullID || s.spec.ByCell && allClassed {
		return r.Level, nil
	}
	s.ids = append(s.ids[:0], r.KeyClass)
	for _, f := range r.Fields {
		s.ids = append(s.ids, f.Class)
	}
	s.ids = slices.Compact(s.ids)
	if len(s.ids) == 1 && s.ids[0] == value.NullID {
		return value.NullID, diag.New(diag.UnknownLabel,
			"nothing in this row has a class, and no row gets a label by default; give the table a level or a label")
	}
	return s.join(s.ids...)
}

// addFacts adds a fact for each way to pick one value from every column. Its error has no place.
func (s *shaper) addFacts(columns [][]value.ID, offset int) error {
	facts := 1
	for _, values := range columns {
		if facts *= len(values); facts > mostFacts {
			return diag.New(diag.Limit, "the lists in this row combine to more than %d facts; "+
				"read each list with an entry of its own", mostFacts)
		}
	}
	s.ids = slices.Grow(s.ids[:0], len(columns))[:len(columns)]
	for fact := range facts {
		for i, values := range slices.Backward(columns) {
			s.ids[i] = values[fact%len(values)]
			fact /= len(values)
		}
		s.table.Rows.Append(s.ids)
		s.table.Offsets = append(s.table.Offsets, int32(offset))
	}
	return nil
}

// partsOf returns the trimmed parts of a list that are not empty. A list without any is one empty cell.
func partsOf(cell, separator string) (parts []string) {
	for part := range strings.SplitSeq(cell, separator) {
		if part = tidy(part); part != "" {
			parts = append(parts, part)
		}
	}
	if parts == nil {
		return []string{""}
	}
	return parts
}
