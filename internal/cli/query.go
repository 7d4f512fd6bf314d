package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/tmodel"
)

func (a *app) queryCommand() *cobra.Command {
	var count bool
	cmd := a.readerCommand("query SCENARIO GOAL", "Answer a goal",
		"credence query mission 'L[mission(voyager : objective -_-> V)] << cau'\n"+
			"credence query aircraft 'X[tseat -> T], T > 300' --count",
		func(ctx context.Context, m *tmodel.Model, args []string) error {
			answers, err := m.Query(ctx, args[0])
			switch {
			case err != nil:
			case count:
				a.out.line("%d", answers.Len())
			case a.format == "json":
				a.out.object(
					field{"clearance", jsonLabel(m.Clearance())},
					field{"variables", jsonTexts(answers.Variables)},
					field{"answers", a.out.answersJSON(answers)},
				)
			case a.format == "csv":
				a.out.answersCSV(answers)
			default:
				a.out.banner(m.Clearance())
				a.out.answersTable(answers)
			}
			return err
		})
	cmd.Flags().BoolVar(&count, "count", false, "print only the number of answers")
	return cmd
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

func (p *printer) answersJSON(answers *tmodel.Answers) jsonValue {
	sorted := value.Ranked(answers)
	values := spell(sorted.Values, value.AppendJSON)
	names := make([]string, sorted.Width)
	for column, name := range answers.Variables {
		names[column] = value.Quote(name) + ": "
		if column > 0 {
			names[column] = ", " + names[column]
		}
	}
	return p.lines(sorted.Rows, func(dst []byte, row int) []byte {
		dst = append(dst, '{')
		for column, rank := range sorted.Row(row) {
			dst = append(append(dst, names[column]...), values.of(rank)...)
		}
		return append(dst, '}')
	})
}

func (p *printer) answersCSV(answers *tmodel.Answers) {
	if len(answers.Variables) == 0 {
		p.line("holds\n%t", answers.Len() > 0)
		return
	}
	p.csvTexts(answers.Variables...)
	sorted := value.Ranked(answers)
	values := spell(sorted.Values, table.AppendCell)
	for row := range sorted.Rows {
		line := p.AvailableBuffer()
		for _, rank := range sorted.Row(row) {
			line = append(append(line, values.of(rank)...), ',')
		}
		line[len(line)-1] = '\n'
		if len(line) == 1 { // an empty line would be no row
			line = []byte("\"\"\n")
		}
		p.bytes(line)
	}
}

func (p *printer) answersTable(answers *tmodel.Answers) {
	if len(answers.Variables) == 0 {
		p.line("%s", strconv.FormatBool(answers.Len() > 0))
		return
	}
	sorted := value.Ranked(answers)
	cells := make([]cell, len(sorted.Values))
	for rank, v := range sorted.Values {
		cells[rank] = measured(wording.Value(v))
	}
	if sorted.Rows > 0 {
		p.grid(answers.Variables, sorted.Rows, func(row, column int) cell {
			return cells[sorted.Cells[row*sorted.Width+column]]
		})
	}
	p.line("(%s)", wording.Count(sorted.Rows, "answer"))
}
