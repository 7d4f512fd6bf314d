package propose

import (
	"maps"
	"slices"

	"credence/internal/base/lazy"
)

var bracketedEnd = lazy.Regexp(`\S\s*[(\[]\s*([^()\[\]]*[^()\[\]\s])\s*[)\]]$`)

// findFixedLabels takes the labels in headers such as "salary (secret)". A lone letter is more likely a unit,
// as in "time (s)".
func (p *Proposal) findFixedLabels() {
	cells := p.labelCells()
	if p.long != nil || slices.ContainsFunc(p.labelColumns(), p.holdsExpressions) || recognise(cells).syntax != "" {
		return
	}
	for column, header := range p.header {
		match := bracketedEnd().FindStringSubmatch(header)
		if _, classed := p.classOf[column]; match == nil || classed || p.labels[column] {
			continue
		}
		if order := recogniseOwn(match[1:]); order.known && len(order.odd) == 0 && len(match[1]) > 1 {
			p.fixed[column] = match[1]
		}
	}
	order := recogniseOwn(p.labelCells())
	isOdd := func(odd oddCell) bool { return !slices.Contains(cells, odd.text) }
	if !order.telling || slices.ContainsFunc(order.odd, isOdd) {
		clear(p.fixed)
	}
	for _, column := range slices.Sorted(maps.Keys(p.fixed)) {
		p.guess("the header " + quoted(p.header[column]) + " gives its column the class " + quoted(p.fixed[column]))
	}
}

// least returns the lowest level of a known order.
func (v *vocabulary) least() string {
	if v.preset != "" {
		return map[string]string{"tlp": "clear", "selinux": "s0"}[v.preset]
	}
	return v.levels[0]
}

func (p *Proposal) writeFixedLabels(line func(string, ...any)) {
	if len(p.labels) == 0 {
		line("    label: %s  # the level of every row", scalar(p.order.least()))
	}
	line("    labels:  # the class of a whole column")
	for _, column := range slices.Sorted(maps.Keys(p.fixed)) {
		line("      %s: %s", scalar(p.header[column]), scalar(p.fixed[column]))
	}
}

// writeHowToLabel shows in comments how a table without labels could be given some.
func (p *Proposal) writeHowToLabel(line func(string, ...any)) {
	line("    # To label this table, declare levels: [public, secret] above, and put this in place of predicate:")
	line("    #   relation: %s\n    #   key: %s", p.name, scalar(p.header[p.key]))
	line("    #   label: public  # the level of every row")
	others := slices.DeleteFunc(p.columns(), func(column int) bool { return column == p.key })
	switch {
	case p.long != nil:
		line("    #   attribute: %s", scalar(p.header[p.long.attribute]))
		line("    #   value: %s", scalar(p.header[p.long.value]))
	case len(others) > 0:
		line("    #   labels: {%s: secret}  # the class of a whole column", scalar(p.header[others[len(others)-1]]))
		line("    #   visibility: cell  # a reader sees the cells that they may")
	}
}
