// Package export builds a self-contained scenario from what one clearance may see. It prints
// clauses and rows afresh, so that no comment, description or test can go with them.
package export

import (
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/table"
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
	yamldoc.Set(e.root, "version", yamldoc.Plain("1"))
	e.writeLevels()
	data := yamldoc.Sequence(false)
	for _, t := range slices.Concat(source.Program.Tables, source.Federation.Tables) {
		data.Content = append(data.Content, e.writeTable(t))
	}
	isHidden := func(c *syntax.Clause) bool { return !e.visible(c) }
	clauses := slices.DeleteFunc(slices.Clone(source.Program.Clauses), isHidden)
	keys := yamldoc.Mapping(true)
	for _, relation := range slices.Sorted(maps.Keys(source.Program.Keys)) {
		if e.relations[relation] {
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

func (e *exporter) writeTable(t *program.Table) *yaml.Node {
	name := table.Unused(t.Symbol.Name, ".csv", func(name string) bool { return e.fileNames[strings.ToLower(name)] })
	e.fileNames[strings.ToLower(name)] = true
	entry := yamldoc.Mapping(false)
	types := yamldoc.Mapping(true)
	set := func(key, text string) { yamldoc.Set(entry, key, yamldoc.String(text)) }
	set("file", name)
	var header []string
	for _, column := range e.knownColumns(t) {
		header = append(header, column.Name)
		if column.Type != "" {
			yamldoc.Set(types, column.Name, yamldoc.String(column.Type))
		}
	}
	if t.Labelled() {
		header = e.describeLabelled(t, entry, header)
	} else {
		set("predicate", t.Symbol.Name)
		if t.Database != "" {
			set("database", t.Database)
		}
	}
	if len(types.Content) > 0 {
		yamldoc.Set(entry, "types", types)
		set("decimal", ".")
	}
	set("separator", ",")
	yamldoc.Set(entry, "skip", yamldoc.Plain("0"))
	yamldoc.Set(entry, "escaped", yamldoc.Plain("true"))
	// The byte-order mark makes spreadsheets read the file as UTF-8.
	content := table.AppendRow([]byte("\ufeff"), table.Texts(header...)...)
	for row := range t.Rows.Len() {
		if !t.Labelled() {
			content = table.AppendRow(content, e.symbols.Values(t.Rows.Row(row))...)
		} else if e.sees(t.Level(row)) {
			content = table.AppendRow(content, e.labelledRow(t.Rows.Row(row))...)
		}
	}
	e.files = append(e.files, textfile.File{Name: name, Content: content})
	return entry
}

// knownColumns leaves out the columns that only hidden rows tell of.
func (e *exporter) knownColumns(t *program.Table) []program.Column {
	for row := range t.Rows.Len() {
		if t.Unnamed == 0 || e.sees(t.Level(row)) {
			return t.Columns
		}
	}
	return t.Columns[:len(t.Columns)-t.Unnamed]
}

// describeLabelled returns the header: each attribute with its class, and then the level.
func (e *exporter) describeLabelled(t *program.Table, entry *yaml.Node, attributes []string) (header []string) {
	e.relations[t.Symbol.Name] = true
	names := map[string]bool{}
	for _, attribute := range attributes {
		names[attribute] = true
	}
	taken := func(name string) bool { return names[name] }
	classes := yamldoc.Mapping(true)
	for _, attribute := range attributes {
		class := table.Unused(attribute+"_class", "", taken)
		names[class] = true
		header = append(header, attribute, class)
		yamldoc.Set(classes, attribute, yamldoc.String(class))
	}
	level := table.Unused("level", "", taken)
	yamldoc.Set(entry, "relation", yamldoc.String(t.Symbol.Name))
	yamldoc.Set(entry, "key", yamldoc.String(attributes[t.Key]))
	yamldoc.Set(entry, "level", yamldoc.String(level))
	yamldoc.Set(entry, "classes", classes)
	return append(header, level)
}

func (e *exporter) labelledRow(ids []value.ID) (row []value.Value) {
	spell := func(id value.ID) value.Value {
		label, _ := e.labels.Of(id)
		return value.Text(label.Compact())
	}
	for pair := range slices.Chunk(ids[1:], 2) {
		row = append(row, e.symbols.Value(pair[1]), spell(pair[0]))
	}
	return append(row, spell(ids[0]))
}
