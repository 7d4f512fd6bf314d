package scenario

import (
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/spelling"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
)

// DataEntry is an entry of a scenario's data.
type DataEntry struct {
	table.Spec
	node, File *yaml.Node
	In         *File // the scenario file that has the entry
	Index      int   // in that file's data

	isBundle bool // of STIX
	unmarked *yaml.Node
}

func (f *File) readData(index int, n *yaml.Node) DataEntry {
	fields := f.Fields(n, "a data entry", dataKeys.names()...)
	e := DataEntry{In: f, Index: index, node: n, File: fields["file"], Spec: table.Spec{
		Path:      f.beside(f.Text(fields["file"], "file")),
		Relation:  f.identifier(fields["relation"], "relation"),
		Predicate: f.identifier(fields["predicate"], "predicate"),
		Database:  f.identifier(fields["database"], "database"),
		Key:       f.Name(fields["key"], "key"),
		Level:     f.Name(fields["level"], "level"),
		Classes:   f.settings(fields["classes"], "classes"),
		Types:     f.settings(fields["types"], "types"),
		Syntax:    spelling.Syntax(f.Choice(fields["syntax"], "syntax", spelling.Names())),
		Sheet:     f.Name(fields["sheet"], "sheet"),
		Headless:  !f.Bool(fields["header"], "header", true),
		Escaped:   f.Bool(fields["escaped"], "escaped", false),
		Separator: f.mark(fields["separator"], "separator", separators),
		Decimal:   f.mark(fields["decimal"], "decimal", decimals),
	}}
	f.Name(e.File, "file") // for its check alone: the path stays as it is spelled
	if f.readBundle(&e, fields) {
		return e
	}
	if fields["skip"] != nil {
		e.Skip = new(f.Count(fields["skip"], "skip"))
	}
	if name := f.Name(fields["encoding"], "encoding"); name != "" {
		e.Encoding = textfile.Lookup(name)
		if e.Encoding == nil {
			f.Fail(fields["encoding"], diag.Scenario, "%s", textfile.WhyUnknown(name))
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
	labelled := e.Relation != ""
	switch {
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
		return "key, level and classes belong to a labelled table; " +
			"write relation instead of predicate, or the rows would be public"
	case !labelled && e.Syntax != "":
		return "syntax says how labels are spelled, and a plain table has none; write relation instead of predicate"
	}
	return ""
}

func (f *File) settings(n *yaml.Node, what string) (settings []table.Setting) {
	seen := map[string]bool{}
	for _, entry := range f.Entries(n, what) {
		setting := table.Setting{
			Column: entry.Name,
			Value:  f.Name(entry.Value, "a value in "+what),
			Pos:    f.Pos(entry.Key),
		}
		if setting.Value == "" || seen[strings.ToLower(entry.Name)] {
			f.Fail(entry.Key, diag.Scenario, "the column %q needs exactly one value in %s", entry.Name, what)
		}
		seen[strings.ToLower(entry.Name)] = true
		settings = append(settings, setting)
	}
	return settings
}

var namedMarks = map[string]string{"tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "point": "."}

// mark reads one of the allowed characters, or its name.
func (f *File) mark(n *yaml.Node, what, allowed string) byte {
	if n == nil {
		return 0
	}
	text := f.Name(n, what)
	if named, is := namedMarks[strings.ToLower(text)]; is {
		text = named
	}
	if len(text) != 1 || !strings.Contains(allowed, text) {
		f.Fail(n, diag.Scenario, "%s is one of the characters %q, in quotes", what, allowed)
		return 0
	}
	return text[0]
}
