package cli

import (
	"context"
	"iter"

	"github.com/spf13/cobra"

	"credence/internal/engine/value"
	"credence/levels"
	"credence/tmodel"
)

func (a *app) traceCommand() *cobra.Command {
	var unpartitioned bool
	cmd := a.readerCommand("trace SCENARIO", "Print the new atoms of each iteration of the fixpoint",
		"credence trace d4 --clearance s\ncredence trace d4 --unpartitioned",
		func(ctx context.Context, m *tmodel.Model, _ []string) error {
			if !unpartitioned {
				return a.printTrace(ctx, m.Clearance(), "layered fixpoint", m.Stepper)
			}
			// A wrong model can be refused at any step, and a refusal must come before any output.
			if err := rehearse(ctx, m.UnpartitionedStepper); err != nil {
				return err
			}
			return a.printTrace(ctx, m.Clearance(), "unpartitioned fixpoint", m.UnpartitionedStepper)
		})
	cmd.Flags().BoolVar(&unpartitioned, "unpartitioned", false,
		"run all clauses as one partition, which can end in a wrong model")
	return cmd
}

type stepperStart func(context.Context) (*tmodel.Stepper, error)

func rehearse(ctx context.Context, start stepperStart) error {
	stepper, err := start(ctx)
	for more := true; more && err == nil; {
		var step *tmodel.Step
		step, _, err = stepper.NextSeq(ctx)
		more = step != nil
	}
	return err
}

func (a *app) printTrace(ctx context.Context, clearance levels.Label, kind string, start stepperStart) error {
	stepper, err := start(ctx)
	if err != nil {
		return err
	}
	steps := func(yield func(*tmodel.Step, iter.Seq[tmodel.Atom]) bool) {
		for {
			var step *tmodel.Step
			var atoms iter.Seq[tmodel.Atom]
			if step, atoms, err = stepper.NextSeq(ctx); step == nil || !yield(step, atoms) {
				return
			}
		}
	}
	switch a.format {
	case "json":
		a.out.traceJSON(clearance, steps)
	case "csv":
		a.out.csvTexts("partition", "iteration", "atom")
		for s, atoms := range steps {
			if atoms != nil {
				for atom := range atoms {
					a.out.csv(number(s.Partition), number(s.Iteration), value.Text(atom.Text))
				}
			}
		}
	default:
		a.out.banner(clearance, kind)
		for s, atoms := range steps {
			a.out.stepTable(s, atoms)
		}
	}
	return err
}

func (p *printer) traceJSON(clearance levels.Label, steps iter.Seq2[*tmodel.Step, iter.Seq[tmodel.Atom]]) {
	adding := func(yield func(jsonValue) bool) {
		for s, atoms := range steps {
			if atoms != nil && !yield(p.stepJSON(s, atoms)) {
				return
			}
		}
	}
	p.object(field{"clearance", jsonLabel(clearance)}, field{"steps", p.streamedLines(adding)})
}

func (p *printer) stepJSON(s *tmodel.Step, atoms iter.Seq[tmodel.Atom]) jsonValue {
	var wrong []string
	texts := streamedTexts(p, atoms, func(atom tmodel.Atom) string {
		if atom.Wrong {
			wrong = append(wrong, atom.Text)
		}
		return atom.Text
	})
	// Whether there is a field for the wrong atoms is known only once all have been written.
	thenWrong := func(dst []byte) []byte {
		if dst = texts(dst); len(wrong) > 0 {
			dst = jsonTexts(wrong)(append(dst, `, "wrong": `...))
		}
		return dst
	}
	return jsonObject(
		field{"partition", jsonInt(s.Partition)}, field{"iteration", jsonInt(s.Iteration)}, field{"atoms", thenWrong})
}

func (p *printer) stepTable(s *tmodel.Step, atoms iter.Seq[tmodel.Atom]) {
	if s.Iteration == 1 {
		p.line("partition %d", s.Partition)
	}
	if atoms == nil {
		p.line("  nothing fires")
		return
	}
	p.line("  iteration %d", s.Iteration)
	for atom := range atoms {
		remark := ""
		if atom.Wrong {
			remark = "  ✗ not in the T-model"
		}
		p.item("    ", atom.Text, remark)
	}
}
