package cli

import (
	"context"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/levels"
	"credence/partition"
	"credence/tmodel"
)

func number(n int) value.Value { return value.Int(int64(n)) }

func (a *app) partitionCommand() *cobra.Command {
	return a.readerCommand("partition SCENARIO", "Print μ and the partitions, or the cycle that prevents them",
		"credence partition d2 --clearance s\ncredence partition inconsistent",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			mapping, err := m.Partitions(ctx)
			switch {
			case err != nil:
			case a.format == "json":
				partitions := a.out.lines(mapping.Len(), func(dst []byte, i int) []byte {
					text := func(c partition.Clause) string { return c.Text }
					clauses := streamedTexts(a.out, mapping.ClausesSeq(i+1), text)
					return jsonObject(field{"number", jsonInt(i + 1)}, field{"clauses", clauses})(dst)
				})
				a.out.object(field{"clearance", jsonLabel(m.Clearance())}, field{"partitions", partitions})
			case a.format == "csv":
				a.out.csvTexts("partition", "head", "clause")
				for n := 1; n <= mapping.Len(); n++ {
					for clause := range mapping.ClausesSeq(n) {
						a.out.csv(number(n), value.Text(clause.Head), value.Text(clause.Text))
					}
				}
			default:
				a.out.partitionTable(m.Clearance(), mapping)
			}
			return err
		})
}

func (p *printer) partitionTable(clearance levels.Label, mapping *partition.Mapping) {
	p.banner(clearance, wording.Count(mapping.Len(), "partition"))
	var place diag.Place
	remark := ""
	for n := 1; n <= mapping.Len(); n++ {
		p.line("partition %d (μ = %d)", n, n)
		for clause := range mapping.ClausesSeq(n) {
			if clause.Place != place {
				place, remark = clause.Place, wording.Compact(wording.Placed("", clause.Place))
			}
			p.item("  ", inert.Line(clause.Text), remark)
		}
		if clause, reason := mapping.Reason(n); reason != "" {
			p.line("  %% Why: the clause for %s %s.", clause.Head, reason)
		}
	}
}
