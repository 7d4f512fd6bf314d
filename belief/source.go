package belief

import (
	"slices"
	"sync"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// source is the m-atoms behind a view, grouped by key. It shares nothing with the model that can still change.
type source struct {
	mode      string
	clearance value.ID
	symbols   *value.Symbols
	// cells starts with all that the reader sees, up to seen. The view shows those before shown, and those after seen.
	cells       *engine.Relation
	shown, seen int32
	runs        []run
	keys        []keyHead          // in order, and then one that marks the end of runs
	ranks       map[value.ID]int32 // of the attributes that are shown

	mutex  sync.Mutex // for the rest, once the view is made
	labels *program.Labels
	decider
}

// run is consecutive cells of one key. Where the view shows it in a mode with molecules, it is one.
type run struct{ start, end int32 }

type keyHead struct {
	id       value.ID
	firstRun int32
}

func (s *source) cell(row int32) []value.ID { return s.cells.Row(int(row)) }

func (s *source) runsOf(key int32) []run { return s.runs[s.keys[key].firstRun:s.keys[key+1].firstRun] }

func (s *source) levelOf(r run) value.ID { return s.cell(r.start)[syntax.LevelArg] }

func (s *source) shows(r run) bool {
	return (r.start < s.shown || r.start >= s.seen) && (s.mode != Firm || s.levelOf(r) == s.clearance)
}

// appendLevels appends the level of each row of a key. It decides them only if a molecule may be repeated.
func (s *source) appendLevels(levels []value.ID, key int32) []value.ID {
	runs := s.runsOf(key)
	if !HasMolecules(s.mode) {
		if slices.ContainsFunc(runs, s.shows) {
			return append(levels, s.clearance)
		}
		return levels
	}
	for i, r := range runs {
		if !s.shows(r) {
			continue
		}
		mayRepeat := func(other run) bool { return s.shows(other) && !s.hasMore(r, other) }
		if len(runs) > 2*crowded || slices.ContainsFunc(runs[:i], mayRepeat) {
			levels = levels[:0]
			for _, row := range s.rowsOf(key) {
				levels = append(levels, row[0].from)
			}
			return levels
		}
		levels = append(levels, s.levelOf(r))
	}
	slices.SortFunc(levels, s.labels.Compare)
	return levels
}

// hasMore reports whether a glance finds a cell in one molecule that another lacks.
func (s *source) hasMore(a, b run) bool {
	if s.levelOf(a) != s.levelOf(b) {
		return true
	}
	for i := range min(a.end-a.start, b.end-b.start) {
		cell := s.cell(a.start + i)
		if slices.Equal(cell, s.cell(b.start+i)) {
			continue
		}
		for row := b.start; row < b.end; row++ {
			if slices.Equal(cell, s.cell(row)) {
				return false
			}
		}
		return true
	}
	return false
}

// repeatsKey reports whether, in every row of a key, an attribute holds the key and nothing else.
func (s *source) repeatsKey(key int32, attribute value.ID) bool {
	id, inAny := s.keys[key].id, false
	for _, r := range s.runsOf(key) {
		if !s.shows(r) {
			continue
		}
		found := false
		for row := r.start; row < r.end; row++ {
			cell := s.cell(row)
			if cell[syntax.AttributeArg] != attribute {
				continue
			}
			if cell[syntax.ValueArg] != id { // unless it is overridden
				isOther := func(c verdict) bool { return c.attribute == attribute && c.value != id }
				return s.mode == Cautious && !slices.ContainsFunc(s.rowsOf(key)[0], isOther)
			}
			found, inAny = true, true
		}
		if !found && HasMolecules(s.mode) {
			return false
		}
	}
	return inAny
}
