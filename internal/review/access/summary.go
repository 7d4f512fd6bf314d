package access

import (
	"context"
	"maps"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
)

// Summary counts what each reader sees, attribute by attribute. A cell is one key's attribute.
type Summary struct {
	Readers  []Reader
	Columns  []Column
	Rows     []Counts // by relation and attribute
	Warnings []*diag.Error
}

// Counts is the cells of one attribute.
type Counts struct {
	Relation  string
	Attribute value.Value
	Cells     int // that anyone sees
	// Seen and Covered are by reader: the cells in which they see a value, and those in which they
	// believe one that is overridden for a reader who sees everything.
	Seen, Covered []int
}

// tally counts cells by the set of readers, since there are few distinct sets.
type tally struct {
	cells         int
	seen, covered map[int32]int
}

// Summarize counts the cells for some readers.
func Summarize(ctx context.Context, s *scenario.Scenario, readers []Reader) (*Summary, error) {
	m := newModels(s, append(clearancesOf(readers), program.Maximal(s.Order())...))
	m.refuseOverclassed()
	sight, err := look(ctx, m, m.symbols, nil)
	if err != nil {
		return nil, err
	}
	sight.loadStated()
	highest := m.index.None()
	for reader := len(readers); reader < len(m.index.Labels); reader++ {
		highest.Add(reader)
	}
	summary := &Summary{Readers: readers, Warnings: m.refused(readers)}
	c := &counter{judge: judge{sight: sight}, highest: highest}
	for _, name := range slices.Sorted(maps.Keys(sight.relations)) {
		tallies := c.count(ctx, sight.relations[name])
		for _, attribute := range slices.SortedFunc(maps.Keys(tallies), m.symbols.Compare) {
			t := tallies[attribute]
			summary.Rows = append(summary.Rows, Counts{
				Relation: name, Attribute: m.symbols.Value(attribute), Cells: t.cells,
				Seen: c.byReader(t.seen, len(readers)), Covered: c.byReader(t.covered, len(readers)),
			})
		}
	}
	summary.Columns = columns(len(readers), slices.Values(c.pool.Sets))
	return summary, budget.Stopped(ctx)
}

type counter struct {
	judge
	highest audience.Set
	pool    audience.Pool
}

func (c *counter) count(ctx context.Context, r *relation) map[value.ID]*tally {
	tallies := map[value.ID]*tally{}
	for rows := range r.eachCell {
		if ctx.Err() != nil {
			break
		}
		attribute := r.cells.Row(rows[0])[syntax.AttributeArg]
		t := tallies[attribute]
		if t == nil {
			t = &tally{seen: map[int32]int{}, covered: map[int32]int{}}
			tallies[attribute] = t
		}
		standings := c.cell(r, rows)
		seen, covered := c.none(), c.none()
		for _, s := range standings {
			seen.Or(s.seen)
			if c.isOverridden(s) {
				covered.Or(s.believed)
			}
			if len(c.index.Labels) > FewReaders && len(standings) > 1 { // these tell the columns apart
				c.pool.Intern(s.seen)
			}
		}
		t.cells++
		t.seen[c.pool.Intern(seen)]++
		t.covered[c.pool.Intern(covered)]++
	}
	return tallies
}

// isOverridden reports whether a value is seen from the top and not believed there. Where no
// label is the greatest, any of the highest readers will do.
func (c *counter) isOverridden(s standing) bool {
	return !c.none().Or(s.seen).And(c.highest).Without(s.believed).IsEmpty()
}

func (c *counter) byReader(counts map[int32]int, readers int) []int {
	sums := make([]int, len(c.index.Labels))
	for set, count := range counts {
		for reader := range c.pool.Sets[set].All {
			sums[reader] += count
		}
	}
	return sums[:readers]
}
