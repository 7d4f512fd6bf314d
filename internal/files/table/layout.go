package table

import (
	"slices"
	"strings"
	"unicode"

	"credence/internal/base/diag"
)

// peeked is how many rows at the top of a file are searched for its header.
const peeked = 50

// layout is how a file is laid out.
type layout struct {
	separator byte
	header    record // without cells if there is none
	start     int    // of the rows
	doubtful  bool   // that the rows above the header are titles
	width     int
	stray     *record // a row above the header that is as full as a row of the table
}

func fold(header string) string { return strings.ToLower(tidy(header)) }

// declaredSeparator reads the line sep=; with which spreadsheets mark a file.
func declaredSeparator(text string) (separator byte, end int) {
	end = strings.IndexAny(text, "\r\n") + 1
	line := strings.Trim(text[:max(end-1, 0)], `" `)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") {
		return 0, 0
	}
	if line[4] >= 0x7f || line[4] == '"' || strings.Trim(line[5:], ",;\t") != "" {
		return 0, 0
	}
	if strings.HasPrefix(text[end-1:], "\r\n") {
		end++
	}
	return line[4], end
}

// findLayout tries each separator. For a labelled table only the text up to the end of the first
// header decides, so that no hidden row can change how a visible one is read.
func findLayout(source *diag.Source, spec *Spec) (layout, error) {
	separators := []byte("\t;,|")
	declared, start := declaredSeparator(source.Text)
	if spec.Separator != 0 {
		declared = spec.Separator
	}
	if declared != 0 {
		separators = []byte{declared}
	}
	var found []layout
	var trouble error
	for _, separator := range separators {
		s := newScanner(source, start, separator)
		s.lenient = true
		for i := 0; spec.Skip != nil && i < *spec.Skip; i++ {
			if !s.next() {
				break
			}
		}
		l := layout{separator: separator, start: s.at}
		records := s.peek(peeked)
		if l.fit(records, spec) {
			found = append(found, l)
		} else if trouble == nil && len(records) == 0 && separator == separators[len(separators)-1] {
			trouble = s.err
		}
	}
	switch {
	case len(found) > 1 && spec.labelled() && spec.Headless:
		return chooseByLabels(source, spec, found)
	case len(found) > 1 && spec.labelled():
		first := slices.MinFunc(found, func(a, b layout) int { return a.start - b.start }).start
		return choose(source, spec, slices.DeleteFunc(found, func(l layout) bool { return l.start > first }))
	case len(found) > 0:
		return choose(source, spec, found)
	case trouble != nil:
		return layout{}, trouble
	}
	return layout{}, missingHeader(source, spec, start, separators)
}

// fit finds the header among the first records.
func (l *layout) fit(records []record, spec *Spec) bool {
	at := 0
	required := spec.required()
	switch {
	case spec.Headless:
		if len(records) > 0 {
			l.width = len(records[0].cells)
		}
		return true
	case len(required) > 0:
		isHeader := spec.isHeader()
		at = slices.IndexFunc(records, func(r record) bool { return isHeader(r.cells) })
		// A header of one known name could be matched by a cell of a row.
		if at > 0 && len(required) == 1 && at > titleRows(records) {
			return false
		}
	case spec.Skip == nil:
		at = titleRows(records)
		if spec.Resembles != nil {
			at = max(at, resembling(records, spec.Resembles))
			if at+2 < len(records) && groups(records[at], records[at+1]) {
				records, at = records[at+1:], 0
			}
		}
		for i := 0; i < at && !records[at].gap; i++ {
			// One word alone, or several rows, could as well be a table of one column.
			if title := records[i]; !isComment(title) && len(title.cells) == 1 {
				l.doubtful = l.doubtful || i > 0 || records[at].prose || !strings.Contains(title.cells[0], " ")
			}
		}
	}
	if at < 0 || at >= len(records) {
		return false
	}
	l.header = records[at]
	l.start = records[at].end
	l.width = used(records[at].cells)
	for i, r := range records[:at] {
		if len(r.cells) >= l.width && filled(r) > max(1, l.width/2) && !isComment(r) && !records[at].gap {
			l.stray = &records[i]
		}
	}
	return true
}

func isComment(r record) bool {
	return strings.HasPrefix(r.cells[0], "#") || strings.HasPrefix(r.cells[0], "//")
}

func filled(r record) (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// resembling finds a full row that looks like a header and has only narrower rows, or an empty one, above it.
func resembling(records []record, resembles func([]string) bool) int {
	at := slices.IndexFunc(records, func(r record) bool { return filled(r) > 1 && !isComment(r) && resembles(r.cells) })
	asFull := func(r record) bool { return filled(r) >= filled(records[at]) && !isComment(r) }
	if at > 0 && !records[at].gap && slices.ContainsFunc(records[:at], asFull) {
		return 0
	}
	return at
}

// groups reports whether a row is the upper tier of a header: a few names, each over several of the next row's.
func groups(upper, lower record) bool {
	width := used(lower.cells)
	isFigure := func(cell string) bool { return !strings.ContainsFunc(cell, unicode.IsLetter) }
	return filled(upper) > 1 && filled(upper) <= width-2 && len(upper.cells) >= width &&
		slices.Contains(upper.cells[:used(upper.cells)], "") && !slices.ContainsFunc(lower.cells[:width], isFigure)
}

// isTitle reports whether a row is plainly no header, given the row that would be one in its place.
func isTitle(r, header record) bool {
	width := filled(header)
	switch {
	case isComment(r):
		return filled(r) != width || width == 1
	case r.prose && !header.prose:
		return filled(r) != width || header.gap
	case filled(r) < width:
		return filled(r) == 1 || header.gap && used(r.cells) < width
	}
	return header.gap && strings.HasSuffix(r.cells[0], ":")
}

// titleRows counts the rows above a header whose names are not known.
func titleRows(records []record) int {
	const mostTitles = 12
	titles := 0
	for at := 1; at < min(len(records), mostTitles); at++ {
		header := records[at]
		width := filled(records[at])
		fitsNext := at+1 < len(records) && len(records[at+1].cells) >= used(header.cells)
		hasRows := fitsNext || isComment(records[at-1]) || header.gap
		isNoTitle := func(r record) bool { return !isTitle(r, header) }
		if hasRows && !isComment(header) && !slices.ContainsFunc(records[:at], isNoTitle) {
			titles = at
			if width > 1 {
				break
			}
		}
	}
	return titles
}

// choose picks among the separators that give a header.
func choose(source *diag.Source, spec *Spec, found []layout) (layout, error) {
	splitting := slices.DeleteFunc(slices.Clone(found), func(l layout) bool { return l.width < 2 })
	if len(splitting) == 0 {
		// One column: it is read as comma-separated, unless the file is named .tsv.
		single := found[0]
		at := slices.IndexFunc(found, func(l layout) bool { return l.separator == ',' })
		if at >= 0 && !spec.hasExtension(".tsv") {
			single = found[at]
		}
		return single, nil
	}
	if spec.Resembles != nil {
		// A header that one separator finds must not pass for a title because the rows hold lists.
		top := slices.MinFunc(splitting, func(a, b layout) int { return a.header.above - b.header.above }).header.above
		isHeader := func(l layout) bool { return l.header.above == top && spec.Resembles(l.header.cells) }
		if slices.ContainsFunc(splitting, isHeader) {
			splitting = slices.DeleteFunc(splitting, func(l layout) bool { return l.header.above > top })
		}
	}
	even := slices.DeleteFunc(slices.Clone(splitting), func(l layout) bool {
		rows := newScanner(source, l.start, l.separator)
		return !spec.labelled() && slices.ContainsFunc(rows.peek(peeked), func(r record) bool {
			return len(r.cells) < l.width || used(r.cells) > l.width
		})
	})
	switch {
	case len(even) == 0:
		return slices.MaxFunc(splitting, func(a, b layout) int { return a.width - b.width }), nil
	case len(even) == 1 || even[0].separator == '\t' || len(even) == 2 && even[1].separator == '|':
		return even[0], nil
	}
	return layout{}, diag.At(source.At(0), diag.Data,
		"both %q and %q split these rows evenly; say which is meant with separator",
		even[0].separator, even[1].separator)
}

func missingHeader(source *diag.Source, spec *Spec, start int, separators []byte) error {
	var nearest record
	required := spec.required()
	lacking := append(slices.Clone(required), "")
	for _, separator := range separators {
		for i, r := range newScanner(source, start, separator).peek(peeked) {
			names := spec.missing(required, r.cells)
			wider := i == 0 && len(names) == len(lacking) && len(r.cells) > len(nearest.cells)
			if len(names) > 0 && len(names) < len(lacking) || wider {
				nearest, lacking = r, names
			}
		}
	}
	if nearest.cells == nil || len(lacking) == 0 {
		return diag.At(source.At(0), diag.Data,
			"this table has no header; give it one, or set header: false for a plain predicate")
	}
	suggestion := strings.TrimSuffix(diag.Suggest(lacking[0], nearest.cells), "?")
	return diag.At(source.At(nearest.starts[0]), diag.Data,
		"there is no column %q (the header has %s)%s; correct %s in the scenario, or set separator",
		lacking[0], diag.List(nearest.cells[:used(nearest.cells)]), suggestion, spec.settingOf(lacking[0]))
}
