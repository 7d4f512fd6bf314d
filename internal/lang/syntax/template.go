package syntax

import (
	"strconv"
	"strings"

	"credence/internal/engine/value"
)

// Hole returns a constant that prints as a gap, which a Template fills from a column of a tuple.
// Whatever looks at the term before it is printed sees sample.
func Hole(column int, sample value.Value) Term { return Term{Value: sample, hole: int32(column) + 1} }

// A hole prints as holeMark, its form, its column and holeMark. No text that is printed has that
// byte otherwise, since it is not valid UTF-8.
const (
	holeMark  = "\xff"
	termForm  = "t"
	labelForm = "l"
)

func (t Term) gap(form string) string {
	return holeMark + form + strconv.Itoa(int(t.hole)-1) + holeMark
}

// Template prints many atoms or clauses of one shape, without a syntax tree for each.
type Template struct {
	gaps []gap
	end  string
}

type gap struct {
	before  string
	column  int
	isLabel bool
}

// NewTemplate takes apart what String gave for something with holes.
func NewTemplate(printed string) *Template {
	parts := strings.Split(printed, holeMark)
	t := &Template{end: parts[len(parts)-1]}
	for i := 1; i < len(parts); i += 2 {
		column, _ := strconv.Atoi(parts[i][1:]) // gap wrote it
		t.gaps = append(t.gaps, gap{parts[i-1], column, parts[i][:1] == labelForm})
	}
	return t
}

// AtomTemplate returns the template of a symbol's ground atoms.
func AtomTemplate(symbol Symbol) *Template {
	atom := Atom{Symbol: symbol, Args: make([]Term, symbol.Width())}
	for column := range atom.Args {
		atom.Args[column] = Hole(column, value.Value{})
	}
	return NewTemplate(atom.String())
}

// Speller fills templates. It remembers how the values that it met last are spelled.
type Speller struct {
	symbols       *value.Symbols
	terms, labels []spelling // by the low bits of the ID
}

type spelling struct {
	id   value.ID
	text string
}

// NewSpeller returns a speller for the values of symbols.
func NewSpeller(symbols *value.Symbols) *Speller {
	const mostTerms, mostLabels = 1 << 14, 1 << 10
	size := 16
	for size < min(symbols.Len(), mostTerms) {
		size *= 2
	}
	return &Speller{symbols, make([]spelling, size), make([]spelling, min(size, mostLabels))}
}

// Append appends t, with the values of tuple in its gaps.
func (s *Speller) Append(dst []byte, t *Template, tuple []value.ID) []byte {
	for i := range t.gaps {
		g := &t.gaps[i]
		dst = append(dst, g.before...)
		id := tuple[g.column]
		if n, isSmall := id.SmallInt(); isSmall {
			dst = strconv.AppendInt(dst, n, 10)
			continue
		}
		known, spell := s.terms, Term.String
		if g.isLabel {
			known, spell = s.labels, Term.label
		}
		last := &known[int(id)&(len(known)-1)]
		if last.id != id || last.text == "" {
			*last = spelling{id, spell(Constant(s.symbols.Value(id)))}
		}
		dst = append(dst, last.text...)
	}
	return append(dst, t.end...)
}
