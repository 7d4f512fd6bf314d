package world

import (
	"strings"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// Printer is Store.Text for many facts. Its texts share blocks of memory.
type Printer struct {
	speller   *syntax.Speller
	templates map[syntax.Symbol]*syntax.Template
	symbol    syntax.Symbol // of the last fact
	template  *syntax.Template
	scratch   []byte
	block     strings.Builder
}

// Printer returns a new printer for the store's values.
func (s *Store) Printer() *Printer {
	return &Printer{speller: syntax.NewSpeller(s.Env.Symbols), templates: map[syntax.Symbol]*syntax.Template{}}
}

// Text prints f, and then end.
func (p *Printer) Text(f Fact, end string) string {
	if p.template == nil || f.Symbol != p.symbol {
		if p.templates[f.Symbol] == nil {
			p.templates[f.Symbol] = syntax.AtomTemplate(f.Symbol)
		}
		p.symbol, p.template = f.Symbol, p.templates[f.Symbol]
	}
	p.scratch = append(p.speller.Append(p.scratch[:0], p.template, f.Tuple), end...)
	return p.keep()
}

// Fill prints a template with the values of tuple.
func (p *Printer) Fill(template *syntax.Template, tuple []value.ID) string {
	p.scratch = p.speller.Append(p.scratch[:0], template, tuple)
	return p.keep()
}

// keep returns scratch as a string.
func (p *Printer) keep() string {
	const largestBlock = 32 << 10
	if size := p.block.Cap(); size-p.block.Len() < len(p.scratch) {
		p.block.Reset()
		p.block.Grow(max(min(2*size, largestBlock), len(p.scratch)))
	}
	start := p.block.Len()
	p.block.Write(p.scratch)
	return p.block.String()[start:]
}
