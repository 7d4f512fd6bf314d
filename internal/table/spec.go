// Package table reads CSV, TSV and xlsx files as people save them, and writes tables that are
// safe to open in a spreadsheet. What it cannot read for certain, it refuses.
package table

import (
	"path/filepath"
	"slices"
	"strings"

	"credence/internal/diag"
	"credence/internal/textfile"
)

// The types of a column.
const (
	Number = "number"
	Text   = "text"
)

// Setting is something that a scenario says of a column.
type Setting struct {
	Column, Value string
	Pos           diag.Pos
}

// Spec is an entry of a scenario's data.
type Spec struct {
	Path                string
	Relation, Predicate string // one of them
	Database            string
	Key, Level          string
	Classes, Types      []Setting
	Headless            bool
	Skip                *int // the rows above the header, where they are not to be found out
	Encoding            textfile.Encoding
	Separator, Decimal  byte
	Sheet               string
	// Resembles, if set, recognises a header whose names are not known.
	Resembles func(cells []string) bool
	Escaped   bool // a leading apostrophe only marks a cell as text
}

// required lists the columns that the header must have.
func (s *Spec) required() (names []string) {
	if s.Headless {
		return nil
	}
	names = append(names, s.Key, s.Level)
	for _, class := range s.Classes {
		names = append(names, class.Column, class.Value)
	}
	for _, t := range s.Types {
		names = append(names, t.Column)
	}
	var distinct []string
	for _, name := range names {
		if name != "" && !slices.ContainsFunc(distinct, func(other string) bool { return fold(other) == fold(name) }) {
			distinct = append(distinct, name)
		}
	}
	return distinct
}

// missing lists the required columns that a record lacks.
func (s *Spec) missing(r record) []string {
	return slices.DeleteFunc(s.required(), func(name string) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return fold(s.unescape(cell)) == fold(name) })
	})
}

func (s *Spec) unescape(cell string) string {
	if s.Escaped && len(cell) > 1 && cell[0] == '\'' {
		return tidy(cell[1:])
	}
	return cell
}

func (s *Spec) settingOf(column string) string {
	switch {
	case column == s.Key:
		return "key"
	case column == s.Level:
		return "level"
	case slices.ContainsFunc(s.Classes, func(c Setting) bool { return c.Column == column || c.Value == column }):
		return "classes"
	}
	return "types"
}

func (s *Spec) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(s.Path), extension)
}
