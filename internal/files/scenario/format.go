package scenario

import (
	"path/filepath"
	"slices"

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
	Path     string
	folder   string // where the paths in it start
	content  []byte // as it was read
	bare     bool   // it holds only clauses, and is no YAML
	Bundled  bool
	Keys     map[string]*yaml.Node
	Includes []Include
	Preset   string
	Levels   levels.Spec // its own, whose Aliases are only those of a preset
	aliases  []Declaration
	Data     []DataEntry
	Tests    []*Test
}

func decodeText(path string, content []byte) (*diag.Source, error) {
	return textfile.Decoder{Name: path, Code: diag.Scenario, Remedy: "save it as UTF-8"}.Decode(content)
}

func parseFile(path string, content []byte) (*File, error) {
	return parseIn(filepath.Dir(path), path, content)
}

// parseIn reads a scenario file whose paths start in folder.
func parseIn(folder, path string, content []byte) (*File, error) {
	if table.HasExtension(path) {
		return nil, diag.New(diag.Scenario,
			"%s is a table, not a scenario; \"credence init %s\" writes a scenario for it", path, path)
	}
	source, err := decodeText(path, content)
	if err != nil {
		return nil, err
	}
	document, err := yamldoc.Parse(source)
	if err != nil {
		return nil, err
	}
	f := &File{Document: document, Path: path, folder: folder, content: content}
	entries := f.Entries(f.Root, "a scenario")
	// A newer format may have keys that this one lacks, so its version is the better message.
	if at := slices.IndexFunc(entries, func(e yamldoc.Entry) bool { return e.Name == "version" }); at >= 0 {
		if version := f.Text(entries[at].Value, "version"); version != "1" && version != "1.0" {
			f.Fail(entries[at].Value, diag.Scenario,
				"this program reads format version %d, not %q; a newer format needs a newer Credence",
				formatVersion, version)
		}
	} else if len(entries) == 0 {
		f.Fail(f.Root, diag.Scenario, "this scenario is empty")
	}
	f.Keys = f.Fields(f.Root, "the scenario", scenarioKeys.names()...)
	for _, node := range f.List(f.Keys["include"]) {
		f.Includes = append(f.Includes, f.readInclude(node))
	}
	f.readLevels()
	for i, node := range f.List(f.Keys["data"]) {
		f.Data = append(f.Data, f.readData(i, node))
	}
	for i, node := range f.List(f.Keys["tests"]) {
		f.Tests = append(f.Tests, f.readTest(i+1, node))
	}
	return f, f.Err
}

// posOf returns the place of the first of some keys that f has, or else its start.
func (f *File) posOf(keys ...string) diag.Pos {
	for _, name := range keys {
		if n := f.Keys[name]; n != nil {
			return f.Pos(n)
		}
	}
	if f.bare {
		return f.Source.At(0)
	}
	return f.Pos(f.Root)
}

// names reads a list of names. One that YAML takes for null, a number or a truth value is a name too.
func (f *File) names(n *yaml.Node, what string) (names []string) {
	for _, item := range f.List(n) {
		names = append(names, f.Name(item, what))
	}
	return names
}

// identifier reads the name of a relation, a predicate or a database, which clauses must be able to write.
func (f *File) identifier(n *yaml.Node, what string) string {
	name := f.Name(n, what)
	if n != nil && !value.IsName(name) {
		f.Fail(n, diag.Scenario,
			"%q cannot name a %s: a name starts with a small letter, and goes on with letters, digits and _",
			name, what)
	}
	return name
}

// Fork returns a copy of f with a record of faults of its own, for reading more of a shared file.
func (f *File) Fork() *File {
	fork := *f
	fork.Document = new(*f.Document)
	return &fork
}
