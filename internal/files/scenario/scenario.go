// Package scenario reads a scenario file with its tables, and gives its model at a clearance and its databases.
package scenario

import (
	"context"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// Scenario is a loaded scenario. It is immutable, and safe for use by several goroutines.
type Scenario struct {
	Name        string // the scenario's own, or else its file's
	Description string
	// Files lists the scenario's file, those that it includes, and then the tables. A bundled scenario has none.
	Files []string
	// Warnings are about how the tables were read. Like load errors, they are for the author.
	Warnings []*diag.Error

	File       *File
	Data       []DataEntry // of all its files, in the order of the tables
	Preset     string      // if the levels are those of one
	Aliases    map[string]string
	LevelsPos  diag.Pos
	Keys       []Declaration // the entries of keys in all its files
	Program    *program.Program
	Databases  []dbrules.Database
	Global     dbrules.Database
	Federation *dbrules.Federation
	Readers    []Reader       // the named ones, as they are declared
	named      map[string]int // the numbers of Readers, by their folded names
	clearance  levels.Label
	files      []*File // those included, and last its own

	// These let the next version share what has not changed.
	orderSpec levels.Spec
	versions  map[string]version
	readings  map[[2]string]reading
	// A what-if has the scenario that it was made from, and its changes.
	base    *Scenario
	changes []Change
}

// Order returns the order of levels, which has none in a scenario without labels.
func (s *Scenario) Order() *levels.Order { return s.Program.Order }

// Model returns the T-model at a clearance of this scenario's Order. Nothing that it gives
// depends on anything above that clearance.
func (s *Scenario) Model(ctx context.Context, clearance levels.Label) (*tmodel.Model, error) {
	w, err := s.World(ctx, clearance)
	if err != nil {
		return nil, err
	}
	return ModelOf(w, nil), nil
}

// ModelOf returns the model of a new world. It takes over what it can from the same reader's world in an earlier
// version with the same order, which may be nil, and must be idle.
func ModelOf(w, earlier *world.World) *tmodel.Model {
	hierarchy := orlog.Attach(w)
	if earlier != nil {
		w.CarryOver(earlier)
	}
	return tmodel.New(w, hierarchy)
}

// World returns what a clearance can know, before any rule has run.
func (s *Scenario) World(ctx context.Context, clearance levels.Label) (*world.World, error) {
	if err := s.CheckOwn(clearance); err != nil {
		return nil, err
	}
	return world.New(ctx, s.Program, clearance, program.Asking{})
}

// CheckOwn refuses a label of another order.
func (s *Scenario) CheckOwn(clearance levels.Label) error {
	own, _ := program.ExactLabel(s.Order(), clearance.String()) // the zero Label if it fails
	if own != clearance || own == (levels.Label{}) && len(s.Order().Levels()) > 0 {
		return diag.New(diag.Usage, "the clearance is no label of this scenario; take it from Clearance or Order")
	}
	return nil
}

// System returns the HU-Datalog databases in the state that the scenario gives them.
func (s *Scenario) System() (*hudatalog.System, error) {
	if len(s.Databases) == 0 {
		return nil, diag.New(diag.Usage,
			"this scenario has no databases; \"credence examples schools\" prints one that has")
	}
	return hudatalog.New(s.Federation, s.Program.Symbols), nil
}

// Audited returns s with its constraints among its rules, so that a finding's goal has a proof.
// Only the author may be shown its models.
func (s *Scenario) Audited() *Scenario {
	audited := *s
	audited.Program = s.Program.Audited()
	return &audited
}
