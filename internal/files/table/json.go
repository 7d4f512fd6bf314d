package table

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/files/jsondoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

var jsonExtensions = []string{".json", ".jsonl", ".ndjson"}

// isJSON also looks at the first character, since separated text may be named anything.
func (s *Spec) isJSON(content []byte) bool {
	text := bytes.TrimLeft(content, "\xef\xbb\xbf\xfe\xff\x00 \t\r\n")
	return slices.ContainsFunc(jsonExtensions, s.hasExtension) && (len(text) == 0 || text[0] == '[' || text[0] == '{')
}

// jsonReader turns the objects of a JSON file into rows.
type jsonReader struct {
	shaper
	source  *diag.Source
	symbols *value.Symbols
	members map[string]*member  // by name
	classes map[string]value.ID // of the current object, by the field that holds them
	values  []value.ID
	record  Record
}

// member is what the scenario says of the values with one name.
type member struct {
	attribute       value.ID
	holdsLabels     bool
	classField      string
	fixedClass      value.ID
	kind, separator string
}

func readJSON(ctx context.Context, l *labeller, content []byte, symbols *value.Symbols) (*program.Table, error) {
	spec := l.spec
	if spec.Headless || spec.Skip != nil || spec.Separator != 0 || spec.Sheet != "" || spec.Escaped {
		return nil, diag.At(wholeFile(spec), diag.Data,
			"this is JSON, so header, skip, separator, sheet and escaped do not apply; remove them")
	}
	source, err := jsondoc.Decode(spec.Path, content)
	if spec.Encoding != nil {
		source, err = spec.decoder().Decode(content)
	}
	if err != nil {
		return nil, err
	}
	r := &jsonReader{
		shaper:  shaper{labeller: l},
		source:  source,
		symbols: symbols,
		members: map[string]*member{},
		classes: map[string]value.ID{},
	}
	if !spec.labelled() {
		err = r.readFacts(ctx)
		return r.table, err
	}
	r.table = program.NewLoose(spec.Relation, source)
	if !spec.Long() {
		r.table.KeyAttribute = spec.Key
	}
	if err := r.eachObject(ctx, r.addObject); err != nil {
		return nil, err
	}
	r.table.Unmet = r.unmet()
	return r.table, checkLooseEncoding(r.table, l, symbols, content)
}

func (r *jsonReader) eachObject(ctx context.Context, visit jsondoc.Visit) error {
	return jsondoc.Objects(ctx, r.source, func(o *jsondoc.Object) error {
		if err := visit(o); err != nil {
			return diag.Placed(err, r.source.At(o.Offset))
		}
		return r.spec.report(ctx)
	})
}

// covers reports whether a setting speaks of a name, or of something that the name is nested in.
func covers(setting, name string) bool {
	rest, found := strings.CutPrefix(fold(name), fold(setting))
	return found && (rest == "" || rest[0] == '.')
}

// nearest returns the most specific setting that covers a name.
func nearest(settings []Setting, name string) (found Setting) {
	for _, setting := range settings {
		if covers(setting.Column, name) && len(setting.Column) > len(found.Column) {
			found = setting
		}
	}
	return found
}

func (r *jsonReader) member(name string) *member {
	if m, known := r.members[name]; known {
		return m
	}
	spec := r.spec
	isThis := func(other string) bool { return other != "" && fold(other) == fold(name) }
	readsThis := func(class Setting) bool { return isThis(class.Value) }
	m := &member{
		attribute:   r.symbols.InternText(name),
		holdsLabels: isThis(spec.Level) || slices.ContainsFunc(spec.Classes, readsThis),
		kind:        nearest(spec.Types, name).Value,
		separator:   nearest(spec.Splits, name).Value,
	}
	if isThis(spec.Key) {
		m.separator = "" // a row has one key, even if that is nested in a field that is split
	}
	class, fixed := nearest(spec.Classes, name), nearest(spec.Labels, name)
	if len(class.Column) > len(fixed.Column) {
		m.classField = class.Value
	} else {
		m.fixedClass = r.fixed[fold(fixed.Column)]
	}
	r.members[name] = m
	return m
}

// unmet finds the settings that speak of no field. They cannot be refused, or a hidden row would decide that.
func (r *jsonReader) unmet() (unmet []*diag.Error) {
	names := slices.Sorted(maps.Keys(r.members))
	for _, s := range slices.Concat(r.spec.Classes, r.spec.Labels, r.spec.Types, r.spec.Splits) {
		if len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return covers(s.Column, name) }) {
			unmet = append(unmet, diag.At(s.Pos, diag.Undefined,
				"no object has the field %q, so %s does nothing with it%s",
				s.Column, r.spec.settingOf(s.Column), diag.Suggest(s.Column, names)))
		}
	}
	return unmet
}

// appendValues appends what a leaf holds: its value, or the parts of its list.
func (r *jsonReader) appendValues(ids []value.ID, node *jsondoc.Node) ([]value.ID, error) {
	m := r.member(node.Name)
	if node.OutOfRange && m.kind != Text {
		return nil, diag.At(r.source.At(node.Offset), diag.Data,
			"this number is out of range, since numbers have 64 bits; give %q the type text under types", node.Name)
	}
	text, isText := node.Value.Text()
	if !isText {
		if m.kind == Text && !node.Value.IsNull() {
			return append(ids, r.symbols.InternText(node.Value.Plain())), nil
		}
		return append(ids, r.symbols.Intern(node.Value)), nil
	}
	if m.separator == "" && m.kind != Number {
		return append(ids, r.symbols.InternText(text)), nil
	}
	parts := []string{tidy(text)}
	if m.separator != "" {
		parts = partsOf(text, m.separator)
	}
	for _, part := range parts {
		v, err := value.Text(part), error(nil)
		if part == "" {
			v = value.Value{}
		} else if m.kind == Number {
			v, err = (&notation{decimal: r.spec.Decimal}).read(part)
		}
		if err != nil {
			return nil, diag.At(r.source.At(node.Offset), diag.Data, "in the field %q, %q %v", node.Name, part, err)
		}
		ids = append(ids, r.symbols.Intern(v))
	}
	return ids, nil
}

// readFacts reads a plain table, whose arguments are the names in the order in which they first appear.
func (r *jsonReader) readFacts(ctx context.Context) error {
	var columns []program.Column
	position := map[string]int{}
	err := r.eachObject(ctx, func(o *jsondoc.Object) error {
		for node := range o.Leaves {
			if _, known := position[node.Name]; !known {
				position[node.Name] = len(columns)
				columns = append(columns, program.Column{Name: node.Name})
			}
		}
		if len(columns) > mostArguments {
			return diag.New(diag.Limit, "the objects have more than %d names, which is too many arguments "+
				"for a predicate; read them as a relation", mostArguments)
		}
		return nil
	})
	if err != nil {
		return err
	}
	r.table = &program.Table{
		Symbol:   syntax.Symbol{Name: r.spec.Predicate, Arity: len(columns)},
		Database: r.spec.Database,
		Source:   r.source,
		Columns:  columns,
		Rows:     engine.NewRelation(len(columns)),
		Typed:    true,
	}
	values := make([][]value.ID, len(columns))
	err = r.eachObject(ctx, func(o *jsondoc.Object) (err error) {
		for i := range values {
			values[i] = values[i][:0]
		}
		for node := range o.Leaves {
			if values[position[node.Name]], err = r.appendValues(values[position[node.Name]], node); err != nil {
				return err
			}
		}
		for i := range values {
			if len(values[i]) == 0 {
				values[i] = append(values[i], value.NullID)
			}
		}
		return r.addFacts(values, o.Offset)
	})
	r.table.Unmet = r.unmet()
	return err
}

// mostArguments keeps objects that each have names of their own from filling a square with nulls.
const mostArguments = 1000
