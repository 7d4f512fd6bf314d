package diag

import (
	"cmp"
	"fmt"
	"sort"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// Source is a text that positions point into: a file, a goal, or a YAML scalar inside a file.
type Source struct {
	Name string
	Text string
	// Locate, if set, names places in a text that has no lines of its own, such as a worksheet.
	Locate func(offset int) (line, column int)

	file    *Source // the file that an embedded scalar was decoded from
	start   int     // where in file the scalar's content starts
	escapes bool    // the scalar is double-quoted

	once    sync.Once
	lines   []int   // offsets of line starts
	blocks  []int32 // the line in which each block of the text starts
	origins []int32 // for an embedded scalar, the file offset of each of its bytes

	marked sync.Once
	marks  []mark // made only for a text with a long line
}

const blockSize = 128

// Embed returns the source for text, which YAML decoded from s at offset start.
func (s *Source) Embed(text string, start int, escapes bool) *Source {
	return &Source{Name: s.Name, Text: text, file: s, start: start, escapes: escapes}
}

// Joins reports whether a stretch of an embedded text comes from several lines of its file.
func (s *Source) Joins(start, end int) bool {
	if s.file == nil {
		return false
	}
	first := s.At(start).inFile().Offset
	last := s.At(s.lastRune(end)).inFile().Offset
	return strings.ContainsAny(s.file.Text[first:last], "\r\n")
}

func (s *Source) lastRune(end int) int {
	_, size := utf8.DecodeLastRuneInString(s.Text[:end])
	return end - size
}

// At returns the position of a byte offset.
func (s *Source) At(offset int) Pos { return Pos{s, offset} }

// Offset converts a line and a column in characters, both from 1, to a byte offset.
func (s *Source) Offset(line, column int) int {
	s.once.Do(s.index)
	if line = max(line, 1); line > len(s.lines) {
		return len(s.Text)
	}
	offset := s.lines[line-1]
	end := len(s.Text)
	if line < len(s.lines) {
		end = s.lines[line] - 1
	}
	if column > stride { // so that many places on one long line are not each counted from its start
		wanted := s.runesBefore(offset) + column - 1
		last := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].runes > wanted }) - 1
		offset = s.marks[last].offset
		column = wanted - s.marks[last].runes + 1
	}
	for ; column > 1 && offset < end; column-- {
		_, size := utf8.DecodeRuneInString(s.Text[offset:])
		offset += size
	}
	return min(offset, end)
}

// stride is how many characters lie between two marks.
const stride = 256

// mark says how many characters lie before an offset.
type mark struct{ offset, runes int }

func (s *Source) runesBefore(offset int) int {
	s.marked.Do(func() {
		runes := 0
		for at := range s.Text {
			if runes%stride == 0 {
				s.marks = append(s.marks, mark{at, runes})
			}
			runes++
		}
		s.marks = append(s.marks, mark{len(s.Text), runes})
	})
	last := s.marks[sort.Search(len(s.marks), func(i int) bool { return s.marks[i].offset > offset })-1]
	return last.runes + utf8.RuneCountInString(s.Text[last.offset:offset])
}

func (s *Source) index() {
	if s.file != nil {
		s.align()
		return
	}
	s.lines = make([]int, 1, strings.Count(s.Text, "\n")+1)
	s.blocks = make([]int32, len(s.Text)/blockSize+1)
	for i := range len(s.Text) {
		if i%blockSize == 0 {
			s.blocks[i/blockSize] = int32(len(s.lines))
		}
		if s.Text[i] == '\n' || s.Text[i] == '\r' && !strings.HasPrefix(s.Text[i+1:], "\n") {
			s.lines = append(s.lines, i+1)
		}
	}
}

// align matches the decoded scalar against the file. Every scalar style changes only white
// space, quotes and escapes, so the other characters occur in both texts in the same order.
func (s *Source) align() {
	raw, at := s.file.Text, s.start
	s.origins = make([]int32, len(s.Text)+1)
	for i, r := range s.Text {
		s.origins[i] = int32(at)
		if isBlank(r) {
			continue
		}
		for at < len(raw) {
			found, size := decodeRaw(raw[at:], s.escapes)
			s.origins[i] = int32(at)
			at += size
			if found == r || found == unknownEscape {
				break
			}
		}
	}
	s.origins[len(s.Text)] = int32(at)
}

const unknownEscape = -1

func isBlank(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

func decodeRaw(raw string, escapes bool) (r rune, size int) {
	if !escapes || raw[0] != '\\' || len(raw) < 2 {
		return utf8.DecodeRuneInString(raw)
	}
	if isBlank(rune(raw[1])) {
		return ' ', 2
	}
	r, _, rest, err := strconv.UnquoteChar(raw, '"')
	if err != nil {
		return unknownEscape, 2
	}
	return r, len(raw) - len(rest)
}

// Pos is a byte offset in a source. The zero Pos is nowhere.
type Pos struct {
	Source *Source
	Offset int
}

// inFile follows an embedded position to the file that holds it.
func (p Pos) inFile() Pos {
	if p.Source == nil {
		return p
	}
	p.Source.once.Do(p.Source.index)
	p.Offset = min(p.Offset, len(p.Source.Text))
	if p.Source.file == nil {
		return p
	}
	return Pos{p.Source.file, int(p.Source.origins[p.Offset])}.inFile()
}

// lineStart returns the number and the offset of the line that holds a position in a file.
func (p Pos) lineStart() (line, start int) {
	lines := p.Source.lines
	line = max(1, int(p.Source.blocks[max(p.Offset-1, 0)/blockSize]))
	for line < len(lines) && lines[line] <= p.Offset {
		line++
	}
	return line, lines[line-1]
}

// Place resolves p to a file, line and column.
func (p Pos) Place() Place {
	if p.Source == nil {
		return Place{}
	}
	if p.Source.Locate != nil {
		line, column := p.Source.Locate(p.Offset)
		return Place{p.Source.Name, line, column}
	}
	p = p.inFile()
	line, start := p.lineStart()
	if p.Offset-start > stride {
		return Place{p.Source.Name, line, p.Source.runesBefore(p.Offset) - p.Source.runesBefore(start) + 1}
	}
	return Place{p.Source.Name, line, utf8.RuneCountInString(p.Source.Text[start:p.Offset]) + 1}
}

// Place is a position as people read it. Line and Column count from 1, and are 0 when unknown.
type Place struct {
	File   string
	Line   int
	Column int
}

// String gives file:line:column, as far as they are known.
func (p Place) String() string {
	if p.Line == 0 || p.Column == 0 {
		return p.Short()
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// ComparePlaces orders places by file, line and column.
func ComparePlaces(a, b Place) int {
	return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
}

// Short gives file:line.
func (p Place) Short() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Span is the stretch of a source that one clause or row covers.
type Span struct {
	Pos
	End int
}
