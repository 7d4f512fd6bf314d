package properties

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
	"credence/internal/world"
	"credence/tmodel"
)

const tablesOfReuse = `data:
  - {file: p.csv, relation: p, key: key, level: level}
  - {file: e.csv, predicate: e}
`

func (r random) labelledTable(o order) string {
	text := "key,a,level\n"
	for range r.IntN(4) {
		text += fmt.Sprintf("%s,%s,%s\n", r.pick("k", "j", "i"), r.constant(), r.pick(o.levels...))
	}
	return text
}

func (r random) plainTable() string {
	return fmt.Sprintf("from,to\n%s,%s\nw%d,k\n", r.constant(), r.constant(), r.IntN(3))
}

func writeIn(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// contentsOf spells a model's atoms, views and warnings or its refusal, and checks some proofs.
func contentsOf(t *testing.T, m *tmodel.Model) []string {
	t.Helper()
	if err := m.Evaluate(t.Context()); err != nil {
		if diag.From(err).Code != diag.Inconsistent {
			return []string{err.Error()}
		}
		// Which instances illustrate a cycle depends on the indexes that this reader's earlier work has built.
		headline, _, _ := strings.Cut(err.Error(), "\n")
		return []string{headline}
	}
	atoms, _ := atomsOf(t, m)
	texts := append(slices.Clone(atoms), fmt.Sprint(m.Warnings()))
	for _, mode := range m.Modes() {
		view, err := m.View(t.Context(), "p", mode)
		for i := 0; err == nil && i < view.Len(); i++ {
			texts = append(texts, fmt.Sprint(view.Row(i)))
		}
	}
	for i := 0; i < len(atoms); i += 1 + len(atoms)/12 {
		checkProof(t, m, atoms[i], true, "")
	}
	steps, _, _ := stepsOf(t, m.Stepper)
	return append(texts, steps...)
}

func worldOf(t *testing.T, s *scenario.Scenario, reader string) *world.World {
	t.Helper()
	clearance, err := s.Clearance(reader)
	if err != nil {
		t.Fatal(err)
	}
	w, err := s.World(t.Context(), clearance)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestAReloadGivesWhatAFreshLoadDoes(t *testing.T) {
	counts, folder := map[string]int{}, t.TempDir()
	eachSeed(t, 60, func(r random) {
		d := r.database()
		reader := r.reader(d.order)
		writeIn(t, folder, "p.csv", r.labelledTable(d.order))
		writeIn(t, folder, "e.csv", r.plainTable())
		var last *scenario.Scenario
		var earlier *world.World
		for range 7 {
			switch at := r.IntN(len(d.clauses)); r.IntN(5) {
			case 0:
				writeIn(t, folder, "p.csv", r.labelledTable(d.order))
			case 1:
				writeIn(t, folder, "e.csv", r.plainTable())
			case 2:
				if d.clauses[at].head.mode == "" { // other rules need a mode's only clause
					d.clauses[at] = clause{head: r.groundAtom(d.order)}
				}
			default:
				d.clauses = slices.Insert(d.clauses, at, r.rule(d, []string{"", "opt", "cau"}))
			}
			path := writeIn(t, folder, "s.yaml", tablesOfReuse+d.yaml())
			s, _, err := scenario.Reload(t.Context(), path, last)
			fresh, freshErr := scenario.Load(t.Context(), path)
			if err != nil || freshErr != nil {
				t.Fatal(err, freshErr)
			}
			if last != nil && s.Data[0].Loaded == last.Data[0].Loaded {
				counts["a table that is kept"]++
			}
			w := worldOf(t, s, reader)
			m := scenario.ModelOf(w, earlier)
			if w.Env.Atoms > 0 {
				counts["atoms that are carried"]++
			}
			if r.chance(20) { // the next version then meets a model that is only partly evaluated
				_, _ = m.Query(t.Context(), "f(X)")
			} else if diff := cmp.Diff(
				contentsOf(t, scenario.ModelOf(worldOf(t, fresh, reader), nil)), contentsOf(t, m),
			); diff != "" {
				t.Fatalf("at %s (-fresh +reloaded):\n%s\n%s", reader, diff, d.yaml())
			}
			last, earlier = s, w
		}
	})
	atLeast(t, counts, map[string]int{"a table that is kept": 200, "atoms that are carried": 15})
}

func (r random) change(d database, reader string) scenario.Change {
	switch r.IntN(4) {
	case 0:
		return scenario.Change{Verb: scenario.Add, Text: r.groundAtom(d.order).String() + "."}
	case 1:
		return scenario.Change{Verb: scenario.Add, Text: r.rule(d, []string{"", "opt", "cau"}).String()}
	}
	change := scenario.Change{
		Verb: scenario.Remove + scenario.Verb(r.IntN(3)), Clearance: reader, Relation: r.pick("p", "q"),
		Key: value.Text(r.pick("k", "j")), Value: value.Text("new"), Text: r.pick(d.levels...),
	}
	if change.WholeOnly = r.chance(30); change.WholeOnly {
		return change
	}
	for range d.levels {
		cell := scenario.Cell{Attribute: value.Text("a"), Value: value.Text(r.constant())}
		change.Cells = append(change.Cells, cell)
	}
	return change
}

func impactOf(ctx context.Context, before, after *scenario.Scenario) string {
	impact, err := access.CompareSight(ctx, before, after)
	if err != nil {
		return err.Error()
	}
	return strings.ReplaceAll(fmt.Sprint(impact.Seen, impact.Believed, impact.Atoms, impact.Warnings), "} {", "}\n{")
}

// checkChangedKeys asks that a key which is not said to have changed keep its rows.
func checkChangedKeys(t *testing.T, before, after *world.World) {
	t.Helper()
	rowsByKey := func(view *belief.View) map[value.Value]string {
		rows := map[value.Value]string{}
		for i := range view.Len() {
			rows[view.Key(i)] += fmt.Sprint(view.Row(i))
		}
		return rows
	}
	earlier, later := scenario.ModelOf(before, nil), scenario.ModelOf(after, nil)
	for _, mode := range earlier.Modes() {
		old, oldErr := earlier.View(t.Context(), "p", mode)
		now, err := later.View(t.Context(), "p", mode)
		if oldErr != nil || err != nil {
			return
		}
		changed, rows := slices.Collect(old.KeysChangedIn(now)), rowsByKey(now)
		for key, was := range rowsByKey(old) {
			if was != rows[key] && !slices.Contains(changed, key) {
				t.Fatalf("in %s, %s has changed unnoticed from %s to %s", mode, key, was, rows[key])
			}
		}
	}
}

func TestAWhatIfNeedsOnlyWhatItTouches(t *testing.T) {
	counts, folder := map[string]int{}, t.TempDir()
	eachSeed(t, 200, func(r random) {
		d := r.database()
		reader := r.reader(d.order)
		writeIn(t, folder, "p.csv", r.labelledTable(d.order))
		writeIn(t, folder, "e.csv", r.plainTable())
		base, err := scenario.Load(t.Context(), writeIn(t, folder, "s.yaml", tablesOfReuse+d.yaml()))
		if err != nil {
			t.Fatal(err)
		}
		changes := []scenario.Change{r.change(d, reader), r.change(d, reader)}[r.IntN(2):]
		changed, _, err := base.With(t.Context(), changes)
		if err != nil {
			t.Fatal(err)
		}
		stranger := *base // the changes are not known to lead from it, so everything is compared
		want := impactOf(t.Context(), &stranger, changed)
		if diff := cmp.Diff(want, impactOf(t.Context(), base, changed)); diff != "" {
			t.Fatalf("after %v (-whole +narrow):\n%s\n%s", changes, diff, d.yaml())
		}
		counts["an impact"] += min(1, strings.Count(want, "{"))

		checkChangedKeys(t, worldOf(t, base, reader), worldOf(t, changed, reader))

		earlier := worldOf(t, base, reader)
		_ = scenario.ModelOf(earlier, nil).Evaluate(t.Context()) // a refusal leaves it partly evaluated
		fresh := contentsOf(t, scenario.ModelOf(worldOf(t, changed, reader), nil))
		if diff := cmp.Diff(fresh, contentsOf(t, scenario.ModelOf(worldOf(t, changed, reader), earlier))); diff != "" {
			t.Fatalf("after %v at %s (-fresh +carried):\n%s\n%s", changes, reader, diff, d.yaml())
		}
	})
	atLeast(t, counts, map[string]int{"an impact": 60})
}
