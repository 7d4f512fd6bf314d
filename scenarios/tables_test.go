package scenarios_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	labelledScenario = "levels: [u, s]\naliases: {Secret: s}\n" +
		"data: [{file: t.csv, relation: r, key: id, level: tc, classes: {city: cc}}]"
	labelledTable = "id,city,cc,tc\n1,Zürich,u,u\n007,\"a\nb\",u,s\n"
	labelledModel = `u[r(1 : city -u-> "Zürich")] u[r(1 : id -u-> 1)] ` +
		`s[r("007" : city -u-> "a\nb")] s[r("007" : id -s-> "007")]`

	plainScenario = "data: [{file: t.csv, predicate: p}]"
	plainTable    = "id,city,note\n1,Zürich,\n007,\"a\nb\",x\n"
	plainModel    = `p(1, "Zürich", null) p("007", "a\nb", x)`
)

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func prefixed(prefix string) func(string) string {
	return func(text string) string { return prefix + text }
}

// eachRow changes the end of every row, which the line break in a cell is not.
func eachRow(end string) func(string) string { return replacing("a\nb", "a\nb", "\n", end) }

var waysOfSaving = map[string]func(string) string{
	"clean":                  prefixed(""),
	"byte-order mark":        prefixed("\ufeff"),
	"UTF-16 LE":              func(s string) string { return utf16Bytes("\ufeff"+s, false) },
	"UTF-16 BE":              func(s string) string { return utf16Bytes("\ufeff"+s, true) },
	"UTF-16 unmarked":        func(s string) string { return utf16Bytes(s, false) },
	"Windows-1252":           replacing("ü", "\xfc"),
	"decomposed":             replacing("ü", "u\u0308"),
	"CRLF":                   replacing("\n", "\r\n"),
	"CR":                     replacing("\n", "\r"),
	"no last line end":       strings.TrimSpace,
	"semicolons":             replacing(",", ";"),
	"tabs":                   replacing(",", "\t"),
	"sep line":               func(s string) string { return "sep=|\r\n" + strings.ReplaceAll(s, ",", "|") },
	"spaces":                 replacing(",", " \u00a0, "),
	"capitals in headers":    replacing("id,city", "ID,City", "cc,tc", "CC,Tc"),
	"title":                  prefixed("Cities of note\n"),
	"padded title":           prefixed("Cities of note,,,\n,,,\n"),
	"title with a comma":     prefixed("Cities, 2026\n\n"),
	"prose title":            prefixed("Cities, as of March\n"),
	"quoted word in a title": prefixed("\"Best\" cities\n"),
	"comments":               prefixed("# exported, by hand\n# do not edit\n"),
	"empty rows":             eachRow("\n\n , ,\n"),
	"trailing separator":     eachRow(",\n"),
	"an empty first column":  func(s string) string { return "," + eachRow("\n,")(s) },
	"quoted headers":         replacing("id,city", `"id", "city"`),
}

func tableOutcome(t *testing.T, scenario, table string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	writeTable(t, table)
	return outcome(t, scenario)
}

func TestEachWayOfSavingGivesTheCleanResult(t *testing.T) {
	for name, save := range waysOfSaving {
		t.Run(name, func(t *testing.T) {
			for _, c := range [][3]string{
				{labelledScenario, labelledTable, labelledModel},
				{plainScenario, plainTable, plainModel},
			} {
				if got := tableOutcome(t, c[0], save(c[1])); got != c[2] {
					t.Errorf("%q\ngot  %s\nwant %s", save(c[1]), got, c[2])
				}
			}
		})
	}
}

func TestTablesAreReadOrRefused(t *testing.T) {
	plain := func(settings string) string { return "data: [{file: t.csv, predicate: p, " + settings + "}]" }
	numbers := plain("types: {n: number}")
	marked := func(levels string) string {
		return "levels: " + levels + "\ndata: [{file: t.csv, relation: r, key: k, level: l}]"
	}
	const coded = "levels: [u, s]\ndata: [{file: t.csv, relation: r, key: k, level: l, encoding: cp1251}]"
	const headless = "levels: [u, s]\ndata: [{file: t.csv, relation: r, header: false, key: 1, level: 2}]"
	for _, c := range [][3]string{
		{labelledScenario, "TC,cc,city,id\nU,U,Zürich,1\nsecret,u,\"a\nb\",007\n", labelledModel},
		{marked("tlp"), "k,l\n1,TLP:WHITE\n2,tlp:amber+strict\n", `clear[r(1 : k -clear-> 1)] "amber+strict"[r(2`},
		{marked("selinux"), "k,l\n1,\"s2:c0,c3.c5\"\n", "s2{c0,c3,c4,c5}[r(1"},
		{
			"levels: [u, s]\ndata: [{file: t.csv, relation: r, key: k, classes: {v: c}}]",
			"k,v,c\n1,x,s\n", "s[r(1 : k -s-> 1)]",
		},
		{plain("header: false"), "a,1,\nb,,\n", "p(a, 1) p(b, null)"},
		{plain("types: {a: text}"), "a,b\n42,-42\n+1,1.5\n", `p("+1", "1.5") p("42", -42)`},
		{plain("encoding: windows-1251"), "a\n\xcc\xee\xf1\xea\xe2\xe0\n", `p("Москва")`},
		{plain("escaped: true"), "a\n'=1+1\n''x\n", `p("'x") p("=1+1")`},
		{
			numbers, "k;n\na;1,5\nb;1.234,5\nc;1,234.5\nd;1 234\ne;1'234'567\nf;-0,125\ng;007\n",
			"p(a, 1.5) p(b, 1234.5) p(c, 1234.5) p(d, 1234) p(e, 1234567) p(f, -0.125) p(g, 7)",
		},
		{numbers, "k,n\na,1.234\nb,2e3\n", "p(a, 1.234) p(b, 2000)"},
		{plain(`types: {n: number}, decimal: ","`), "k;n\na;1.234\nb;1,234\n", "p(a, 1234) p(b, 1.234)"},
		{numbers, "k,n\na,\"1,234\"\n", "data t.csv:2:3…decimal:"},
		{numbers, "k;n\na;1.234\n", "data t.csv:2:3…decimal:"},
		{numbers, "k,n\na,１２．５\n", "p(a, 12.5)"},
		{numbers, "k,n\na,many\n", `data t.csv:2:3…column "n"…not a number`},
		{numbers, "k,n\na,99999999999999999999\n", "data t.csv:2:3…out of range"},
		{plainScenario, "a\n\xcc\xee\xf1\xea\xe2\xe0\n", "data t.csv:2:1…encoding"},
		{plainScenario, "a\nZ\x9frich\n", "data t.csv:2:2…encoding"},
		{plainScenario, "a\nZürich\nZ\xfcrich\n", "data t.csv:3:2…mixes"},
		{plain("encoding: latin1"), "a\nZürich\n", "data t.csv:2:2…is UTF-8"},
		{plainScenario, "a,b\n1,2\n3\n", "data t.csv:3:1…1 cell…2 columns…separator"},
		{plainScenario, "a,b\n1,2,3\n", "data t.csv:2:5…3 cells"},
		{plainScenario, "name\nann\nsmith, j\n", "data t.csv:3:7…2 cells"},
		{plainScenario, "a,b\n1,\"2\n3,4\n", "data t.csv:2:3…never closed"},
		{plainScenario, "a,A\n1,2\n", "data t.csv:1:3…columns 1 and 2"},
		{plainScenario, "a,b\n1,2\na,b\n", "data t.csv:3:1…repeats the header"},
		{plainScenario, "a,,c\n1,2,3\n", "data t.csv:2:3…no header"},
		{plainScenario, "# a,b\n1,2\n", "data t.csv:1:1…skip"},
		{plainScenario, "Exported:,2026\n\na,b\nx,y\n", "p(x, y)"},
		{plainScenario, "a\nRen\x82\n", "data t.csv:2:4…encoding"},
		{plainScenario, "<html><table>", "data t.csv…web page"},
		{plainScenario, "", "data t.csv:1:1…no header"},
		{plain("header: false"), "1,5;2,5\n", "data t.csv:1:1…separator"},
		{labelledScenario, "id,town,cc,tc\n1,a,u,u\n", `data t.csv:1:1…no column "city"…classes`},
		{labelledScenario, "1,a,u,u\nid,city,cc,tc\n", "data t.csv:1:1…above the header"},
		{labelledScenario, "id,city,cc,tc\n1,a,u,\n", `unknown-label t.csv:2:7…column "tc"…empty`},
		{labelledScenario, "id,city,cc,tc\n1,a,ts,s\n", `unknown-label t.csv:2:5…aliases`},
		{labelledScenario, "id,city,cc,tc\n1,a,s,u\n", "class-above-level t.csv:2:1"},
		{plain("encoding: cp932"), "a\n\x93\x8c\x8b\x9e\n", `p(…東京`},
		{plain("encoding: CP949"), "a\n\xbc\xad\xbf\xef\n", `p(…서울`},
		{plain("encoding: latin-1"), "a\nZ\xfcrich\n", `p("Zürich")`},
		{plain("encoding: ANSI"), "a\nZ\xfcrich\n", "name the code page…windows-1252"},
		{plain("encoding: cp850"), "a\nZ\x81rich\n", `p("Zürich")`},
		{plain("encoding: mac_roman"), "a\nZ\x9frich\n", `p("Zürich")`},
		{plain("encoding: utf-8-sig"), "\ufeffa\nZürich\n", `p("Zürich")`},
		{plain("encoding: utf-16-le"), utf16Bytes("a\nZürich\n", false), `p("Zürich")`},
		{plain("encoding: utf-16le"), "a\nZürich\n", "data t.csv:2:2…is UTF-8"},
		{plain("encoding: gbk"), "a\n東京\n", "data t.csv:2:1…is UTF-8"},
		{plain("encoding: cp1252"), "a,b\ncaf\xe9,Zürich\n", "data t.csv:2:7…mixes"},
		{plain("encoding: cp932"), "a\n\x93\x8c\x8b\x9e\n東京\n", "data t.csv:3:1…mixes"},
		{plain("encoding: cp1251"), "a\n\xd2\xe0\xea\n\xcd\xb3\n", `p("Ні") p("Так")`},
		{coded, "k,l\n\xd2\xe0\xea,u\n\xcd\xb3,s\n", `s[r("Ні"`},
		{coded, "k,l\n\xd2\xe0\xea,s\n\xcd\xb3,u\n", "data t.csv:3:1…could be UTF-8"},
		{numbers, "k\tn\na\t1.200\nb\t1234,5\n", "data t.csv:3:3…decimal:"},
		{numbers, "k\tn\nb\t1234,5\na\t1.200\n", "data t.csv:3:3…decimal:"},
		{headless, "a;u;x,y,z,w\nb;s;\n", `u[r(a : "3" -u-> "x,y,z,w")]`},
		{headless, "a,u,x\nb,s,c;u\n", "data t.csv:2:1…separator"},
		{headless, "a,u,\nb,s,x\n", "data t.csv:1:1…column 3…types"},
		{strings.Replace(headless, "level: 2", "level: 9", 1), "a,s\n", `data t.csv:1:1…no column "9"…level`},
		{marked("selinux"), "k,l\n1,s0-s2:c1\n", "unknown-label t.csv:2:3…range, from s0 to s2:c1"},
		{marked("selinux\naliases: {systemhigh: s3}"), "k,l\n1,SystemHigh\n", "s3[r(1"},
		{plainScenario, "Who,,Where,\na,b,c,d\n1,2,3,4\n", "data t.csv:2:7…no header…skip: 1"},
		{plainScenario, "PK\x03\x04 not really", "data t.csv…xlsx"},
	} {
		t.Run(c[2], func(t *testing.T) { wantParts(t, tableOutcome(t, c[0], c[1]), c[2]) })
	}
}

// workbook returns an xlsx file with a title, and rows from the third line and the second column on.
func workbook(t *testing.T, change func(*excelize.File) error, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	err := book.SetCellValue("Sheet1", "A1", "A title")
	for i := 0; i < len(rows) && err == nil; i++ {
		err = book.SetSheetRow("Sheet1", "B"+string(rune('3'+i)), &rows[i])
	}
	if err == nil && change != nil {
		err = change(book)
	}
	content, failure := book.WriteToBuffer()
	if err != nil || failure != nil {
		t.Fatal(err, failure)
	}
	return content.String()
}

func TestWorkbooks(t *testing.T) {
	header := []any{"ID", "City", "CC", "TC"}
	first := []any{1, " Zürich", "U", "u"}
	second := []any{"007", "a\nb", "u", "Secret"}
	merged := func(book *excelize.File) error { return book.MergeCell("Sheet1", "E4", "E5") }
	formula := func(book *excelize.File) error { return book.SetCellFormula("Sheet1", "F4", "1+1") }
	formatted := func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{NumFmt: 4}) // #,##0.00
		if err != nil {
			return err
		}
		return book.SetCellStyle("Sheet1", "B4", "B4", style)
	}
	twoSheets := func(book *excelize.File) error {
		if _, err := book.NewSheet("Other"); err != nil {
			return err
		}
		return book.SetSheetCol("Other", "A1", &[]string{"only", "this"})
	}
	for _, c := range [][3]string{
		{labelledScenario, workbook(t, nil, header, first, second), labelledModel},
		{labelledScenario, workbook(t, twoSheets, header, first, second), labelledModel},
		{labelledScenario, workbook(t, nil, header, first, []any{2, "x", "u"}), "unknown-label t.csv:5:5"},
		{
			labelledScenario,
			workbook(t, merged, header, first, []any{2, "x", "u"}),
			"u[r(2 : city -u-> x)]",
		},
		{labelledScenario, workbook(t, formula, append(header, "sum"), first), "data t.csv:4:6…no saved value"},
		{
			plainScenario,
			workbook(t, formatted, header, []any{1234, time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC), true, 0.1}),
			`p(1234, "2026-02-01", "TRUE", "0.1")`,
		},
		{plainScenario, workbook(t, twoSheets, header, first), "data t.csv…several sheets…sheet"},
		{"data: [{file: t.csv, predicate: p, sheet: other}]", workbook(t, twoSheets, header, first), "p(this)"},
	} {
		t.Run(c[2], func(t *testing.T) { wantParts(t, tableOutcome(t, c[0], c[1]), c[2]) })
	}
}

func FuzzTable(f *testing.F) {
	for _, save := range waysOfSaving {
		f.Add(save(labelledTable))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, table string) {
		t.Chdir(folder)
		writeTable(t, table)
		const headless = "data: [{file: t.csv, predicate: p, header: false, types: {1: number}}]"
		for _, scenario := range []string{labelledScenario, plainScenario, headless} {
			exercise(t, scenario)
		}
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(`{"a": []}`)
	f.Add(`[{"id": 1, "tc": "u", "a": {"b": [1.5, null, "x;y"]}, "c": "s"}]`)
	f.Add("{\"id\": \"k\", \"tc\": \"s\", \"a\": \"n\", \"v\": {\"w\": true}}\n")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, table string) {
		t.Chdir(folder)
		if err := os.WriteFile("t.json", []byte(table), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, settings := range []string{
			"predicate: p, split: {a: ;}, types: {id: number}",
			"relation: p, key: id, level: tc, classes: {a: c}, visibility: cell",
			"relation: p, key: id, level: tc, attribute: a, value: v",
		} {
			exercise(t, "levels: [u, s]\ndata: [{file: t.json, "+settings+"}]")
		}
	})
}
