// Package scenarios loads scenario files with their tables, and is the way in to everything
// else: the model at a clearance, the databases, the audit, the export and the scenario's tests.
package scenarios

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/emit/clingo"
	"credence/internal/emit/export"
	"credence/internal/files/textfile"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/review/audit"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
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
	// Files lists the scenario's file and then its tables. A bundled scenario has none.
	Files []string
	// Warnings are about how the tables were read. Like load errors, they are for the author.
	Warnings []*Error

	file       *file
	program    *program.Program
	databases  []dbrules.Database
	global     dbrules.Database
	federation *dbrules.Federation
	clearance  levels.Label
}

// Load reads the scenario at a path or, if no file is there, the bundled one with that name.
// The folder of an export stands for the scenario in it.
func Load(ctx context.Context, path string) (*Scenario, error) {
	f, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	return f.load(ctx)
}

// Parse reads a scenario from memory. Its tables are looked for beside path.
func Parse(ctx context.Context, path string, content []byte) (*Scenario, error) {
	f, err := parseFile(path, slices.Clone(content))
	if err != nil {
		return nil, err
	}
	return f.load(ctx)
}

func open(ctx context.Context, path string) (*file, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		if content, isBundled := bundledText(path); isBundled {
			f, err := parseFile(path+".yaml", content)
			if err == nil {
				f.bundled = true
			}
			return f, err
		}
	}
	if inside := filepath.Join(path, export.ScenarioName); slices.Contains(InFolder(path), inside) {
		path = inside
	}
	content, err := textfile.Read(ctx, path, diag.Scenario)
	if err != nil {
		refusal := *diag.From(err)
		refusal.File, refusal.Message = path, refusal.Message+diag.Suggest(path, Bundled())
		return nil, &refusal
	}
	return parseFile(path, content)
}

// Order returns the order of levels, which has none in a scenario without labels.
func (s *Scenario) Order() *levels.Order { return s.program.Order }

// Clearance reads a label as people write it. For "" it returns the scenario's default, or else
// the greatest label; without levels, that is the zero Label.
func (s *Scenario) Clearance(text string) (levels.Label, error) {
	order := s.Order()
	if text != "" {
		return order.Parse(text)
	}
	if s.clearance != (levels.Label{}) || len(order.Levels()) == 0 {
		return s.clearance, nil
	}
	greatest, exists := order.Greatest()
	if !exists {
		var names []string
		for _, level := range order.Levels() {
			names = append(names, level.String())
		}
		return greatest, diag.New(diag.Usage, "no label dominates all others, so there is no default clearance; give one with --clearance (the levels are %s)", diag.List(names))
	}
	return greatest, nil
}

// Model returns the T-model at a clearance of this scenario's Order. Nothing that it gives
// depends on anything above that clearance.
func (s *Scenario) Model(ctx context.Context, clearance levels.Label) (*tmodel.Model, error) {
	w, err := s.world(ctx, clearance)
	if err != nil {
		return nil, err
	}
	return tmodel.New(w, orlog.Attach(w)), nil
}

func (s *Scenario) world(ctx context.Context, clearance levels.Label) (*world.World, error) {
	if err := s.checkOwn(clearance); err != nil {
		return nil, err
	}
	return world.NewWorld(ctx, s.program, clearance, world.Asked{})
}

func (s *Scenario) checkOwn(clearance levels.Label) error {
	own, _ := s.Order().Label(clearance.Level(), clearance.Compartments()...) // the zero Label if it fails
	if own != clearance || own == (levels.Label{}) && len(s.Order().Levels()) > 0 {
		return diag.New(diag.Usage, "the clearance is no label of this scenario; take it from Clearance or Order")
	}
	return nil
}

// System returns the HU-Datalog databases in the state that the scenario gives them.
func (s *Scenario) System() (*hudatalog.System, error) {
	if len(s.databases) == 0 {
		return nil, diag.New(diag.Usage, "this scenario has no databases; \"credence examples schools\" prints one that has")
	}
	return hudatalog.New(s.federation, s.program.Symbols), nil
}

// Check evaluates the scenario for every reader, and returns the refusals, breaches of integrity
// and leaks that it finds: errors first, then by code and place. It sees everything.
func (s *Scenario) Check(ctx context.Context) ([]Finding, error) { return audit.Check(ctx, s.program) }

// Lint returns the warnings about levels without an order, and about names that match nothing, in
// keys and in clauses. It sees everything.
func (s *Scenario) Lint(ctx context.Context) []*Error {
	declared := audit.Declarations{Levels: s.file.Pos(cmp.Or(s.file.fields["levels"], s.file.Root))}
	for _, entry := range s.file.Entries(s.file.fields["keys"], "keys") {
		declared.Keys = append(declared.Keys, audit.Key{Relation: entry.Name, Pos: s.file.Pos(entry.Key)})
	}
	return audit.Lint(ctx, s.program, declared)
}

// Export writes what a clearance may see into a new or empty folder, as scenario.yaml and its
// tables, and returns the names of the files.
func (s *Scenario) Export(clearance levels.Label, folder string) ([]string, error) {
	if err := s.checkOwn(clearance); err != nil {
		return nil, err
	}
	files, err := export.Files(export.Source{
		Program: s.program, Preset: s.file.preset, Aliases: s.file.levels.Aliases, Databases: s.databases, Global: s.global.Clauses, Federation: s.federation,
	}, clearance)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	return names, textfile.CreateFolder(folder, files)
}

// Reduce returns the first-order program at a clearance, as input for clingo.
func (s *Scenario) Reduce(ctx context.Context, clearance levels.Label) ([]byte, error) {
	w, err := s.world(ctx, clearance)
	if err == nil {
		err = tmodel.New(w, orlog.Attach(w)).Evaluate(ctx)
	}
	if err != nil {
		return nil, err
	}
	return clingo.Program(w)
}
