package cli

import (
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"credence/internal/display/wording"
	"credence/internal/emit/stream"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/levels"
	"credence/tmodel"
)

func (a *app) queryCommand() *cobra.Command {
	var count bool
	cmd := a.readerCommand("query SCENARIO GOAL", "Answer a goal",
		"credence query mission 'L[mission(voyager : objective -_-> V)] << cau'\n"+
			"credence query aircraft 'X[tseat -> T], T > 300' --count",
		func(ctx context.Context, m *tmodel.Model, args []string) error {
			if count {
				n, err := m.Count(ctx, args[0])
				if err == nil {
					a.out.line("%d", n)
				}
				return err
			}
			answers, err := m.Query(ctx, args[0])
			if err == nil {
				a.out.answers(a.format, m.Clearance(), asOneBlock(answers))
			}
			return err
		})
	cmd.Flags().BoolVar(&count, "count", false, "print only the number of answers")
	a.engineFlag(cmd, func(ctx context.Context, e *stream.Engine, out *printer, args []string) error {
		if count {
			n, err := e.Count(ctx, args[0])
			if err == nil {
				out.line("%d", n)
			}
			return err
		}
		answers, err := e.Query(ctx, args[0])
		if err == nil {
			out.answers(a.format, e.Clearance(), answers)
		}
		return err
	})
	return cmd
}

func asOneBlock(answers *tmodel.Answers) stream.Answers {
	blocks := func(yield func(*value.Sorted) bool) { yield(value.Ranked(answers)) }
	return stream.Answers{Variables: answers.Variables, Count: answers.Len(), Blocks: blocks}
}

// answers prints those of either engine.
func (p *printer) answers(format string, clearance levels.Label, answers stream.Answers) {
	switch format {
	case "json":
		p.object(
			field{"clearance", jsonLabel(clearance)},
			field{"variables", jsonTexts(answers.Variables)},
			field{"answers", p.answersJSON(answers)},
		)
	case "csv":
		p.answersCSV(answers)
	default:
		p.banner(clearance)
		p.answersTable(answers)
	}
}

// spellings formats each distinct value of a table once, into one text.
type spellings struct {
	text []byte
	ends []int
}

func spell(values []value.Value, format func([]byte, value.Value) []byte) spellings {
	s := spellings{ends: make([]int, 1, len(values)+1)}
	for _, v := range values {
		s.text = format(s.text, v)
		s.ends = append(s.ends, len(s.text))
	}
	return s
}

func (s spellings) of(rank uint32) []byte { return s.text[s.ends[rank]:s.ends[rank+1]] }

func (p *printer) answersJSON(answers stream.Answers) jsonValue {
	names := make([]string, len(answers.Variables))
	for column, name := range answers.Variables {
		names[column] = value.Quote(name) + ": "
		if column > 0 {
			names[column] = ", " + names[column]
		}
	}
	var values spellings
	var ranks []uint32
	write := func(dst []byte) []byte {
		dst = append(dst, '{')
		for column, rank := range ranks {
			dst = append(append(dst, names[column]...), values.of(rank)...)
		}
		return append(dst, '}')
	}
	return p.streamedLines(func(yield func(jsonValue) bool) {
		for block := range answers.Blocks {
			values = spell(block.Values, value.AppendJSON)
			for row := range block.Rows {
				if ranks = block.Row(row); !yield(write) {
					return
				}
			}
		}
	})
}

func (p *printer) answersCSV(answers stream.Answers) {
	if len(answers.Variables) == 0 {
		p.line("holds\n%t", answers.Count > 0)
		return
	}
	p.csvTexts(answers.Variables...)
	for block := range answers.Blocks {
		p.blockCSV(block)
	}
}

func (p *printer) blockCSV(block *value.Sorted) {
	values := spell(block.Values, table.AppendCell)
	for row := range block.Rows {
		line := p.AvailableBuffer()
		for _, rank := range block.Row(row) {
			line = append(append(line, values.of(rank)...), ',')
		}
		line[len(line)-1] = '\n'
		if len(line) == 1 { // an empty line would be no row
			line = []byte("\"\"\n")
		}
		p.bytes(line)
	}
}

func (p *printer) answersTable(answers stream.Answers) {
	if len(answers.Variables) == 0 {
		p.line("%s", strconv.FormatBool(answers.Count > 0))
		return
	}
	var cells []cell
	blocks := func(yield func(int, cellAt) bool) {
		for block := range answers.Blocks {
			if cells == nil || block.Rows < answers.Count { // a lone block is spelled once for both passes
				cells = slices.Grow(cells[:0], len(block.Values))
				for _, v := range block.Values {
					cells = append(cells, measured(wording.Value(v)))
				}
			}
			if !yield(block.Rows, func(row, column int) cell { return cells[block.Cells[row*block.Width+column]] }) {
				return
			}
		}
	}
	if answers.Count > 0 {
		p.blockGrid(answers.Variables, blocks)
	}
	p.line("(%s)", wording.Count(answers.Count, "answer"))
}
