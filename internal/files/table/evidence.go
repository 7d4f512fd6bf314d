package table

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/textfile"
	"credence/internal/lang/program"
	"credence/levels"
)

// evidence tracks something about a labelled table that some rows settle and others leave in doubt.
// Whoever sees a doubtful row must see one that settles it, or hidden rows would decide the matter.
type evidence struct {
	settled  map[value.ID]bool // by level
	doubtful []int             // rows
}

// unsettled finds a doubtful row with no settling row at or below its level.
func (e *evidence) unsettled(table *program.Table, labels *program.Labels) (row int, found bool) {
	labelOf := func(id value.ID) levels.Label {
		label, _ := labels.Of(id) // every row has one
		return label
	}
	var witnesses []levels.Label
	for id := range maps.Keys(e.settled) {
		witnesses = append(witnesses, labelOf(id))
	}
	slices.SortFunc(witnesses, levels.Label.Compare) // the lowest settle the most
	for _, row := range e.doubtful {
		level := table.Level(row)
		if !e.settled[level] && !slices.ContainsFunc(witnesses, labelOf(level).Dominates) {
			return row, true
		}
		e.settled[level] = true
	}
	return 0, false
}

// checkEncoding refuses a table in a declared code page if the rows that some reader sees are UTF-8.
func (r *reader) checkEncoding(table *program.Table, content []byte) error {
	if r.isWorkbook() || !r.spec.decoder().UsesCodePage(content) {
		return nil
	}
	if table.Loose {
		return checkLooseEncoding(table, r.labeller, r.symbols, content)
	}
	done := 0
	bytesUpTo := func(offset int) (raw []byte) {
		text := r.source.Text[done:offset]
		raw, content = cutLines(content, strings.Count(text, "\n")+strings.Count(text, "\r"))
		done = offset
		return raw
	}
	if len(table.Offsets) == 0 {
		return nil
	}
	head := bytesUpTo(int(table.Offsets[0]))
	if !utf8.Valid(head) {
		return nil
	}
	e := evidence{settled: map[value.ID]bool{}}
	for row := range table.Offsets {
		raw := content
		if row+1 < len(table.Offsets) {
			raw = bytesUpTo(int(table.Offsets[row+1]))
		}
		e.weighBytes(table, row, raw)
	}
	place := r.source.At(0)
	if row, found := e.unsettled(table, r.labeller.labels); found {
		place = table.Pos(row)
	} else if !textfile.IsWideUTF8(head) {
		return nil
	}
	return r.spec.refuseMixed(place)
}

// checkLooseEncoding is checkEncoding for molecules that need not be whole lines, so it encodes their texts again.
func checkLooseEncoding(table *program.Table, l *labeller, symbols *value.Symbols, content []byte) error {
	if !l.spec.decoder().UsesCodePage(content) {
		return nil
	}
	e := evidence{settled: map[value.ID]bool{}}
	encoder := encoding.ReplaceUnsupported(l.spec.Encoding.NewEncoder())
	var cells []value.ID
	for row := range table.Len() {
		cells = table.AppendCells(cells[:0], row, nil)
		var text []byte
		for _, v := range symbols.Values(cells) {
			text = append(append(text, v.Plain()...), ' ')
		}
		raw, _ := encoder.Bytes(text) // what it cannot encode, it replaces
		e.weighBytes(table, row, raw)
	}
	if row, found := e.unsettled(table, l.labels); found {
		return l.spec.refuseMixed(table.Pos(row))
	}
	return nil
}

func (e *evidence) weighBytes(table *program.Table, row int, raw []byte) {
	if !utf8.Valid(raw) {
		e.settled[table.Level(row)] = true
	} else if textfile.IsWideUTF8(raw) {
		e.doubtful = append(e.doubtful, row)
	}
}

func (s *Spec) refuseMixed(place diag.Pos) error {
	return diag.At(place, diag.Data,
		"this row could be UTF-8, while others are %s; save the whole file as UTF-8", s.Encoding)
}

// cutLines cuts text after some line-end bytes, which every code page shares with its decoded text.
func cutLines(text []byte, ends int) (before, after []byte) {
	at := 0
	for range ends {
		at += bytes.IndexAny(text[at:], "\r\n") + 1
	}
	return text[:at], text[at:]
}

// checkWidth refuses a table without a header if only hidden rows tell some reader of its last column.
func (r *reader) checkWidth(table *program.Table) error {
	if table.Unnamed == 0 {
		return nil
	}
	e := evidence{settled: map[value.ID]bool{}}
	for row := range table.Rows.Len() {
		if tuple := table.Rows.Row(row); tuple[len(tuple)-1] != value.NullID {
			e.settled[table.Level(row)] = true
		} else {
			e.doubtful = append(e.doubtful, row)
		}
	}
	if row, found := e.unsettled(table, r.labeller.labels); found {
		return diag.At(table.Pos(row), diag.Data, "only rows hidden from this row's readers show that there is "+
			"a column %d; give the table a header, or name that column in types", r.width)
	}
	return nil
}
