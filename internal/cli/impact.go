package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/revision"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
	"credence/internal/review/audit"
)

type impactFlags struct {
	since, failOn string
	counts, all   bool
}

// discreet keeps only the code and the place of a refusal under --counts, since its text can quote a value.
func (f impactFlags) discreet(err error) *diag.Error {
	full := diag.From(err)
	isAboutTheRun := full.File == "" && slices.Contains([]string{diag.Usage, diag.Limit, diag.Interrupted}, full.Code)
	if !f.counts || isAboutTheRun {
		return full
	}
	bare := diag.New(full.Code, "a problem of the kind %q; run without --counts to read what it is", full.Code)
	bare.Place = full.Place
	return bare
}

func (f impactFlags) discreetWarnings(warnings []*diag.Error) (shown []*diag.Error) {
	for _, warning := range warnings {
		shown = append(shown, f.discreet(warning))
	}
	return shown
}

func (a *app) impactCommand() *cobra.Command {
	var flags impactFlags
	cmd := a.command("impact SCENARIO [NEW]", "Show what a change does to what each reader sees and believes",
		"credence impact old.yaml new.yaml\ncredence impact staff.yaml --since main --fail-on gain --format markdown",
		func(ctx context.Context, args []string) error {
			if flags.failOn != "" && flags.failOn != "gain" && flags.failOn != "change" {
				return diag.New(diag.Usage, "--fail-on is gain or change, not %q", flags.failOn)
			}
			before, after, err := a.versions(ctx, args, flags)
			if err != nil {
				return flags.discreet(err)
			}
			impact, err := access.Compare(ctx, before, after)
			if err != nil {
				return flags.discreet(err)
			}
			a.warn(flags.discreetWarnings(impact.Warnings))
			if flags.failOn == "gain" && impact.Exposes() || flags.failOn == "change" && !impact.IsEmpty() {
				a.status = statusFailed
			}
			a.printImpact(impact, flags)
			return nil
		}, "markdown")
	cmd.Flags().StringVar(&flags.since, "since", "", "compare the scenario with itself at this git revision")
	cmd.Flags().StringVar(&flags.failOn, "fail-on", "",
		"exit with 1 on a gain (a reader comes to see a value), or on any change")
	cmd.Flags().BoolVar(&flags.counts, "counts", false, "give only numbers, and leave all values out")
	cmd.Flags().BoolVar(&flags.all, "all", false, "list every change, not only the first of each kind")
	completeFlag(cmd, "fail-on", cobra.FixedCompletions([]string{"gain", "change"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// versions loads the two sides of a change at the same time.
func (a *app) versions(ctx context.Context, args []string, flags impactFlags) (old, now *scenario.Scenario, err error) {
	since := flags.since
	if (len(args) == 2) == (since != "") {
		return nil, nil, diag.New(diag.Usage,
			"impact compares two scenarios, or one with itself --since a git revision")
	}
	ctx, end := scenario.InOneSnapshot(ctx)
	defer end()
	var warnings []*diag.Error
	var earlier errgroup.Group
	earlier.Go(func() (err error) {
		if since == "" {
			old, err = scenario.Load(ctx, args[0])
		} else {
			old, warnings, err = loadAt(ctx, since, args[0])
		}
		return err
	})
	now, err = scenario.Load(ctx, args[len(args)-1])
	if err = cmp.Or(err, earlier.Wait()); err != nil {
		return nil, nil, err
	}
	a.warn(append(warnings, flags.discreetWarnings(now.Warnings)...))
	return old, now, nil
}

// loadAt loads a scenario as it was at a git revision. One that did not exist yet is empty.
func loadAt(ctx context.Context, name, path string) (s *scenario.Scenario, warnings []*diag.Error, err error) {
	files, err := revision.Open(ctx, name, path)
	if err != nil {
		return nil, nil, err
	}
	if _, err := files.Mode(path); err != nil {
		former := cmp.Or(files.Former(ctx, path), files.Former(ctx, filepath.Join(path, scenario.ExportName)))
		if former == "" {
			warning := diag.New(diag.Scenario, "%s is not in the revision %s, so all that it shows is new", path, name)
			s, err = scenario.Parse(ctx, path, []byte("version: 1"))
			return s, []*diag.Error{warning}, err
		}
		warning := diag.New(diag.Scenario, "%s is compared with %s, its name at %s", path, former, name)
		warnings = append(warnings, warning)
		path = former
	}
	if s, err = scenario.Load(scenario.WithSource(ctx, files), path); err != nil {
		refusal := *diag.From(err)
		refusal.Message = "at the revision " + name + ", " + refusal.Message
		return nil, nil, &refusal
	}
	if s.ReadsPostgres() {
		warnings = append(warnings, diag.New(diag.Data,
			"both sides read PostgreSQL as it is now, so a change to its rows does not show"))
	}
	for _, file := range files.Untracked {
		warnings = append(warnings, diag.New(diag.Data, "git does not track %s, so a change to it does not show", file))
	}
	return s, warnings, nil
}

// changeList is one kind of change for a reader.
type changeList struct {
	field, sign, verb, noun string
	values                  []*access.ValueChange
	atoms                   []string
}

func changeLists(e access.Effect) []changeList {
	return []changeList{
		{field: "gained", sign: "+", verb: "now sees", noun: "value", values: e.Gained},
		{field: "lost", sign: "-", verb: "no longer sees", noun: "value", values: e.Lost},
		{field: "believed", sign: "+", verb: "now believes", noun: "value", values: e.Believed},
		{field: "disbelieved", sign: "-", verb: "no longer believes", noun: "value", values: e.Disbelieved},
		{field: "derived", sign: "+", verb: "now has", noun: "atom", atoms: e.Derived},
		{field: "underived", sign: "-", verb: "no longer has", noun: "atom", atoms: e.Underived},
	}
}

func (l changeList) size() int { return len(l.values) + len(l.atoms) }

func (l changeList) heading() string { return l.verb + " " + wording.Count(l.size(), l.noun) }

// shown returns the texts of the changes that are listed, with a last line for those that are not.
func (l changeList) shown(flags impactFlags) (texts []string) {
	if flags.counts {
		return nil
	}
	for i := range l.size() {
		switch {
		case i == shownOfEach && !flags.all:
			return append(texts, fmt.Sprintf("… and %s more; --all lists them", wording.Number(l.size()-i)))
		case l.atoms != nil:
			texts = append(texts, l.atoms[i])
		default:
			c := l.values[i]
			texts = append(texts, fmt.Sprintf("%s %s: %s = %s", c.Relation, c.Key, c.Attribute, c.Value))
		}
	}
	return texts
}

func (a *app) printImpact(impact *access.Impact, flags impactFlags) {
	switch a.format {
	case "json":
		a.out.impactJSON(impact, flags.counts)
	case "csv":
		a.out.impactCSV(impact, flags.counts)
	case "markdown":
		a.out.impactMarkdown(impact, flags)
	default:
		a.out.impactTable(impact, flags)
	}
}

func (p *printer) impactJSON(impact *access.Impact, counts bool) {
	readers := p.lines(len(impact.Readers), func(dst []byte, reader int) []byte {
		fields := readerFields(impact.Readers[reader])
		for _, l := range changeLists(impact.On(reader)) {
			switch {
			case counts:
				fields = append(fields, field{l.field, jsonInt(l.size())})
			case l.noun == "atom":
				fields = append(fields, field{l.field, jsonTexts(l.atoms)})
			default:
				fields = append(fields, field{l.field, jsonList(l.values, valueChangeJSON)})
			}
		}
		return jsonObject(fields...)(dst)
	})
	findings := func(list []audit.Finding) jsonValue {
		if counts {
			return jsonInt(len(list))
		}
		return jsonList(list, findingJSON)
	}
	changed := jsonObject(field{"raised", findings(impact.Raised)}, field{"mended", findings(impact.Mended)})
	p.object(field{"readers", readers}, field{"findings", changed})
}

func valueChangeJSON(c *access.ValueChange) jsonValue {
	return jsonObject(
		field{"relation", jsonText(c.Relation)},
		field{"key", jsonConstant(c.Key)},
		field{"attribute", jsonConstant(c.Attribute)},
		field{"value", jsonConstant(c.Value)},
	)
}

func (p *printer) impactCSV(impact *access.Impact, counts bool) {
	if counts {
		p.csvTexts("reader", "change", "count")
	} else {
		p.csvTexts("reader", "change", "relation", "key", "attribute", "value", "atom")
	}
	var none value.Value
	for i, reader := range impact.Readers {
		for _, l := range changeLists(impact.On(i)) {
			name, change := value.Text(reader.Name), value.Text(l.field)
			if counts {
				p.csv(name, change, number(l.size()))
				continue
			}
			for _, c := range l.values {
				p.csv(name, change, value.Text(c.Relation), c.Key, c.Attribute, c.Value, none)
			}
			for _, atom := range l.atoms {
				p.csv(name, change, none, none, none, none, value.Text(atom))
			}
		}
	}
	p.findingChangesCSV("raised", impact.Raised, counts)
	p.findingChangesCSV("mended", impact.Mended, counts)
}

// findingChangesCSV has rows without a reader, with a finding's code and message in the last column.
func (p *printer) findingChangesCSV(change string, findings []audit.Finding, counts bool) {
	var none value.Value
	if counts {
		p.csv(none, value.Text(change), number(len(findings)))
		return
	}
	for _, f := range findings {
		text := wording.Placed(f.Code+": "+f.Message, f.Place)
		p.csv(none, value.Text(change), none, none, none, none, value.Text(text))
	}
}
