package scenarios_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestNumberFormats(t *testing.T) {
	for _, c := range []struct {
		format string
		stored float64
		want   string
	}{
		{`_-* #,##0.00\ _D_M_-`, 1200, "1200"}, {`*d0`, 12, "12"}, {`[Red]0.0`, 12, "12"}, {`[Color10]0`, 12, "12"},
		{`0 "days"`, 12, "12"}, {`0" [m] a/p"`, 12, "12"}, {`"h]"0`, 12, "12"}, {`0\m`, 12, "12"}, {`0 DM`, 12, "12"},
		{`[$SFr.-807] #,##0`, 12, "12"}, {`0.00E-00`, 12, "12"}, {`General" days"`, 12, "12"}, {`0%`, 0.5, `"0.5"`},
		{`000`, 7, `"007"`}, {`000`, 1234, "1234"}, {`000`, -7, "-7"}, {`00.00`, 7, "7"}, {`[Blue]000_)`, 7, `"007"`},
		{`00"-"00`, 1234, `"12-34"`}, {`00\-00`, 34, `"00-34"`},
		{`d.m.yy`, 46054, `"2026-02-01"`}, {`[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`, 46054, `"2026-02-01"`},
		{`yyyy"年"m"月"d"日";@`, 46054.5, `"2026-02-01 12:00:00"`}, {`mmm`, 46054, `"2026-02-01"`},
		{`h:mm AM/PM`, 1.5, `"36:00:00"`}, {`mm:ss.0`, 0.5, `"12:00:00"`}, {`h:mm`, -0.25, `"-06:00:00"`},
		{`h:mm`, 46054.5, `"2026-02-01 12:00:00"`}, {`[h]:mm:ss`, 1.5, `"36:00:00"`},
		{`General`, 0.30000000000000004, `"0.3"`}, {`General`, 1.23456789012346e18, "1234567890123460000"},
		{`General`, 1e30, `"1e+30"`}, {`Standard`, 5, "5"},
		{`[h]:mm`, -0.25, `"-6:00"`}, {`[h]:mm;[Red]-[h]:mm`, -1.5, `"-36:00"`}, {`[mm]:ss`, -0.25, `"-360:00"`},
		{`[<0]-[h]:mm;0`, -0.25, `"-6:00"`}, {`[>=1][h]:mm;0.00`, 1, `"24:00"`}, {`[>=1][h]:mm;0.00`, 0.5, `"0.5"`},
		{`[>100]yyyy;0`, 5, "5"}, {`[>100]yyyy;0`, 46054, `"2026-02-01"`}, {`[Red][<=100]0;yyyy`, 100, "100"},
		{`[<100]0";";yyyy`, 46054, `"2026-02-01"`}, {`[=1]0;[<>2]000;0`, 3, `"003"`}, {`[=1]0;[<>2]000;0`, 2, "2"},
		{`[>100]yyyy`, 5, "5"}, {`[>100]0;0;000`, 5, `"005"`}, {`h:mm;;`, 0, `"00:00:00"`}, {`;;;`, 5, "5"},
		{`d.m.yy`, 1, `"1900-01-01"`}, {`d.m.yy`, 59, `"1900-02-28"`}, {`d.m.yy`, 60, `"1900-02-29"`},
		{`d.m.yy`, 60.5, `"1900-02-29 12:00:00"`}, {`d.m.yy`, 61, `"1900-03-01"`},
	} {
		t.Run(c.format, func(t *testing.T) {
			book := workbook(t, func(b *excelize.File) error {
				style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
				return errors.Join(err, b.SetCellStyle("Sheet1", "C4", "C4", style))
			}, []any{"k", "n"}, []any{"a", c.stored})
			if got, want := tableOutcome(t, plainScenario, book), "p(a, "+c.want+")"; got != want {
				t.Errorf("%v gives %s, want %s", c.stored, got, want)
			}
		})
	}
}

func merging(areas ...string) func(*excelize.File) error {
	return func(book *excelize.File) (err error) {
		for _, area := range areas {
			first, last, _ := strings.Cut(area, ":")
			err = errors.Join(err, book.MergeCell("Sheet1", first, last))
		}
		return err
	}
}

func TestMergedHeaders(t *testing.T) {
	const labelled = "levels: [u]\ndata: [{file: t.csv, relation: r, key: id, level: tc}]"
	row := []any{1, "x", "y", "u"}
	tiers := [][]any{{"id", "Place", nil, "tc"}, {nil, "city", "land"}, row}
	groups := [][]any{{"Who", nil, "Where"}, {"id", "city", "land", "tc"}, row}
	for name, book := range map[string]string{
		"downwards": workbook(t, merging("B3:B4", "E3:E4"), []any{"id", "city", "land", "tc"}, nil, row),
		"both ways": workbook(t, merging("B3:B4", "C3:D3", "E3:E4", "A1:E2"), tiers...),
		"sideways":  workbook(t, merging("B3:C3", "D3:E3"), groups...),
	} {
		t.Run(name, func(t *testing.T) {
			if got := tableOutcome(t, plainScenario, book); got != "p(1, x, y, u)" {
				t.Errorf("the plain table is %s", got)
			}
			wantParts(t, tableOutcome(t, labelled, book), "u[r(1 : city -u-> x)]…u[r(1 : land -u-> y)]")
		})
	}
	overData := workbook(t, merging("C3:D3"), []any{"id", "name"}, []any{"a", "Ann", "Lee"}, []any{"b", "Bo", "Li"})
	wantParts(t, tableOutcome(t, plainScenario, overData), "data t.csv:4:4…no header")
}

func labelledWith(settings string) string {
	return "levels: [u, s]\ndata: [{file: t.csv, relation: r, key: id, level: tc, " + settings + "}]"
}

func TestARowThatTheHeaderReachesIntoIsKept(t *testing.T) {
	header, last := []any{"id", "tc", "v", "w"}, []any{"b", "u", "x", "y"}
	for _, c := range []struct {
		merged          []string
		first           []any
		plain, labelled string
	}{
		{[]string{"D3:D4"}, []any{"k", "s", nil, "z"}, "p(k, s, v, z)", "u[r(b : w -u-> y)]…s[r(k : w -s-> z)]"},
		{[]string{"B3:B4"}, []any{nil, "s", "a", "z"}, "p(id, s, a, z)", "u[r(b : w -u-> y)]…s[r(id : w -s-> z)]"},
		{[]string{"B3:B4", "D3:D4", "E3:E4"}, []any{nil, "s"}, "p(id, s, v, w)", "s[r(id : w -s-> w)]"},
		{[]string{"C3:C4"}, []any{"k", nil, "a", "z"}, "p(k, tc, a, z)", "unknown-label t.csv:4:3"},
		{[]string{"D3:D4"}, []any{"k", nil, nil, "z"}, "p(k, null, v, z)", "unknown-label t.csv:4:3"},
	} {
		t.Run(c.plain, func(t *testing.T) {
			book := workbook(t, merging(c.merged...), header, c.first, last)
			wantParts(t, tableOutcome(t, plainScenario, book), "p(b, u, x, y) "+c.plain)
			wantParts(t, tableOutcome(t, labelledWith(""), book), c.labelled)
		})
	}
	overGap := workbook(t, merging("D3:D5"), header, nil, []any{"k", "s", nil, "z"}, last)
	wantParts(t, tableOutcome(t, plainScenario, overGap), "p(b, u, x, y) p(k, s, v, z)")
	underLabel := workbook(t, merging("B3:B4", "C3:D3"), []any{"id", "tc"}, []any{nil, "s", "z"}, []any{"b", "u"})
	wantParts(t, tableOutcome(t, labelledWith(""), underLabel), "data t.csv:4:4…no header")
	unit := workbook(t, merging("B3:B4", "C3:C4"), header[:3], []any{nil, nil, "kg"}, last[:3])
	wantParts(t, tableOutcome(t, labelledWith(""), unit), "u[r(b : kg -u-> x)]")
}

func TestRepeatedNamesTakeTheirUpperTier(t *testing.T) {
	upper := []any{"id", "tc", "Q1", nil, "Q2"}
	lower := []any{nil, nil, "min", "max", "min", "top"}
	row := []any{"a", "u", 1, 2, 3, 4}
	for name, book := range map[string]string{
		"merged down": workbook(t, merging("B3:B4", "C3:C4", "D3:E3", "F3:G3"), upper, lower, row),
		"empty below": workbook(t, merging("D3:E3", "F3:G3"), upper, lower, row),
		"empty above": workbook(t, merging("D3:E3", "F3:G3"),
			[]any{nil, nil, "Q1", nil, "Q2"}, []any{"id", "tc", "min", "max", "min", "top"}, row),
		"three tiers": workbook(t, merging("B3:B5", "C3:C5", "D3:G3", "D4:E4", "F4:G4"),
			[]any{"id", "tc", "Year"}, []any{nil, nil, "Q1", nil, "Q2"}, lower, row),
	} {
		t.Run(name, func(t *testing.T) {
			if got := tableOutcome(t, plainScenario, book); got != "p(a, u, 1, 2, 3, 4)" {
				t.Errorf("the plain table is %s", got)
			}
			for _, settings := range []string{"", "types: {q1 min: number}", "skip: 3, types: {Q2 min: number}"} {
				got := tableOutcome(t, labelledWith(settings), book)
				for _, want := range []string{`"q1 min" -u-> 1`, `: max -u-> 2`, `"q2 min" -u-> 3`} {
					wantParts(t, got, want)
				}
			}
			wantParts(t, tableOutcome(t, labelledWith("types: {min: number}"), book), `no column "min"`)
		})
	}
}

func TestAMergedValueTakesTheLabelOfEachRow(t *testing.T) {
	book := workbook(t, merging("D4:D5"), []any{"id", "tc", "v"}, []any{"k", "s", "x"}, []any{"b", "u"})
	wantParts(t, tableOutcome(t, labelledWith(""), book), "u[r(b : v -u-> x)]…s[r(k : v -s-> x)]")
}

func TestASheetOfNotesIsPassedOver(t *testing.T) {
	book := workbook(t, func(b *excelize.File) error {
		_, err := b.NewSheet("Read me")
		return errors.Join(err, b.SetSheetCol("Read me", "A1", &[]string{"Exported in March", "Do not edit"}))
	}, []any{"k", "n"}, []any{"a", 1})
	wantParts(t, tableOutcome(t, plainScenario, book), "p(a, 1)")
}
