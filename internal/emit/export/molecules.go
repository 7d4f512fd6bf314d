package export

import (
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// molecule is a visible row of a table whose attributes come from its data.
type molecule struct {
	row        int
	key, level value.ID
	attribute  string // in a long table, what the names of its fields stand for
	fields     []field
}

// field is all the values that a molecule has for one attribute. They share a class.
type field struct {
	name    string
	setting string // what stands for it under classes
	class   value.ID
	values  []value.ID
}

// moleculesOf writes JSON Lines, which keep each value's type and need no list of attributes. Each molecule is
// one object, so that it stays one row of a firm or optimistic view.
func (e *exporter) moleculesOf(t *program.Table, entry *yaml.Node) (files parts) {
	molecules := e.visibleMolecules(t)
	if joined := joinLists(t, molecules); len(joined) < len(molecules) {
		molecules = joined
		yamldoc.Set(entry, "visibility", yamldoc.String("cell"))
	}
	hasSeveralFields := func(m molecule) bool { return len(m.fields) > 1 }
	isWide := t.KeyAttribute != "" && slices.ContainsFunc(molecules, hasSeveralFields)
	if isWide {
		yamldoc.Set(entry, "key", yamldoc.String(t.KeyAttribute))
	} else {
		for _, setting := range []string{"key", "attribute", "value"} {
			yamldoc.Set(entry, setting, yamldoc.String(setting))
		}
		for i := range molecules {
			molecules[i].nestInValue()
		}
	}
	levelField, classFields := describeLabels(molecules, entry)
	var content []byte
	for _, m := range molecules {
		content = append(content[:0], '{')
		if !isWide {
			content = appendMember(content, "key", e.symbols.Value(m.key))
			content = appendMember(content, "attribute", value.Text(m.attribute))
		}
		classes := map[string]value.ID{}
		for _, f := range m.fields {
			content = appendMember(content, f.name, e.symbols.Values(f.values)...)
			if name, has := classFields[f.setting]; has {
				classes[name] = f.class
			}
		}
		content = appendMember(content, levelField, e.spell(m.level))
		for _, name := range slices.Sorted(maps.Keys(classes)) {
			content = appendMember(content, name, e.spell(classes[name]))
		}
		files.add(append(content, "}\n"...))
	}
	return files
}

// joinLists puts the values of a list together again, if each molecule is a cell of its own. Apart, they would
// read as a conflict. It may change the molecules.
func joinLists(t *program.Table, molecules []molecule) []molecule {
	isNoCell := func(m molecule) bool {
		return len(m.fields) > 1 || len(m.fields[0].values) > 1 || m.fields[0].class != m.level
	}
	if len(molecules) == 0 || slices.ContainsFunc(molecules, isNoCell) {
		return molecules
	}
	joined := molecules[:1]
	for _, m := range molecules[1:] {
		last := &joined[len(joined)-1]
		if list := &last.fields[0]; list.name == m.fields[0].name && last.level == m.level &&
			t.InOneRecord(last.row, m.row) {
			list.values = append(list.values, m.fields[0].values...)
		} else {
			joined = append(joined, m)
		}
	}
	return joined
}

func (e *exporter) visibleMolecules(t *program.Table) (molecules []molecule) {
	var cells []value.ID
	for row := range t.Len() {
		if !e.sees(t.Level(row)) {
			continue
		}
		cells = t.AppendCells(cells[:0], row, nil)
		m := molecule{row: row, key: cells[syntax.KeyArg], level: t.Level(row)}
		position := map[value.ID]int{}
		for cell := range slices.Chunk(cells, syntax.CellArity) {
			attribute := cell[syntax.AttributeArg]
			if _, known := position[attribute]; !known {
				position[attribute] = len(m.fields)
				name := e.symbols.Value(attribute).Plain()
				m.fields = append(m.fields, field{name: name, setting: table.Fold(name), class: cell[syntax.ClassArg]})
			}
			f := &m.fields[position[attribute]]
			f.values = append(f.values, cell[syntax.ValueArg])
		}
		molecules = append(molecules, m)
	}
	return molecules
}

// nestInValue makes a molecule a row of a long table, whose attribute is what the names of its fields begin with.
func (m *molecule) nestInValue() {
	m.attribute = m.fields[0].name
	for _, f := range m.fields[1:] {
		for m.attribute != "" && !strings.HasPrefix(f.name+".", m.attribute+".") {
			m.attribute = outer(m.attribute)
		}
	}
	for i := range m.fields {
		m.fields[i].name = "value" + m.fields[i].name[len(m.attribute):]
		m.fields[i].setting = "value"
	}
}

// outer returns the name that a name is nested in, or nothing.
func outer(name string) string { return name[:max(0, strings.LastIndexByte(name, '.'))] }

// describeLabels names the field that holds a molecule's level, and by setting those that hold classes.
func describeLabels(molecules []molecule, entry *yaml.Node) (levelField string, classFields map[string]string) {
	taken, isClassed := map[string]bool{}, map[string]bool{}
	for _, m := range molecules {
		for _, f := range m.fields {
			taken[f.setting] = true
			if f.class != m.level {
				isClassed[f.setting] = true
			}
		}
	}
	isTaken := func(name string) bool { return taken[name] }
	levelField = table.Unused("level", "", isTaken)
	yamldoc.Set(entry, "level", yamldoc.String(levelField))

	classes := yamldoc.Mapping(true)
	classFields = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(taken)) {
		// A setting also covers what is nested in its name, so that needs a setting of its own.
		covering := name
		for covering != "" && !isClassed[covering] {
			covering = outer(covering)
		}
		if covering != "" {
			classFields[name] = table.Unused(name+"_class", "", isTaken)
			taken[classFields[name]] = true
			yamldoc.Set(classes, name, yamldoc.String(classFields[name]))
		}
	}
	if len(classFields) > 0 {
		yamldoc.Set(entry, "classes", classes)
	}
	return levelField, classFields
}

// appendMember adds a member to an open object, with an array if it has several values.
func appendMember(dst []byte, name string, values ...value.Value) []byte {
	if dst[len(dst)-1] != '{' {
		dst = append(dst, ", "...)
	}
	dst = append(value.AppendJSON(dst, value.Text(name)), ": "...)
	if len(values) == 1 {
		return value.AppendJSON(dst, values[0])
	}
	dst = append(dst, '[')
	for i, v := range values {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		dst = value.AppendJSON(dst, v)
	}
	return append(dst, ']')
}
