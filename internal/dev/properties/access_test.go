package properties

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
)

// withReaders returns d's scenario, in half of the cases with named readers.
func (r random) withReaders(d database) string {
	if r.chance(50) {
		return d.yaml()
	}
	var readers []string
	for i := range 1 + r.IntN(12) {
		readers = append(readers, fmt.Sprintf("r%d: '%s'", i, r.pick(d.labels...)))
	}
	return "readers: {" + strings.Join(readers, ", ") + "}\n" + d.yaml()
}

func loadWhole(t *testing.T, text string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse(t.Context(), "random.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return s
}

// answersFor returns the answers of one query for a reader, or none if the reader is unknown or refused.
func answersFor(t *testing.T, s *scenario.Scenario, reader, goal string) map[string]bool {
	t.Helper()
	rows := map[string]bool{}
	clearance, err := s.Clearance(reader)
	if err != nil {
		return rows
	}
	m, err := s.Model(t.Context(), clearance)
	if err != nil {
		return rows
	}
	if answers, err := m.Query(t.Context(), goal); err == nil {
		for _, row := range rowsOf(answers) {
			rows[row] = true
		}
	}
	return rows
}

func plainly(values ...value.Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.Plain()
	}
	return strings.Join(texts, " ")
}

func TestWhoAgreesWithOneQueryForEachReader(t *testing.T) {
	eachSeed(t, 120, func(r random) {
		d := r.database()
		text := r.withReaders(d)
		s, goal := loadWhole(t, text), r.pick("L[p(K : A -C-> V)] << cau", "_[p(k : a -_-> V)]", "f(X), not g(X)",
			"clearance(_L), _L[q(K : A -_-> V)] << cau", r.pick(d.labels...)+"[p(K : a -_-> V)] << opt")
		readers := access.Readers(s)
		grid, err := access.Who(t.Context(), s, readers, goal)
		for number, reader := range readers {
			got := map[string]bool{}
			for answer := 0; err == nil && answer < grid.Len(); answer++ {
				if grid.Holders(answer).Has(number) {
					got[plainly(grid.Values(answer)...)] = true
				}
			}
			if diff := cmp.Diff(answersFor(t, s, reader.Name, goal), got); diff != "" {
				t.Fatalf("%s for %s (-query +who): %v\n%s\n%s", goal, reader.Name, err, diff, text)
			}
		}
	})
}

const seenGoal, believedGoal = "_[p(K : A -_-> V)]", "clearance(_L), _L[p(K : A -_-> V)] << cau"

// cellsOf counts the distinct keys among rows of key, attribute and value that have an attribute.
func cellsOf(attribute string, rows []string) int {
	keys := map[string]bool{}
	for _, row := range rows {
		if terms := strings.Fields(row); terms[1] == attribute {
			keys[terms[0]] = true
		}
	}
	return len(keys)
}

func onlyIn(rows, others map[string]bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(rows)), func(row string) bool { return others[row] })
}

func TestTheSummaryAgreesWithOneQueryForEachReader(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 80, func(r random) {
		text := r.withReaders(r.database())
		s := loadWhole(t, text)
		top, hasTop := s.Order().Greatest()
		summary, err := access.Summarize(t.Context(), s, access.Readers(s))
		if err != nil {
			t.Fatal(err)
		}
		overridden := onlyIn(answersFor(t, s, top.String(), seenGoal), answersFor(t, s, top.String(), believedGoal))
		for number, reader := range summary.Readers {
			seen, believed := answersFor(t, s, reader.Name, seenGoal), answersFor(t, s, reader.Name, believedGoal)
			covers := slices.DeleteFunc(slices.Clone(overridden), func(row string) bool { return !believed[row] })
			for _, c := range summary.Rows {
				wantSeen := cellsOf(c.Attribute.Plain(), onlyIn(seen, nil))
				wantCovered := cellsOf(c.Attribute.Plain(), covers)
				if c.Relation == "p" && (c.Seen[number] != wantSeen || hasTop && c.Covered[number] != wantCovered) {
					t.Fatalf("%s has %+v, want %d and %d\n%s", reader.Name, c, wantSeen, wantCovered, text)
				}
				counts["a cover story"] += min(1, wantCovered)
			}
		}
	})
	atLeast(t, counts, map[string]int{"a cover story": 30})
}

func TestImpactAgreesWithOneQueryForEachReader(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 80, func(r random) {
		d := r.database()
		oldText := r.withReaders(d)
		readers, _, _ := strings.Cut(oldText, "compartments")
		d.clauses = shuffled(r, d.clauses)[2:]
		d.clauses = append(d.clauses, clause{head: r.cell(d.order)})
		if r.chance(30) { // one more step in the order
			last := d.levels[len(d.levels)-1]
			d.dominated[last] = append(d.dominated[last], d.levels[:len(d.levels)-1]...)
		}
		newText := strings.Replace(readers, "r0: ", r.pick("r0: ", "other: "), 1) + d.yaml()
		before, after := loadWhole(t, oldText), loadWhole(t, newText)
		impact, err := access.Compare(t.Context(), before, after)
		if err != nil {
			t.Fatal(err)
		}
		for number, reader := range impact.Readers {
			e := impact.On(number)
			got := [][]string{valuesOfP(e.Gained), valuesOfP(e.Lost), valuesOfP(e.Believed), valuesOfP(e.Disbelieved)}
			got = append(got, atomsOfF(e.Derived), atomsOfF(e.Underived))
			var want [][]string
			for _, goal := range []string{seenGoal, believedGoal, "f(X)"} {
				was, is := answersFor(t, before, reader.Name, goal), answersFor(t, after, reader.Name, goal)
				want = append(want, onlyIn(is, was), onlyIn(was, is))
			}
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("for %s (-queries +impact):\n%s\n%s\n%s", reader.Name, diff, oldText, newText)
			}
			counts["a gain"] += min(1, len(e.Gained))
		}
	})
	atLeast(t, counts, map[string]int{"a gain": 60})
}

func valuesOfP(changes []*access.ValueChange) (rows []string) {
	for _, c := range changes {
		if c.Relation == "p" {
			rows = append(rows, plainly(c.Key, c.Attribute, c.Value))
		}
	}
	return rows
}

func atomsOfF(atoms []string) (rows []string) {
	for _, atom := range atoms {
		if argument, isF := strings.CutPrefix(atom, "f("); isF {
			rows = append(rows, strings.TrimSuffix(argument, ")"))
		}
	}
	return rows
}
