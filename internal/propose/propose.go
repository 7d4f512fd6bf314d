// Package propose guesses a scenario for a table: its key, its label columns and its levels.
package propose

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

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
	order   vocabulary
}

// New guesses from a table's cells. The name of the relation comes from stem.
func New(stem string, header []string, rows [][]string) *Proposal {
	p := &Proposal{header: header, rows: rows, name: identifier(stem), level: -1, classOf: map[int]int{}}
	p.findLabels()
	if len(p.labels) == 0 {
		p.Guesses = []string{"no column seems to hold security labels, so the table is the public predicate " + p.name + "; if one does, use relation, key and level instead"}
		return p
	}
	p.assignLabels()
	p.findKey()
	var cells []string
	for _, column := range p.labels {
		cells = append(cells, p.distinct(column)...)
	}
	p.order = recognise(cells)
	p.Guesses = append(p.Guesses, p.order.guess())
	return p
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

var labelWords = strings.Fields("class classification level label tlp tc clearance marking sensitivity secrecy confidentiality distribution mls")

func isLabelWord(word string) bool { return slices.Contains(labelWords, word) }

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
		case hinted && len(order.levels) <= mostLevels && !p.gaps(column):
			named = append(named, column)
		}
	}
	if p.labels = known; len(known) == 0 {
		p.labels = named
	}
	if len(p.labels) == len(p.header) {
		p.labels = p.labels[1:]
	}
}

// assignLabels gives each label column to the attribute that its header names or that it
// follows. One that belongs to none, or the only one, is the row's level.
func (p *Proposal) assignLabels() {
	isLabel := func(column int) bool { return slices.Contains(p.labels, column) }
	for _, column := range p.labels {
		stem := slices.DeleteFunc(words(p.header[column]), isLabelWord)
		owner := slices.IndexFunc(p.header, func(h string) bool { return len(stem) > 0 && slices.Equal(words(h), stem) && h != p.header[column] })
		follows := len(p.labels) > 1 && column > 0 && (len(stem) == 1 && stem[0][0] == 'c' && len(stem[0]) <= 4 || p.level >= 0)
		if owner < 0 && follows {
			owner = column - 1
		}
		if _, taken := p.classOf[owner]; owner >= 0 && !taken && !isLabel(owner) {
			p.classOf[owner] = column
			p.Guesses = append(p.Guesses, quoted(p.header[column])+" holds the class of "+quoted(p.header[owner]))
		} else if p.level < 0 {
			p.level = column
			p.Guesses = append(p.Guesses, quoted(p.header[column])+" holds each row's level")
		}
	}
	p.labels = slices.DeleteFunc(p.labels, func(column int) bool {
		for _, class := range p.classOf {
			if class == column {
				return false
			}
		}
		return column != p.level
	})
	if p.level < 0 {
		p.Guesses = append(p.Guesses, "no column holds the row's level, so it is the least label above the row's classes")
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
	p.Guesses = append(p.Guesses, quoted(p.header[p.key])+" is the key: "+reason)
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
