package propose

import (
	"slices"
	"strings"

	"credence/internal/base/lazy"
)

// Words of a header that speak for a column of lists, and against one.
var (
	listWords = strings.Fields("tags skills keywords categories genres topics roles groups languages teams " +
		"interests hobbies permissions features colors colours countries products projects emails list")
	textWords = strings.Fields("name address addr street location place city town birthplace office title " +
		"note notes comment comments description remark remarks summary text message reason date time")
)

var (
	// listItem is up to three words, without the marks of a sentence, a bracket or a web address.
	listItem     = lazy.Regexp(`^[^\s;|!?=()\[\]{}<>"]{1,40}( [^\s;|!?=()\[\]{}<>"]{1,40}){0,2}$`)
	numericComma = lazy.Regexp(`\d,\d|\d, \d{4}\b`) // 1,200 or May 1, 2026
	entity       = lazy.Regexp(`&#?\w+;`)
	capitalised  = lazy.Regexp(`^[\p{Lu}\d]`)
)

// split is a column whose cells look like lists.
type split struct {
	column    int
	separator string
	sure      bool // otherwise it is only suggested
}

func (p *Proposal) findLists() {
	for column, title := range p.titles {
		own := words(title)
		has := func(known []string) bool {
			return slices.ContainsFunc(own, func(word string) bool { return slices.Contains(known, word) })
		}
		if p.labels[column] || p.arrays[column] || p.isLongPart(column) || has(textWords) && !has(listWords) {
			continue
		}
		for _, separator := range []string{";", "|", ","} {
			if lists := listsIn(p.values[column], separator); lists != nil {
				sure := has(listWords) || looksListed(lists, separator)
				if sure || separator != "," || !areProperNames(lists) {
					p.splits = append(p.splits, split{column, separator, sure})
				}
				break
			}
		}
	}
}

// listsIn splits some cells, unless none has the separator or one is plainly no list.
func listsIn(cells []string, separator string) (lists [][]string) {
	if !slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, separator) }) {
		return nil
	}
	isOther := func(item string) bool { return !listItem().MatchString(item) || strings.HasSuffix(item, ".") }
	for _, cell := range cells {
		items := trimmedParts(strings.TrimSuffix(cell, separator), separator)
		isNumeric := separator == "," && numericComma().MatchString(cell)
		if isNumeric || entity().MatchString(cell) || slices.ContainsFunc(items, isOther) {
			return nil
		}
		lists = append(lists, items)
	}
	if !slices.ContainsFunc(lists, func(items []string) bool { return len(items) > 1 }) {
		return nil
	}
	return lists
}

// looksListed weighs distinct lists without help from their header. The parts of a name or an address
// keep their places, while the items of lists come from one stock and move about.
func looksListed(lists [][]string, separator string) bool {
	count := map[string]int{}
	leads, follows := map[string]bool{}, map[string]bool{}
	lengths := map[int]bool{}
	hasPhrases := false
	for _, items := range lists {
		lengths[len(items)] = true
		for i, item := range items {
			count[item]++
			leads[item] = leads[item] || i == 0
			follows[item] = follows[item] || i > 0
			hasPhrases = hasPhrases || strings.Contains(item, " ")
		}
	}
	recurring, moving := 0, 0
	for item, n := range count {
		if n > 1 {
			recurring++
		}
		if leads[item] && follows[item] {
			moving++
		}
	}
	fromOneStock := 2*recurring >= len(count) && 4*moving >= len(count)
	if separator == "," {
		return fromOneStock && len(lengths) > 1 && (moving > 1 || !areProperNames(lists))
	}
	return fromOneStock || !hasPhrases && len(lengths) > 1
}

// areProperNames reports whether each list begins as "Doe, Jane" and "12 High St, Leeds" do.
func areProperNames(lists [][]string) bool {
	return !slices.ContainsFunc(lists, func(items []string) bool { return !capitalised().MatchString(items[0]) })
}

func (p *Proposal) isSplit(column int) bool {
	return slices.ContainsFunc(p.splits, func(s split) bool { return s.column == column && s.sure })
}

func (p *Proposal) describeLists() {
	for _, s := range p.splits {
		if s.sure {
			p.guess(quoted(p.header[s.column]) + " holds lists, which are split at " + quoted(s.separator))
		}
	}
}

func (p *Proposal) writeLists(line func(string, ...any)) {
	switch {
	case slices.ContainsFunc(p.splits, func(s split) bool { return s.sure }):
		line("    split:  # each part of a cell is a value of its own")
	case len(p.splits) > 0:
		line("    # If these columns hold lists, this makes each part a value of its own:\n    # split:")
	}
	for _, s := range p.splits {
		lead := "    #   "
		if s.sure {
			lead = "      "
		}
		line("%s%s: %s", lead, scalar(p.header[s.column]), quoted(s.separator))
	}
}
