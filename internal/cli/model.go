package cli

import (
	"context"
	"iter"

	"github.com/spf13/cobra"

	"credence/internal/base/budget"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/levels"
	"credence/tmodel"
)

func atomText(atom tmodel.Atom) string { return atom.Text }

func (a *app) modelCommand() *cobra.Command {
	return a.readerCommand("model SCENARIO", "Print the T-model, level by level", "credence model d4 --clearance s",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			atoms, err := m.AtomsSeq(ctx)
			if err != nil {
				return err
			}
			switch a.format {
			case "json":
				a.out.modelJSON(m.Clearance(), atoms)
			case "csv":
				a.out.csvTexts("level", "atom")
				for atom := range atoms {
					a.out.csv(labelValue(atom.Level), value.Text(atom.Text))
				}
			default:
				a.out.modelTable(m.Clearance(), atoms)
			}
			return budget.Stopped(ctx)
		})
}

func (p *printer) modelJSON(clearance levels.Label, atoms iter.Seq[tmodel.Atom]) {
	next, stop := iter.Pull(atoms)
	defer stop()
	atom, more := next()
	sameLevel := func(yield func(tmodel.Atom) bool) {
		for level := atom.Level; more && atom.Level == level && yield(atom); {
			atom, more = next()
		}
	}
	groups := func(yield func(jsonValue) bool) {
		for more {
			texts := streamedTexts(p, sameLevel, atomText)
			if !yield(jsonObject(field{"level", jsonLabel(atom.Level)}, field{"atoms", texts})) {
				return
			}
		}
	}
	p.object(field{"clearance", jsonLabel(clearance)}, field{"levels", p.streamedLines(groups)})
}

func (p *printer) modelTable(clearance levels.Label, atoms iter.Seq[tmodel.Atom]) {
	p.banner(clearance, "T-model")
	var level levels.Label
	count := 0
	for atom := range atoms {
		switch {
		case atom.Level != level:
			p.line("level %s", wording.Label(atom.Level))
		case count == 0:
			p.line("public")
		}
		p.text("  " + atom.Text + "\n")
		level = atom.Level
		count++
	}
	p.line("(%s)", wording.Count(count, "atom"))
}
