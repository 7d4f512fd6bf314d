package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"credence/internal/base/diag"
)

// scanner splits text into records. A cell without quotes is a slice of the text, so that a
// clean file is read without allocation. Cells come trimmed and in Unicode form NFC.
type scanner struct {
	source    *diag.Source
	at, end   int // no record starts from the end on
	separator byte
	kinds     *[256]uint8
	lenient   bool // a title may go on after a quoted word

	read   int // records so far
	cells  []string
	starts []int // of the cells
	err    error
}

// The kinds of byte.
const (
	ordinary uint8 = iota
	unusual        // a cell with one may need trimming or normalising
	ending
)

func newScanner(source *diag.Source, at int, separator byte) *scanner {
	s := &scanner{source: source, at: at, end: len(source.Text), separator: separator, kinds: new([256]uint8)}
	for b := range s.kinds {
		if b <= ' ' || b >= utf8.RuneSelf {
			s.kinds[b] = unusual
		}
	}
	s.kinds['\r'], s.kinds['\n'], s.kinds[separator] = ending, ending, ending
	return s
}

func tidy(cell string) string {
	isBlank := func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }
	return norm.NFC.String(strings.TrimFunc(cell, isBlank))
}

// next reads a record, and reports whether there was one.
func (s *scanner) next() bool {
	text := s.source.Text
	at := s.at
	kinds := s.kinds
	s.cells = s.cells[:0]
	s.starts = s.starts[:0]
	if at >= s.end || s.err != nil {
		return false
	}
	for {
		start, seen := at, ordinary
		for ; at < len(text) && kinds[text[at]] != ending; at++ {
			seen |= kinds[text[at]]
		}
		cell := text[start:at]
		if seen == unusual {
			cell = tidy(cell)
		}
		if cell != "" && cell[0] == '"' {
			cell, at = s.quoted(start + strings.IndexByte(text[start:], '"'))
			if s.err != nil {
				return false
			}
		}
		s.cells = append(s.cells, cell)
		s.starts = append(s.starts, start)
		at++
		if at > len(text) || text[at-1] != s.separator {
			break
		}
	}
	s.at = at
	if at < len(text) && text[at-1] == '\r' && text[at] == '\n' {
		s.at++
	}
	s.read++
	return true
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// quoted reads the cell whose opening quote is at an offset, and returns where it ends.
func (s *scanner) quoted(open int) (cell string, end int) {
	text := s.source.Text
	for end = open + 1; ; end++ {
		length := strings.IndexByte(text[end:], '"')
		if length < 0 {
			s.err = diag.At(s.source.At(open), diag.Data,
				"this quote is never closed; close it, or double it inside a quoted cell")
			return "", end
		}
		end += length + 1
		if end == len(text) || text[end] != '"' {
			break
		}
	}
	cell = strings.ReplaceAll(text[open+1:end-1], `""`, `"`)
	if strings.Contains(cell, "\r") {
		cell = lineEnds.Replace(cell)
	}
	closed := end
	for end < len(text) && s.kinds[text[end]] != ending {
		end++
	}
	if tidy(text[closed:end]) != "" && !s.lenient {
		s.err = diag.At(s.source.At(closed), diag.Data, "text follows the quote that closes the cell from line %d; "+
			"quote the whole cell and double the quotes in it, or set separator",
			s.source.At(open).Place().Line)
	}
	return tidy(cell), end
}

// nextFilled skips empty records.
func (s *scanner) nextFilled() bool {
	for s.next() {
		if used(s.cells) > 0 {
			return true
		}
	}
	return false
}

// used counts the cells up to the last that is not empty.
func used(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

func (s *scanner) pos(cell int) diag.Pos { return s.source.At(s.starts[min(cell, len(s.starts)-1)]) }

// record is a copy of a record near the top of a file.
type record struct {
	cells  []string
	starts []int
	end    int
	above  int  // rows, as skip counts them
	gap    bool // an empty row lies above it
	prose  bool // a space follows each separator, as in a sentence
}

// peek returns the first records that are not empty.
func (s *scanner) peek(most int) (records []record) {
	s.lenient = true
	for gap := false; len(records) < most && s.next(); {
		if used(s.cells) > 0 {
			lacksSpace := func(at int) bool { return !strings.HasPrefix(s.source.Text[at:], " ") }
			records = append(records, record{
				cells:  slices.Clone(s.cells),
				starts: slices.Clone(s.starts),
				end:    s.at,
				above:  s.read - 1,
				gap:    gap,
				prose:  len(s.cells) > 1 && !slices.ContainsFunc(s.starts[1:], lacksSpace),
			})
		}
		gap = used(s.cells) == 0
	}
	return records
}
