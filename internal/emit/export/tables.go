package export

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/program"
)

// partSize keeps a file within the default limit, since an export can be many times the size of its source.
var partSize = 128 << 20

// parts is the files of one table. Each starts with the header.
type parts struct {
	header   []byte
	contents [][]byte
}

func (p *parts) add(row []byte) {
	if last := len(p.contents) - 1; last < 0 || len(p.contents[last])+len(row) > partSize {
		p.contents = append(p.contents, slices.Clone(p.header))
	}
	last := &p.contents[len(p.contents)-1]
	*last = append(*last, row...)
}

// writeTable returns a data entry for each file.
func (e *exporter) writeTable(t *program.Table) (entries []*yaml.Node) {
	extension, write := ".csv", e.csvOf
	if t.Loose {
		extension, write = ".jsonl", e.moleculesOf
	} else if t.Typed && !t.Labelled() && t.Len() > 0 {
		extension, write = ".jsonl", e.factsOf
	}
	settings := yamldoc.Mapping(false)
	if t.Labelled() {
		e.relations[t.Symbol.Name] = true
		yamldoc.Set(settings, "relation", yamldoc.String(t.Symbol.Name))
	} else {
		yamldoc.Set(settings, "predicate", yamldoc.String(t.Symbol.Name))
	}
	if t.Database != "" {
		yamldoc.Set(settings, "database", yamldoc.String(t.Database))
	}
	files := write(t, settings)
	if files.contents == nil {
		files.add(nil)
	}
	isTaken := func(name string) bool { return e.fileNames[strings.ToLower(name)] }
	for _, content := range files.contents {
		name := table.Unused(t.Symbol.Name, extension, isTaken)
		e.fileNames[strings.ToLower(name)] = true
		e.files = append(e.files, textfile.File{Name: name, Content: content})
		entry := yamldoc.Mapping(false)
		yamldoc.Set(entry, "file", yamldoc.String(name))
		entry.Content = append(entry.Content, settings.Content...)
		entries = append(entries, entry)
	}
	return entries
}

func (e *exporter) factsOf(t *program.Table, _ *yaml.Node) (files parts) {
	var names []string
	for _, column := range t.Columns {
		names = append(names, column.Name)
	}
	var line []byte
	for row := range t.Rows.Len() {
		line = appendObject(line[:0], names, e.symbols.Values(t.Rows.Row(row)))
		files.add(line)
	}
	return files
}

func appendObject(dst []byte, names []string, values []value.Value) []byte {
	dst = append(dst, '{')
	for i, name := range names {
		dst = appendMember(dst, name, values[i])
	}
	return append(dst, "}\n"...)
}

func (e *exporter) csvOf(t *program.Table, entry *yaml.Node) (files parts) {
	types := yamldoc.Mapping(true)
	set := func(key, text string) { yamldoc.Set(entry, key, yamldoc.String(text)) }
	var header []string
	for _, column := range e.knownColumns(t) {
		header = append(header, column.Name)
		if column.Type != "" {
			yamldoc.Set(types, column.Name, yamldoc.String(column.Type))
		}
	}
	if t.Labelled() {
		header = e.describeLabelled(t, entry, header)
	}
	if len(types.Content) > 0 {
		yamldoc.Set(entry, "types", types)
		set("decimal", ".")
	}
	set("separator", ",")
	yamldoc.Set(entry, "skip", yamldoc.Plain("0"))
	yamldoc.Set(entry, "escaped", yamldoc.Plain("true"))
	// The byte-order mark makes spreadsheets read the file as UTF-8.
	files.header = table.AppendRow([]byte("\ufeff"), table.Texts(header...)...)
	for row := range t.Rows.Len() {
		if !t.Labelled() {
			files.add(table.AppendRow(nil, e.symbols.Values(t.Rows.Row(row))...))
		} else if e.sees(t.Level(row)) {
			files.add(table.AppendRow(nil, e.labelledRow(t.Rows.Row(row))...))
		}
	}
	return files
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
	yamldoc.Set(entry, "key", yamldoc.String(attributes[t.Key]))
	yamldoc.Set(entry, "level", yamldoc.String(level))
	yamldoc.Set(entry, "classes", classes)
	return append(header, level)
}

func (e *exporter) labelledRow(ids []value.ID) (row []value.Value) {
	for pair := range slices.Chunk(ids[1:], 2) {
		row = append(row, e.symbols.Value(pair[1]), e.spell(pair[0]))
	}
	return append(row, e.spell(ids[0]))
}

func (e *exporter) spell(id value.ID) value.Value {
	label, _ := e.labels.Of(id)
	return value.Text(label.Compact())
}
