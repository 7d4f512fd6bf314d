package scenario

import (
	"context"
	"slices"
	"strings"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/syntax"
)

func (l *loader) loadDatabases(context.Context) (err error) {
	s := l.scenario
	positions := map[string]int{}
	for _, f := range l.files {
		if err := l.addDatabases(f, positions); err != nil {
			return err
		}
	}
	if s.Federation, err = dbrules.New(s.Databases, s.Global.Clauses, l.databaseTables); err != nil {
		return err
	}
	for _, entry := range s.Data {
		if _, exists := positions[entry.Database]; entry.Database != "" && !exists {
			entry.In.Fail(entry.node, diag.Scenario, "%s", s.Federation.Unknown(entry.Database))
		}
	}
	return nil
}

// addDatabases adds the clauses of f to the databases, whose positions in the scenario it keeps by name.
func (l *loader) addDatabases(f *File, positions map[string]int) error {
	s := l.scenario
	for _, entry := range f.Entries(f.Keys["databases"], "databases") {
		name := f.identifier(entry.Key, "database")
		if name == dbrules.Global {
			f.Fail(entry.Key, diag.Scenario,
				"global names the global rules, which go under the scenario's own key global; "+
					"give a database another name")
		}
		clauses, err := f.parse(entry.Value, "a database", syntax.ParseDatabase)
		if err != nil {
			return err
		}
		if _, exists := positions[name]; !exists {
			positions[name] = len(s.Databases)
			s.Databases = append(s.Databases, dbrules.Database{Name: name})
		}
		database := &s.Databases[positions[name]]
		database.Clauses = append(database.Clauses, clauses...)
	}
	global, err := f.parse(f.Keys["global"], "global", syntax.ParseDatabase)
	s.Global.Clauses = append(s.Global.Clauses, global...)
	return err
}

func (l *loader) loadPolicy(context.Context) error {
	federation := l.scenario.Federation
	policies := hudatalog.Policies()
	federation.Policy = policies[0]
	ranked := append(slices.Clone(federation.Names), dbrules.Global)
	for _, rule := range federation.Active {
		if rule.Clause.Name != "" {
			ranked = append(ranked, rule.Clause.Name)
		}
	}
	settings := agreement{}
	for _, f := range l.files {
		if policy := f.Choice(f.Keys["policy"], "policy", policies); policy != "" {
			federation.Policy = policy
			if err := settings.declare("the policy", policy, f.posOf("policy")); err != nil {
				return err
			}
		}
		var priority []string
		for _, item := range f.List(f.Keys["priority"]) {
			priority = append(priority, f.Choice(item, "rule or database", ranked))
		}
		if len(priority) > 0 {
			federation.Priority = priority
			spelled := "[" + strings.Join(priority, ", ") + "]"
			if err := settings.declare("the priority", spelled, f.posOf("priority")); err != nil {
				return err
			}
		}
	}
	return nil
}
