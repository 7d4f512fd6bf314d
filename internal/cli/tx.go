package cli

import (
	"bufio"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/files/save"
)

func (a *app) txCommand() *cobra.Command {
	var policyName, out string
	var trace bool
	cmd := a.command("tx SCENARIO GOAL", "Run HU-Datalog transactions, and print their answers and net changes",
		"credence tx schools 'school:pass(frank, phys)'\n"+
			"credence tx schools 'school:transfer(john, sch2)' --policy priority --trace",
		func(ctx context.Context, args []string) error {
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			system, err := s.System()
			if err != nil {
				return err
			}
			policy, err := system.Policy(policyName, a.person())
			if err != nil {
				return err
			}
			run := system.Transact
			if trace {
				run = system.Trace
			}
			outcome, err := run(ctx, args[1], policy)
			if err == nil && out != "" {
				err = a.write(func() error { return save.State(s, outcome.State, out) })
			}
			if err == nil {
				a.printOutcome(outcome, trace)
			}
			return err
		})
	policies := strings.Join(hudatalog.Policies(), ", ")
	cmd.Flags().StringVar(&policyName, "policy", "",
		"who wins a conflict: "+policies+" (default: the scenario's, or inertia)")
	cmd.Flags().BoolVar(&trace, "trace", false, "show each round, conflict and restart, and the cause of each change")
	cmd.Flags().StringVar(&out, "out", "", "save the scenario in its new state to this file")
	completeFlag(cmd, "policy", cobra.FixedCompletions(hudatalog.Policies(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// person returns the policy that asks at the terminal, or nil without one.
func (a *app) person() hudatalog.Policy {
	if !isTerminal(a.stdin) || !isTerminal(a.stderr) {
		return nil
	}
	replies := bufio.NewScanner(a.stdin)
	return func(c hudatalog.Conflict) (hudatalog.Decision, error) {
		a.tell(strings.Join(wording.Conflict(c), "\n"))
		decisions := []hudatalog.Decision{hudatalog.Insert, hudatalog.Delete, hudatalog.Abort}
		a.tell("insert, delete or abort? [i/d/a]")
		for replies.Scan() {
			reply := strings.ToLower(strings.TrimSpace(replies.Text()))
			for _, decision := range decisions {
				if reply != "" && strings.HasPrefix(string(decision), reply) {
					return decision, nil
				}
			}
			a.tell("type i, d or a")
		}
		return "", diag.New(diag.Usage, "the conflict over %s was not decided, so nothing changed", c.Atom)
	}
}

func (a *app) printOutcome(o *hudatalog.Outcome, trace bool) {
	for _, note := range o.Notes {
		a.tell("credence: " + inert.Line(note))
	}
	switch a.format {
	case "json":
		fields := []field{
			{"result", jsonText(o.Result())},
			{"variables", jsonTexts(o.Answers.Variables)},
			{"answers", a.out.answersJSON(asOneBlock(o.Answers))},
			{"inserted", jsonTexts(o.Inserted)},
			{"deleted", jsonTexts(o.Deleted)},
			{"notes", jsonTexts(o.Notes)},
		}
		if trace {
			causes := linesOf(a.out, slices.Concat(o.Inserted, o.Deleted), func(atom string) jsonValue {
				chain, cut := o.Chain(atom, wording.LongestChain)
				return jsonObject(
					field{"atom", jsonText(atom)},
					field{"chain", jsonList(chain, instanceJSON)},
					field{"cut", jsonBool(cut)},
				)
			})
			fields = append(fields, field{"rounds", linesOf(a.out, o.Rounds, roundJSON)}, field{"causes", causes})
		}
		a.out.object(fields...)
	case "csv":
		a.out.csvTexts("kind", "item")
		a.out.csvTexts("result", o.Result())
		for row := range o.Answers.Len() {
			a.out.csvTexts("answer", wording.Answer(o.Answers, row))
		}
		for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
			a.out.csvTexts(map[bool]string{true: "inserted", false: "deleted"}[i < len(o.Inserted)], atom)
		}
	default:
		a.out.outcomeTable(o)
	}
}

func (p *printer) outcomeTable(o *hudatalog.Outcome) {
	for _, round := range o.Rounds {
		p.line("%s\n  %s", wording.RoundHeading(round), strings.Join(wording.Round(round), "\n  "))
	}
	p.heading(o.Result())
	p.answersTable(asOneBlock(o.Answers))
	for i, atom := range slices.Concat(o.Inserted, o.Deleted) {
		p.text(wording.Change(o, i) + "\n")
		for _, cause := range wording.Causes(o, atom) {
			p.text("    " + cause + "\n")
		}
	}
	p.line("(%s inserted, %s deleted)", wording.Number(len(o.Inserted)), wording.Number(len(o.Deleted)))
}

func instanceJSON(i hudatalog.Instance) jsonValue {
	return placed(i.Place,
		field{"text", jsonText(i.Text)},
		field{"rule", jsonText(i.Rule)},
		field{"database", jsonText(i.Database)},
	)
}

func roundJSON(r hudatalog.Round) jsonValue {
	return jsonObject(
		field{"step", jsonInt(r.Step)},
		field{"attempt", jsonInt(r.Attempt)},
		field{"round", jsonInt(r.Number)},
		field{"fired", jsonList(r.Fired, instanceJSON)},
		field{"derived", jsonTexts(r.Derived)},
		field{"updates", jsonTexts(r.Updates)},
		field{"conflicts", jsonList(r.Conflicts, resolutionJSON)},
	)
}

func resolutionJSON(c hudatalog.Resolution) jsonValue {
	return jsonObject(
		field{"atom", jsonText(c.Atom)},
		field{"inserting", jsonList(c.Inserting, instanceJSON)},
		field{"deleting", jsonList(c.Deleting, instanceJSON)},
		field{"decision", jsonText(string(c.Decision))},
		field{"blocked", jsonList(c.Blocked, instanceJSON)},
	)
}
