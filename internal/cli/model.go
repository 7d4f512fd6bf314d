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
				var level levels.Label
				var cell value.Value
				for atom := range atoms {
					if atom.Level != level {
						level, cell = atom.Level, labelValue(atom.Level)
					}
					a.out.csv(cell, value.Text(atom.Text))
				}
			default:
				a.out.modelTable(m.Clearance(), atoms)
			}
			return budget.Stopped(ctx)
		})
}

func (p *printer) modelJSON(clearance levels.Label, atoms iter.Seq[tmodel.Atom]) {
	groups := func(dst []byte) []byte {
		p.bytes(append(dst, '['))
		var level levels.Label
		started := false
		for atom := range atoms {
			if started && atom.Level == level {
				p.listedText(", ", atom.Text)
				continue
			}
			if started {
				p.text("]},")
			}
			started, level = true, atom.Level
			p.bytes(jsonLabel(level)([]byte("\n  {\"level\": ")))
			p.listedText(`, "atoms": [`, atom.Text)
		}
		if started {
			p.text("]}\n")
		}
		return append(p.AvailableBuffer(), ']')
	}
	p.object(field{"clearance", jsonLabel(clearance)}, field{"levels", groups})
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
		p.item("  ", atom.Text, "")
		level = atom.Level
		count++
	}
	p.line("(%s)", wording.Count(count, "atom"))
}
