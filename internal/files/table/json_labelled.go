package table

import (
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/jsondoc"
)

// addObject adds an object as a row of a labelled table.
func (r *jsonReader) addObject(o *jsondoc.Object) (err error) {
	r.record = Record{Level: r.rowLevel, Fields: r.record.Fields[:0], offset: o.Offset}
	clear(r.classes)
	if r.spec.Level != "" {
		if r.record.Level, err = r.labelAt(o, r.spec.Level); err != nil {
			return err
		}
	}
	key, err := r.only(o, r.spec.Key, diag.Data)
	if err != nil {
		return err
	}
	if r.values, err = r.appendValues(r.values[:0], key); err != nil {
		return err
	}
	r.record.Key = r.values[0]
	if r.record.KeyClass, err = r.classOf(o, key); err != nil {
		return err
	}
	if r.spec.Long() {
		err = r.addNamedValues(o)
	} else {
		err = r.addMembers(o, key)
	}
	if err != nil {
		return err
	}
	return r.addRecord(&r.record)
}

func (r *jsonReader) addMembers(o *jsondoc.Object, key *jsondoc.Node) error {
	for node := range o.Leaves {
		m := r.member(node.Name)
		attribute := m.attribute
		if node == key {
			attribute = r.symbols.InternText(r.spec.Key) // the scenario's spelling, which no row can change
		} else if m.holdsLabels {
			continue
		}
		if err := r.addLeaf(o, node, attribute); err != nil {
			return err
		}
	}
	return nil
}

// addNamedValues reads a row of a long table. What is nested in its value extends the attribute's name.
func (r *jsonReader) addNamedValues(o *jsondoc.Object) error {
	name, err := r.only(o, r.spec.Attribute, diag.Data)
	if err != nil {
		return err
	}
	if name.Value.IsNull() {
		return diag.At(r.source.At(name.Offset), diag.Data, "this row names no attribute; fill in %q", name.Name)
	}
	depth := strings.Count(r.spec.Value, ".") + 1
	for node := range o.Leaves {
		if !covers(r.spec.Value, node.Name) || r.member(node.Name).holdsLabels {
			continue
		}
		steps := strings.SplitN(node.Name, ".", depth+1)[depth-1:]
		steps[0] = name.Value.Plain()
		if err := r.addLeaf(o, node, r.symbols.InternText(strings.Join(steps, "."))); err != nil {
			return err
		}
	}
	return nil
}

func (r *jsonReader) addLeaf(o *jsondoc.Object, node *jsondoc.Node, attribute value.ID) error {
	class, err := r.classOf(o, node)
	if err != nil {
		return err
	}
	r.values, err = r.appendValues(r.values[:0], node)
	for _, id := range r.values {
		r.record.Fields = append(r.record.Fields, Field{attribute, class, id})
	}
	return err
}

// classOf returns a value's own class, or null.
func (r *jsonReader) classOf(o *jsondoc.Object, node *jsondoc.Node) (class value.ID, err error) {
	m := r.member(node.Name)
	if m.classField == "" {
		return m.fixedClass, nil
	}
	if class = r.classes[m.classField]; class == value.NullID {
		class, err = r.labelAt(o, m.classField)
		r.classes[m.classField] = class
	}
	return class, err
}

func (r *jsonReader) labelAt(o *jsondoc.Object, name string) (value.ID, error) {
	node, err := r.only(o, name, diag.UnknownLabel)
	if err != nil {
		return value.NullID, err
	}
	cell := ""
	if !node.Value.IsNull() {
		cell = tidy(node.Value.Plain())
	}
	id, err := r.read(cell)
	if err != nil {
		return id, diag.At(r.source.At(node.Offset), diag.From(err).Code, "in the field %q: %v", node.Name, err)
	}
	return id, nil
}

// only returns the one value with a name, in another letter case if there is none in its own.
func (r *jsonReader) only(o *jsondoc.Object, name, code string) (*jsondoc.Node, error) {
	var found *jsondoc.Node
	for _, matches := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for node := range o.Leaves {
			if !matches(node.Name, name) {
				continue
			}
			if found != nil {
				return nil, diag.At(r.source.At(node.Offset), code,
					"the field %q has several values, but %s needs one", node.Name, r.spec.settingOf(name))
			}
			found = node
		}
		if found != nil {
			return found, nil
		}
	}
	var names []string
	for node := range o.Leaves {
		names = append(names, node.Name)
	}
	return nil, diag.At(r.source.At(o.Offset), code,
		"this object has no field %q%s; add it, or correct %s in the scenario",
		name, strings.TrimSuffix(diag.Suggest(name, names), "?"), r.spec.settingOf(name))
}
