package audit

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/levels"
)

// checkSurprise looks for the lowest reader who would be shown m with a blank that no visible tuple explains.
func (e *entity) checkSurprise(m *member) {
	if m.keyClass == value.NullID || m.keyClass == m.level() {
		return
	}
	exposed := slices.Clone(e.who(m.keyClass)).Without(e.who(m.level()))
	seeingAll := slices.Clone(exposed)
	for _, cell := range m.cells {
		seeingAll.And(e.who(cell[syntax.ClassArg]))
	}
	for reader := range exposed.Without(seeingAll).All {
		label := e.readers.Labels[reader]
		hidden := func(cell []value.ID) bool { return !label.Dominates(e.label(cell[syntax.ClassArg])) }
		cover := e.memberWith(slices.DeleteFunc(slices.Clone(m.cells), hidden), func(other *member) bool {
			return other.keyClass == m.keyClass && e.holders(e.relation, &other.tuple).Has(reader)
		})
		if cover == nil {
			e.reportSurprise(m, label, hidden)
			return
		}
		exposed.Without(e.coveredBy(cover, m))
	}
}

// coveredBy returns the readers who have cover, and see no cell of m that it lacks.
func (e *entity) coveredBy(cover, m *member) audience.Set {
	covered := slices.Clone(e.holders(e.relation, &cover.tuple))
	for _, cell := range m.cells {
		if !e.has(cover, cell) {
			covered.Without(e.who(cell[syntax.ClassArg]))
		}
	}
	return covered
}

func (e *entity) reportSurprise(m *member, reader levels.Label, hidden func(cell []value.ID) bool) {
	level := e.labels.ID(reader)
	var cover [][]value.ID
	for _, cell := range m.cells {
		cell = slices.Clone(cell)
		if hidden(cell) {
			cell[syntax.ClassArg], cell[syntax.ValueArg] = m.keyClass, value.NullID
		}
		cell[syntax.LevelArg] = level
		cover = append(cover, cell)
	}
	blank := e.symbols.Value(m.cells[slices.IndexFunc(m.cells, hidden)][syntax.AttributeArg])
	e.flag(diag.SurpriseStory, m, level,
		"%s would be shown to a reader at %s with %s blank, which betrays a secret; add a cover tuple such as %s",
		reader.Compact(), blank, e.text(e.relation, cover...))
}
