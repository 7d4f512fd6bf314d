package scenario

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/postgres"
	"credence/internal/files/spelling"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
	"credence/internal/lang/program"
)

// DataEntry is an entry of a scenario's data.
type DataEntry struct {
	table.Spec
	node, File *yaml.Node
	In         *File // the scenario file that has the entry
	Index      int   // in that file's data

	// Table is the name of a table in PostgreSQL, which the entry has in place of a file.
	Table string
	// Loaded is what the entry has read, and Remote how, if that was from PostgreSQL.
	Loaded *program.Table
	Remote *postgres.Mapping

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
		Label:     f.label(fields["label"]),
		Labels:    f.settings(fields["labels"], "labels"),
		ByCell:    f.Choice(fields["visibility"], "visibility", visibilities) == "cell",
		Attribute: f.Name(fields["attribute"], "attribute"),
		Value:     f.Name(fields["value"], "value"),
		Splits:    f.settings(fields["split"], "split"),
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
	f.readRemote(&e, fields)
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
		return "a data entry needs a file, or a table in PostgreSQL"
	case labelled == (e.Predicate != ""):
		return "a data entry has either relation, for a labelled table, or predicate, for a plain one"
	case labelled && e.Key == "":
		return "a labelled table needs key: the column that names what each row is about"
	case labelled && e.Level+e.Label.Value == "" && len(e.Classes)+len(e.Labels) == 0:
		return "a labelled table needs level or classes, or else label or labels: no row gets a label by default"
	case labelled && e.Database != "":
		return "databases carry no labels; give this table a predicate instead of a relation"
	case !labelled && (e.Key != "" || e.Level != "" || len(e.Classes) > 0):
		return "key, level and classes belong to a labelled table; " +
			"write relation instead of predicate, or the rows would be public"
	case !labelled && e.Syntax != "":
		return "syntax says how labels are spelled, and a plain table has none; write relation instead of predicate"
	case !labelled && (e.Label.Value != "" || len(e.Labels) > 0 || e.ByCell || e.Attribute+e.Value != ""):
		return "label, labels, visibility, attribute and value belong to a labelled table; " +
			"write relation instead of predicate, or the rows would be public"
	}
	return e.shapeProblem()
}

func (e *DataEntry) shapeProblem() string {
	isIn := func(settings []table.Setting, column string) bool {
		return slices.ContainsFunc(settings, func(s table.Setting) bool { return strings.EqualFold(s.Column, column) })
	}
	switch {
	case e.Level != "" && e.Label.Value != "":
		return "a table has either level, a column with each row's label, or label, one for all rows"
	case (e.Attribute == "") != (e.Value == ""):
		return "a long table needs both attribute and value: the columns with each row's attribute and its value"
	case e.Long() && (strings.EqualFold(e.Attribute, e.Value) || strings.EqualFold(e.Attribute, e.Key)):
		return "attribute needs a column of its own, which is neither key nor value"
	case isIn(e.Splits, e.Key) || isIn(e.Splits, e.Attribute):
		return "a row has one key and one attribute, so their columns cannot be in split"
	}
	for _, s := range e.Labels {
		if isIn(e.Classes, s.Column) {
			return fmt.Sprintf("the column %q is in both classes and labels; keep one", s.Column)
		}
	}
	for _, s := range slices.Concat(e.Classes, e.Labels) {
		if e.Long() && !strings.EqualFold(s.Column, e.Key) && !strings.EqualFold(s.Column, e.Value) {
			return fmt.Sprintf("in a long table only the columns of key and value can have a class, not %q; "+
				"give each row its own label in the level column", s.Column)
		}
	}
	return ""
}

var visibilities = []string{"row", "cell"}

func (f *File) label(n *yaml.Node) table.Setting {
	if n == nil {
		return table.Setting{}
	}
	label := table.Setting{Value: f.Name(n, "label"), Pos: f.Pos(n)}
	if label.Value == "" {
		f.Fail(n, diag.Scenario, "label needs the label that every row has")
	}
	return label
}

func (f *File) settings(n *yaml.Node, what string) (settings []table.Setting) {
	seen := map[string]bool{}
	for _, entry := range f.Entries(n, what) {
		setting := table.Setting{
			Column: entry.Name,
			Value:  f.Name(entry.Value, "a value in "+what),
			Pos:    f.Pos(entry.Key),
		}
		if what == "split" { // a separator may be blank
			setting.Value = f.Text(entry.Value, "a separator")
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
