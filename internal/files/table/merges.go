package table

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// area is merged cells. Its bounds count from 0, and are part of it.
type area struct{ left, top, right, bottom int }

// addMerge notes cells such as A1:B2, as far as they lie among those with values.
func (s *sheet) addMerge(reference string) {
	first, last, _ := strings.Cut(reference, ":")
	left, top, _ := excelize.CellNameToCoordinates(first) // below 1 if it is damaged
	right, bottom, _ := excelize.CellNameToCoordinates(last)
	a := area{left - 1, top - 1, min(right, s.width) - 1, min(bottom, len(s.raw)) - 1}
	if a.left >= 0 && a.top >= 0 && a.left <= a.right && a.top <= a.bottom {
		s.merges = append(s.merges, a)
	}
}

// fillMerges gives a cell that is merged downwards its value in every row.
func (s *sheet) fillMerges() {
	slices.SortFunc(s.merges, func(a, b area) int { return a.top - b.top })
	reached := make([]int, s.width) // by column, since the areas of a damaged file may overlap
	for _, a := range s.merges {
		for y := max(a.top, reached[a.left]) + 1; y <= a.bottom; y++ {
			s.rows[y][a.left] = s.rows[a.top][a.left]
			reached[a.left] = y
		}
	}
}

// joinHeader makes one row of a header that merged cells spread over several. Each column
// gets its lowest name. It reports whether there were several.
func (s *sheet) joinHeader(row int, spec *Spec) bool {
	top, bottom := row, row
	if s.onlyGroups(row, spec) {
		bottom++
	}
	for _, a := range s.merges {
		if a.top <= bottom && a.bottom >= row && s.rows[a.top][a.left].text != "" {
			top, bottom = min(top, a.top), max(bottom, a.bottom)
		}
	}
	for y := bottom - 1; y >= top; y-- {
		for x, above := range s.rows[y] {
			if s.rows[bottom][x].text == "" {
				s.rows[bottom][x] = above
			}
		}
		clear(s.rows[y])
	}
	return top < bottom
}

// onlyGroups reports whether a row is the upper tier of a header: it has cells merged sideways
// over several texts, and nothing lies below its other cells. A column that the scenario names is no group.
func (s *sheet) onlyGroups(row int, spec *Spec) bool {
	if row+1 >= len(s.rows) {
		return false
	}
	below := slices.Clone(s.rows[row+1])
	var groups []string
	for _, a := range s.merges {
		if a.top == row && a.bottom == row && a.left < a.right {
			names := below[a.left : a.right+1]
			if slices.ContainsFunc(names, func(c cell) bool { return c.text == "" || c.stored }) {
				return false
			}
			clear(names)
			groups = append(groups, s.rows[row][a.left].text)
		}
	}
	required := spec.required()
	return len(groups) > 0 && len(spec.missing(required, groups)) == len(required) &&
		!slices.ContainsFunc(below, func(c cell) bool { return c.text != "" })
}
