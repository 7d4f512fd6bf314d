package cli

import (
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/tmodel"
)

func (a *app) whyCommand() *cobra.Command {
	return a.readerCommand("why SCENARIO ATOM", "Prove an atom, or say why it has no proof",
		"credence why mission 's[mission(voyager : objective -s-> spying)] << cau'\n"+
			"credence why aircraft 'h50[tseat -> T]'",
		func(ctx context.Context, m *tmodel.Model, args []string) error {
			proof, err := m.Why(ctx, args[0])
			switch {
			case err != nil:
			case a.format == "json":
				a.out.object(
					field{"clearance", jsonLabel(m.Clearance())},
					field{"holds", jsonBool(proof.Holds)},
					field{"lines", linesOf(a.out, proof.Lines, proofLineJSON)},
				)
			case a.format == "csv":
				a.out.csvTexts("depth", "claim", "holds", "kind", "reason", "place")
				for _, l := range proof.Lines {
					a.out.csv(number(l.Depth), value.Text(l.Claim), value.Text(strconv.FormatBool(l.Holds)),
						value.Text(string(l.Kind)), value.Text(l.Reason), value.Text(l.Place.Short()))
				}
			default:
				verdict := "does not hold"
				if proof.Holds {
					verdict = "holds"
				}
				a.out.banner(m.Clearance(), verdict)
				a.out.proofTree(proof.Lines)
			}
			return err
		})
}

func (p *printer) proofTree(lines []tmodel.Line) {
	const shortReason = 24
	branches := wording.ProofBranches(lines)
	for i, l := range lines {
		first, rest := branches.Prefix(i)
		// The place plays no part in the layout, since hidden lines of the file shift it.
		reason := wording.Placed(l.Reason, l.Place)
		p.text(first + wording.Verdict(l) + " " + l.Claim)
		if len(l.Reason) > shortReason {
			p.text("\n" + rest + reason)
		} else if reason != "" {
			p.text("  — " + strings.TrimSpace(reason))
		}
		p.text("\n")
	}
}

func proofLineJSON(l tmodel.Line) jsonValue {
	return placed(l.Place,
		field{"depth", jsonInt(l.Depth)},
		field{"claim", jsonText(l.Claim)},
		field{"holds", jsonBool(l.Holds)},
		field{"kind", jsonText(string(l.Kind))},
		field{"reason", jsonText(l.Reason)},
	)
}
