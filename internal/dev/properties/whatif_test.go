package properties

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/engine/value"
	"credence/internal/files/scenario"
)

const tableOfWhatIf = `levels: [c, s, t]
data: [{file: p.csv, relation: p, key: key, level: level, classes: {a: class}}]
clauses: "held(K, L) :- L[p(K : a -_-> _)]."
`

// statedRow is a row of that table. The names of its labels sort as the labels do.
type statedRow struct{ key, value, class, level string }

func (r random) statedRows() (rows []statedRow) {
	for range 1 + r.IntN(6) {
		level := r.pick("c", "s", "t")
		rows = append(rows, statedRow{r.pick("k", "j"), r.pick("v", "w"), min(level, r.pick("c", "s", "t")), level})
	}
	return rows
}

func loadRows(t *testing.T, folder string, rows []statedRow) *scenario.Scenario {
	t.Helper()
	table := "key,a,class,level\nother,v,c,c\n"
	for _, row := range rows {
		table += fmt.Sprintf("%s,%s,%s,%s\n", row.key, row.value, row.class, row.level)
	}
	writeIn(t, folder, "p.csv", table)
	s, err := scenario.Load(t.Context(), writeIn(t, folder, "s.yaml", tableOfWhatIf))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// changeOfRow returns a change of one molecule or of all its key's, and the test of which rows that means.
func (r random) changeOfRow(row statedRow) (scenario.Change, func(statedRow) bool) {
	change := scenario.Change{
		Verb: scenario.Remove, Clearance: max(row.level, r.pick("c", "s", "t")),
		Relation: "p", Key: value.Text(row.key), WholeOnly: true,
	}
	if r.chance(70) {
		change.Verb, change.Text = scenario.Relabel, r.pick("c", "s", "t")
	}
	if r.chance(50) {
		return change, func(other statedRow) bool { return other.key == row.key && other.level <= change.Clearance }
	}
	change.Level = row.level
	change.Cells = []scenario.Cell{
		{Attribute: value.Text("key"), Value: change.Key, Class: row.level},
		{Attribute: value.Text("a"), Value: value.Text(row.value), Class: row.class},
	}
	return change, func(other statedRow) bool { return other == row }
}

func TestAWhatIfOnARowGivesWhatTheEditedTableDoes(t *testing.T) {
	folder := t.TempDir()
	eachSeed(t, 100, func(r random) {
		rows := r.statedRows()
		change, isMeant := r.changeOfRow(rows[0])
		changed, _, err := loadRows(t, folder, rows).With(t.Context(), []scenario.Change{change})
		if err != nil {
			t.Fatal(err)
		}
		edited := slices.DeleteFunc(slices.Clone(rows), isMeant)
		for _, row := range rows {
			if isMeant(row) && change.Verb == scenario.Relabel {
				edited = append(edited, statedRow{row.key, row.value, change.Text, change.Text})
			}
		}
		fresh := loadRows(t, folder, edited)
		for _, reader := range []string{"c", "s", "t"} {
			want := contentsOf(t, scenario.ModelOf(worldOf(t, fresh, reader), nil))
			if diff := cmp.Diff(want, contentsOf(t, scenario.ModelOf(worldOf(t, changed, reader), nil))); diff != "" {
				t.Fatalf("%+v of %v at %s (-edited +what-if):\n%s", change, rows, reader, diff)
			}
		}
	})
}
