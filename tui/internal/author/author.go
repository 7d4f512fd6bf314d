// Package author has the panes that work on the whole scenario, whatever the clearance.
package author

import (
	"context"

	"credence/internal/files/scenario"
	"credence/levels"
	"credence/tui/internal/pane"
)

// View marks whatever is not confined to the clearance.
const View = "author's view"

// Host is what an author's pane gets of the workbench: all that a reader's does, and the scenario.
type Host interface {
	pane.Host
	Scenario() *scenario.Scenario
	// Unlabelled stands for the scenario in requests that belong to no clearance. A reload replaces it.
	Unlabelled() *pane.Model
	// AsWritten is Scenario and Unlabelled without any what-if.
	AsWritten() (*scenario.Scenario, *pane.Model)
	// AuditedModel is the model, constraints included, at any label, which may come from before a reload.
	AuditedModel(label levels.Label) *pane.Model
	// Capped reports whether there is a ceiling, under which nothing from above may be shown.
	Capped() bool
	// SeesAll reports whether nothing can lie above the clearance.
	SeesAll() bool
}

// Analyse asks for an analysis of the whole scenario, once for each version of it.
func Analyse[Result any](
	host Host, into *pane.Fetch[pane.Once, Result], analysis func(context.Context, *scenario.Scenario) (Result, error),
) {
	s := host.Scenario()
	into.Compute(host, host.Unlabelled(), pane.Once{}, func(ctx context.Context) (Result, error) {
		return analysis(ctx, s)
	})
}
