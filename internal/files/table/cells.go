package table

import (
	"context"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
)

// cell is a worksheet's cell as a person means it.
type cell struct {
	text   string
	stored bool // as a number, so that no decimal mark applies to it
}

// interpret replaces what the file stores by what a person means: dates, truth values, and
// numbers without their format.
func (s *sheet) interpret(ctx context.Context, path string) (err error) {
	s.formats = map[int]sections{}
	for y, row := range s.raw {
		s.rows = append(s.rows, make([]cell, s.width))
		for x, raw := range row {
			if s.rows[y][x], err = s.cell(x, y, raw); err != nil {
				place := &diag.Source{Name: path, Locate: func(int) (int, int) { return y + 1, x + 1 }}
				return diag.Placed(err, place.At(0))
			}
		}
		if err := budget.Stopped(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *sheet) cell(x, y int, raw string) (cell, error) {
	traits := s.traits[y][x]
	name, err := excelize.CoordinatesToCellName(x+1, y+1)
	if err != nil {
		return cell{}, err
	}
	if raw == "" && traits.formula && s.lacksResult(name, traits.kind) {
		return cell{}, diag.New(diag.Data,
			"the formula in %s has no saved value; open the workbook in a spreadsheet and save it again", name)
	}
	if traits.kind == "d" {
		return cell{text: isoDate(raw)}, nil
	}
	number, err := strconv.ParseFloat(raw, 64)
	isNumber := err == nil && !math.IsInf(number, 0) && !math.IsNaN(number)
	switch {
	case isNumber && traits.kind == "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(number != 0))}, nil
	case isNumber && (traits.kind == "n" || traits.kind == ""):
		return s.number(number, s.format(traits.style).formatOf(number))
	}
	return cell{text: raw}, nil
}

func (s *sheet) number(number float64, format format) (cell, error) {
	const longestTime = 1000 // days; a larger number is a date of which only the time is shown
	switch {
	case format.meaning == elapsed:
		shown, err := s.elapsed.spell(number, format.pattern)
		return cell{text: shown}, err
	case format.meaning == clock && math.Abs(number) < longestTime:
		return cell{text: hours(number)}, nil
	case format.meaning == clock || format.meaning == date:
		return s.date(number)
	case format.meaning == code && strings.Trim(significant(number), "0123456789") == "":
		return cell{format.fill(significant(number)), true}, nil
	}
	return cell{significant(number), true}, nil
}

// lacksResult tells a formula that was never computed from one whose result is empty text.
func (s *sheet) lacksResult(name, kind string) bool {
	if kind != "str" {
		return true
	}
	result, _ := s.book.CalcCellValue(s.name, name) // empty if it cannot be computed here
	return result != "" && result[0] != '#'
}

func (s *sheet) format(index int) sections {
	found, known := s.formats[index]
	if known {
		return found
	}
	if style, err := s.book.GetStyle(index); err == nil && style.CustomNumFmt != nil {
		found = customSections(*style.CustomNumFmt)
	} else if err == nil {
		found = sections{{format: builtInFormat(style.NumFmt)}}
	}
	s.formats[index] = found
	return found
}

// date spells a date as ISO 8601 does, whatever its format.
func (s *sheet) date(serial float64) (cell, error) {
	const afterLastDate = 2958466 // the year 10000
	properties, err := s.book.GetWorkbookProps()
	if err != nil {
		return cell{}, err
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904
	moment, err := excelize.ExcelDateToTime(serial, from1904)
	switch {
	case err != nil || serial >= afterLastDate:
		return cell{}, diag.New(diag.Data, "%s is no date; correct the cell or its format", significant(serial))
	case serial < 1:
		return cell{text: hours(serial)}, nil
	case serial < leapDay1900+1 && !from1904:
		return cell{text: earlyDate(serial)}, nil
	}
	return cell{text: spellMoment(moment)}, nil
}

// leapDay1900 is the serial number of 29 February 1900, a day that only spreadsheets have.
const leapDay1900 = 60

// earlyDate spells a date up to that day as a spreadsheet shows it. The year 1904 has the same calendar.
func earlyDate(serial float64) string {
	const day = 24 * time.Hour
	start := time.Date(1904, time.January, 0, 0, 0, 0, 0, time.UTC)
	return "1900" + strings.TrimPrefix(spellMoment(start.Add(time.Duration(serial*float64(day)))), "1904")
}

func spellMoment(moment time.Time) string {
	return strings.TrimSuffix(moment.Round(time.Second).Format(time.DateTime), " 00:00:00")
}

// isoDate spells a date that is stored as text like one that is stored as a number.
func isoDate(raw string) string {
	moment, err := time.Parse("2006-01-02T15:04:05", strings.TrimSuffix(raw, "Z"))
	if err != nil {
		return raw
	}
	return spellMoment(moment)
}
