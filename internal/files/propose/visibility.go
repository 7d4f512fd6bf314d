package propose

import (
	"regexp"
	"slices"
	"strings"

	"credence/internal/files/spelling"
)

// visibilityWords name a column of access expressions so plainly that its cells need no & or |.
var visibilityWords = strings.Fields("visibility vis colvis columnvisibility acl auths authorizations")

// namesVisibility reports whether a header ends in such a word, or is a weaker one in a long table.
func (p *Proposal) namesVisibility(column int) bool {
	own := words(p.titles[column])
	if len(own) == 0 || p.arrays[column] {
		return false
	}
	last := own[len(own)-1]
	return slices.Contains(visibilityWords, last) || p.long != nil && isAccessWord(last)
}

// findVisibilities lists the columns that only their header shows to hold labels. They have well-known
// levels, or else access expressions that are all lone names.
func (p *Proposal) findVisibilities() (columns []int) {
	areLevels := true
	for column, values := range p.values {
		if !p.namesVisibility(column) || len(values) == 0 && p.long == nil {
			continue
		}
		order := recognise(values)
		isOrdered := order.known && (order.telling || slices.Contains(order.levels, "public"))
		areNames := len(values) == 0 || fit(spelling.Accumulo, values) && slices.ContainsFunc(values, isToken)
		if isOrdered || areNames {
			columns = append(columns, column)
			areLevels = areLevels && isOrdered && (!areNames || p.gaps[column] == 0 && len(order.odd) == 0)
		}
	}
	for _, column := range columns {
		p.tokens[column] = !areLevels
	}
	return columns
}

// measure is what a column of visibility holds where it is about the weather or a switch.
var measure = regexp.MustCompile(
	`^(?i:[\d.:/-]+\pL{0,5}|true|false|yes|no|y|n|na|n/a|visible|hidden|good|poor|moderate)$`)

func isToken(cell string) bool { return !measure.MatchString(cell) }
