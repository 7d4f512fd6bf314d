package cli

import (
	"context"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
)

// printSummary is who without a goal.
func (a *app) printSummary(ctx context.Context, s *scenario.Scenario) error {
	summary, err := access.Summarize(ctx, s, access.Readers(s))
	if err != nil {
		return err
	}
	a.warn(summary.Warnings)
	switch a.format {
	case "json":
		describe := func(c access.Counts) jsonValue { return countsJSON(summary.Readers, c) }
		attributes := linesOf(a.out, summary.Rows, describe)
		a.out.object(readersJSON(summary.Readers), field{"attributes", attributes})
	case "csv":
		a.out.csvTexts("relation", "attribute", "cells", "reader", "seen", "cover_stories")
		for _, c := range summary.Rows {
			for i, reader := range summary.Readers {
				a.out.csv(value.Text(c.Relation), c.Attribute, number(c.Cells),
					value.Text(reader.Name), number(c.Seen[i]), number(c.Covered[i]))
			}
		}
	default:
		a.out.summaryTable(summary)
	}
	return nil
}

func countsJSON(readers []access.Reader, c access.Counts) jsonValue {
	byReader := func(counts []int) jsonValue {
		fields := make([]field, len(readers))
		for i, reader := range readers {
			fields[i] = field{reader.Name, jsonInt(counts[i])}
		}
		return jsonObject(fields...)
	}
	return jsonObject(
		field{"relation", jsonText(c.Relation)},
		field{"attribute", jsonConstant(c.Attribute)},
		field{"cells", jsonInt(c.Cells)},
		field{"seen", byReader(c.Seen)},
		field{"cover_stories", byReader(c.Covered)},
	)
}

func (p *printer) summaryTable(summary *access.Summary) {
	p.heading("who", authorsView)
	if len(summary.Rows) == 0 {
		p.line("(no labelled cell; give a goal to see who gets its answers)")
		return
	}
	headers := append([]string{"relation", "attribute", "cells"}, titles(summary.Columns, summary.Readers)...)
	p.textGrid(headers, len(summary.Rows), func(i int) []string {
		c := summary.Rows[i]
		texts := []string{inert.Line(c.Relation), wording.Value(c.Attribute), wording.Number(c.Cells)}
		for _, column := range summary.Columns {
			text := wording.Number(c.Seen[column[0]])
			if covered := c.Covered[column[0]]; covered > 0 {
				text += " (" + wording.Number(covered) + ")"
			}
			texts = append(texts, text)
		}
		return texts
	})
	p.columnKey(summary.Columns, summary.Readers)
	p.line("(the cells that each reader sees; in parentheses, those in which they believe a cover story)")
}
