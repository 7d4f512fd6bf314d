// Package export builds a self-contained scenario from what one clearance may see. It prints
// clauses and rows afresh, so that no comment, description or test can go with them.
package export

import (
	"maps"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

type exporter struct {
	*scenario.Scenario
	clearance levels.Label
	reader    value.ID
	symbols   *value.Symbols
	labels    *program.Labels
	root      *yaml.Node
	files     []textfile.File
	fileNames map[string]bool // in lower case
	relations map[string]bool // that the reader knows of
}

// Write writes what a clearance may see into a new or empty folder, and returns the names of the files.
func Write(s *scenario.Scenario, clearance levels.Label, folder string) (names []string, err error) {
	if err := s.CheckOwn(clearance); err != nil {
		return nil, err
	}
	files, err := filesOf(s, clearance)
	if err != nil {
		return nil, err
	}
	for _, f := range files {
		names = append(names, f.Name)
	}
	return names, textfile.CreateFolder(folder, files)
}

// filesOf returns the tables, and last the scenario.
func filesOf(source *scenario.Scenario, clearance levels.Label) ([]textfile.File, error) {
	e := &exporter{
		Scenario:  source,
		clearance: clearance,
		symbols:   source.Program.Symbols.Extend(),
		root:      yamldoc.Mapping(false),
		relations: map[string]bool{},
		fileNames: map[string]bool{},
	}
	e.labels = program.NewLabels(source.Program.Order, e.symbols)
	e.reader = e.labels.ID(clearance)
	if err := e.checkClasses(); err != nil {
		return nil, err
	}
	yamldoc.Set(e.root, "version", yamldoc.Plain("1"))
	e.writeLevels()
	data := yamldoc.Sequence(false)
	for _, t := range slices.Concat(source.Program.Tables, source.Federation.Tables) {
		data.Content = append(data.Content, e.writeTable(t)...)
	}
	isHidden := func(c *syntax.Clause) bool { return !e.visible(c) }
	clauses := slices.DeleteFunc(slices.Clone(source.Program.Clauses), isHidden)
	keys := yamldoc.Mapping(true)
	for _, relation := range slices.Sorted(maps.Keys(source.Program.Keys)) {
		if e.relations[relation] && source.Program.Keys[relation] != "" {
			yamldoc.Set(keys, relation, yamldoc.String(source.Program.Keys[relation]))
		}
	}
	e.setUnlessEmpty("keys", keys)
	e.setUnlessEmpty("data", data)
	e.setUnlessEmpty("clauses", block(clauses))
	e.writeDatabases()
	content, err := yamldoc.Encode(e.root)
	return append(e.files, textfile.File{Name: scenario.ExportName, Content: content}), err
}

// checkClasses refuses a visible row with a class above its level, which would carry a secret into the export.
func (e *exporter) checkClasses() (err error) {
	e.Program.EachOverclassed(e.symbols, e.labels, func(level value.ID, refusal *diag.Error) {
		if err == nil && e.sees(level) {
			err = refusal
		}
	})
	return err
}

func block(clauses []*syntax.Clause) *yaml.Node { return yamldoc.Block(syntax.Join(clauses, "\n")) }

func (e *exporter) setUnlessEmpty(key string, n *yaml.Node) {
	if len(n.Content) > 0 || n.Value != "" {
		yamldoc.Set(e.root, key, n)
	}
}

func (e *exporter) sees(level value.ID) bool { return e.labels.Dominates(e.reader, level) }

func (e *exporter) visible(clause *syntax.Clause) bool {
	head := clause.Head[0]
	if head.Kind != syntax.Cell {
		return true
	}
	level := head.Args[syntax.LevelArg]
	visible := level.IsVar() || e.sees(e.symbols.Intern(level.Value))
	e.relations[head.Name] = e.relations[head.Name] || visible
	return visible
}

func (e *exporter) writeDatabases() {
	databases := yamldoc.Mapping(false)
	for _, database := range e.Databases {
		yamldoc.Set(databases, database.Name, block(database.Clauses))
	}
	e.setUnlessEmpty("databases", databases)
	if len(e.Databases) > 0 {
		e.setUnlessEmpty("global", block(e.Global.Clauses))
		e.setUnlessEmpty("policy", yamldoc.String(e.Federation.Policy))
		e.setUnlessEmpty("priority", yamldoc.Strings(e.Federation.Priority))
	}
}
