// Package wording words results for people, the same way on the command line and in the workbench.
package wording

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/inert"
	"credence/internal/base/numeral"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Value spells v for a table: text without quotes, unless it could then pass for something else.
func Value(v value.Value) string {
	text, isText := v.Text()
	if !isText {
		return v.Plain()
	}
	if needsQuotes(text) {
		return value.Quote(text)
	}
	return Compact(text)
}

func needsQuotes(text string) bool {
	if text == "" || text == "null" || text[0] == '"' || spellsNumber(text) {
		return true
	}
	return text != strings.TrimSpace(text) || inert.Line(text) != text
}

func spellsNumber(text string) bool {
	if text[0] > '9' || text[0] < '-' {
		return false
	}
	number, isNumber := value.ParseNumber(text)
	return isNumber && number.Plain() == text
}

// Label spells a label compactly.
func Label(l levels.Label) string { return inert.Line(l.Compact()) }

// Cell spells a value with its class.
func Cell(c belief.Cell) string { return Value(c.Value) + " [" + Label(c.Class) + "]" }

// Cells spells the values of one attribute.
func Cells(cells []belief.Cell) string {
	parts := make([]string, len(cells))
	for i, c := range cells {
		parts[i] = Cell(c)
	}
	return strings.Join(parts, " / ")
}

// Width returns how many terminal cells text takes.
func Width(text string) int {
	if inert.PlainASCII(text) {
		return len(text)
	}
	return ansi.StringWidth(text)
}

// Number groups the digits of n in threes.
func Number(n int) string { return numeral.Grouped(n) }

// Compact shortens the long runs of numbered compartments in any text, as in s15{c0.c1023}.
func Compact(text string) string { return numeral.Compact(text) }

// Progress words how far long work has come.
func Progress(p budget.Progress) string {
	if p.Atoms == 0 {
		return inert.Line(p.Stage) + "…"
	}
	return inert.Line(p.Stage) + "… " + Number(p.Atoms)
}

// Count gives "1 row" or "2,000 rows".
func Count(n int, noun string) string { return numeral.Count(n, noun) }

func believed(view *belief.View, key value.Value, c belief.Cell) syntax.Atom {
	symbol := syntax.Symbol{Kind: syntax.Cell, Name: view.Relation, Mode: view.Mode}
	class := value.Text(c.Class.String())
	reader := value.Text(view.Clearance.String())
	return syntax.Ground(symbol, key, c.Attribute, class, c.Value, reader)
}

// Goal returns the b-atom that says that a view's reader believes a cell.
func Goal(view *belief.View, key value.Value, c belief.Cell) string {
	return believed(view, key, c).String()
}

// Molecule spells a row of a view as one molecule.
func Molecule(view *belief.View, row belief.Row) string {
	var molecule syntax.Clause
	for _, c := range row.Cells {
		atom := believed(view, row.Key, c)
		if belief.HasMolecules(view.Mode) {
			atom.Mode = ""
			atom.Args[syntax.LevelArg] = syntax.Constant(value.Text(row.Level.String()))
		}
		molecule.Head = append(molecule.Head, atom)
	}
	return strings.TrimSuffix(molecule.String(), ".")
}

// EmptyGoal returns the b-atom that asks for any value of an attribute.
func EmptyGoal(view *belief.View, key, attribute value.Value) string {
	atom := believed(view, key, belief.Cell{Attribute: attribute})
	atom.Args[syntax.ClassArg] = syntax.Wildcard("class")
	atom.Args[syntax.ValueArg] = syntax.Wildcard("value")
	return atom.String()
}

// Columns lays a view out: the key, and then a column for each attribute. The key attribute
// serves as the key's column wherever it just repeats the key.
type Columns struct {
	Headers []string
	Key     bool // the first column is the bare key

	numbers  map[value.Value]int
	hasLevel bool // each row is a molecule, stated at one level
}

// NewColumns returns the columns of view.
func NewColumns(view *belief.View) Columns {
	c := Columns{Key: !view.KeyIsAttribute, numbers: map[value.Value]int{}, hasLevel: belief.HasMolecules(view.Mode)}
	if c.Key {
		c.Headers = []string{"key"}
	}
	for _, attribute := range view.Attributes {
		c.numbers[attribute] = len(c.Headers)
		c.Headers = append(c.Headers, Value(attribute))
	}
	return c
}

// HeadersWithLevel returns the headers, and after them that of the level in a mode whose rows have one.
func (c Columns) HeadersWithLevel() []string {
	if !c.hasLevel {
		return c.Headers
	}
	return append(slices.Clip(c.Headers), "level")
}

// WithLevel adds a row's level to its texts, in a mode whose rows have one.
func (c Columns) WithLevel(texts []string, row belief.Row) []string {
	if !c.hasLevel {
		return texts
	}
	return append(texts, Label(row.Level))
}

// Split sorts a row's cells into the columns.
func (c Columns) Split(row belief.Row) [][]belief.Cell {
	columns := make([][]belief.Cell, len(c.Headers))
	for start, end := 0, 1; start < len(row.Cells); end++ {
		if end == len(row.Cells) || row.Cells[end].Attribute != row.Cells[start].Attribute {
			columns[c.numbers[row.Cells[start].Attribute]] = row.Cells[start:end]
			start = end
		}
	}
	return columns
}

// Texts spells a row, column by column.
func (c Columns) Texts(row belief.Row) []string {
	texts := make([]string, len(c.Headers), len(c.Headers)+1)
	for i, cells := range c.Split(row) {
		texts[i] = Cells(cells)
	}
	if c.Key {
		texts[0] = Value(row.Key)
	}
	return texts
}
