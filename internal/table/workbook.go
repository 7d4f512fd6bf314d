package table

import (
	"bytes"
	"context"
	"errors"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/xuri/excelize/v2"

	"credence/internal/diag"
	"credence/internal/value"
	"credence/internal/work"
)

// sheet is one worksheet's cells as text.
type sheet struct {
	book  *excelize.File
	name  string
	rows  [][]string
	width int
}

// readWorkbook returns a worksheet as CSV, whose positions are the sheet's rows and columns.
func readWorkbook(ctx context.Context, spec *Spec, content []byte) (source *diag.Source, err error) {
	damaged := func(cause string) error {
		return diag.New(diag.Data, "cannot read this as an xlsx workbook (%s); save it again as xlsx or CSV", cause)
	}
	defer func() {
		if recover() != nil { // the library indexes by what a damaged file tells it
			err = damaged("it is damaged")
		}
	}()
	most := int64(work.LimitsOf(ctx).FileMiB) << 20
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: most, UnzipXMLSizeLimit: most})
	if err != nil && strings.Contains(err.Error(), "unzip size") {
		return nil, diag.New(diag.Limit, "this workbook unpacks to more than %d MiB; raise --max-file-mib", most>>20)
	}
	if err != nil {
		return nil, damaged(err.Error())
	}
	defer func() { _ = book.Close() }() // nothing was written
	s, err := chooseSheet(book, spec)
	if err == nil && int64(len(s.rows))*int64(s.width) > most/8 {
		err = diag.New(diag.Limit, "the sheet %q spans %d rows of %d columns; delete stray cells far from the table, or raise --max-file-mib", s.name, len(s.rows), s.width)
	}
	if err == nil {
		err = s.interpret(ctx, spec)
	}
	if _, isRefusal := errors.AsType[*diag.Error](err); isRefusal {
		return nil, err
	}
	if err != nil {
		return nil, damaged(err.Error())
	}
	return s.source(spec.Path), nil
}

func chooseSheet(book *excelize.File, spec *Spec) (*sheet, error) {
	names := book.GetSheetList()
	var filled, fitting []*sheet
	for _, name := range names {
		if spec.Sheet != "" && fold(name) != fold(spec.Sheet) {
			continue
		}
		rows, err := book.GetRows(name, excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		s := &sheet{book: book, name: name, rows: rows}
		for _, row := range rows {
			s.width = max(s.width, len(row))
		}
		if s.width > 0 || spec.Sheet != "" {
			filled = append(filled, s)
		}
		if slices.ContainsFunc(rows[:min(len(rows), peeked)], func(row []string) bool { return len(row) > 0 && len(spec.missing(record{cells: row})) == 0 }) {
			fitting = append(fitting, s)
		}
	}
	switch {
	case len(filled) == 1:
		return filled[0], nil
	case len(fitting) == 1:
		return fitting[0], nil
	case spec.Sheet != "":
		return nil, diag.New(diag.Data, "there is no sheet %q (the sheets are %s); correct sheet in the scenario", spec.Sheet, diag.List(names))
	case len(filled) == 0:
		return nil, diag.New(diag.Data, "this workbook is empty")
	}
	return nil, diag.New(diag.Data, "this workbook has several sheets (%s); say which holds the table with sheet", diag.List(names))
}

// interpret replaces what the file stores by what a person means: dates, truth values, and
// numbers without their format. A cell merged downwards holds its value in every row.
func (s *sheet) interpret(ctx context.Context, spec *Spec) error {
	shown, err := s.book.GetRows(s.name)
	for y := 0; y < len(s.rows) && err == nil; y++ {
		s.rows[y] = append(s.rows[y], make([]string, s.width-len(s.rows[y]))...)
		for x, raw := range s.rows[y] {
			formatted := raw
			if y < len(shown) && x < len(shown[y]) {
				formatted = shown[y][x]
			}
			if s.rows[y][x], err = s.cell(x, y, raw, formatted); err != nil {
				return diag.Placed(err, s.place(spec.Path, x, y))
			}
		}
		err = work.Stopped(ctx)
	}
	if err != nil {
		return err
	}
	merged, err := s.book.GetMergeCells(s.name, true)
	for _, area := range merged {
		x, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis()) // 0 if it is damaged
		_, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())
		for y := top; x > 0 && x <= s.width && y > 0 && y < min(bottom, len(s.rows)); y++ {
			s.rows[y][x-1] = s.rows[top-1][x-1]
		}
	}
	return err
}

func (s *sheet) place(path string, x, y int) diag.Pos {
	return diag.Pos{Source: &diag.Source{Name: path, Locate: func(int) (int, int) { return y + 1, x + 1 }}}
}

func (s *sheet) cell(x, y int, raw, formatted string) (string, error) {
	name, err := excelize.CoordinatesToCellName(x+1, y+1)
	if err != nil {
		return "", err
	}
	if raw == "" {
		if s.lacksResult(name) {
			return "", diag.New(diag.Data, "the formula in %s has no saved value; open the workbook in a spreadsheet and save it again", name)
		}
		return "", nil
	}
	n, isNumber := value.ParseNumber(raw)
	if !isNumber || n.Plain() == raw && raw == formatted {
		return raw, nil
	}
	switch kind, _ := s.book.GetCellType(s.name, name); {
	case kind == excelize.CellTypeBool:
		return formatted, nil
	case kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset:
		return raw, nil
	case s.isDuration(name):
		return formatted, nil
	case s.isDate(name):
		return s.date(raw)
	case strings.HasPrefix(formatted, "0") && strings.TrimLeft(strings.NewReplacer("-", "", " ", "").Replace(formatted), "0") == raw:
		return formatted, nil // a code such as 007
	}
	return n.Plain(), nil
}

// lacksResult tells a formula that was never computed from one whose result is empty text.
func (s *sheet) lacksResult(cell string) bool {
	if formula, _ := s.book.GetCellFormula(s.name, cell); formula == "" { // as for a cell that the file lacks
		return false
	}
	kind, _ := s.book.GetCellType(s.name, cell)
	result, _ := s.book.CalcCellValue(s.name, cell) // empty if it cannot be computed here
	return kind != excelize.CellTypeFormula || result != "" && result[0] != '#'
}

var literalParts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i)general`) })

// format returns a cell's own number format, or else the number of a built-in one.
func (s *sheet) format(cell string) (custom string, id int) {
	index, _ := s.book.GetCellStyle(s.name, cell) // 0, the plain style, if it fails
	switch style, err := s.book.GetStyle(index); {
	case err != nil:
		return "", 0
	case style.CustomNumFmt != nil:
		return strings.ToLower(*style.CustomNumFmt), 0
	default:
		return "", style.NumFmt
	}
}

func (s *sheet) isDuration(cell string) bool {
	const elapsedHours = 46
	custom, id := s.format(cell)
	return id == elapsedHours || strings.Contains(custom, "h]") || strings.Contains(custom, "m]")
}

func (s *sheet) isDate(cell string) bool {
	custom, id := s.format(cell)
	if custom != "" {
		return strings.ContainsAny(literalParts().ReplaceAllString(custom, ""), "ymdhs")
	}
	return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
}

// date spells a date as ISO 8601 does, whatever its format.
func (s *sheet) date(raw string) (string, error) {
	serial, _ := strconv.ParseFloat(raw, 64) // it is a number
	properties, err := s.book.GetWorkbookProps()
	if err != nil {
		return "", err
	}
	moment, err := excelize.ExcelDateToTime(serial, properties.Date1904 != nil && *properties.Date1904)
	switch moment = moment.Round(time.Second); {
	case err != nil:
		return "", diag.New(diag.Data, "%s is no date; correct the cell or its format", raw)
	case serial < 1:
		return moment.Format(time.TimeOnly), nil
	case serial == float64(int64(serial)):
		return moment.Format(time.DateOnly), nil
	}
	return moment.Format(time.DateTime), nil
}

func (s *sheet) source(path string) *diag.Source {
	var text []byte
	var starts []int // of every cell
	for _, row := range s.rows {
		for _, cell := range row {
			starts = append(starts, len(text))
			text = append(append(append(text, '"'), strings.ReplaceAll(strings.ToValidUTF8(cell, "\ufffd"), `"`, `""`)...), '"', ',')
		}
		if len(row) > 0 {
			text[len(text)-1] = '\n'
		}
	}
	width := max(s.width, 1)
	return &diag.Source{Name: path, Text: string(text), Locate: func(offset int) (line, column int) {
		cell := max(sort.SearchInts(starts, offset+1)-1, 0)
		return cell/width + 1, cell%width + 1
	}}
}
