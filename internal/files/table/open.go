package table

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/textfile"
)

// file is a table whose header has been read.
type file struct {
	*scanner
	layout
	spec     *Spec
	names    []string       // of the columns, folded; empty for a column without a name
	position map[string]int // of each name
	warning  *diag.Error
}

var webPage = lazy.Regexp(`(?i)^\W*<(!doctype|html|table|\?xml)`)

func open(ctx context.Context, spec *Spec, content []byte) (*file, error) {
	source, err := decode(ctx, spec, content)
	var l layout
	if err == nil {
		l, err = findLayout(source, spec)
	}
	// The first row of a labelled table may be hidden, so it only explains a refusal.
	if (err != nil || !spec.labelled()) && webPage().Match(content[:min(len(content), 100)]) {
		return nil, diag.At(wholeFile(spec), diag.Data,
			"this is a web page or XML, whatever its name says; save it as xlsx or CSV")
	}
	if err != nil {
		return nil, err
	}
	f := &file{scanner: newScanner(source, l.start, l.separator), layout: l, spec: spec, position: map[string]int{}}
	if spec.Headless {
		return f, f.numberColumns()
	}
	return f, f.nameColumns()
}

func (f *file) nameColumns() error {
	spec := f.spec
	header := f.source.At(f.header.starts[0])
	unconfirmed := !spec.labelled() && spec.Skip == nil && len(spec.Types) == 0
	switch {
	case unconfirmed && isComment(f.header) && len(f.header.cells[0]) > 1:
		return diag.At(header, diag.Data, "this row could be the header or a comment; "+
			"say how many rows lie above the header with skip: %d or skip: %d", f.header.above, f.header.above+1)
	case f.stray != nil:
		return diag.At(f.source.At(f.stray.starts[0]), diag.Data,
			"this row lies above the header but looks like data; "+
				"move the header to the top, or pass over it with skip: %d", f.header.above)
	case f.doubtful:
		f.warning = diag.At(header, diag.Data, "this row is taken for the header, and those above it for titles; "+
			"confirm it with skip: %d, or quote the cells that hold a separator", f.header.above)
	}
	for i, cell := range f.header.cells[:f.width] {
		name := fold(spec.unescape(cell))
		if first := f.index(name); first >= 0 {
			return diag.At(f.source.At(f.header.starts[i]), diag.Data,
				"the header %q stands in columns %d and %d; rename one of them%s", cell, first+1, i+1, f.headerHint())
		}
		f.addColumn(name)
	}
	return nil
}

func (f *file) addColumn(name string) {
	f.position[name] = len(f.names)
	f.names = append(f.names, name)
}

// index returns where the column with a name is, or -1.
func (f *file) index(name string) int {
	if at, found := f.position[fold(name)]; found && name != "" {
		return at
	}
	return -1
}

func (f *file) headerHint() string {
	if f.spec.labelled() {
		return ""
	}
	return fmt.Sprintf(", or set header: false if the table has no header, "+
		"or skip: %d if the header is one row further down", f.header.above+1)
}

func wholeFile(spec *Spec) diag.Pos {
	return diag.Pos{Source: &diag.Source{Name: spec.Path, Locate: func(int) (int, int) { return 0, 0 }}}
}

func (s *Spec) decoder() textfile.Decoder {
	remedy := "name it in the scenario, as in encoding: windows-1251, or save the file as UTF-8"
	return textfile.Decoder{Name: s.Path, Code: diag.Data, Declared: s.Encoding, Remedy: remedy}
}

// extensions are those that only tables have. A scenario may be written in JSON.
var extensions = []string{".csv", ".tsv", ".xlsx", ".jsonl", ".ndjson"}

// HasExtension reports whether a path is named as a table is.
func HasExtension(path string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func decode(ctx context.Context, spec *Spec, content []byte) (*diag.Source, error) {
	whole := wholeFile(spec)
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		spec.Separator = ','
		source, err := readWorkbook(ctx, spec, content)
		if err != nil {
			return nil, diag.Placed(err, whole)
		}
		return source, nil
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, diag.At(whole, diag.Data,
			"this is an old or an encrypted workbook; save it as xlsx, without a password, or as CSV")
	case spec.Sheet != "":
		return nil, diag.At(whole, diag.Data,
			"this is no workbook, so it has no sheet %q; remove the sheet setting", spec.Sheet)
	}
	return spec.decoder().Decode(content)
}

func (f *file) isWorkbook() bool { return f.source.Locate != nil }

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
		if f.isWorkbook() || n == len(f.header.cells) {
			return f.refuseUnnamed(used(f.cells) - 1)
		}
		return f.refuse(min(n, f.width), diag.Data, "this row has %s, but the table has %s; "+
			"give each row a cell for every column and quote those that hold %q, or set separator or skip",
			diag.Count(n, "cell"), diag.Count(f.width, "column"), f.layout.separator)
	}
	for i, name := range f.names {
		switch {
		case name == "" && f.cells[i] != "":
			return f.refuseUnnamed(i)
		case i == 0 && f.repeatsHeader():
			return f.refuse(0, diag.Data, "this row repeats the header; delete it%s", f.headerHint())
		}
	}
	return true
}

func (f *file) refuseUnnamed(column int) bool {
	return f.refuse(column, diag.Data, "%s has a value but no header; give it one%s", f.column(column), f.headerHint())
}

func (f *file) repeatsHeader() bool {
	return !f.spec.Headless && !f.spec.Escaped && len(f.cells[0]) == len(f.header.cells[0]) && f.width > 1 &&
		slices.EqualFunc(f.cells[:f.width], f.header.cells[:f.width], strings.EqualFold)
}
