package cli

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/review/compare"
	"credence/tmodel"
)

// side is one of the two things that diff compares.
type side struct {
	label, mode string
	model       *tmodel.Model
}

func (s side) String() string { return wording.Label(s.model.Clearance()) + " " + s.mode }

// difference is a cell in which the sides differ.
type difference struct {
	relation       string
	key, attribute value.Value
	from, to       []belief.Cell
}

func (d difference) change() (word, sign string) {
	switch {
	case len(d.from) == 0:
		return "added", "+"
	case len(d.to) == 0:
		return "removed", "-"
	}
	return "changed", "~"
}

func (a *app) diffCommand() *cobra.Command {
	var from, to side
	var mode string
	cmd := a.command("diff SCENARIO [RELATION]", "Compare the beliefs of two clearances, or of two modes",
		"credence diff mission --from u --to s\ncredence diff mission --from-mode opt --to-mode cau",
		func(ctx context.Context, args []string) error {
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			from.mode = cmp.Or(from.mode, mode)
			to.mode = cmp.Or(to.mode, mode)
			to.label = cmp.Or(to.label, a.clearance)
			if err := openSides(ctx, s, &from, &to); err != nil {
				return err
			}
			differences, err := differ(ctx, from, to, args[1:])
			if err == nil {
				a.warn(to.model.Warnings())
				a.printDiff(from, to, differences)
			}
			return err
		})
	labelFlag(cmd, &from.label, "from",
		"the first label or reader (default: the second if the modes differ, else the level below it)")
	labelFlag(cmd, &to.label, "to", "the second label or reader (default: --clearance)")
	a.clearanceFlag(cmd)
	modeFlag(cmd, &mode, "mode", belief.Cautious, "the mode of both")
	modeFlag(cmd, &from.mode, "from-mode", "", "the first mode")
	modeFlag(cmd, &to.mode, "to-mode", "", "the second mode")
	return cmd
}

func openSides(ctx context.Context, s *scenario.Scenario, from, to *side) (err error) {
	if to.model, err = modelAt(ctx, s, to.label); err != nil {
		return err
	}
	below := s.Order().Below(to.model.Clearance())
	switch {
	case from.label != "":
		from.model, err = modelAt(ctx, s, from.label)
	case from.mode != to.mode:
		from.model = to.model
	case len(below) == 1:
		from.model, err = s.Model(ctx, below[0])
	default:
		err = diag.New(diag.Usage, "say what to compare with, by --from or --from-mode")
	}
	return err
}

func differ(ctx context.Context, from, to side, relations []string) (differences []difference, _ error) {
	if len(relations) == 0 {
		all := append(from.model.Relations(), to.model.Relations()...)
		relations = slices.Compact(slices.Sorted(slices.Values(all)))
	}
	before, err := viewsOf(ctx, from.model, relations, from.mode)
	if err != nil {
		return nil, err
	}
	after, err := viewsOf(ctx, to.model, relations, to.mode)
	for i := range after {
		t := compare.New(before[i], after[i])
		for _, entry := range t.Differences() {
			key, attribute, sides := t.At(entry)
			differences = append(differences, difference{relations[i], key, attribute, sides[0], sides[1]})
		}
	}
	return differences, err
}

func (a *app) printDiff(from, to side, differences []difference) {
	switch a.format {
	case "json":
		describe := func(s side) jsonValue {
			return jsonObject(field{"clearance", jsonLabel(s.model.Clearance())}, field{"mode", jsonText(s.mode)})
		}
		a.out.object(
			field{"from", describe(from)},
			field{"to", describe(to)},
			field{"differences", linesOf(a.out, differences, differenceJSON)},
		)
	case "csv":
		a.out.csvTexts("relation", "key", "attribute", "change", "side", "class", "value")
		for _, d := range differences {
			change, _ := d.change()
			for i, c := range slices.Concat(d.from, d.to) {
				name := "to"
				if i < len(d.from) {
					name = "from"
				}
				a.out.csv(value.Text(d.relation), d.key, d.attribute, value.Text(change),
					value.Text(name), labelValue(c.Class), c.Value)
			}
		}
	default:
		a.out.heading("from clearance "+from.String(), "to clearance "+to.String())
		if len(differences) > 0 {
			headers := []string{" ", "relation", "key", "attribute", from.String(), to.String()}
			a.out.textGrid(headers, len(differences), func(i int) []string {
				d := differences[i]
				_, sign := d.change()
				return []string{
					sign, inert.Line(d.relation), wording.Value(d.key), wording.Value(d.attribute),
					wording.Cells(d.from), wording.Cells(d.to),
				}
			})
		}
		a.out.line("(%s)", wording.Count(len(differences), "difference"))
	}
}

func differenceJSON(d difference) jsonValue {
	change, _ := d.change()
	return jsonObject(
		field{"relation", jsonText(d.relation)},
		field{"key", jsonConstant(d.key)},
		field{"attribute", jsonConstant(d.attribute)},
		field{"change", jsonText(change)},
		field{"from", jsonList(d.from, cellJSON)},
		field{"to", jsonList(d.to, cellJSON)},
	)
}
