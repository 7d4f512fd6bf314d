package cli

import (
	"context"
	"iter"
	"slices"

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
		step, err = stepper.Next(ctx)
		more = step != nil
	}
	return err
}

func (a *app) printTrace(ctx context.Context, clearance levels.Label, kind string, start stepperStart) error {
	stepper, err := start(ctx)
	if err != nil {
		return err
	}
	steps := func(yield func(*tmodel.Step) bool) {
		for {
			var step *tmodel.Step
			if step, err = stepper.Next(ctx); step == nil || !yield(step) {
				return
			}
		}
	}
	switch a.format {
	case "json":
		a.out.traceJSON(clearance, steps)
	case "csv":
		a.out.csvTexts("partition", "iteration", "atom")
		for s := range steps {
			for _, atom := range s.Atoms {
				a.out.csv(number(s.Partition), number(s.Iteration), value.Text(atom.Text))
			}
		}
	default:
		a.out.banner(clearance, kind)
		for s := range steps {
			a.out.stepTable(s)
		}
	}
	return err
}

func (p *printer) traceJSON(clearance levels.Label, steps iter.Seq[*tmodel.Step]) {
	adding := func(yield func(jsonValue) bool) {
		for s := range steps {
			if len(s.Atoms) > 0 && !yield(p.stepJSON(s)) {
				return
			}
		}
	}
	p.object(field{"clearance", jsonLabel(clearance)}, field{"steps", p.streamedLines(adding)})
}

func (p *printer) stepJSON(s *tmodel.Step) jsonValue {
	fields := []field{
		{"partition", jsonInt(s.Partition)},
		{"iteration", jsonInt(s.Iteration)},
		{"atoms", streamedTexts(p, slices.Values(s.Atoms), atomText)},
	}
	var wrong []string
	for _, atom := range s.Atoms {
		if atom.Wrong {
			wrong = append(wrong, atom.Text)
		}
	}
	if len(wrong) > 0 {
		fields = append(fields, field{"wrong", jsonTexts(wrong)})
	}
	return jsonObject(fields...)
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
		p.text("    " + atom.Text)
		if atom.Wrong {
			p.text("  ✗ not in the T-model")
		}
		p.text("\n")
	}
}
