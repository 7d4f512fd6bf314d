package properties

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"credence/scenarios"

	"github.com/google/go-cmp/cmp"
)

// shapeLabels form a chain, so that a label is an index, and the join of two is the greater.
var (
	shapeLabels  = []string{"u", "u{a|b}", "u{a}", "s{a}"}
	shapeColumns = []string{"name", "nome", "tags"}
)

type shapedCell struct {
	attribute string
	class     int
	values    []string
}

type shapedRow struct {
	key             string
	level, keyClass int
	cells           []shapedCell
}

func (r shapedRow) labelOf(c shapedCell) int { return max(r.level, r.keyClass, c.class) }

// shapedData can be saved in several shapes. Only what lies above the reader has the word "secret".
type shapedData struct {
	shape  string // wide, long or json
	reader int
	rows   []shapedRow
}

func (r random) shapedData() shapedData {
	d := shapedData{shape: r.pick("wide", "long", "json"), reader: r.IntN(len(shapeLabels) - 1)}
	label := func() int { return max(0, r.IntN(7)-3) }
	word := func(label int, open ...string) string {
		if label > d.reader && r.chance(60) {
			return fmt.Sprint("secret", r.IntN(3))
		}
		return r.pick(open...)
	}
	for range 2 + r.IntN(4) {
		row := shapedRow{level: label(), keyClass: label()}
		row.key = word(max(row.level, row.keyClass), "k", "l", "m")
		for _, attribute := range shapeColumns {
			c := shapedCell{attribute: attribute, class: label()}
			if d.shape != "wide" && r.chance(30) {
				c.attribute = word(row.labelOf(c), "other")
			}
			for range 1 + r.IntN(2) {
				c.values = append(c.values, word(row.labelOf(c), "v", "w", "x y", "=1"))
			}
			isNamesake := func(other shapedCell) bool { return other.attribute == c.attribute }
			if !slices.ContainsFunc(row.cells, isNamesake) {
				row.cells = append(row.cells, c)
			}
		}
		d.rows = append(d.rows, row)
	}
	return d
}

// withoutSecrets drops what is hidden. A wide table cannot drop a cell, so that gets another value and class.
func (d shapedData) withoutSecrets() shapedData {
	var rows []shapedRow
	for _, row := range d.rows {
		var cells []shapedCell
		for _, c := range row.cells {
			if row.labelOf(c) <= d.reader {
				cells = append(cells, c)
			} else if d.shape == "wide" {
				cells = append(cells, shapedCell{c.attribute, len(shapeLabels) - 1, nil})
			}
		}
		if row.cells = cells; max(row.level, row.keyClass) <= d.reader {
			rows = append(rows, row)
		}
	}
	d.rows = rows
	return d
}

// visibleAtoms is what the shape should mean, as the answers to L[p(K : A -C-> V)].
func (d shapedData) visibleAtoms() (atoms []string) {
	for _, row := range d.rows {
		cells := row.cells
		if d.shape != "long" {
			cells = append(slices.Clone(cells), shapedCell{attribute: "id", values: []string{row.key}})
		}
		for _, c := range cells {
			for i := 0; i < len(c.values) && row.labelOf(c) <= d.reader; i++ {
				label := shapeLabels[row.labelOf(c)]
				atoms = append(atoms, strings.Join([]string{label, row.key, c.attribute, label, c.values[i]}, " "))
			}
		}
	}
	slices.Sort(atoms)
	return slices.Compact(atoms)
}

func (d shapedData) table() (file, settings, text string) {
	const wideClasses = "classes: {id: idc, name: c0, nome: c1, tags: c2}"
	for _, row := range d.rows {
		start := fmt.Sprintf("%s,%s,%s", row.key, shapeLabels[row.level], shapeLabels[row.keyClass])
		line := start
		if d.shape == "json" {
			line = fmt.Sprintf(`{"id": %q, "tc": %q, "idc": %q`,
				row.key, shapeLabels[row.level], shapeLabels[row.keyClass])
		}
		for _, c := range row.cells {
			list, class := strings.Join(c.values, " ; "), shapeLabels[c.class]
			switch d.shape {
			case "wide":
				line += "," + list + "," + class
			case "long":
				text += start + "," + c.attribute + "," + list + "," + class + "\n"
			default:
				line += fmt.Sprintf(`, %q: ["%s"], "%[1]s_c": %[3]q`,
					c.attribute, strings.Join(c.values, `", "`), class)
			}
		}
		text += map[string]string{"wide": line + "\n", "json": line + "}\n"}[d.shape]
	}
	switch d.shape {
	case "wide":
		return "p.csv", wideClasses + ", split: {name: ;, nome: ;, tags: ;}",
			"id,tc,idc,name,c0,nome,c1,tags,c2\n" + text
	case "long":
		return "p.csv", "attribute: a, value: v, classes: {id: idc, v: c}, split: {v: ;}", "id,tc,idc,a,v,c\n" + text
	}
	settings = "classes: {id: idc"
	for _, name := range append([]string{"other", "secret0", "secret1", "secret2"}, shapeColumns...) {
		settings += fmt.Sprintf(", %s: %[1]s_c", name)
	}
	return "p.jsonl", settings + "}", text
}

func (d shapedData) save(t *testing.T, folder string) string {
	t.Helper()
	file, settings, text := d.table()
	scenario := "levels: [u, s]\ncompartments: [a, b]\nclauses: 'has(K, A) :- _[p(K : A -_-> v)].'\n" +
		"data: [{file: " + file + ", relation: p, key: id, level: tc, visibility: cell, " + settings + "}]\n"
	for name, content := range map[string]string{file: text, "scenario.yaml": scenario} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "scenario.yaml")
}

func TestEachShapeOfDataMeansItsCellsAndKeepsTheirSecrets(t *testing.T) {
	folder := t.TempDir()
	counts := map[string]int{}
	eachSeed(t, 45, func(r random) {
		d := r.shapedData()
		reader := shapeLabels[d.reader]
		var outputs [2]string
		for i, version := range []shapedData{d.withoutSecrets(), d} {
			path := version.save(t, folder)
			_, files := exportAt(t, path, reader)
			outputs[i] = answersAboutCells(path, reader, "json") + files
		}
		if diff := cmp.Diff(outputs[0], outputs[1]); diff != "" {
			t.Errorf("%v (-without secrets +with):\n%s", d, diff)
		}
		for _, path := range []string{"scenario.yaml", "out/scenario.yaml"} {
			s, err := scenarios.Load(t.Context(), filepath.Join(folder, path))
			if err != nil {
				t.Fatal(err)
			}
			answers, err := modelAt(t, s, reader).Query(t.Context(), "L[p(K : A -C-> V)]")
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(d.visibleAtoms(), slices.Sorted(slices.Values(rowsOf(answers)))); diff != "" {
				t.Errorf("%s of %v (-want +got):\n%s", path, d, diff)
			}
		}
		counts[d.shape] += min(1, strings.Count(fmt.Sprint(d), "secret"), len(d.visibleAtoms()))
	})
	atLeast(t, counts, map[string]int{"wide": 6, "long": 6, "json": 6})
}
