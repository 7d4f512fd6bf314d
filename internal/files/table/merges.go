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

// indexMerges prepares for areaAt.
func (s *sheet) indexMerges() {
	s.covering = make([]*area, len(s.rows)*s.width)
	for i := range s.merges {
		s.cover(&s.merges[i])
	}
}

// cover gives up where the areas of a damaged file overlap, so that no cell is visited often.
func (s *sheet) cover(a *area) {
	for y := a.top; y <= a.bottom; y++ {
		for x := a.left; x <= a.right; x++ {
			if s.covering[y*s.width+x] != nil {
				return
			}
			s.covering[y*s.width+x] = a
		}
	}
}

// areaAt returns the merged cells that a cell is among, or else the cell alone.
func (s *sheet) areaAt(x, y int) area {
	if a := s.covering[y*s.width+x]; a != nil {
		return *a
	}
	return area{x, y, x, y}
}

func (s *sheet) textOf(a area) string { return tidy(s.rows[a.top][a.left].text) }
