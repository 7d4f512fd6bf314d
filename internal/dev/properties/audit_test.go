package properties

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"credence/scenarios"
	"credence/tmodel"
)

// auditedReaders follows the manual's definition of the readers that check tries.
func (d database) auditedReaders() []string {
	var all []string
	for _, level := range d.levels {
		all = append(all, level, level+"{x}", level+"{y}", level+"{x,y}")
	}
	greatest := func(among []string) []string {
		return slices.DeleteFunc(slices.Clone(among), func(low string) bool {
			return slices.ContainsFunc(among, func(high string) bool { return high != low && d.dominates(high, low) })
		})
	}
	readers := append(greatest(all), d.levels...)
	for _, c := range d.clauses {
		for _, l := range append(slices.Clip(c.body), literal{atom: c.head}) {
			for _, label := range append(slices.Clip(l.args), l.level) {
				if label == "l0{x|y}" {
					readers = append(readers, "l0{x}", "l0{y}") // its least readers
				} else if !slices.Contains(all, label) {
					continue
				}
				excluded := slices.DeleteFunc(slices.Clone(all), func(r string) bool { return d.dominates(r, label) })
				readers = append(append(readers, label), greatest(excluded)...)
			}
		}
	}
	slices.Sort(readers)
	return slices.Compact(readers)
}

// cellsAt returns the m-atoms or beliefs of p and q at a reader, or false if the reader is refused.
func cellsAt(t *testing.T, m *tmodel.Model, level, mode string) (cells []atom, answered bool) {
	t.Helper()
	for _, name := range []string{"p", "q"} {
		answers, err := m.Query(t.Context(), atom{name, level, mode, []string{"K", "A", "C", "V"}}.String())
		if err != nil {
			return nil, false
		}
		for _, row := range rowsOf(answers) {
			terms := strings.Fields(row)
			cells = append(cells, atom{name: name, level: terms[0], args: terms[len(terms)-4:]})
		}
	}
	return cells, true
}

func valueOf(a atom) string { return fmt.Sprint(a.name, a.args[:2], a.args[3]) }

// leaks returns the subjects of each kind of leak, from one whole model for each reader.
func leaks(t *testing.T, d database, s *scenarios.Scenario) map[string]map[string]bool {
	t.Helper()
	found := map[string]map[string]bool{"write-down": {}, "inference": {}, "ambiguous-belief": {}, "refused": {}}
	models := map[string][]atom{}
	for _, reader := range d.auditedReaders() {
		m := modelAt(t, s, reader)
		cells, answered := cellsAt(t, m, "L", "")
		if !answered {
			found["refused"][""] = true
			continue
		}
		models[reader] = cells
		beliefs, _ := cellsAt(t, m, reader, "cau")
		values := map[string]string{}
		for _, b := range beliefs {
			cell := fmt.Sprint(b.name, b.args[:2])
			if other, known := values[cell]; known && other != b.args[3] {
				found["ambiguous-belief"][cell] = true
			}
			values[cell] = b.args[3]
		}
	}
	for reader, cells := range models {
		for _, a := range cells {
			if d.statesOnlyAbove(reader, a) {
				found["inference"][valueOf(a)] = true
			}
			for low, own := range models {
				has := slices.ContainsFunc(own, func(b atom) bool { return b.String() == a.String() })
				if d.dominates(reader, low) && d.dominates(low, a.level) && !has {
					found["write-down"][a.String()] = true
				}
			}
		}
	}
	return found
}

func (d database) statesOnlyAbove(reader string, a atom) (stated bool) {
	for _, c := range d.clauses {
		if len(c.body) == 0 && c.head.level != "" && valueOf(c.head) == valueOf(a) {
			if d.dominates(reader, c.head.level) {
				return false
			}
			stated = true
		}
	}
	return stated
}

func TestTheAuditFindsWhatAModelForEachReaderDoes(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 200, func(r random) {
		d := r.database()
		s := load(t, d.yaml())
		findings, err := s.Check(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]int{}
		for _, f := range findings {
			got[f.Code]++
			if f.Severity == "error" {
				got["refused"] = 1
			}
		}
		for code, subjects := range leaks(t, d, s) {
			if got[code] != len(subjects) {
				t.Errorf("%d of %s, want %v\n%s", got[code], code, subjects, d.yaml())
			}
			counts[code] += min(1, len(subjects))
		}
	})
	atLeast(t, counts, map[string]int{"write-down": 10, "inference": 10, "ambiguous-belief": 50, "refused": 5})
}
