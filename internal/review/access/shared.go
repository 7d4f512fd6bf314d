package access

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// sharedRows is distinct tuples, each with the readers who have it.
type sharedRows struct {
	rows    *engine.Relation
	holders []int32 // by row, in the pool
	pool    *audience.Pool
}

func newSharedRows(width int, pool *audience.Pool) *sharedRows {
	return &sharedRows{rows: engine.NewRelation(width), pool: pool}
}

func (s *sharedRows) holdersOf(row int) audience.Set { return s.pool.Sets[s.holders[row]] }

// add gives the tuples row(0) to row(n-1) to some readers.
func (s *sharedRows) add(readers audience.Set, n int, row func(int) []value.ID, adopt func(value.ID) value.ID) {
	own, widened := s.pool.Intern(readers), map[int32]int32{}
	width := s.rows.Width()
	ahead := make([]value.ID, 0, engine.Lookahead*width)
	adopted := func(i int) []value.ID { return ahead[i%engine.Lookahead*width:][:width] }
	for i := range n {
		if i%engine.Lookahead == 0 {
			ahead = ahead[:0]
			count := min(engine.Lookahead, n-i)
			for next := range count {
				for _, id := range row(i + next) {
					ahead = append(ahead, adopt(id))
				}
			}
			s.rows.Expect(count, adopted)
		}
		at, isNew := s.rows.Intern(adopted(i))
		if isNew {
			s.holders = append(s.holders, own)
			continue
		}
		before := s.holders[at]
		if _, known := widened[before]; !known {
			widened[before] = s.pool.Intern(slices.Clone(s.pool.Sets[before]).Or(readers))
		}
		s.holders[at] = widened[before]
	}
}

// models evaluates a scenario for many readers, once for each group to whom it is the same.
type models struct {
	scenario *scenario.Scenario
	index    *audience.Index
	symbols  *value.Symbols
	labels   *program.Labels
	*audience.Variation
	// refusals holds, by reader, why there is no model.
	refusals map[int]*diag.Error
}

func newModels(s *scenario.Scenario, clearances []levels.Label) *models {
	m := &models{
		scenario: s,
		index:    audience.NewIndex(s.Order(), clearances, nil),
		symbols:  s.Program.Symbols.Extend(),
		refusals: map[int]*diag.Error{},
	}
	m.labels = program.NewLabels(s.Order(), m.symbols)
	m.Variation = audience.NewVariation(s.Program, m.symbols, m.labels)
	return m
}

// present returns the readers who have a clearance in this scenario.
func (m *models) present() audience.Set {
	present := slices.Clone(m.index.Everyone)
	for reader, label := range m.index.Labels {
		if label == (levels.Label{}) && len(m.scenario.Order().Levels()) > 0 {
			present.Remove(reader)
		}
	}
	return present
}

// refuseOverclassed finds the readers whom a stated m-atom leaves without a model, even if no rule reads it.
func (m *models) refuseOverclassed() {
	m.scenario.Program.EachOverclassed(m.symbols, m.labels, func(level value.ID, refusal *diag.Error) {
		label, _ := m.labels.Of(level)
		for reader := range m.index.Who(label).All {
			m.refusals[reader] = cmp.Or(m.refusals[reader], refusal)
		}
	})
}

// each calls read with the model of each group, for a part of the program and a goal on it.
func (m *models) each(ctx context.Context, part *program.Program, goal []syntax.Literal,
	read func(*world.World, *tmodel.Model, audience.Set) error,
) error {
	for _, group := range m.Groups(m.index, m.present(), part, goal) {
		w, err := world.New(ctx, part, m.index.Labels[group[0]], program.Asking{})
		if err == nil {
			err = read(w, tmodel.New(w, orlog.Attach(w)), m.index.Of(group...))
		}
		switch {
		case err == nil:
		case ctx.Err() != nil || diag.From(err).Code == diag.Limit: // every other group might take as long
			return err
		default:
			refusal := *diag.From(err)
			// The warning names all who are refused, so the one clearance that stood for the group is left out.
			if w != nil {
				refusal.Message = strings.Replace(refusal.Message, w.AtClearance(), "", 1)
			}
			for _, reader := range group {
				m.refusals[reader] = &refusal
			}
		}
	}
	return nil
}

// refused returns a warning for each distinct refusal, which names the readers who have it.
func (m *models) refused(readers []Reader) (warnings []*diag.Error) {
	names := map[diag.Error][]string{}
	for number, reader := range readers {
		if refusal := m.refusals[number]; refusal != nil {
			names[*refusal] = append(names[*refusal], reader.Name)
		}
	}
	for refusal, names := range names {
		refusal.Message = "refused to " + diag.List(names) + ", who therefore get nothing: " + refusal.Message
		warnings = append(warnings, &refusal)
	}
	slices.SortFunc(warnings, diag.CompareErrors)
	return warnings
}
