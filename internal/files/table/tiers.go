package table

import (
	"slices"

	"credence/internal/base/diag"
)

// mostTiers is how many rows a header may take.
const mostTiers = 12

// band is rows that together could be a header. Its bounds count from 0, and are part of it.
type band struct{ top, bottom int }

// joinHeader makes one row of a header that merged cells spread over several. It reports whether there were several.
func (s *sheet) joinHeader(source *diag.Source, spec *Spec) bool {
	s.indexMerges()
	header, found := s.findHeader(source, spec)
	if !found || header.top == header.bottom {
		return false
	}
	names := s.names(header)
	for _, row := range s.rows[header.top:header.bottom] {
		clear(row)
	}
	for x, name := range names {
		s.rows[header.bottom][x] = cell{text: name}
	}
	return true
}

// findHeader returns the first band that has the scenario's names, or holds the row that would be the header alone.
func (s *sheet) findHeader(source *diag.Source, spec *Spec) (band, bool) {
	alone, skip := len(s.rows), 0
	if l, err := findLayout(source, spec); err == nil {
		alone = l.header.above
	}
	if spec.Skip != nil {
		skip = *spec.Skip
	}
	tiers := newTierRules(s, spec)
	for top, seen := 0, 0; top < len(s.rows) && seen < peeked; {
		b := band{top, top}
		for b.bottom+1 < min(len(s.rows), top+mostTiers) && tiers.goesOn(b) {
			b.bottom++
		}
		top = b.bottom + 1
		if b.bottom < skip {
			continue
		}
		names := s.names(b)
		if b.bottom >= alone || tiers.complete(names) {
			return b, true
		}
		if used(names) > 0 {
			seen++
		}
	}
	return band{}, false
}

// tierRules tell a header's lower tier from the first row of data.
type tierRules struct {
	*sheet
	spec     *Spec
	required map[string]bool // folded
	marking  []string        // the columns that no labelled row can do without
}

func newTierRules(s *sheet, spec *Spec) tierRules {
	t := tierRules{sheet: s, spec: spec, required: map[string]bool{}, marking: []string{spec.Key}}
	for _, name := range spec.required() {
		t.required[fold(name)] = true
	}
	if spec.Level != "" {
		t.marking = append(t.marking, spec.Level)
	}
	for _, class := range spec.Classes {
		t.marking = append(t.marking, class.Value)
	}
	return t
}

func (t tierRules) complete(names []string) bool {
	return len(t.required) > 0 && len(names) >= len(t.required) && t.spec.isHeader()(names)
}

// goesOn reports whether the row below a band belongs to it. Merged cells must tie the two together, and the row
// must have nothing where a row of data would: below a column that the scenario names, or below a name for one column.
func (t tierRules) goesOn(b band) bool {
	y := b.bottom + 1
	reaching := t.reaching(y)
	reached := used(reaching) > 0
	names := t.names(b)
	complete := t.complete(names)
	grouped, ungrouped := false, false
	for x := 0; x < t.width; {
		above := t.areaAt(x, b.bottom)
		columns := area{x, y, above.right, y}
		x = above.right + 1
		values, words := t.count(columns)
		switch {
		case values == 0 || names[above.left] == "":
		case complete && t.required[fold(t.spec.unescape(names[above.left]))]:
			return false
		case values > 1 && (reached || words == columns.right-columns.left+1):
			grouped = true
		default:
			ungrouped = true
		}
	}
	if ungrouped {
		return t.lacksKeyAndLabels(reaching, names)
	}
	return grouped || reached
}

// reaching lists, by column, the texts that are merged down into a row.
func (s *sheet) reaching(y int) []string {
	texts := make([]string, s.width)
	for x := range texts {
		if a := s.areaAt(x, y); a.top < y && a.left == x {
			texts[x] = s.textOf(a)
		}
	}
	return texts
}

// count counts the cells in part of a row that show a value of that row's own, and those of them that are no numbers.
func (s *sheet) count(part area) (values, words int) {
	for x := part.left; x <= part.right; x++ {
		if a := s.areaAt(x, part.top); a.top == part.top && s.textOf(a) != "" {
			values++
			if !s.rows[a.top][a.left].stored {
				words++
			}
		}
	}
	return values, words
}

// lacksKeyAndLabels reports whether the header's own cells fill the places of a row's key and labels.
// Without a scenario, the first column is taken for the key.
func (t tierRules) lacksKeyAndLabels(reaching, names []string) bool {
	if t.spec.labelled() {
		return len(t.spec.missing(t.marking, reaching)) == 0
	}
	first := slices.IndexFunc(names, func(name string) bool { return name != "" })
	return t.spec.Resembles != nil && first >= 0 && reaching[first] != "" && t.spec.Resembles(reaching[first+1:])
}

// names gives each column its lowest name in a band. Names that repeat take the tiers above that tell them apart.
func (s *sheet) names(b band) []string {
	names := make([]string, s.width)
	tops := make([]int, s.width) // the row in which each name begins
	for y := b.bottom; y >= b.top; y-- {
		s.qualify(names, tops, y)
		for x, c := range s.rows[y] {
			if names[x] == "" {
				names[x], tops[x] = tidy(c.text), s.areaAt(x, y).top
			}
		}
	}
	return names
}

// qualify puts the texts of a row before the repeated names below them.
func (s *sheet) qualify(names []string, tops []int, y int) {
	upper := func(x int) string {
		if y >= tops[x] {
			return ""
		}
		return s.textOf(s.areaAt(x, y))
	}
	namesakes := map[string][]int{}
	for x, name := range names {
		if name != "" {
			namesakes[fold(name)] = append(namesakes[fold(name)], x)
		}
	}
	for _, columns := range namesakes {
		if !slices.ContainsFunc(columns, func(x int) bool { return upper(x) != upper(columns[0]) }) {
			continue
		}
		for _, x := range columns {
			if text := upper(x); text != "" {
				names[x], tops[x] = text+" "+names[x], s.areaAt(x, y).top
			}
		}
	}
}
