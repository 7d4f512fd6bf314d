// Package scenarios is the way in for programs: it loads scenario files with their tables, and gives
// the model at a clearance, the databases, the audit, the export and the scenario's tests.
package scenarios

import (
	"context"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/emit/clingo"
	"credence/internal/emit/export"
	"credence/internal/files/save"
	"credence/internal/files/scenario"
	"credence/internal/review/audit"
	"credence/levels"
	"credence/scenarios/bundled"
	"credence/tmodel"
)

// Error is the type of every refusal and warning: a stable code, a message and a place.
type Error = diag.Error

// Finding is something that Check has found.
type Finding = audit.Finding

// Scenario is a loaded scenario. It is immutable, and safe for use by several goroutines.
type Scenario struct {
	Name        string // the scenario's own, or else its file's
	Description string
	// Files lists the scenario's file and then those that it reads. A bundled scenario has none.
	Files []string
	// Warnings are about how the tables were read. Like load errors, they are for the author.
	Warnings []*Error

	loaded *scenario.Scenario
}

// Load reads the scenario at a path or, if no file is there, the bundled one with that name.
// The folder of an export stands for the scenario in it.
func Load(ctx context.Context, path string) (*Scenario, error) { return wrap(scenario.Load(ctx, path)) }

// Parse reads a scenario from memory. Its tables are looked for beside path.
func Parse(ctx context.Context, path string, content []byte) (*Scenario, error) {
	return wrap(scenario.Parse(ctx, path, content))
}

func wrap(s *scenario.Scenario, err error) (*Scenario, error) {
	if err != nil {
		return nil, err
	}
	return &Scenario{Name: s.Name, Description: s.Description, Files: s.Files, Warnings: s.Warnings, loaded: s}, nil
}

// Bundled lists the names of the scenarios that are built in. Load takes them in place of a path.
func Bundled() []string { return bundled.Names() }

// BundledText returns the file of a bundled scenario.
func BundledText(name string) ([]byte, error) { return scenario.BundledText(name) }

// InFolder lists the YAML files in a folder, less hidden ones, in order.
func InFolder(folder string) []string { return scenario.InFolder(folder) }

// Order returns the order of levels, which has none in a scenario without labels.
func (s *Scenario) Order() *levels.Order { return s.loaded.Order() }

// Clearance reads a reader's name, or a label as people write it. For "" it returns the scenario's
// default, or else the greatest label; without levels, that is the zero Label.
func (s *Scenario) Clearance(text string) (levels.Label, error) { return s.loaded.Clearance(text) }

// Model returns the T-model at a clearance of this scenario's Order. Nothing that it gives
// depends on anything above that clearance.
func (s *Scenario) Model(ctx context.Context, clearance levels.Label) (*tmodel.Model, error) {
	return s.loaded.Model(ctx, clearance)
}

// System returns the HU-Datalog databases in the state that the scenario gives them.
func (s *Scenario) System() (*hudatalog.System, error) { return s.loaded.System() }

// Check evaluates the scenario for every reader, and returns the refusals, breaches of integrity
// and leaks that it finds: errors first, then by code and place. It sees everything.
func (s *Scenario) Check(ctx context.Context) ([]Finding, error) { return audit.Check(ctx, s.loaded) }

// Lint returns the warnings about levels without an order, and about names that match nothing, in
// keys and in clauses. It sees everything.
func (s *Scenario) Lint(ctx context.Context) []*Error { return audit.Lint(ctx, s.loaded) }

// Export writes what a clearance may see into a new or empty folder, as scenario.yaml and its
// tables, and returns the names of the files.
func (s *Scenario) Export(clearance levels.Label, folder string) ([]string, error) {
	return export.Write(s.loaded, clearance, folder)
}

// Reduce returns the first-order program at a clearance, as input for clingo.
func (s *Scenario) Reduce(ctx context.Context, clearance levels.Label) ([]byte, error) {
	return clingo.Program(ctx, s.loaded, clearance)
}

// Save writes the scenario to path with its databases in a state that came from System, in one
// step, keeping its rules and comments. It writes no other file: the facts of a table that has
// lost a row move into the scenario.
func (s *Scenario) Save(state *hudatalog.System, path string) error {
	return save.State(s.loaded, state, path)
}
