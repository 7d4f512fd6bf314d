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
		{`General`, 1e30, `"1e+30"`},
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

func TestASheetOfNotesIsPassedOver(t *testing.T) {
	book := workbook(t, func(b *excelize.File) error {
		_, err := b.NewSheet("Read me")
		return errors.Join(err, b.SetSheetCol("Read me", "A1", &[]string{"Exported in March", "Do not edit"}))
	}, []any{"k", "n"}, []any{"a", 1})
	wantParts(t, tableOutcome(t, plainScenario, book), "p(a, 1)")
}
