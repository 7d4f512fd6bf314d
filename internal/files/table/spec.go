// Package table reads CSV, TSV, xlsx and JSON files as people save them, and writes tables that are
// safe to open in a spreadsheet. What it cannot read for certain, it refuses.
package table

import (
	"path/filepath"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/spelling"
	"credence/internal/files/textfile"
	"credence/levels"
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
	Label               Setting         // of every row, in place of a Level column
	Labels              []Setting       // the fixed classes of columns
	ByCell              bool            // each cell is an m-atom of its own
	Attribute, Value    string          // the columns of a long table, which has one m-atom a row
	Splits              []Setting       // the separators of columns that hold lists
	Syntax              spelling.Syntax // of the cells that hold labels
	Headless            bool
	Skip                *int // the rows above the header, where they are not to be found out
	Encoding            textfile.Encoding
	Separator, Decimal  byte
	Sheet               string
	// Resembles, if set, recognises a header whose names are not known.
	Resembles func(cells []string) bool
	Escaped   bool // a leading apostrophe only marks a cell as text
	parts     int  // in how many to read it, or 0 for as many as pay

	parseLabel func(cell string) (levels.Label, error)
}

func (s *Spec) labelled() bool { return s.Key != "" }

// Long reports whether the names of the attributes stand in a column.
func (s *Spec) Long() bool { return s.Attribute != "" }

// reshaped reports whether a row becomes anything but one tuple with a value for each column.
func (s *Spec) reshaped() bool { return s.ByCell || s.Long() || len(s.Splits) > 0 }

// named lists the columns that the scenario speaks of.
func (s *Spec) named() []string {
	names := []string{s.Key, s.Level, s.Attribute, s.Value}
	for _, class := range s.Classes {
		names = append(names, class.Column, class.Value)
	}
	for _, t := range slices.Concat(s.Types, s.Labels, s.Splits) {
		names = append(names, t.Column)
	}
	seen := map[string]bool{"": true}
	return slices.DeleteFunc(names, func(name string) bool {
		repeated := seen[fold(name)]
		seen[fold(name)] = true
		return repeated
	})
}

// required lists the columns that the header must have.
func (s *Spec) required() []string {
	if s.Headless {
		return nil
	}
	return s.named()
}

// missing lists the required columns that a row lacks.
func (s *Spec) missing(required, cells []string) []string {
	present := make(map[string]bool, len(cells))
	for _, cell := range cells {
		present[fold(s.unescape(cell))] = true
	}
	return slices.DeleteFunc(slices.Clone(required), func(name string) bool { return present[fold(name)] })
}

// isHeader returns a test of whether a row has every required column.
func (s *Spec) isHeader() func(cells []string) bool {
	required := s.required()
	return func(cells []string) bool { return len(cells) >= len(required) && len(s.missing(required, cells)) == 0 }
}

func (s *Spec) unescape(cell string) string {
	if s.Escaped && len(cell) > 1 && cell[0] == '\'' {
		return tidy(cell[1:])
	}
	return cell
}

// labelIn reads a cell that holds a label.
func (s *Spec) labelIn(cell string) (levels.Label, error) { return s.parseLabel(s.unescape(cell)) }

// labelRemedy says how to mend a cell that labelIn refused with a code.
func (s *Spec) labelRemedy(code string) string {
	switch {
	case code != diag.UnknownLabel:
		return "correct the cell"
	case s.Syntax == spelling.Accumulo:
		return "correct the cell, or declare what it names"
	case s.Syntax != "":
		return "correct the cell, declare what it names, or add the name to aliases"
	}
	return "correct the cell, or add its spelling to aliases"
}

func (s *Spec) settingOf(column string) string {
	isAbout := func(setting Setting) bool { return setting.Column == column }
	switch {
	case column == s.Key:
		return "key"
	case column == s.Level:
		return "level"
	case column == s.Attribute:
		return "attribute"
	case column == s.Value:
		return "value"
	case slices.ContainsFunc(s.Classes, func(c Setting) bool { return isAbout(c) || c.Value == column }):
		return "classes"
	case slices.ContainsFunc(s.Labels, isAbout):
		return "labels"
	case slices.ContainsFunc(s.Splits, isAbout):
		return "split"
	}
	return "types"
}

func (s *Spec) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(s.Path), extension)
}
