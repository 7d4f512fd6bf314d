package scenarios

import (
	"context"

	"credence/internal/review/testrun"
)

// TestOptions adjusts a run of tests. If its Run is set, only tests whose names it matches run.
// Update rewrites what failing tests expect, in their file, to what they got.
type TestOptions = testrun.Options

// TestResult is the outcome of one test: its Name and Place, its Failure (empty if it passed),
// whether it was Updated, and its Warnings.
type TestResult = testrun.Result

// RunTests runs the tests of the scenario at a path, or of a bundled one. If the scenario is
// refused and no test expects a refusal, the refusal is the error.
func RunTests(ctx context.Context, path string, options TestOptions) ([]TestResult, error) {
	return testrun.File(ctx, path, options)
}

// Test runs the scenario's tests. They see everything.
func (s *Scenario) Test(ctx context.Context) ([]TestResult, error) {
	return testrun.Loaded(ctx, s.loaded)
}
