package properties

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"credence/scenarios"
)

// awkwardCells look like headers, like rows with another separator, like markup or like quoting.
var awkwardCells = []string{
	"", "", "plain", "id", "tc", "x\tid\ttc\tn\tword", "x;id;tc;n;word", "x|id|tc|n|word", "x,id,tc,n,word", "a;u;1;b",
	"a\tu\t1\tb", "x\nid;tc;n", `;"`, `say "x"`, "# note", "<table>", "sep=;", "a, b", "Title:",
}

// encodedCells are, by declared encoding, bytes in it, in UTF-8, or in both.
var encodedCells = map[string][]string{
	"":             {"zürich", "東京", "caf\xe9", "\xe9\xe8", "\xcc\xee\xf1\xea"},
	"windows-1252": {"zürich", "caf\xe9", "\xe9\xe8", "\xcd\xb3"},
	"windows-1251": {"\xcc\xee\xf1\xea", "\xcd\xb3", "Москва"},
	"gbk":          {"\xc4\xa3\xca\xbd", "\xb1\xb1\xbe\xa9"},
}

// awkwardTable has the columns id, tc, n and note, and rows at u and s.
type awkwardTable struct {
	rows                       [][]string
	title, separator, encoding string
	headless, trailing         bool
	container                  string // csv, utf-16 or xlsx
}

func (r random) awkwardTable() awkwardTable {
	a := awkwardTable{
		separator: r.pick(",", ";", "\t", "|"), container: r.pick("csv", "csv", "csv", "utf-16", "xlsx"),
		headless: r.chance(35), trailing: r.chance(20),
	}
	words := []string{"zürich", strings.Repeat("東京", 200)}
	if a.container == "csv" {
		a.encoding = r.pick("", "", "windows-1252", "windows-1251", "gbk")
		words = encodedCells[a.encoding]
	}
	if !a.headless {
		a.title = r.pick("", "", "A title\n", "Report, 2026\n\n", "# note\n")
	}
	for i := range 1 + r.IntN(4) {
		key := r.pick(fmt.Sprint("k", i), r.pick(awkwardCells...))
		note := r.pick(awkwardCells...)
		if r.chance(40) {
			note = r.pick(words...)
		}
		number := r.pick("1", "2", "3", "", "2.5", "2,5", "1.200")
		a.rows = append(a.rows, []string{key, r.pick("u", "s"), number, note})
	}
	return a
}

func (a awkwardTable) withoutSecrets() awkwardTable {
	a.rows = slices.DeleteFunc(slices.Clone(a.rows), func(row []string) bool { return row[1] == "s" })
	return a
}

func (a awkwardTable) withHeader() [][]string {
	if a.headless {
		return a.rows
	}
	return append([][]string{{"id", "tc", "n", "note"}}, a.rows...)
}

// text quotes only the cells that need it, which leaves the most room for a wrong guess.
func (a awkwardTable) text() string {
	text := a.title
	for _, row := range a.withHeader() {
		cells := slices.Clone(row)
		for i, cell := range cells {
			if strings.ContainsAny(cell, a.separator+"\n") {
				cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		if a.trailing {
			cells = append(cells, "")
		}
		text += strings.Join(cells, a.separator) + "\n"
	}
	return text
}

func (a awkwardTable) content() ([]byte, error) {
	switch a.container {
	case "csv":
		return []byte(a.text()), nil
	case "utf-16":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte(a.text()))
	}
	book := excelize.NewFile()
	for i, row := range a.withHeader() {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			return nil, err
		}
	}
	var content bytes.Buffer
	err := book.Write(&content)
	return content.Bytes(), err
}

func (a awkwardTable) save(t *testing.T, folder string) string {
	t.Helper()
	settings := "key: id, level: tc, types: {n: number}"
	if a.headless {
		settings = "header: false, key: 1, level: 2, types: {3: number}"
	}
	if a.encoding != "" {
		settings += ", encoding: " + a.encoding
	}
	table, err := a.content()
	if err != nil {
		t.Fatal(err)
	}
	scenario := "levels: [u, s]\ndata: [{file: p.csv, relation: p, " + settings + "}]\n"
	for name, content := range map[string][]byte{"p.csv": table, "scenario.yaml": []byte(scenario)} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "scenario.yaml")
}

func TestHiddenRowsSteerNoGuessAboutATable(t *testing.T) {
	folder := t.TempDir()
	counts := map[string]int{}
	eachSeed(t, 200, func(r random) {
		a := r.awkwardTable()
		if _, err := scenarios.Load(t.Context(), a.save(t, folder)); err != nil {
			counts["refused"]++
			return
		}
		var outputs [2]string
		for i, version := range []awkwardTable{a, a.withoutSecrets()} {
			path := version.save(t, folder)
			outputs[i] = run("view", path, "p", "--clearance", "u") + run("model", path, "--clearance", "u")
			outputs[i] += exported(t, path, "u", filepath.Join(folder, "out"))
			outputs[i] += reported(t, path, "u")
		}
		if diff := cmp.Diff(outputs[1], outputs[0]); diff != "" {
			t.Errorf("%+v (-without secrets +with):\n%s", a, diff)
		}
		counts[a.container]++
		if a.headless {
			counts["headless"]++
		}
	})
	atLeast(t, counts, map[string]int{"refused": 15, "csv": 50, "utf-16": 15, "xlsx": 10, "headless": 25})
}

// mergedHeaderTable has a header whose cells in some columns are merged down over the first rows of data.
func mergedHeaderTable(rows [][]string, columns []string, depth int) ([]byte, error) {
	book := excelize.NewFile()
	var err error
	for i, row := range append([][]string{{"id", "tc", "n", "note"}}, rows...) {
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for _, column := range columns {
		err = errors.Join(err, book.MergeCell("Sheet1", column+"1", fmt.Sprint(column, 1+depth)))
	}
	var content bytes.Buffer
	err = errors.Join(err, book.Write(&content))
	return content.Bytes(), err
}

func TestAHiddenRowUnderAMergedHeaderStaysHidden(t *testing.T) {
	folder := t.TempDir()
	path := awkwardTable{container: "xlsx"}.save(t, folder)
	eachSeed(t, 30, func(r random) {
		columns := strings.Fields(r.pick("A", "D", "A D"))
		var rows [][]string
		for range 1 + r.IntN(3) {
			rows = append(rows, []string{r.pick("k", "id", "tc"), "s", r.pick("", "1"), r.pick(awkwardCells...)})
		}
		rows = append(rows, []string{"b", "u", "2", "open"})
		var outputs [2]string
		for i, version := range [][][]string{rows, rows[len(rows)-1:]} {
			table, err := mergedHeaderTable(version, columns, len(version)-1)
			if err = errors.Join(err, os.WriteFile(filepath.Join(folder, "p.csv"), table, 0o600)); err != nil {
				t.Fatal(err)
			}
			outputs[i] = run("view", path, "p", "--clearance", "u")
			outputs[i] += exported(t, path, "u", filepath.Join(folder, "out"))
			outputs[i] += reported(t, path, "u")
		}
		if diff := cmp.Diff(outputs[1], outputs[0]); diff != "" || !strings.Contains(outputs[0], "open") {
			t.Errorf("%q merged in %v gives %s (-without secrets +with):\n%s", rows, columns, outputs[0], diff)
		}
	})
}
