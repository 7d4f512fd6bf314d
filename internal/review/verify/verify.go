// Package verify tests a live PostgreSQL database against a scenario, whoever wrote its policies.
//
// Each reader gets a connection of their own, in the author's snapshot. Rows are compared by a digest in the
// server, and are streamed only where the digests differ, so memory does not grow with the tables.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/review/audit"
	"credence/levels"
)

// The codes of the findings. Labels that the scenario does not know have diag.UnknownLabel.
const (
	RowLeak      = "row-leak"
	RowMissing   = "row-missing"
	PolicyBypass = "policy-bypass"
	UniqueKey    = "unique-key"
)

// Report is all that a verification has to say. Its warnings are about what could not be verified.
type Report struct {
	audit.Report
	Tables int
}

type verifier struct {
	*scenario.Scenario
	author   *postgres.Session
	schema   string // of what credence sql made
	snapshot string
	// isSuperuser says that the author can become a role altogether, so that session_user is the role too.
	isSuperuser bool
	targets     []*target
	report      Report
}

// Run verifies a scenario that was loaded in place, in the same session. It reports all or nothing.
func Run(ctx context.Context, s *scenario.Scenario, author *postgres.Session, schema string) (Report, error) {
	if len(s.Readers) == 0 {
		return Report{}, diag.New(diag.Usage,
			"there is nothing to verify: the scenario has no readers; list under readers the roles to test")
	}
	v := &verifier{Scenario: s, author: author, schema: schema}
	for _, step := range []func(context.Context) error{v.shareSnapshot, v.findTargets, v.checkRoles, v.survey} {
		if err := step(ctx); err != nil {
			return Report{}, err
		}
	}
	for _, reader := range s.Readers {
		if err := v.verifyReader(ctx, reader); err != nil {
			return Report{}, err
		}
	}
	// The snapshot, and with it every answer, held only if the author's connection did.
	if err := v.ask(ctx, "finish verifying", "SELECT"); err != nil {
		return Report{}, err
	}
	slices.SortFunc(v.report.Findings, compareFindings)
	v.report.Findings = slices.Compact(v.report.Findings)
	return v.report, nil
}

// survey learns of each labelled table what is the same for all readers.
func (v *verifier) survey(ctx context.Context) error {
	for _, t := range v.targets {
		if t.Key == nil {
			continue
		}
		for _, step := range []func(context.Context, *target) error{v.readLabels, v.findRelatives, v.checkKeys} {
			if err := step(ctx, t); err != nil {
				return diag.Placed(err, t.pos)
			}
		}
	}
	return nil
}

func (v *verifier) verifyReader(ctx context.Context, reader scenario.Reader) error {
	visit, err := v.visitAs(ctx, reader)
	if err != nil {
		return err
	}
	defer visit.session.Close(ctx)
	for _, t := range v.targets {
		if err := visit.checkRows(ctx, t); err != nil {
			return err
		}
		if err := visit.checkBypasses(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

// ask runs a query as the author, and scans its one row.
func (v *verifier) ask(ctx context.Context, doing, query string, into ...any) error {
	return v.author.Each(ctx, doing, query, func(row pgx.Rows) error { return row.Scan(into...) })
}

// list runs a query as the author, and returns its one column of texts.
func (v *verifier) list(ctx context.Context, doing, query string) (texts []string, err error) {
	err = v.author.Each(ctx, doing, query, func(row pgx.Rows) error {
		texts = append(texts, string(row.RawValues()[0]))
		return nil
	})
	return texts, err
}

func (v *verifier) find(code string, pos diag.Pos, reader levels.Label, format string, args ...any) {
	severity := audit.Error
	if code == diag.UnknownLabel || code == UniqueKey {
		severity = audit.Warning
	}
	v.report.Findings = append(v.report.Findings, audit.Finding{
		Code: code, Severity: severity, Place: pos.Place(), Reader: reader, Message: fmt.Sprintf(format, args...),
	})
}

func (v *verifier) warn(pos diag.Pos, format string, args ...any) {
	v.report.Warnings = append(v.report.Warnings, diag.At(pos, diag.Data, format, args...))
}

func compareFindings(x, y audit.Finding) int {
	codes := []string{RowLeak, RowMissing, PolicyBypass, diag.UnknownLabel, UniqueKey}
	return cmp.Or(
		slices.Index(codes, x.Code)-slices.Index(codes, y.Code),
		diag.ComparePlaces(x.Place, y.Place),
		x.Reader.Compare(y.Reader),
		cmp.Compare(x.Message, y.Message),
	)
}
