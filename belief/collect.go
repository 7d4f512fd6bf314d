package belief

import (
	"maps"
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Collector gathers the cells of a view. The engine uses it; programs get views from a tmodel.Model.
type Collector struct {
	view    View
	index   *Index
	symbols *value.Symbols
	source  *source
	runs    []run
}

// Collect starts the view of x's relation. A cautious view has the relation's beliefs without any Add.
func (x *Index) Collect(symbols *value.Symbols, relation, mode string, clearance levels.Label) *Collector {
	const usualWidth = 4
	return &Collector{
		runs:    make([]run, 0, x.cells.Len()/usualWidth),
		view:    View{Relation: relation, Mode: mode, Clearance: clearance},
		index:   x,
		symbols: symbols,
		source: &source{
			mode: mode, clearance: x.labels.ID(clearance), cells: x.cells.Copy(), seen: int32(x.cells.Len()),
		},
	}
}

// Add adds the cells of one molecule, one after another, as an m-atom's arguments.
func (c *Collector) Add(cells []value.ID) {
	s := c.source
	length := int32(len(cells) / syntax.CellArity)
	// Stated molecules lie in the relation one after another, so they need no copy.
	if s.shown+length <= s.seen && liesAt(s.cells, int(s.shown), cells) {
		c.runs = append(c.runs, run{s.shown, s.shown + length})
		s.shown += length
		return
	}
	start := int32(s.cells.Len())
	s.cells.AppendAll(cells)
	c.runs = append(c.runs, run{start, start + length})
}

func liesAt(relation *engine.Relation, row int, cells []value.ID) bool {
	type cell = [syntax.CellArity]value.ID
	for ; len(cells) > 0; row, cells = row+1, cells[syntax.CellArity:] {
		if cell(relation.Row(row)) != cell(cells) {
			return false
		}
	}
	return true
}

// View sorts what was added by key, and counts the rows. The key attribute may be empty.
func (c *Collector) View(keyAttribute string) *View {
	v, s := &c.view, c.source
	c.addRivals()
	if v.Mode == Cautious {
		s.shown = s.seen
	}
	s.symbols = c.symbols.Snapshot()
	s.labels = c.index.labels.Among(s.symbols)
	attributes := s.attributesOf(c.runs)
	s.ranks = make(map[value.ID]int32, len(attributes))
	key := value.Uninterned
	for rank, id := range attributes {
		s.ranks[id] = int32(rank)
		if name := s.symbols.Value(id); keyAttribute != "" && name == value.Text(keyAttribute) {
			key, v.Attributes = id, slices.Insert(v.Attributes, 0, name)
		} else {
			v.Attributes = append(v.Attributes, name)
		}
	}
	c.sortRuns()
	v.source, v.KeyIsAttribute = s, key != value.Uninterned
	v.rows = make([]rowHead, 0, len(s.runs))
	var rowLevels []value.ID
	for number := range int32(len(s.keys) - 1) {
		rowLevels = s.appendLevels(rowLevels[:0], number)
		for place, level := range rowLevels {
			v.rows = append(v.rows, rowHead{number, int32(place), level})
		}
		v.KeyIsAttribute = v.KeyIsAttribute && (len(rowLevels) == 0 || s.repeatsKey(number, key))
	}
	return v
}

// addRivals makes runs of the relation's m-atoms that are in none yet.
func (c *Collector) addRivals() {
	s := c.source
	for start, end := s.shown, s.shown; start < s.seen; start = end {
		key := s.cell(start)[syntax.KeyArg]
		for end < s.seen && s.cell(end)[syntax.KeyArg] == key {
			end++
		}
		c.runs = append(c.runs, run{start, end})
	}
}

// sortRuns gives the source its runs, key by key.
func (c *Collector) sortRuns() {
	s := c.source
	keys := make([]value.ID, len(c.runs))
	for i, r := range c.runs {
		keys[i] = s.cell(r.start)[syntax.KeyArg]
	}
	s.runs, s.keys = make([]run, len(c.runs)), make([]keyHead, 0, len(c.runs)+1)
	for place, i := range c.symbols.Order(len(keys), 1, func(i int) []value.ID { return keys[i : i+1] }) {
		if place == 0 || keys[i] != s.keys[len(s.keys)-1].id {
			s.keys = append(s.keys, keyHead{keys[i], int32(place)})
		}
		s.runs[place] = c.runs[i]
	}
	s.keys = append(s.keys, keyHead{firstRun: int32(len(s.runs))})
	c.runs = nil
}

// attributesOf returns, in order, the attributes that some runs show. Overriding takes none away.
func (s *source) attributesOf(runs []run) []value.ID {
	found := map[value.ID]bool{}
	var recent [64]uint64 // one more than an ID, which spares most cells the map
	for _, r := range runs {
		if !s.shows(r) {
			continue
		}
		for row := r.start; row < r.end; row++ {
			if id := s.cell(row)[syntax.AttributeArg]; recent[id%64] != uint64(id)+1 {
				recent[id%64], found[id] = uint64(id)+1, true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(found), s.symbols.Compare)
}
