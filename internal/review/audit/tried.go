package audit

import (
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/formula"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/levels"
)

// mostGroupsTried bounds the least readers, and the greatest, that one label's alternatives add.
const mostGroupsTried = 64

// Readers returns the clearances that an audit tries, each after those that it dominates: the
// named readers, the declared levels, the maximal labels, the labels that occur, and for each of
// those the least readers who may see it and the greatest who may not. The warning, if any, says
// that there were too many of the last two kinds.
func Readers(s *scenario.Scenario) ([]levels.Label, *diag.Error) {
	t := newTrial(s)
	return t.readers, t.warning
}

func newTrial(s *scenario.Scenario) *trial {
	order := s.Order()
	t := &trial{order: order, readers: []levels.Label{{}}, lacking: map[levels.Label][]string{}}
	if len(order.Levels()) == 0 {
		return t
	}
	t.maximal, t.occurring = program.Maximal(order), occurringLabels(s.Program.Audited())
	slices.SortFunc(t.occurring, levels.Label.Compare)
	labels := slices.Concat(order.Levels(), t.maximal, t.occurring, t.least(), t.greatestExcluded())
	for _, reader := range s.Readers {
		labels = append(labels, reader.Clearance)
	}
	slices.SortFunc(labels, levels.Label.Compare)
	t.readers = slices.Compact(labels)
	return t
}

// occurringLabels returns the labels of tables' rows and cells, and those that clauses name.
func occurringLabels(p *program.Program) (labels []levels.Label) {
	if len(p.Order.Compartments()) == 0 { // they are all declared levels
		return nil
	}
	symbols, ids := p.Symbols.Extend(), map[value.ID]bool{}
	var cells []value.ID
	for _, table := range p.Tables {
		attributes := table.Attributes(symbols)
		for row := 0; table.Labelled() && row < table.Len(); row++ {
			ids[table.Level(row)] = true
			cells = table.AppendCells(cells[:0], row, attributes)
			for cell := range slices.Chunk(cells, syntax.CellArity) {
				if cell[syntax.ClassArg] != cell[syntax.LevelArg] {
					ids[cell[syntax.ClassArg]] = true
				}
			}
		}
	}
	for _, rule := range p.Rules {
		rule.AsClause().EachTerm(func(t *syntax.Term) { ids[symbols.Intern(t.Value)] = true })
	}
	known := program.NewLabels(p.Order, symbols)
	for id := range ids {
		if label, isLabel := known.Of(id); isLabel {
			labels = append(labels, label)
		}
	}
	return labels
}

type trial struct {
	order              *levels.Order
	maximal, occurring []levels.Label
	readers            []levels.Label
	lacking            map[levels.Label][]string // the few compartments that each of the greatest readers does not hold
	warning            *diag.Error
}

// groups returns one of a label's forms, as far as it is tried.
func (t *trial) groups(label levels.Label, form func(levels.Label, int) ([][]string, bool), extra int) [][]string {
	groups, complete := form(label, mostGroupsTried+extra)
	if !complete && t.warning == nil {
		t.warning = diag.New(diag.Limit,
			"for a label with alternatives, check tries at most %d of the least readers who "+
				"may see it and as many of the greatest who may not, and %s has more; "+
				"name those that matter under readers",
			mostGroupsTried, label.Compact())
	}
	return groups
}

func (t *trial) least() (least []levels.Label) {
	for _, label := range t.occurring {
		if groups := t.groups(label, levels.Label.AnyOf, 0); len(groups) > 1 {
			for _, group := range groups {
				least = append(least, audience.Exactly(t.order, label.Level(), group...))
			}
		}
	}
	return least
}

// greatestExcluded returns the greatest readers who may not see each label. Such a reader either
// holds nothing of one of its groups, or has every compartment at too low a level.
func (t *trial) greatestExcluded() (excluded []levels.Label) {
	all := t.order.Compartments()
	type lack struct{ level, group string }
	lacks, occurring := map[lack]bool{}, map[levels.Label]bool{}
	above := compartmentsAbove(t.order)
	for _, label := range t.occurring {
		occurring[audience.Exactly(t.order, label.Level())] = true
		for _, group := range t.groups(label, levels.Label.AllOf, len(label.Compartments())) {
			for _, top := range t.maximal {
				key := lack{top.Level(), formula.List(group)}
				if lacks[key] || !top.Dominates(label) {
					continue
				}
				lacks[key] = true
				reader := top.Without(group...)
				t.lacking[reader] = slices.Collect(maps.Keys(audience.Closure(slices.Clip(group), above)))
				excluded = append(excluded, reader)
			}
		}
	}
	for _, level := range highestExcluded(t.order, slices.Collect(maps.Keys(occurring))) {
		excluded = append(excluded, audience.Exactly(t.order, level.Level(), all...))
	}
	return excluded
}

func compartmentsAbove(order *levels.Order) map[string][]string {
	above := map[string][]string{}
	for _, high := range order.Compartments() {
		for _, low := range order.CompartmentsBelow(high) {
			above[low] = append(above[low], high)
		}
	}
	return above
}

// highestExcluded returns the levels that fail to dominate one of some which all levels above them do.
func highestExcluded(order *levels.Order, some []levels.Label) []levels.Label {
	above := map[levels.Label][]levels.Label{}
	for _, high := range order.Levels() {
		for _, low := range order.Below(high) {
			above[low] = append(above[low], high)
		}
	}
	return slices.DeleteFunc(order.Levels(), func(level levels.Label) bool {
		return !slices.ContainsFunc(some, func(secret levels.Label) bool {
			misses := func(l levels.Label) bool { return !l.Dominates(secret) }
			return misses(level) && !slices.ContainsFunc(above[level], misses)
		})
	})
}
