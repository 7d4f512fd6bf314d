package table

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/base/lazy"
)

// sheet is one worksheet.
type sheet struct {
	book     *excelize.File
	name     string
	raw      [][]string // as the file stores them
	traits   [][]traits
	rows     [][]cell
	width    int
	merges   []area           // from the top down
	covering []*area          // by cell, row after row; nil for one that is not merged
	formats  map[int]sections // by style
	elapsed  elapsedPrinter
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
	most := int64(budget.LimitsOf(ctx).FileMiB) << 20
	limits := excelize.Options{UnzipSizeLimit: most, UnzipXMLSizeLimit: most}
	book, err := excelize.OpenReader(bytes.NewReader(content), limits)
	if err != nil && strings.Contains(err.Error(), "unzip size") {
		return nil, diag.New(diag.Limit, "this workbook unpacks to more than %d MiB; raise --max-file-mib", most>>20)
	}
	if err != nil {
		return nil, damaged(err.Error())
	}
	defer func() { _ = book.Close() }() // nothing was written
	s, err := chooseSheet(book, spec)
	if err == nil && spec.Headless && spec.labelled() { // hidden rows may be the only ones to reach a named column
		s.width = max(s.width, spec.lastNamed())
	}
	if err == nil && int64(len(s.raw))*int64(s.width) > most/8 {
		err = diag.New(diag.Limit, "the sheet %q spans %d rows of %d columns; "+
			"delete stray cells far from the table, or raise --max-file-mib", s.name, len(s.raw), s.width)
	}
	if err == nil {
		source, err = s.table(ctx, spec)
	}
	if _, isRefusal := errors.AsType[*diag.Error](err); isRefusal {
		return nil, err
	}
	if err != nil {
		return nil, damaged(err.Error())
	}
	return source, nil
}

// chooseSheet takes the only sheet that could hold the table.
// One that is hidden or holds notes counts only if no other could.
func chooseSheet(book *excelize.File, spec *Spec) (*sheet, error) {
	names := book.GetSheetList()
	isHeader := spec.isHeader()
	var filled, fitting, aside []*sheet
	for _, name := range names {
		if spec.Sheet != "" && fold(name) != fold(spec.Sheet) {
			continue
		}
		s, err := readSheet(book, name)
		if err != nil || spec.Sheet != "" {
			return s, err
		}
		if s.width == 0 {
			continue
		}
		filled = append(filled, s)
		if !slices.ContainsFunc(s.raw[:min(len(s.raw), peeked)], isHeader) {
			continue
		}
		if visible, _ := book.GetSheetVisible(name); visible && !s.holdsNotes() { // the name is the book's own
			fitting = append(fitting, s)
		} else {
			aside = append(aside, s)
		}
	}
	switch {
	case spec.Sheet != "":
		return nil, diag.New(diag.Data,
			"there is no sheet %q (the sheets are %s); correct sheet in the scenario", spec.Sheet, diag.List(names))
	case len(filled) == 1:
		return filled[0], nil
	case len(fitting) == 1:
		return fitting[0], nil
	case len(fitting) == 0 && len(aside) == 1:
		return aside[0], nil
	case len(filled) == 0 && spec.Headless && len(names) > 0:
		return readSheet(book, names[0])
	case len(filled) == 0:
		return nil, diag.New(diag.Data, "this workbook is empty")
	}
	return nil, diag.New(diag.Data,
		"this workbook has several sheets (%s); say which holds the table with sheet", diag.List(names))
}

var notesName = lazy.Regexp(`^(read[ _-]?me|notes?|info|about|instructions|cover|help)$`)

func (s *sheet) holdsNotes() bool { return s.width == 1 && notesName().MatchString(fold(s.name)) }

func readSheet(book *excelize.File, name string) (*sheet, error) {
	rows, err := book.GetRows(name, excelize.Options{RawCellValue: true})
	s := &sheet{book: book, name: name, raw: rows}
	for _, row := range rows {
		s.width = max(s.width, len(row))
	}
	return s, err
}

func (s *sheet) table(ctx context.Context, spec *Spec) (*diag.Source, error) {
	if err := s.readTraits(); err != nil {
		return nil, err
	}
	if err := s.interpret(ctx, spec.Path); err != nil {
		return nil, err
	}
	s.fillMerges()
	source := s.source(spec.Path)
	if len(s.merges) > 0 && !spec.Headless && s.joinHeader(source, spec) {
		source = s.source(spec.Path)
	}
	return source, nil
}

// source spells the sheet as CSV in which only stored numbers go without quotes.
func (s *sheet) source(path string) *diag.Source {
	var text []byte
	var starts []int // of every cell
	for _, row := range s.rows {
		for _, c := range row {
			starts = append(starts, len(text))
			spelled := c.text
			if !c.stored {
				spelled = `"` + strings.ReplaceAll(strings.ToValidUTF8(c.text, "\ufffd"), `"`, `""`) + `"`
			}
			text = append(append(text, spelled...), ',')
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

// isStored reports whether a workbook stores the row's cell in a column as a number.
func (f *file) isStored(column int) bool {
	return f.isWorkbook() && f.source.Text[f.starts[column]] != '"'
}
