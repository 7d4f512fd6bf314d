// Package propose guesses a scenario for a table: its key, its label columns and its levels.
package propose

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/base/lazy"
	"credence/internal/engine/value"
	"credence/internal/files/table"
)

// Proposal is what was guessed about a table.
type Proposal struct {
	Guesses []string // in words

	header  []string
	titles  []string // the header, with its words apart
	isJSON  bool
	arrays  map[int]bool // the fields of JSON that may have several values
	nulls   map[int]int  // by field of JSON: how often it is there, but null or empty
	byCell  bool
	long    *longShape
	splits  []split
	fixed   map[int]string // the labels that headers give their columns
	tokens  map[int]bool   // the columns of access expressions that have only lone names
	rows    [][]string
	values  [][]string // by column: the distinct ones, less the empty one
	gaps    []int      // by column: how many cells are empty
	name    string
	labels  map[int]bool // the columns that hold labels
	key     int
	level   int // or -1
	classOf map[int]int
	numbers []int // the columns with decimals
	decimal string
	unclear bool // which the decimal mark is
	order   vocabulary

	isRemote bool
	primary  []int // the columns of a table's primary key
}

// New guesses from a table's cells. The name of the relation comes from stem.
func New(stem string, raw table.Raw) *Proposal {
	p := blank(stem)
	p.header, p.titles, p.rows = raw.Header, raw.Header, raw.Rows
	p.survey()
	p.judgeHeader(raw.HeaderRow)
	p.findShape()
	p.findNumbers(raw)
	p.warnOfClassAboveLevel()
	return p
}

func blank(stem string) *Proposal {
	return &Proposal{
		name: identifier(stem), level: -1, nulls: map[int]int{},
		arrays: map[int]bool{}, tokens: map[int]bool{}, classOf: map[int]int{}, fixed: map[int]string{},
	}
}

// findShape makes the guesses that are the same for every format.
func (p *Proposal) findShape() {
	p.findLong()
	p.findLabels()
	if len(p.labels) > 0 {
		p.assignLabels()
	}
	p.findFixedLabels()
	p.findLists()
	reason := p.findKey()
	switch {
	case !p.isLabelled():
		p.guess("no column seems to hold security labels, so the table is the public predicate " + p.name +
			"; if one does, use relation, key and level instead")
	case p.long != nil:
		p.describeLong()
		p.findOrder()
	default:
		p.splits = slices.DeleteFunc(p.splits, func(s split) bool { return s.column == p.key })
		p.guess(reason)
		p.findOrder()
	}
	p.describeLists()
}

func (p *Proposal) isLabelled() bool { return len(p.labels)+len(p.fixed) > 0 }

func (p *Proposal) columns() []int {
	columns := make([]int, len(p.header))
	for i := range columns {
		columns[i] = i
	}
	return columns
}

func (p *Proposal) survey() {
	p.values = make([][]string, len(p.header))
	p.gaps = make([]int, len(p.header))
	for column := range p.header {
		seen := map[string]bool{}
		for _, row := range p.rows {
			if cell := row[column]; cell == "" {
				p.gaps[column]++
			} else if !seen[cell] {
				seen[cell] = true
				p.values[column] = append(p.values[column], cell)
			}
		}
	}
}

func (p *Proposal) guess(words string) { p.Guesses = append(p.Guesses, words) }

// NamesLabels reports whether some cell of a row reads like the header of a column of labels.
func NamesLabels(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return len(words(cell)) <= 3 && !strings.Contains(cell, ":") && slices.ContainsFunc(words(cell), isLabelWord)
	})
}

func (p *Proposal) judgeHeader(row int) {
	if row > 1 {
		p.guess(fmt.Sprintf("the header is row %d (%s), and what is above it is left out; --skip says otherwise",
			row, inert.Line(diag.List(p.header))))
	}
	for column, name := range p.header {
		isLabel := len(name) > 2 && recognise([]string{name}).telling
		if isLabel || slices.Contains(p.values[column], name) || strings.Trim(name, "0123456789.,-") == "" {
			p.guess("the header " + quoted(name) + " looks like data: " +
				"if the table has no header, give it one, or its first row is lost")
			return
		}
	}
}

var (
	integer = lazy.Regexp(`^-?\d+$`)
	number  = lazy.Regexp(`^[-+]?(\d+|[1-9]\d{0,2}([ ,.']\d{3})+)([.,]\d+)?$`)
)

// findNumbers finds the columns of numbers that would be taken for text, and their decimal mark if they need one.
func (p *Proposal) findNumbers(raw table.Raw) {
	isOther := func(cell string) bool { return !number().MatchString(cell) }
	for column, name := range p.header {
		values := slices.DeleteFunc(slices.Clone(p.values[column]), integer().MatchString)
		if len(values) == 0 || p.labels[column] || slices.ContainsFunc(values, isOther) {
			continue
		}
		if raw.ReadsAsNumbers(column, 0) || raw.ReadsAsNumbers(column, '.') || raw.ReadsAsNumbers(column, ',') {
			p.numbers = append(p.numbers, column)
			p.guess(quoted(name) + " holds numbers")
		}
	}
	suits := func(mark byte) bool {
		return !slices.ContainsFunc(p.numbers, func(column int) bool { return !raw.ReadsAsNumbers(column, mark) })
	}
	point := suits('.')
	comma := suits(',')
	switch {
	case suits(0):
	case point && comma:
		p.unclear = true
		p.guess("left to fill in: decimal, since these numbers could have a decimal point or a decimal comma")
	case point || comma:
		p.decimal = map[bool]string{true: ".", false: ","}[point]
		p.guess("the decimal mark is " + quoted(p.decimal) + ", since only that suits every number")
	default:
		p.guess("left to mend in the table: some numbers have a decimal point, and others a decimal comma")
	}
}

func identifier(stem string) string {
	parts := strings.FieldsFunc(strings.ToLower(stem), func(r rune) bool { return !value.ContinuesName(r) })
	name := strings.Join(parts, "_")
	if !value.IsName(name) || slices.Contains([]string{"level", "order", "dominates", "clearance"}, name) {
		name = strings.TrimSuffix("table_"+name, "_")
	}
	return name
}

func words(header string) []string {
	separates := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(strings.ToLower(header), separates)
}

// findKey prefers a column called id or key, then the first that has a class, then the first
// that tells the rows of one level apart. It returns its guess in words.
func (p *Proposal) findKey() string {
	if p.long != nil {
		p.key = p.long.key
		return ""
	}
	best := -1
	reason := ""
	markings := p.markings()
	for column, header := range p.titles {
		if p.labels[column] {
			continue
		}
		score, why := 0, "the first column"
		_, classed := p.classOf[column]
		namesKey := func(word string) bool { return word == "id" || word == "key" || word == "uuid" }
		named := slices.ContainsFunc(words(header), namesKey)
		unique := p.tellsApart(column, markings)
		switch {
		case !p.isSingleAndFilled(column):
		case slices.Equal(p.identifying(), []int{column}):
			score, why = 5, "the table's primary key says so"
		case p.isSplit(column) || p.fixed[column] != "" && column > 0:
			score, why = 1, "it is the first that is never empty"
		case named && unique:
			score, why = 4, "its name says so, and it tells the rows of a level apart"
		case classed && column == 0 || named && column == 0:
			score, why = 3, "it comes first"
		case unique:
			score, why = 2, "it is the first that tells the rows of a level apart"
		default:
			score, why = 1, "it is the first that is never empty"
		}
		if score > best {
			best = score
			reason = why
			p.key = column
		}
	}
	if best == 0 && p.isJSON {
		return "left to fill in: key, since no field has exactly one value in every object"
	}
	return quoted(p.header[p.key]) + " is the key: " + reason
}

// markings numbers the rows, alike where their labels are.
func (p *Proposal) markings() []int {
	columns := p.labelColumns()
	numbers := map[string]int{}
	markings := make([]int, len(p.rows))
	var key []byte
	for i, row := range p.rows {
		key = key[:0]
		for _, column := range columns {
			key = append(append(key, row[column]...), 0)
		}
		if _, known := numbers[string(key)]; !known {
			numbers[string(key)] = i
		}
		markings[i] = numbers[string(key)]
	}
	return markings
}

func (p *Proposal) tellsApart(column int, markings []int) bool {
	type marked struct {
		cell    string
		marking int
	}
	seen := map[marked]bool{}
	for i, row := range p.rows {
		seen[marked{row[column], markings[i]}] = true
	}
	return 10*len(seen) >= 9*len(p.rows)
}

func quoted(text string) string { return value.Quote(text) }
