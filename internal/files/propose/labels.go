package propose

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/spelling"
)

// mostLevels is how many different values a column may have to pass for one of unknown levels.
const mostLevels = 16

// labelWords are in the order in which they suggest a row's level.
var labelWords = strings.Fields(
	"tc tlp classification marking label sensitivity secrecy confidentiality mls level distribution class clearance")

var numberedClass = lazy.Regexp(`(?i)^c_?\d+$`)

func isLabelWord(word string) bool { return slices.Contains(labelWords, word) }

// rank is lower the more a column's header suggests a row's level.
func (p *Proposal) rank(column int) int {
	own := words(p.titles[column])
	if at := slices.IndexFunc(labelWords, func(word string) bool { return slices.Contains(own, word) }); at >= 0 {
		return at
	}
	return len(labelWords)
}

func (p *Proposal) isHinted(column int) bool {
	return p.rank(column) < len(labelWords) || numberedClass().MatchString(p.header[column])
}

func (p *Proposal) labelColumns() []int { return slices.Sorted(maps.Keys(p.labels)) }

// findLabels takes the columns whose values are well-known labels, and those whose header says
// so and whose values are few. A forgotten cell must not make a table public, so a few may be empty.
func (p *Proposal) findLabels() {
	var named, known []int
	hasExpressions := false
	for column, values := range p.values {
		if len(values) == 0 || p.arrays[column] || p.isLongPart(column) {
			continue
		}
		hinted := p.isHinted(column)
		filled := p.gaps[column] <= max(1, len(p.rows)/10) || hinted && p.wrapsValue(column)
		if p.holdsExpressions(column) {
			hasExpressions = true
			continue
		}
		if !hinted && (!filled || !p.opensWithLabels(column)) {
			continue
		}
		order := recognise(values)
		switch {
		case order.known && (hinted || order.telling && (len(values) > 1 || len(values[0]) > 1)):
			known = append(known, column)
		case hinted && len(order.levels) <= mostLevels && filled:
			named = append(named, column)
		}
	}
	// A column that merely has the right values does not outrank one that is named for the job.
	columns := known
	switch {
	case hasExpressions:
		columns = p.expressionColumns()
	case !slices.ContainsFunc(known, p.isHinted):
		columns = slices.Sorted(slices.Values(slices.Concat(known, named)))
	}
	// A visibility outranks columns that have only the right header or only the right values.
	if visibilities, areLevels := p.findVisibilities(); visibilities != nil && !hasExpressions {
		passed := visibilities
		if !slices.ContainsFunc(known, p.isHinted) {
			columns, passed = visibilities, columns
			for _, column := range columns {
				p.tokens[column] = !areLevels
			}
		}
		for _, column := range passed {
			if !slices.Contains(columns, column) {
				p.passOver(column)
			}
		}
	}
	if len(columns) == len(p.header) {
		columns = columns[1:]
	}
	p.labels = map[int]bool{}
	for _, column := range columns {
		p.labels[column] = true
	}
}

// holdsExpressions reports whether a column has Accumulo's access expressions, among which an empty cell is a label.
func (p *Proposal) holdsExpressions(column int) bool {
	if p.tokens[column] || p.arrays[column] || p.isLongPart(column) {
		return p.tokens[column]
	}
	values := p.values[column]
	isMarked := func(cell string) bool { return strings.ContainsAny(cell, `&|"`) }
	if !slices.ContainsFunc(values, isMarked) || syntaxOf(values) != spelling.Accumulo {
		return false
	}
	if namesAccess(p.titles[column]) || inSyntax(spelling.Accumulo, values).telling {
		return true
	}
	if !p.isHinted(column) {
		return false
	}
	own := recogniseOwn(values)
	isSlip := own.telling && len(own.odd) == 1 // one odd cell among well-known levels
	return !isSlip
}

// expressionColumns lists the columns of access expressions, with those whose header says so but that
// happen to have only lone names.
func (p *Proposal) expressionColumns() (columns []int) {
	for column, header := range p.titles {
		isLike := (namesAccess(header) || p.isHinted(column)) && fit(spelling.Accumulo, p.values[column])
		if isLike && !p.arrays[column] && !p.isLongPart(column) || p.holdsExpressions(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// opensWithLabels spares the reading of a column whose first values are plainly no labels.
func (p *Proposal) opensWithLabels(column int) bool {
	const sample = 4 * mostLevels
	first := p.values[column][:min(len(p.values[column]), sample)]
	hasLetters := func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) }
	return slices.ContainsFunc(first, hasLetters) && (len(first) < sample || recognise(first).known)
}

// assignLabels gives each label column to the attribute that its header names or that it
// follows. One that belongs to none, or the only one, is the row's level.
func (p *Proposal) assignLabels() {
	attributes := map[string]int{}
	for column, header := range slices.Backward(p.titles) {
		if name := strings.Join(words(header), " "); name != "" && !p.labels[column] {
			attributes[name] = column
		}
	}
	var unowned []int
	for _, column := range p.labelColumns() {
		stem := slices.DeleteFunc(slices.DeleteFunc(words(p.titles[column]), isLabelWord), isAccessWord)
		owner, owned := attributes[strings.Join(stem, " ")]
		if !owned && len(p.labels) > 1 && column > 0 && len(stem) == 1 && isClassWord(stem[0]) {
			owner, owned = column-1, !p.labels[column-1]
		}
		_, taken := p.classOf[owner]
		switch {
		case !p.mayHaveClass(owner):
			unowned = append(unowned, column)
		case owned && !taken:
			p.classify(owner, column)
		case !p.wrapsValue(column) || !p.classifySiblings(column):
			unowned = append(unowned, column)
		}
	}
	if len(unowned) == 0 {
		p.guess("no column holds the row's level, so it is the least label above the row's classes")
		return
	}
	expressive := slices.DeleteFunc(slices.Clone(unowned), func(column int) bool { return !p.holdsExpressions(column) })
	if len(expressive) == 0 {
		expressive = unowned
	}
	p.level = slices.MinFunc(expressive, func(a, b int) int {
		return cmp.Or(len(p.siblings(a))-len(p.siblings(b)), p.rank(a)-p.rank(b))
	})
	p.guess(quoted(p.header[p.level]) + " holds each row's level")
	for _, column := range unowned {
		if column != p.level && !p.classifySiblings(column) {
			delete(p.labels, column)
			p.passOver(column)
		}
	}
}

func (p *Proposal) passOver(column int) {
	p.guess(quoted(p.header[column]) + " could hold labels too, but is taken for an ordinary attribute")
}

func (p *Proposal) classify(attribute, class int) {
	p.classOf[attribute] = class
	p.guess(quoted(p.header[class]) + " holds the class of " + quoted(p.header[attribute]))
}

func isClassWord(word string) bool {
	return word[0] == 'c' && len(word) <= 4 || numberedClass().MatchString(word)
}

// labelCells lists the distinct labels in the table.
func (p *Proposal) labelCells() []string {
	cells := slices.Collect(maps.Values(p.fixed))
	for _, column := range p.labelColumns() {
		cells = append(cells, p.values[column]...)
	}
	return sortedSet(cells)
}

func (p *Proposal) findOrder() {
	if cells := p.labelCells(); slices.ContainsFunc(p.labelColumns(), p.holdsExpressions) {
		p.order = inSyntax(spelling.Accumulo, cells)
	} else {
		p.order = recognise(cells)
	}
	p.Guesses = append(p.Guesses, p.order.guesses()...)
	if len(p.labels) == 0 {
		p.guess("the columns whose header has no label are taken for " + p.order.least() + "; label says otherwise")
	}
	for _, column := range p.labelColumns() {
		if p.isJSON {
			p.reportMissing(column)
		} else if gaps := p.gaps[column]; gaps > 0 && p.order.syntax != spelling.Accumulo {
			p.guess("left to fill in: " + diag.Count(gaps, "empty cell") + " in the table's column " +
				quoted(p.header[column]) + ", since no row gets a label by default")
		}
	}
}
