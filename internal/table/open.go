package table

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"credence/internal/diag"
	"credence/internal/textfile"
)

// file is a table whose header has been read.
type file struct {
	*scanner
	layout
	spec    *Spec
	names   []string // of the columns, folded; empty for a column without a name
	warning *diag.Error
}

func open(ctx context.Context, spec *Spec, content []byte) (*file, error) {
	source, err := decode(ctx, spec, content)
	if err != nil {
		return nil, err
	}
	l, err := findLayout(source, spec)
	if err != nil {
		return nil, err
	}
	f := &file{scanner: newScanner(source, l.start, l.separator), layout: l, spec: spec}
	if spec.Headless {
		f.numberColumns()
		return f, nil
	}
	header := source.At(l.header.starts[0])
	if spec.Key == "" && spec.Skip == nil && isComment(l.header) && len(l.header.cells[0]) > 1 && len(spec.Types) == 0 {
		return nil, diag.At(header, diag.Data, "this row could be the header or a comment; say how many rows lie above the header with skip: 0 or skip: 1")
	}
	if l.stray != nil {
		return nil, diag.At(source.At(l.stray.starts[0]), diag.Data, "this row lies above the header but looks like data; move the header to the top, or pass over it with skip: %d", header.Place().Line-1)
	}
	if l.doubtful {
		f.warning = diag.At(header, diag.Data, "this row is taken for the header, and those above it for titles; confirm it with skip: %d, or quote the cells that hold a separator", header.Place().Line-1)
	}
	for i, cell := range l.header.cells[:l.width] {
		name := fold(spec.unescape(cell))
		if first := slices.Index(f.names, name); first >= 0 && name != "" {
			return nil, diag.At(source.At(l.header.starts[i]), diag.Data, "the header %q stands in columns %d and %d; rename one of them%s", cell, first+1, i+1, f.headerHint())
		}
		f.names = append(f.names, name)
	}
	return f, nil
}

func (f *file) headerHint() string {
	if f.spec.Key != "" {
		return ""
	}
	return ", or set header: false if this row is data, or skip if it is a title"
}

func decode(ctx context.Context, spec *Spec, content []byte) (*diag.Source, error) {
	whole := diag.Pos{Source: &diag.Source{Name: spec.Path, Locate: func(int) (int, int) { return 0, 0 }}}
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		source, err := readWorkbook(ctx, spec, content)
		if err != nil {
			return nil, diag.Placed(err, whole)
		}
		spec.Separator = ','
		return source, nil
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, diag.At(whole, diag.Data, "this is an old or an encrypted workbook; save it as xlsx, without a password, or as CSV")
	case regexp.MustCompile(`(?i)^\W*<(!doctype|html|table|\?xml)`).Match(content[:min(len(content), 100)]):
		return nil, diag.At(whole, diag.Data, "this is a web page or XML, whatever its name says; save it as xlsx or CSV")
	case spec.Sheet != "":
		return nil, diag.At(whole, diag.Data, "this is no workbook, so it has no sheet %q; remove the sheet setting", spec.Sheet)
	}
	remedy := "name it in the scenario, as in encoding: windows-1251, or save the file as UTF-8"
	return textfile.Decoder{Name: spec.Path, Code: diag.Data, Declared: spec.Encoding, Remedy: remedy}.Decode(content)
}

// numberColumns names the columns of a table without a header, less those that are empty to its right.
func (f *file) numberColumns() {
	widest := 0
	for s := newScanner(f.source, f.start, f.layout.separator); widest < f.width && s.next(); {
		widest = max(widest, used(s.cells))
	}
	f.width = min(f.width, widest)
	for i := range f.width {
		f.names = append(f.names, strconv.Itoa(i+1))
	}
}

// column describes a column for a message.
func (f *file) column(i int) string {
	if i < len(f.header.cells) && f.header.cells[i] != "" {
		return "column " + strconv.Quote(f.header.cells[i])
	}
	return "column " + strconv.Itoa(i+1)
}

func (f *file) refuse(column int, code, format string, args ...any) bool {
	f.err = diag.At(f.pos(column), code, format, args...)
	return false
}

// nextRow reads a row that fits the header, or sets f.err.
func (f *file) nextRow() bool {
	if !f.nextFilled() {
		return false
	}
	if n := len(f.cells); n < f.width || n > f.width && used(f.cells) > f.width {
		if f.source.Locate != nil {
			return f.refuse(used(f.cells)-1, diag.Data, "this cell lies outside the table; delete it, or give its column a header")
		}
		return f.refuse(min(n, f.width), diag.Data, "this row has %s, but the table has %s; give each row a cell for every column and quote those that hold %q, or set separator or skip",
			diag.Count(n, "cell"), diag.Count(f.width, "column"), f.layout.separator)
	}
	for i, name := range f.names {
		switch {
		case name == "" && f.cells[i] != "":
			return f.refuse(i, diag.Data, "%s has a value but no header; give it one%s", f.column(i), f.headerHint())
		case i == 0 && f.repeatsHeader():
			return f.refuse(0, diag.Data, "this row repeats the header; delete it%s", f.headerHint())
		}
	}
	return true
}

func (f *file) repeatsHeader() bool {
	return !f.spec.Headless && !f.spec.Escaped && len(f.cells[0]) == len(f.header.cells[0]) && f.width > 1 &&
		slices.EqualFunc(f.cells[:f.width], f.header.cells[:f.width], strings.EqualFold)
}

// Raw is a table's named columns as text.
type Raw struct {
	Header    []string
	Rows      [][]string
	HeaderRow int // from 1
}

// ReadRaw reads a table without a scenario, for proposing one.
func ReadRaw(ctx context.Context, spec Spec, content []byte) (Raw, error) {
	f, err := open(ctx, &spec, content)
	if err != nil {
		return Raw{}, err
	}
	named := func(cells []string) (kept []string) {
		for i, name := range f.names {
			if name != "" {
				kept = append(kept, cells[i])
			}
		}
		return kept
	}
	raw := Raw{Header: named(f.header.cells), HeaderRow: f.source.At(f.header.starts[0]).Place().Line}
	for f.nextRow() {
		raw.Rows = append(raw.Rows, named(f.cells))
	}
	return raw, f.err
}
