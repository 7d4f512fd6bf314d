package propose

import (
	"slices"
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/files/spelling"
	"credence/levels"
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
func (p *Proposal) findVisibilities() (columns []int, areLevels bool) {
	areLevels = true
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
	return columns, areLevels
}

// measure is what a column of visibility holds where it is about the weather or a switch.
var measure = lazy.Regexp(
	`^(?i:[\d.:/-]+\pL{0,5}|true|false|yes|no|y|n|na|n/a|visible|hidden|good|poor|moderate)$`)

func isToken(cell string) bool { return !measure().MatchString(cell) }

// hasClassAboveLevel reports whether some row could only be read cell by cell.
func (p *Proposal) hasClassAboveLevel() bool {
	if p.level < 0 || len(p.classOf) == 0 || !p.order.known {
		return false
	}
	spec, isPreset := levels.Preset(p.order.preset)
	if !isPreset {
		spec = levels.Chain(p.order.levels...)
		spec.Aliases = p.order.aliases
	}
	spec.Compartments = append(spec.Compartments, p.order.compartments...)
	order, err := levels.New(spec)
	if err != nil {
		return false // loading the proposal will say why
	}
	parse := p.order.syntax.Parser(order)
	seen := map[[2]string]bool{}
	for _, row := range p.rows {
		for _, column := range p.classOf {
			pair := [2]string{row[p.level], row[column]}
			if seen[pair] {
				continue
			}
			seen[pair] = true
			level, levelErr := parse(pair[0])
			class, classErr := parse(pair[1])
			if levelErr == nil && classErr == nil && !level.Dominates(class) {
				return true
			}
		}
	}
	return false
}

// warnOfClassAboveLevel leaves the choice to the author, since in a table such a class may well be a slip.
func (p *Proposal) warnOfClassAboveLevel() {
	if len(p.fixed) == 0 && p.hasClassAboveLevel() {
		p.guess("some row has a class above its level, which is refused; correct the row, or add visibility: cell")
	}
}
