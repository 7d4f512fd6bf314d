package hudatalog

import (
	"slices"

	"credence/internal/base/diag"
)

// Decision is the way out of a conflict.
type Decision string

// The decisions.
const (
	Insert Decision = "insert" // block the instances that delete
	Delete Decision = "delete" // block the instances that insert
	Abort  Decision = "abort"  // undo the whole sequence
)

// Instance is a ground instance of an active rule, or an update that the transaction marked.
type Instance struct {
	Text     string
	Rule     string // its name, if it has one
	Database string // that holds the rule, or "global"
	Place    diag.Place
}

// Conflict is an atom that some instances insert and others delete.
type Conflict struct {
	Atom                string
	Stored              bool // the atom was there when the step began
	Inserting, Deleting []Instance
}

// Policy settles a conflict. An error from it undoes the whole sequence.
type Policy func(Conflict) (Decision, error)

// Policies lists the names of the policies. The last, ask, needs a person.
func Policies() []string { return []string{"inertia", "insert", "delete", "priority", "abort", "ask"} }

// DefaultPolicy names the scenario's policy.
func (s *System) DefaultPolicy() string { return s.rules.Policy }

// Policy returns the policy with a name, or the scenario's for "". The policy named ask is
// person, and is refused if that is nil.
func (s *System) Policy(name string, person Policy) (Policy, error) {
	if name == "" {
		name = s.rules.Policy
	}
	decision := Decision(name)
	switch {
	case decision == Insert || decision == Delete || decision == Abort:
		return func(Conflict) (Decision, error) { return decision, nil }, nil
	case name == "inertia":
		return inertia, nil
	case name == "priority":
		return s.priority, nil
	case name == "ask" && person != nil:
		return person, nil
	case name == "ask":
		return nil, diag.New(diag.Usage, "the policy ask needs a person at a terminal; choose another with --policy")
	}
	return nil, diag.New(diag.Usage, "unknown policy %q (the policies are %s)%s",
		name, diag.List(Policies()), diag.Suggest(name, Policies()))
}

func inertia(c Conflict) (Decision, error) {
	if c.Stored {
		return Insert, nil
	}
	return Delete, nil
}

func (s *System) priority(c Conflict) (Decision, error) {
	for _, name := range s.rules.Priority {
		named := func(i Instance) bool { return i.Rule == name || i.Database == name }
		inserts := slices.ContainsFunc(c.Inserting, named)
		deletes := slices.ContainsFunc(c.Deleting, named)
		switch {
		case inserts && deletes:
			return inertia(c)
		case inserts:
			return Insert, nil
		case deletes:
			return Delete, nil
		}
	}
	return inertia(c)
}
