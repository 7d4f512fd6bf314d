package scenario

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
	"credence/levels"
)

// formatVersion is the newest format of scenario file that this program reads.
const formatVersion = 1

// File is a scenario file whose form is right. Its clauses and tables have not been read yet.
type File struct {
	*yamldoc.Document
	Path    string
	content []byte // as it was read
	Bundled bool
	Keys    map[string]*yaml.Node
	Preset  string
	Levels  levels.Spec
	Data    []DataEntry
	Tests   []*Test
}

// DataEntry is an entry of a scenario's data.
type DataEntry struct {
	table.Spec
	node, File *yaml.Node
}

func parseFile(path string, content []byte) (*File, error) {
	if slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(filepath.Ext(path))) {
		return nil, diag.New(diag.Scenario, "%s is a table, not a scenario; \"credence init %s\" writes a scenario for it", path, path)
	}
	source, err := textfile.Decoder{Name: path, Code: diag.Scenario, Remedy: "save it as UTF-8"}.Decode(content)
	if err != nil {
		return nil, err
	}
	document, err := yamldoc.Parse(source)
	if err != nil {
		return nil, err
	}
	f := &File{Document: document, Path: path, content: content}
	entries := f.Entries(f.Root, "a scenario")
	// A newer format may have keys that this one lacks, so its version is the better message.
	if at := slices.IndexFunc(entries, func(e yamldoc.Entry) bool { return e.Name == "version" }); at >= 0 {
		if version := f.Text(entries[at].Value, "version"); version != "1" && version != "1.0" {
			f.Fail(entries[at].Value, diag.Scenario, "this program reads format version %d, not %q; a newer format needs a newer Credence", formatVersion, version)
		}
	} else if len(entries) == 0 {
		f.Fail(f.Root, diag.Scenario, "this scenario is empty")
	}
	f.Keys = f.Fields(f.Root, "the scenario", "version", "name", "description", "levels", "compartments", "aliases", "clearance",
		"keys", "data", "clauses", "databases", "global", "policy", "priority", "tests")
	f.readLevels()
	for _, node := range f.List(f.Keys["data"]) {
		f.Data = append(f.Data, f.readData(node))
	}
	for i, node := range f.List(f.Keys["tests"]) {
		f.Tests = append(f.Tests, f.readTest(i+1, node))
	}
	return f, f.Err
}

// names reads a list of names. One that YAML takes for null, a number or a truth value is a name too.
func (f *File) names(n *yaml.Node, what string) (names []string) {
	for _, item := range f.List(n) {
		names = append(names, f.Name(item, what))
	}
	return names
}

func (f *File) readLevels() {
	switch n := f.Keys["levels"]; {
	case yamldoc.IsNull(n):
	case n.Kind == yaml.SequenceNode:
		f.Levels = levels.Chain(f.names(n, "a level")...)
		seen := map[string]bool{}
		for i, name := range f.Levels.Levels {
			if _, isPreset := levels.Preset(name); len(n.Content) == 1 && (isPreset || strings.Contains(name, " ")) {
				f.Fail(n, diag.Scenario, "this declares one level, named %q; put commas between levels, and write a preset without brackets", name)
			}
			if seen[name] {
				f.Fail(n.Content[i], diag.LevelCycle, "the level %q stands twice in the chain, so it would lie above itself", name)
			}
			seen[name] = true
		}
	case n.Kind == yaml.MappingNode:
		for _, entry := range f.Entries(n, "levels") {
			f.Levels.Levels = append(f.Levels.Levels, entry.Name)
			for _, low := range f.names(entry.Value, "a level") {
				f.Levels.Steps = append(f.Levels.Steps, levels.Step{Low: low, High: entry.Name})
			}
		}
	default:
		var known bool
		if f.Levels, known = levels.Preset(f.Name(n, "levels")); !known {
			f.Fail(n, diag.Scenario, "levels is a list from low to high, such as [u, c, s], a map from each level to those directly below it, or the preset tlp or selinux")
		}
		f.Preset = strings.ToLower(n.Value)
	}
	if n := f.Keys["compartments"]; !yamldoc.IsNull(n) {
		f.Levels.Compartments = append(f.Levels.Compartments, f.names(n, "a compartment")...)
	}
	if f.Levels.Aliases == nil {
		f.Levels.Aliases = map[string]string{}
	}
	ofPreset := slices.Collect(maps.Keys(f.Levels.Aliases))
	for _, entry := range f.Entries(f.Keys["aliases"], "aliases") {
		if at := slices.IndexFunc(ofPreset, func(a string) bool { return strings.EqualFold(a, entry.Name) }); at >= 0 {
			delete(f.Levels.Aliases, ofPreset[at]) // the scenario's own meaning holds
		}
		f.Levels.Aliases[entry.Name] = f.Name(entry.Value, "a label")
	}
}

// identifier reads the name of a relation, a predicate or a database, which clauses must be able to write.
func (f *File) identifier(n *yaml.Node, what string) string {
	name := f.Name(n, what)
	if n != nil && !value.IsName(name) {
		f.Fail(n, diag.Scenario, "%q cannot name a %s: a name starts with a small letter, and goes on with letters, digits and _", name, what)
	}
	return name
}

func (f *File) readData(n *yaml.Node) DataEntry {
	fields := f.Fields(n, "a data entry", "file", "relation", "predicate", "database", "key", "level", "classes", "types",
		"header", "skip", "encoding", "separator", "decimal", "sheet", "escaped")
	e := DataEntry{node: n, File: fields["file"], Spec: table.Spec{
		Path: f.Text(fields["file"], "file"), Relation: f.identifier(fields["relation"], "relation"), Predicate: f.identifier(fields["predicate"], "predicate"),
		Database: f.identifier(fields["database"], "database"), Key: f.Name(fields["key"], "key"), Level: f.Name(fields["level"], "level"),
		Classes: f.settings(fields["classes"], "classes"), Types: f.settings(fields["types"], "types"), Sheet: f.Name(fields["sheet"], "sheet"),
		Headless: !f.Bool(fields["header"], "header", true), Escaped: f.Bool(fields["escaped"], "escaped", false),
		Separator: f.mark(fields["separator"], "separator", "\t ,;|:^~"), Decimal: f.mark(fields["decimal"], "decimal", ".,"),
	}}
	if f.Name(e.File, "file"); !filepath.IsAbs(e.Path) && e.Path != "" {
		e.Path = filepath.Join(filepath.Dir(f.Path), filepath.FromSlash(e.Path))
	}
	if fields["skip"] != nil {
		e.Skip = new(f.Count(fields["skip"], "skip"))
	}
	if name := f.Name(fields["encoding"], "encoding"); name != "" {
		if e.Encoding = textfile.Lookup(name); e.Encoding == nil {
			f.Fail(fields["encoding"], diag.Scenario, "unknown encoding %q; name one such as utf-8, utf-16le, windows-1251 or shift_jis", name)
		}
	}
	for _, t := range e.Types {
		if t.Value != table.Number && t.Value != table.Text && f.Err == nil {
			f.Err = diag.At(t.Pos, diag.Scenario, "a column's type is number or text, not %q", t.Value)
		}
	}
	if problem := e.problem(); problem != "" {
		f.Fail(n, diag.Scenario, "%s", problem)
	}
	return e
}

func (e *DataEntry) problem() string {
	switch labelled := e.Relation != ""; {
	case e.Path == "":
		return "a data entry needs a file"
	case labelled == (e.Predicate != ""):
		return "a data entry has either relation, for a labelled table, or predicate, for a plain one"
	case labelled && e.Key == "":
		return "a labelled table needs key: the column that names what each row is about"
	case labelled && e.Level == "" && len(e.Classes) == 0:
		return "a labelled table needs level or classes: no row gets a label by default"
	case labelled && e.Database != "":
		return "databases carry no labels; give this table a predicate instead of a relation"
	case !labelled && (e.Key != "" || e.Level != "" || len(e.Classes) > 0):
		return "key, level and classes belong to a labelled table; write relation instead of predicate, or the rows would be public"
	}
	return ""
}

func (f *File) settings(n *yaml.Node, what string) (settings []table.Setting) {
	seen := map[string]bool{}
	for _, entry := range f.Entries(n, what) {
		setting := table.Setting{Column: entry.Name, Value: f.Name(entry.Value, "a value in "+what), Pos: f.Pos(entry.Key)}
		if setting.Value == "" || seen[strings.ToLower(entry.Name)] {
			f.Fail(entry.Key, diag.Scenario, "the column %q needs exactly one value in %s", entry.Name, what)
		}
		seen[strings.ToLower(entry.Name)] = true
		settings = append(settings, setting)
	}
	return settings
}

// mark reads one of the allowed characters, or its name.
func (f *File) mark(n *yaml.Node, what, allowed string) byte {
	if n == nil {
		return 0
	}
	text := f.Name(n, what)
	if named, is := map[string]string{"tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "point": "."}[strings.ToLower(text)]; is {
		text = named
	}
	if len(text) != 1 || !strings.Contains(allowed, text) {
		f.Fail(n, diag.Scenario, "%s is one of the characters %q, in quotes", what, allowed)
		return 0
	}
	return text[0]
}

// Fork returns a copy of f with a record of faults of its own, for reading more of a shared file.
func (f *File) Fork() *File {
	fork := *f
	fork.Document = new(*f.Document)
	return &fork
}
