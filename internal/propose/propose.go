// Package propose guesses a scenario for a table: its key, its label columns and its levels.
package propose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"credence/internal/diag"
	"credence/internal/safe"
	"credence/internal/table"
	"credence/internal/value"
)

// Proposal is what was guessed about a table.
type Proposal struct {
	Guesses []string // in words

	header  []string
	rows    [][]string
	name    string
	labels  []int // the columns that hold labels
	key     int
	level   int // or -1
	classOf map[int]int
	numbers []int // the columns with decimals
	order   vocabulary
}

// New guesses from a table's cells. The name of the relation comes from stem.
func New(stem string, raw table.Raw) *Proposal {
	p := &Proposal{header: raw.Header, rows: raw.Rows, name: identifier(stem), level: -1, classOf: map[int]int{}}
	p.judgeHeader(raw.HeaderRow)
	p.findLabels()
	p.findNumbers()
	if len(p.labels) == 0 {
		p.guess("no column seems to hold security labels, so the table is the public predicate " + p.name + "; if one does, use relation, key and level instead")
		return p
	}
	p.assignLabels()
	p.findKey()
	var cells []string
	for _, column := range p.labels {
		cells = append(cells, p.distinct(column)...)
	}
	p.order = recognise(cells)
	p.guess(p.order.guess())
	return p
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
		p.guess(fmt.Sprintf("the header is row %d (%s), and what is above it is left out; --skip says otherwise", row, safe.Line(diag.List(p.header))))
	}
	for column, name := range p.header {
		if slices.Contains(p.distinct(column), name) || strings.Trim(name, "0123456789.,-") == "" || recognise([]string{name}).telling && len(name) > 2 {
			p.guess("the header " + quoted(name) + " looks like data: if the table has no header, give it one, or its first row is lost")
			return
		}
	}
}

// findNumbers finds the columns of numbers that would be taken for text.
func (p *Proposal) findNumbers() {
	integer, number := regexp.MustCompile(`^-?\d+$`), regexp.MustCompile(`^[-+]?(\d+|[1-9]\d{0,2}([ ,.']\d{3})+)([.,]\d+)?$`)
	for column, name := range p.header {
		values := slices.DeleteFunc(p.distinct(column), integer.MatchString)
		if len(values) > 0 && !slices.Contains(p.labels, column) && !slices.ContainsFunc(values, func(v string) bool { return !number.MatchString(v) }) {
			p.numbers = append(p.numbers, column)
			p.guess(quoted(name) + " holds numbers")
		}
	}
}

func identifier(stem string) string {
	name := strings.Join(strings.FieldsFunc(strings.ToLower(stem), func(r rune) bool { return !value.ContinuesName(r) }), "_")
	if !value.IsName(name) || slices.Contains([]string{"level", "order", "dominates", "clearance"}, name) {
		name = strings.TrimSuffix("table_"+name, "_")
	}
	return name
}

func words(header string) []string {
	return strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// distinct lists a column's values, less the empty one.
func (p *Proposal) distinct(column int) (values []string) {
	seen := map[string]bool{"": true}
	for _, row := range p.rows {
		if !seen[row[column]] {
			seen[row[column]], values = true, append(values, row[column])
		}
	}
	return values
}

func (p *Proposal) gaps(column int) bool {
	return slices.ContainsFunc(p.rows, func(row []string) bool { return row[column] == "" })
}

// labelWords are in the order in which they suggest a row's level.
var labelWords = strings.Fields("tc tlp classification marking label sensitivity secrecy confidentiality mls level distribution class clearance")

func isLabelWord(word string) bool { return slices.Contains(labelWords, word) }

// rank is lower the more a column's header suggests a row's level.
func (p *Proposal) rank(column int) int {
	return slices.IndexFunc(append(slices.Clone(labelWords), ""), func(word string) bool { return word == "" || slices.Contains(words(p.header[column]), word) })
}

// findLabels takes the columns whose values are well-known labels, and those whose header says
// so and whose values are few and never missing.
func (p *Proposal) findLabels() {
	const mostLevels = 16
	numbered := regexp.MustCompile(`(?i)^c_?\d+$`)
	var named, known []int
	for column, header := range p.header {
		values := p.distinct(column)
		hinted, order := slices.ContainsFunc(words(header), isLabelWord) || numbered.MatchString(header), recognise(values)
		switch {
		case order.known && (hinted || order.telling && !p.gaps(column) && (len(values) > 1 || len(values[0]) > 1)):
			known = append(known, column)
		case hinted && len(values) > 0 && len(order.levels) <= mostLevels && !p.gaps(column):
			named = append(named, column)
		}
	}
	// A column that merely has the right values does not outrank one that is named for the job.
	if p.labels = known; !slices.ContainsFunc(known, func(column int) bool {
		return p.rank(column) < len(labelWords) || numbered.MatchString(p.header[column])
	}) {
		p.labels = slices.Sorted(slices.Values(append(known, named...)))
	}
	if len(p.labels) == len(p.header) {
		p.labels = p.labels[1:]
	}
}

// assignLabels gives each label column to the attribute that its header names or that it
// follows. One that belongs to none, or the only one, is the row's level.
func (p *Proposal) assignLabels() {
	isLabel := func(column int) bool { return slices.Contains(p.labels, column) }
	var unowned []int
	for _, column := range p.labels {
		stem := slices.DeleteFunc(words(p.header[column]), isLabelWord)
		owner := slices.IndexFunc(p.header, func(h string) bool { return len(stem) > 0 && slices.Equal(words(h), stem) && h != p.header[column] })
		follows := len(p.labels) > 1 && column > 0 && len(stem) == 1 && stem[0][0] == 'c' && len(stem[0]) <= 4
		if owner < 0 && follows {
			owner = column - 1
		}
		if _, taken := p.classOf[owner]; owner >= 0 && !taken && !isLabel(owner) {
			p.classOf[owner] = column
			p.guess(quoted(p.header[column]) + " holds the class of " + quoted(p.header[owner]))
		} else {
			unowned = append(unowned, column)
		}
	}
	slices.SortStableFunc(unowned, func(a, b int) int { return p.rank(a) - p.rank(b) })
	for i, column := range unowned {
		if i == 0 {
			p.level = column
			p.guess(quoted(p.header[column]) + " holds each row's level")
		} else {
			p.guess(quoted(p.header[column]) + " could hold labels too, but is taken for an ordinary attribute")
		}
	}
	p.labels = slices.DeleteFunc(p.labels, func(column int) bool { return column != p.level && slices.Contains(unowned, column) })
	if p.level < 0 {
		p.guess("no column holds the row's level, so it is the least label above the row's classes")
	}
}

// findKey prefers a column called id or key, then the first that has a class, then the first
// that tells the rows of one level apart.
func (p *Proposal) findKey() {
	best, reason := -1, ""
	for column, header := range p.header {
		if slices.Contains(p.labels, column) {
			continue
		}
		score, why := 0, "the first column"
		_, classed := p.classOf[column]
		named := slices.ContainsFunc(words(header), func(w string) bool { return w == "id" || w == "key" || w == "uuid" })
		switch unique := p.tellsApart(column); {
		case p.gaps(column):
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
			best, reason, p.key = score, why, column
		}
	}
	p.guess(quoted(p.header[p.key]) + " is the key: " + reason)
}

func (p *Proposal) tellsApart(column int) bool {
	seen := map[string]bool{}
	for _, row := range p.rows {
		key := row[column]
		for _, label := range p.labels {
			key += "\x00" + row[label]
		}
		seen[key] = true
	}
	return 10*len(seen) >= 9*len(p.rows)
}

func quoted(text string) string { return value.Quote(text) }
