package cli

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/levels"
)

// widestPadded is the width past which a cell runs on instead of widening its column.
const widestPadded = 48

// printer writes results. A failed write sticks in the buffer, and Flush reports it.
type printer struct{ *bufio.Writer }

// text writes what is meant for people, not for programs.
func (p *printer) text(text string) { _, _ = p.WriteString(wording.Compact(text)) }

// item writes a line of a long list.
func (p *printer) item(indent, text, remark string) {
	line := append(append(p.AvailableBuffer(), indent...), wording.Compact(text)...)
	p.bytes(append(append(line, remark...), '\n'))
}

func (p *printer) bytes(text []byte) { _, _ = p.Write(text) }

func (p *printer) line(format string, args ...any) { p.text(fmt.Sprintf(format, args...) + "\n") }

func (p *printer) csv(values ...value.Value) {
	p.bytes(table.AppendRow(p.AvailableBuffer(), values...))
}

func (p *printer) csvTexts(texts ...string) { p.csv(table.Texts(texts...)...) }

// banner says whose view a table is. The scenario's name is left out, since an export has none.
func (p *printer) banner(clearance levels.Label, details ...string) {
	reader := "public: no levels"
	if clearance != (levels.Label{}) {
		reader = "clearance " + wording.Label(clearance)
	}
	p.heading(slices.Insert(details, 0, reader)...)
}

func (p *printer) heading(parts ...string) { p.line("== %s ==", strings.Join(parts, " · ")) }

// inertWriter spells out control characters, which CSV must keep in a file and a terminal must not get.
type inertWriter struct{ to io.Writer }

func (w inertWriter) Write(text []byte) (int, error) {
	_, err := io.WriteString(w.to, inert.Lines(string(text)))
	return len(text), err
}

// cell is text with its width on a terminal.
type cell struct {
	text  string
	width int
}

func measured(text string) cell { return cell{text, wording.Width(text)} }

// cellAt gives the cells of some rows of a table.
type cellAt func(row, column int) cell

// grid prints a table. It asks for every cell twice, so that it need hold none.
func (p *printer) grid(headers []string, rows int, at cellAt) {
	p.blockGrid(headers, func(yield func(int, cellAt) bool) { yield(rows, at) })
}

// blockGrid is grid for rows that come some at a time. It goes through the blocks twice.
func (p *printer) blockGrid(headers []string, blocks iter.Seq2[int, cellAt]) {
	widths := make([]int, len(headers))
	rules := make([]string, len(headers))
	for column, header := range headers {
		widths[column] = wording.Width(header)
	}
	for rows, at := range blocks {
		for row := range rows {
			for column := range headers {
				widths[column] = max(widths[column], min(at(row, column).width, widestPadded))
			}
		}
	}
	for column, width := range widths {
		rules[column] = strings.Repeat("-", width)
	}
	spaces := strings.Repeat(" ", slices.Max(widths)+2)
	line := func(at func(column int) cell) {
		out, padding := p.AvailableBuffer(), 0
		for column, width := range widths {
			c := at(column)
			for ; c.text != "" && padding > 0; padding -= min(padding, len(spaces)) {
				out = append(out, spaces[:min(padding, len(spaces))]...)
			}
			out = append(out, c.text...)
			padding += max(width-c.width, 0) + 2
		}
		p.bytes(append(out, '\n'))
	}
	line(func(column int) cell { return measured(headers[column]) })
	line(func(column int) cell { return measured(rules[column]) })
	for rows, at := range blocks {
		for row := range rows {
			line(func(column int) cell { return at(row, column) })
		}
	}
}

// keptCells is how many texts of a table are held in memory at most.
const keptCells = 1 << 20

// textGrid is grid for rows of text that are costly to make. It keeps the first, and makes the others twice.
func (p *printer) textGrid(headers []string, rows int, row func(int) []string) {
	p.keepingGrid(headers, rows, keptCells, row)
}

func (p *printer) keepingGrid(headers []string, rows, cells int, row func(int) []string) {
	kept := make([][]string, min(rows, cells/len(headers)))
	for i := range kept {
		kept[i] = row(i)
	}
	var texts []string
	p.grid(headers, rows, func(i, column int) cell {
		if i < len(kept) {
			texts = kept[i]
		} else if column == 0 {
			texts = row(i)
		}
		return measured(texts[column])
	})
}
