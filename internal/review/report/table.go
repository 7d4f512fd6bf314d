package report

import (
	"maps"
	"slices"
	"sort"

	"credence/belief"
	"credence/internal/engine/value"
	"credence/levels"
)

const (
	mostWholeRows  = 40 // a table with more is summed up
	sampleRows     = 12
	mostAttributes = 12
	mostValues     = 5 // of one cell
	mostShares     = 8
)

// table is a relation's cautious view, with the values that it overrides.
type table struct {
	Name, KeyHeader            string
	Attributes                 excerpt[string]
	Rows                       excerpt[row]
	Keys, Believed, Overridden int
	Shares                     excerpt[share] // of the believed values, by class
}

type row struct {
	Key   string
	Cells []excerpt[entry]
}

type entry struct {
	Text                      string
	Class                     *chip
	Overridden, Tied, IsCover bool
}

// share is a class's part of a bar, in per cent.
type share struct {
	Class        *chip
	Count        int
	Start, Width float64
}

// cellsFrom returns the cells of the key whose molecules start at a row, and the row after them.
// They are in order of attribute, with the highest class first.
func cellsFrom(view *belief.View, start int) (cells []belief.Cell, end int) {
	for end = start; end < view.Len() && view.Key(end) == view.Key(start); end++ {
		cells = append(cells, view.Row(end).Cells...)
	}
	slices.SortStableFunc(cells, compareCells)
	return cells, end
}

func compareCells(a, b belief.Cell) int {
	switch {
	case a.Attribute != b.Attribute:
		return a.Attribute.Compare(b.Attribute)
	case a.Class != b.Class:
		return b.Class.Compare(a.Class)
	}
	return a.Value.Compare(b.Value)
}

func distinct(cells []belief.Cell) []belief.Cell {
	return slices.CompactFunc(cells, func(a, b belief.Cell) bool { return compareCells(a, b) == 0 })
}

func (v *viewer) table(view *belief.View) table {
	t := table{Name: short(view.Relation), KeyHeader: "key"}
	var plain, overriding []int // where the first keys of each kind start
	classes := map[levels.Label]int{}
	for start := 0; start < view.Len(); t.Keys++ {
		cells, end := cellsFrom(view, start)
		for _, c := range cells {
			v.uses[c.From]++
			v.uses[c.Class]++
		}
		kind := &plain
		for _, c := range distinct(cells) {
			if c.Overridden {
				t.Overridden++
				kind = &overriding
			} else {
				t.Believed++
				classes[c.Class]++
			}
		}
		if len(*kind) < mostWholeRows {
			*kind = append(*kind, start)
		}
		start = end
	}
	starts := slices.Concat(overriding, plain)
	if t.Keys > mostWholeRows {
		starts = starts[:sampleRows]
		t.Shares = v.shares(classes, t.Believed)
	}
	slices.Sort(starts)
	t.Rows.More = t.Keys - len(starts)
	v.fill(&t, view, starts)
	return t
}

func (v *viewer) fill(t *table, view *belief.View, starts []int) {
	attributes := firstOf(view.Attributes, mostAttributes)
	t.Attributes.More = attributes.More
	for _, attribute := range attributes.Shown {
		t.Attributes.Shown = append(t.Attributes.Shown, spell(attribute))
	}
	isKeyRepeated := true
	for _, start := range starts {
		cells, _ := cellsFrom(view, start)
		cells = distinct(cells)
		r := row{Key: spell(view.Key(start))}
		covers := v.overriddenAtTheTop(view.Relation, view.Key(start))
		for _, attribute := range attributes.Shown {
			r.Cells = append(r.Cells, v.entries(cells, attribute, covers))
		}
		t.Rows.Shown = append(t.Rows.Shown, r)
		isKeyRepeated = isKeyRepeated && repeats(r.Cells[0], r.Key)
	}
	if isKeyRepeated {
		t.KeyHeader = ""
	}
}

// repeats reports whether a cell holds the key and nothing else, so that the key needs no column of its own.
func repeats(cell excerpt[entry], key string) bool {
	return len(cell.Shown) > 0 && !slices.ContainsFunc(cell.Shown, func(e entry) bool { return e.Text != key })
}

func (v *viewer) entries(cells []belief.Cell, attribute value.Value, covers []belief.Cell) (entries excerpt[entry]) {
	var believed, overridden []belief.Cell
	for _, c := range cells {
		switch {
		case c.Attribute != attribute:
		case c.Overridden:
			overridden = append(overridden, c)
		default:
			believed = append(believed, c)
		}
	}
	isTied := slices.ContainsFunc(believed, func(c belief.Cell) bool { return c.Value != believed[0].Value })
	shown := firstOf(append(believed, overridden...), mostValues)
	for _, c := range shown.Shown {
		e := entry{Text: spell(c.Value), Class: v.inks.chip(c.Class), Overridden: c.Overridden}
		if !c.Overridden {
			e.Tied = isTied
			e.IsCover = slices.ContainsFunc(covers, func(o belief.Cell) bool {
				return o.Attribute == attribute && o.Value == c.Value
			})
		}
		entries.Shown = append(entries.Shown, e)
	}
	entries.More = shown.More
	return entries
}

// overriddenAtTheTop returns the cells of a key whose value one of the highest readers sees and does not believe.
func (v *viewer) overriddenAtTheTop(relation string, key value.Value) (covers []belief.Cell) {
	for _, view := range v.highest[relation] {
		start := sort.Search(view.Len(), func(i int) bool { return view.Key(i).Compare(key) >= 0 })
		if start == view.Len() || view.Key(start) != key {
			continue
		}
		cells, _ := cellsFrom(view, start)
		believed := map[[2]value.Value]bool{}
		for _, c := range cells {
			if !c.Overridden {
				believed[[2]value.Value{c.Attribute, c.Value}] = true
			}
		}
		isBelieved := func(c belief.Cell) bool { return believed[[2]value.Value{c.Attribute, c.Value}] }
		covers = append(covers, slices.DeleteFunc(cells, isBelieved)...)
	}
	return covers
}

// shares returns the commonest classes, from low to high.
func (v *viewer) shares(classes map[levels.Label]int, total int) excerpt[share] {
	labels := slices.SortedFunc(maps.Keys(classes), levels.Label.Compare)
	slices.SortStableFunc(labels, func(a, b levels.Label) int { return classes[b] - classes[a] })
	commonest := firstOf(labels, mostShares)
	slices.SortFunc(commonest.Shown, levels.Label.Compare)
	shares, start := excerpt[share]{More: commonest.More}, 0.0
	for _, label := range commonest.Shown {
		width := 100 * float64(classes[label]) / float64(total)
		shares.Shown = append(shares.Shown, share{v.inks.chip(label), classes[label], start, width})
		start += width
	}
	return shares
}
