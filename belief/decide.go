package belief

import (
	"cmp"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// manyCells is the number of a key's cells past which its rows are kept, so that no row is slow twice.
const manyCells = 256

// verdict is an m-atom of a key, and how it stands among its rivals.
type verdict struct {
	attribute, class, value, from value.ID
	rank                          int32 // of the attribute
	row                           int32 // which run it is shown in, in a mode with molecules
	isSeen, isShown               bool
	overrides, overridden         bool
}

// decider holds the rows of the last key that was decided, and those of the keys with many cells.
type decider struct {
	lastKey  int32
	lastRows [][]verdict
	kept     map[int32][][]verdict
	verdicts []verdict // behind lastRows
	classes  []value.ID
}

// rowsOf returns the rows of a key in order. They last until the next call.
func (s *source) rowsOf(key int32) [][]verdict {
	if len(s.lastRows) > 0 && s.lastKey == key {
		return s.lastRows
	}
	if rows, isKept := s.kept[key]; isKept {
		return rows
	}
	all := s.gather(key)
	for rest := all; len(rest) > 0; {
		end := lengthWhile(rest, func(c *verdict) bool { return c.rank == rest[0].rank })
		s.judge(rest[:end])
		rest = rest[end:]
	}
	rows := s.split(all)
	s.lastKey, s.lastRows, s.verdicts = key, rows, all
	if len(all) > manyCells {
		if s.kept == nil {
			s.kept = map[int32][][]verdict{}
		}
		s.kept[key], s.lastRows, s.verdicts = rows, nil, nil
	}
	return rows
}

func lengthWhile(cells []verdict, holds func(*verdict) bool) (n int) {
	for n < len(cells) && holds(&cells[n]) {
		n++
	}
	return n
}

// gather returns the m-atoms of a key in order of attribute, class and value.
func (s *source) gather(key int32) []verdict {
	all, hasMolecules := s.verdicts[:0], HasMolecules(s.mode)
	for number, r := range s.runsOf(key) {
		c := verdict{isSeen: r.start < s.seen, isShown: s.shows(r)}
		if hasMolecules {
			c.row = int32(number)
		}
		for row := r.start; row < r.end; row++ {
			cell := s.cell(row)
			c.attribute, c.class = cell[syntax.AttributeArg], cell[syntax.ClassArg]
			c.value, c.from = cell[syntax.ValueArg], cell[syntax.LevelArg]
			var matters bool
			if c.rank, matters = s.ranks[c.attribute]; matters {
				all = append(all, c)
			}
		}
	}
	slices.SortFunc(all, s.compare)
	return all
}

func (s *source) compare(a, b verdict) int {
	switch {
	case a.rank != b.rank:
		return cmp.Compare(a.rank, b.rank)
	case a.class != b.class:
		return s.symbols.Compare(a.class, b.class)
	}
	return s.symbols.Compare(a.value, b.value)
}

// judge marks the m-atoms of one attribute.
func (s *source) judge(rivals []verdict) {
	s.markOverriding(rivals)
	for len(rivals) > 0 && !HasMolecules(s.mode) {
		first := rivals[0]
		isSame := func(c *verdict) bool { return c.class == first.class && c.value == first.value }
		same := rivals[:lengthWhile(rivals, isSame)]
		rivals = rivals[len(same):]
		highest := value.NullID
		for _, c := range same {
			if c.isSeen && s.labels.Compare(c.from, highest) > 0 {
				highest = c.from
			}
		}
		for i := range same {
			same[i].from = cmp.Or(highest, same[i].from)
		}
	}
}

func (s *source) markOverriding(rivals []verdict) {
	if rivals[0].class == rivals[len(rivals)-1].class {
		return
	}
	classes := s.classes[:0]
	for _, c := range rivals {
		if c.isSeen && (len(classes) == 0 || classes[len(classes)-1] != c.class) {
			classes = append(classes, c.class)
		}
	}
	s.classes = classes
	if len(classes) > crowded {
		s.markCrowd(rivals, classes)
		return
	}
	for i := range rivals {
		c := &rivals[i]
		for _, class := range classes {
			c.overrides = c.overrides || s.labels.Above(c.class, class)
			c.overridden = c.overridden || s.labels.Above(class, c.class)
		}
	}
}

// markCrowd is markOverriding for too many classes to try in pairs.
func (s *source) markCrowd(rivals []verdict, classes []value.ID) {
	highest, lowest := newFrontier(upwards), newFrontier(downwards)
	for _, class := range classes {
		highest.add(class, s.labels)
		lowest.add(class, s.labels)
	}
	for i := range rivals {
		c := &rivals[i]
		c.overrides, c.overridden = lowest.isPassed(c.class, s.labels), highest.isPassed(c.class, s.labels)
	}
}

// split deals the cells that are shown into distinct rows, by level and then by cells, so that the order of clauses
// does not show.
func (s *source) split(all []verdict) [][]verdict {
	all = slices.DeleteFunc(all, func(c verdict) bool { return !c.isShown || c.overridden && s.mode == Cautious })
	slices.SortStableFunc(all, func(a, b verdict) int { return cmp.Compare(a.row, b.row) })
	all = slices.CompactFunc(all, func(a, b verdict) bool {
		return a.row == b.row && a.rank == b.rank && a.class == b.class && a.value == b.value
	})
	rows := s.lastRows[:0]
	for len(all) > 0 {
		end := lengthWhile(all, func(c *verdict) bool { return c.row == all[0].row })
		rows, all = append(rows, all[:end]), all[end:]
	}
	slices.SortFunc(rows, s.compareRows)
	return slices.CompactFunc(rows, func(a, b []verdict) bool { return s.compareRows(a, b) == 0 })
}

func (s *source) compareRows(a, b []verdict) int {
	if a[0].from != b[0].from {
		return s.labels.Compare(a[0].from, b[0].from)
	}
	return slices.CompareFunc(a, b, s.compare)
}
