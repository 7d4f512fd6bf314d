package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"credence/internal/present"
	"credence/internal/value"
	"credence/levels"
	"credence/partition"
	"credence/tmodel"
)

func atomText(atom tmodel.Atom) jsonValue { return jsonText(atom.Text) }

func number(n int) value.Value { return value.Int(int64(n)) }

func (a *app) modelCommand() *cobra.Command {
	return a.readerCommand("model SCENARIO", "Print the T-model, level by level", "credence model d4 --clearance s",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			atoms, err := m.Atoms(ctx)
			if err != nil {
				return err
			}
			var groups [][]tmodel.Atom
			for start, end := 0, 1; start < len(atoms); end++ {
				if end == len(atoms) || atoms[end].Level != atoms[start].Level {
					groups, start = append(groups, atoms[start:end]), end
				}
			}
			switch a.format {
			case "json":
				a.out.object(field{"clearance", jsonLabel(m.Clearance())}, field{"levels", linesOf(a.out, groups, func(group []tmodel.Atom) jsonValue {
					return jsonObject(field{"level", jsonLabel(group[0].Level)}, field{"atoms", jsonList(group, atomText)})
				})})
			case "csv":
				a.out.csvTexts("level", "atom")
				for _, atom := range atoms {
					a.out.csv(labelValue(atom.Level), value.Text(atom.Text))
				}
			default:
				a.out.modelTable(m.Clearance(), groups)
				a.out.line("(%s)", present.Count(len(atoms), "atom"))
			}
			return nil
		})
}

func (p *printer) modelTable(clearance levels.Label, groups [][]tmodel.Atom) {
	p.banner(clearance, "T-model")
	for _, group := range groups {
		if level := group[0].Level; level == (levels.Label{}) {
			p.line("public")
		} else {
			p.line("level %s", present.Label(level))
		}
		for _, atom := range group {
			p.text("  " + atom.Text + "\n")
		}
	}
}

func (a *app) partitionCommand() *cobra.Command {
	return a.readerCommand("partition SCENARIO", "Print μ and the partitions, or the cycle that prevents them",
		"credence partition d2 --clearance s\ncredence partition inconsistent",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			mapping, err := m.Partitions(ctx)
			switch {
			case err != nil:
			case a.format == "json":
				a.out.object(field{"clearance", jsonLabel(m.Clearance())}, field{"partitions", a.out.lines(mapping.Len(), func(dst []byte, i int) []byte {
					clauses := jsonList(mapping.Clauses(i+1), func(c partition.Clause) jsonValue { return jsonText(c.Text) })
					return jsonObject(field{"number", jsonInt(i + 1)}, field{"clauses", clauses})(dst)
				})})
			case a.format == "csv":
				a.out.csvTexts("partition", "head", "clause")
				for n := 1; n <= mapping.Len(); n++ {
					for _, clause := range mapping.Clauses(n) {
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
	p.banner(clearance, present.Count(mapping.Len(), "partition"))
	for n := 1; n <= mapping.Len(); n++ {
		p.line("partition %d (μ = %d)", n, n)
		for _, clause := range mapping.Clauses(n) {
			p.text("  " + present.Placed(clause.Text, clause.Place) + "\n")
		}
		if clause, reason := mapping.Reason(n); reason != "" {
			p.line("  %% Why: the clause for %s %s.", clause.Head, reason)
		}
	}
}

func (a *app) traceCommand() *cobra.Command {
	var unpartitioned bool
	cmd := a.readerCommand("trace SCENARIO", "Print the new atoms of each iteration of the fixpoint",
		"credence trace d4 --clearance s\ncredence trace d4 --unpartitioned",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			start, kind := m.Stepper, "layered fixpoint"
			if unpartitioned {
				start, kind = m.UnpartitionedStepper, "unpartitioned fixpoint"
			}
			stepper, err := start(ctx)
			var steps []*tmodel.Step
			for err == nil {
				var step *tmodel.Step
				if step, err = stepper.Next(ctx); step == nil {
					break
				}
				steps = append(steps, step)
			}
			if err == nil {
				a.printTrace(m.Clearance(), kind, steps)
			}
			return err
		})
	cmd.Flags().BoolVar(&unpartitioned, "unpartitioned", false, "run all clauses as one partition, which can end in a wrong model")
	return cmd
}

func (a *app) printTrace(clearance levels.Label, kind string, steps []*tmodel.Step) {
	switch a.format {
	case "json":
		steps = slices.DeleteFunc(steps, func(s *tmodel.Step) bool { return len(s.Atoms) == 0 })
		a.out.object(field{"clearance", jsonLabel(clearance)}, field{"steps", linesOf(a.out, steps, func(s *tmodel.Step) jsonValue {
			fields := []field{{"partition", jsonInt(s.Partition)}, {"iteration", jsonInt(s.Iteration)}, {"atoms", jsonList(s.Atoms, atomText)}}
			if wrong := slices.DeleteFunc(slices.Clone(s.Atoms), func(atom tmodel.Atom) bool { return !atom.Wrong }); len(wrong) > 0 {
				fields = append(fields, field{"wrong", jsonList(wrong, atomText)})
			}
			return jsonObject(fields...)
		})})
	case "csv":
		a.out.csvTexts("partition", "iteration", "atom")
		for _, s := range steps {
			for _, atom := range s.Atoms {
				a.out.csv(number(s.Partition), number(s.Iteration), value.Text(atom.Text))
			}
		}
	default:
		a.out.banner(clearance, kind)
		for _, s := range steps {
			a.out.stepTable(s)
		}
	}
}

func (p *printer) stepTable(s *tmodel.Step) {
	if s.Iteration == 1 {
		p.line("partition %d", s.Partition)
	}
	if len(s.Atoms) == 0 {
		p.line("  nothing fires")
		return
	}
	p.line("  iteration %d", s.Iteration)
	for _, atom := range s.Atoms {
		if p.text("    " + atom.Text); atom.Wrong {
			p.text("  ✗ not in the T-model")
		}
		p.text("\n")
	}
}
