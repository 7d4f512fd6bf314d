package scenario

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
)

// loader builds a scenario from its file, one stage after another.
type loader struct {
	*File
	scenario       *Scenario
	databaseTables []*program.Table
}

// Load reads the clauses and tables of f.
func (f *File) Load(ctx context.Context) (*Scenario, error) {
	stem := strings.TrimSuffix(filepath.Base(f.Path), filepath.Ext(f.Path))
	s := &Scenario{
		Name:        cmp.Or(f.Text(f.Keys["name"], "name"), stem),
		Description: strings.TrimSpace(f.Text(f.Keys["description"], "description")),
		File:        f,
		Program:     &program.Program{Symbols: value.NewSymbols(), Keys: map[string]string{}},
	}
	if !f.Bundled {
		s.Files = []string{f.Path}
	}
	l := &loader{File: f, scenario: s}
	for _, stage := range []func(context.Context) error{l.loadClauses, l.loadTables, l.lower, l.loadDatabases, l.loadSettings} {
		if err := stage(ctx); err != nil || f.Err != nil {
			return nil, cmp.Or(f.Err, err)
		}
	}
	return s, nil
}

// parse reads a block of clauses, or a list of blocks.
func (l *loader) parse(
	n *yaml.Node, what string, parse func(*diag.Source) ([]*syntax.Clause, error),
) (all []*syntax.Clause, err error) {
	for _, block := range l.List(n) {
		clauses, err := parse(l.Embedded(block, what))
		if err != nil {
			return nil, err
		}
		all = append(all, clauses...)
	}
	return all, nil
}

func (l *loader) loadClauses(ctx context.Context) error {
	clauses, err := l.parse(l.Keys["clauses"], "clauses", syntax.ParseClauses)
	if err != nil {
		return err
	}
	var declaring []*syntax.Clause
	p := l.scenario.Program
	for _, clause := range clauses {
		if world.DeclaresLevels(clause) {
			declaring = append(declaring, clause)
		} else {
			p.Clauses = append(p.Clauses, clause)
		}
	}
	if err := l.loadOrder(ctx, declaring); err != nil {
		return err
	}
	for _, clause := range p.Clauses {
		if err := cmp.Or(program.CheckForm(clause), program.ResolveLabels(p.Order, clause)); err != nil {
			return err
		}
	}
	return nil
}

// lower comes after the tables, since a predicate that one of them defines is not built in.
func (l *loader) lower(context.Context) error {
	p := l.scenario.Program
	for _, t := range p.Tables {
		p.Vocabulary.Define(t.Symbol)
	}
	for _, clause := range p.Clauses {
		for _, head := range clause.Head {
			p.Vocabulary.Define(head.Symbol)
			if head.Kind == syntax.Cell { // so that the models of an audit can share what they know of a label
				p.Symbols.Intern(head.Args[syntax.LevelArg].Value)
				p.Symbols.Intern(head.Args[syntax.ClassArg].Value)
			}
		}
	}
	for _, clause := range p.Clauses {
		if err := p.Vocabulary.Resolve(clause); err != nil {
			return err
		}
	}
	rules, err := orlog.Lower(p.Clauses)
	for _, rule := range rules {
		if rule.Clause.IsConstraint() {
			p.Constraints = append(p.Constraints, rule)
		} else {
			p.Rules = append(p.Rules, rule)
		}
	}
	p.Clauses = slices.DeleteFunc(p.Clauses, (*syntax.Clause).IsConstraint)
	return err
}

func (l *loader) loadOrder(ctx context.Context, declaring []*syntax.Clause) (err error) {
	spec := l.Levels
	place := l.Pos(cmp.Or(l.Keys["levels"], l.Keys["compartments"], l.Root))
	if len(declaring) > 0 {
		if spec, err = world.DeclareLevels(ctx, spec, declaring); err != nil {
			return err
		}
		l.Preset = ""
		place = declaring[len(declaring)-1].Pos
	}
	unaliased := spec
	unaliased.Aliases = nil
	if _, err := levels.New(unaliased); err != nil {
		return diag.Placed(err, place)
	}
	if l.scenario.Program.Order, err = levels.New(spec); err != nil {
		return diag.Placed(err, l.Pos(cmp.Or(l.Keys["aliases"], l.Root)))
	}
	return nil
}

func (l *loader) loadTables(ctx context.Context) error {
	p := l.scenario.Program
	for _, entry := range l.Data {
		content, err := textfile.Read(ctx, entry.Path, diag.Data)
		if err != nil {
			return diag.Placed(err, l.Pos(entry.File))
		}
		t, warning, err := table.Read(ctx, entry.Spec, content, p.Order, p.Symbols)
		if err != nil {
			return err
		}
		l.scenario.Files = append(l.scenario.Files, entry.Path)
		if warning != nil {
			l.scenario.Warnings = append(l.scenario.Warnings, warning)
		}
		switch {
		case t.Database != "":
			l.databaseTables = append(l.databaseTables, t)
			continue
		case program.IsBuiltIn(t.Symbol):
			l.Fail(entry.node, diag.Scenario,
				"%s is built in, so no table defines it; choose another name", t.Symbol.Denotation())
		case t.Labelled() && p.Keys[t.Symbol.Name] == "":
			p.Keys[t.Symbol.Name] = t.Columns[t.Key].Name
		}
		p.Tables = append(p.Tables, t)
	}
	return nil
}

func (l *loader) loadDatabases(context.Context) (err error) {
	for _, entry := range l.Entries(l.Keys["databases"], "databases") {
		database := dbrules.Database{Name: l.identifier(entry.Key, "database")}
		if database.Name == dbrules.Global {
			l.Fail(entry.Key, diag.Scenario,
				"global names the global rules, which go under the scenario's own key global; "+
					"give a database another name")
		}
		if database.Clauses, err = l.parse(entry.Value, "a database", syntax.ParseDatabase); err != nil {
			return err
		}
		l.scenario.Databases = append(l.scenario.Databases, database)
	}
	if l.scenario.Global.Clauses, err = l.parse(l.Keys["global"], "global", syntax.ParseDatabase); err != nil {
		return err
	}
	federation, err := dbrules.New(l.scenario.Databases, l.scenario.Global.Clauses, l.databaseTables)
	if err != nil {
		return err
	}
	l.scenario.Federation = federation
	for _, entry := range l.Data {
		if entry.Database != "" && !slices.Contains(federation.Names, entry.Database) {
			l.Fail(entry.node, diag.Scenario, "%s", federation.Unknown(entry.Database))
		}
	}
	policies := hudatalog.Policies()
	federation.Policy = cmp.Or(l.Choice(l.Keys["policy"], "policy", policies), policies[0])
	ranked := append(slices.Clone(federation.Names), dbrules.Global)
	for _, rule := range federation.Active {
		if rule.Clause.Name != "" {
			ranked = append(ranked, rule.Clause.Name)
		}
	}
	for _, item := range l.List(l.Keys["priority"]) {
		federation.Priority = append(federation.Priority, l.Choice(item, "rule or database", ranked))
	}
	return nil
}

// Choice reads one of some names. An absent one is empty.
func (f *File) Choice(n *yaml.Node, what string, names []string) string {
	name := f.Name(n, what)
	if n != nil && !slices.Contains(names, name) {
		f.Fail(n, diag.Scenario, "unknown %s %q (there are %s)%s",
			what, name, diag.List(names), diag.Suggest(name, names))
	}
	return name
}

func (l *loader) loadSettings(context.Context) (err error) {
	p := l.scenario.Program
	for _, entry := range l.Entries(l.Keys["keys"], "keys") {
		attribute := l.Name(entry.Value, "a key attribute")
		if !strings.EqualFold(attribute, p.Keys[entry.Name]) {
			p.Keys[entry.Name] = attribute
		}
	}
	if n := l.Keys["clearance"]; n != nil && (!yamldoc.IsNull(n) || n.Value != "") {
		if l.scenario.clearance, err = p.Order.Parse(l.Name(n, "clearance")); err != nil {
			return diag.Placed(err, l.Pos(n))
		}
	}
	return nil
}
