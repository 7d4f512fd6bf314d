package scenario

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/postgres"
	"credence/internal/files/table"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
)

// loader builds a scenario from its files, one stage after another.
type loader struct {
	root           *File
	files          []*File // those included, and last the root
	scenario       *Scenario
	databaseTables []*program.Table
	session        *postgres.Session
	inPlace        bool      // the rows of its tables stay in PostgreSQL
	earlier        *Scenario // which has read them already
	reusable       map[[2]string]reading
	layer          int // how many tables of symbols the program's extends
}

// Load reads the files that f includes, and the clauses and tables of them all.
func (f *File) Load(ctx context.Context) (*Scenario, error) {
	return f.load(ctx, &loader{})
}

func (f *File) load(ctx context.Context, l *loader) (*Scenario, error) {
	stem := strings.TrimSuffix(filepath.Base(f.Path), filepath.Ext(f.Path))
	s := &Scenario{
		Name:        cmp.Or(f.Text(f.Keys["name"], "name"), stem),
		Description: strings.TrimSpace(f.Text(f.Keys["description"], "description")),
		File:        f,
		Program:     &program.Program{Symbols: value.NewSymbols(), Keys: map[string]string{}},
	}
	files, err := f.gather(ctx)
	if err != nil {
		return nil, err
	}
	if !f.Bundled {
		s.Files = []string{f.Path}
	}
	for _, included := range files[:len(files)-1] {
		s.Files = append(s.Files, included.Path)
	}
	s.files = files
	l.root, l.files, l.scenario = f, files, s
	for _, stage := range []func(context.Context) error{
		l.loadClauses, l.loadAllTables, l.lower, l.loadDatabases, l.loadPolicy, l.loadKeys,
		l.loadReaders, l.loadClearance,
	} {
		err := stage(ctx)
		if err = cmp.Or(l.fault(), err); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// fault returns the first that a file has recorded.
func (l *loader) fault() error {
	for _, f := range l.files {
		if f.Err != nil {
			return f.Err
		}
	}
	return nil
}

// parse reads a block of clauses, or a list of blocks.
func (f *File) parse(
	n *yaml.Node, what string, parse func(*diag.Source) ([]*syntax.Clause, error),
) (all []*syntax.Clause, err error) {
	for _, block := range f.List(n) {
		clauses, err := parse(f.Embedded(block, what))
		if err != nil {
			return nil, err
		}
		all = append(all, clauses...)
	}
	return all, nil
}

func (f *File) clauses() ([]*syntax.Clause, error) {
	if f.bare {
		return syntax.ParseClauses(f.Source)
	}
	return f.parse(f.Keys["clauses"], "clauses", syntax.ParseClauses)
}

func (l *loader) loadClauses(ctx context.Context) error {
	declaring, err := l.parseClauses()
	if err != nil {
		return err
	}
	if err := l.loadOrder(ctx, declaring); err != nil {
		return err
	}
	return checkClauses(l.scenario.Order(), l.scenario.Program.Clauses)
}

// parseClauses gives the program its clauses, and returns those that declare levels instead.
func (l *loader) parseClauses() (declaring []*syntax.Clause, err error) {
	p := l.scenario.Program
	for _, f := range l.files {
		clauses, err := f.clauses()
		if err != nil {
			return nil, err
		}
		for _, clause := range clauses {
			if world.DeclaresLevels(clause) {
				declaring = append(declaring, clause)
			} else {
				p.Clauses = append(p.Clauses, clause)
			}
		}
	}
	return declaring, nil
}

func checkClauses(order *levels.Order, clauses []*syntax.Clause) error {
	for _, clause := range clauses {
		if err := cmp.Or(program.CheckForm(clause), program.ResolveLabels(order, clause)); err != nil {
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

func (l *loader) loadTables(ctx context.Context) error {
	l.reuseTables(ctx)
	p := l.scenario.Program
	for i := range l.scenario.Data {
		entry := &l.scenario.Data[i]
		t, warning, err := l.readTable(ctx, entry)
		if err != nil {
			return diag.Placed(err, entry.In.Pos(entry.File))
		}
		entry.Loaded = t
		if warning != nil {
			l.scenario.Warnings = append(l.scenario.Warnings, warning)
		}
		switch {
		case t.Database != "":
			l.databaseTables = append(l.databaseTables, t)
			continue
		case program.IsBuiltIn(t.Symbol):
			entry.In.Fail(entry.node, diag.Scenario,
				"%s is built in, so no table defines it; choose another name", t.Symbol.Denotation())
		case t.Labelled() && p.Keys[t.Symbol.Name] == "":
			p.Keys[t.Symbol.Name] = t.KeyName()
		}
		p.Tables = append(p.Tables, t)
	}
	return nil
}

func (l *loader) loadTable(ctx context.Context, entry *DataEntry) (*program.Table, *diag.Error, error) {
	if entry.Table != "" {
		t, err := l.loadRemote(ctx, entry)
		return t, nil, err
	}
	content, err := sourceOf(ctx).Read(ctx, entry.Path, diag.Data)
	if err != nil {
		return nil, nil, err
	}
	l.scenario.Files = append(l.scenario.Files, entry.Path)
	if entry.isBundle {
		t, err := l.loadBundle(ctx, *entry, content)
		return t, nil, err
	}
	return table.Read(ctx, entry.Spec, content, l.scenario.Program.Order, l.scenario.Program.Symbols)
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

func (l *loader) loadKeys(context.Context) error {
	s := l.scenario
	attributes := agreement{}
	for _, f := range l.files {
		for _, entry := range f.Entries(f.Keys["keys"], "keys") {
			key := Declaration{entry.Name, f.Name(entry.Value, "a key attribute"), f.Pos(entry.Key)}
			if err := attributes.declare("the key of "+key.Name, strings.ToLower(key.Value), key.Pos); err != nil {
				return err
			}
			if !strings.EqualFold(key.Value, s.Program.Keys[key.Name]) {
				s.Program.Keys[key.Name] = key.Value
			}
			s.Keys = append(s.Keys, key)
		}
	}
	return nil
}
