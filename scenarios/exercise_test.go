package scenarios_test

import (
	"errors"
	"testing"

	"credence/internal/work"
	"credence/scenarios"
)

// exercise runs all that there is on a scenario, under small limits. Any failure must be a refusal.
func exercise(t *testing.T, text string) {
	t.Helper()
	ctx := work.WithLimits(t.Context(), work.Limits{FileMiB: 1, Atoms: 2000, Steps: 200_000, Rounds: 100, GroundClauses: 500, ProofSteps: 500})
	ok := func(err error) bool {
		if refusal, is := errors.AsType[*scenarios.Error](err); err != nil && (!is || refusal.Report() == "") {
			t.Fatalf("%v is no refusal", err)
		}
		return err == nil
	}
	s, err := scenarios.Parse(ctx, "s.yaml", []byte(text))
	if !ok(err) {
		return
	}
	_, err = s.Test(ctx)
	ok(err)
	_, err = s.Check(ctx)
	ok(err)
	clearance, err := s.Clearance("")
	if !ok(err) {
		return
	}
	_, err = s.Reduce(ctx, clearance)
	ok(err)
	m, err := s.Model(ctx, clearance)
	if !ok(err) {
		return
	}
	atoms, err := m.Atoms(ctx)
	for i := 0; ok(err) && i < min(len(atoms), 10); i++ {
		if proof, err := m.Why(ctx, atoms[i].Text); ok(err) && !proof.Holds {
			t.Fatalf("%s is in the model, and has no proof", atoms[i].Text)
		}
	}
	for _, relation := range m.Relations() {
		_, err = m.View(ctx, relation, "opt")
		ok(err)
	}
	for stepper, err := m.Stepper(ctx); ok(err); {
		step, err := stepper.Next(ctx)
		if stepper.Fired(10); !ok(err) || step == nil {
			break
		}
	}
}
