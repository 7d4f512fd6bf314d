package report

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/review/audit"
	"credence/levels"
	"credence/tmodel"
)

const (
	mostFindings   = 10 // of each code
	mostProofLines = 60
	mostWarnings   = 20
)

type findingGroup struct {
	Code, Severity string
	Count          int
	excerpt[finding]
}

type note struct{ Message, Place string }

type finding struct {
	note
	Reader, ShownAt *chip
	Proof           []*claim
	MoreLines       int
}

// claim is a line of a proof, with those under it.
type claim struct {
	Mark, Text, Reason, Place string
	Grounds                   []*claim
}

func (a *author) addFindings(ctx context.Context) error {
	report, err := audit.Run(ctx, a.scenario)
	if err != nil {
		return err
	}
	var groups []findingGroup
	models := auditedModels{}
	for _, f := range report.Findings {
		if len(groups) == 0 || groups[len(groups)-1].Code != f.Code {
			groups = append(groups, findingGroup{Code: f.Code, Severity: f.Severity})
		}
		group := &groups[len(groups)-1]
		if group.Count++; group.Count > mostFindings {
			group.More++
			continue
		}
		shown := finding{note: note{prose(f.Message), a.place(f.Place)}, Reader: a.inks.chip(f.Reader)}
		// A finding stands without its proof, even if that passes a limit.
		if proof, err := a.prove(ctx, f, models); err == nil {
			lines := firstOf(proof.Lines, mostProofLines)
			shown.ShownAt, shown.Proof, shown.MoreLines = a.inks.chip(f.ShownAt), a.nest(lines.Shown), lines.More
		}
		group.Shown = append(group.Shown, shown)
	}
	var warnings []note
	for _, w := range slices.Concat(a.scenario.Warnings, audit.Lint(ctx, a.scenario), report.Warnings) {
		warnings = append(warnings, note{prose(w.Message), a.place(w.Place)})
	}
	a.Author.Findings, a.Author.Warnings = groups, firstOf(warnings, mostWarnings)
	count := counted(len(report.Findings), "finding", "findings")
	count.Verdict = "good"
	if len(groups) > 0 {
		count.Verdict = groups[0].Severity // errors come first
	}
	a.Figures = append(a.Figures, count)
	return nil
}

// auditedModels keeps the models that proofs have needed, by clearance.
type auditedModels map[levels.Label]*tmodel.Model

func (a *author) prove(ctx context.Context, f audit.Finding, models auditedModels) (*tmodel.Proof, error) {
	if f.Goal == "" {
		return &tmodel.Proof{}, nil
	}
	if models[f.ShownAt] == nil {
		m, err := a.scenario.Audited().Model(ctx, f.ShownAt)
		if err != nil {
			return nil, err
		}
		models[f.ShownAt] = m
	}
	return models[f.ShownAt].Why(ctx, f.Goal)
}

// nest turns lines in preorder into trees.
func (a *author) nest(lines []tmodel.Line) (claims []*claim) {
	for len(lines) > 0 {
		line, end := lines[0], 1
		for end < len(lines) && lines[end].Depth > line.Depth {
			end++
		}
		claims = append(claims, &claim{
			Mark: wording.Verdict(line), Text: prose(line.Claim), Reason: prose(line.Reason),
			Place: a.place(line.Place), Grounds: a.nest(lines[1:end]),
		})
		lines = lines[end:]
	}
	return claims
}

var meanings = map[string]string{
	diag.Constraint:          "Something holds that the scenario says must never hold.",
	diag.EntityIntegrity:     "A row has no key, or someone may read one of its values but not its key.",
	diag.NullIntegrity:       "An empty value is not labelled like its row's key.",
	diag.Polyinstantiation:   "One cell has different values under the same labels.",
	diag.SurpriseStory:       "A blank in a row would tell a lower reader that something is hidden.",
	diag.WriteDown:           "A rule puts something at a low label that depends on higher data.",
	diag.Inference:           "A reader can work out a value that is labelled above them.",
	diag.AmbiguousBelief:     "A reader is left with several values for one cell, and none overrides the others.",
	diag.InheritanceConflict: "An object is offered rival definitions, and so inherits none.",
	diag.IllTyped:            "A value breaks the types that are declared for it.",
}

// Meaning explains the code to a reviewer who has not read the manual.
func (g findingGroup) Meaning() string {
	if g.Severity == audit.Error && meanings[g.Code] == "" {
		return "Some readers are refused, and get no answers at all."
	}
	return meanings[g.Code]
}
