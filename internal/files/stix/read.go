// Package stix reads a STIX 2.0 or 2.1 bundle as a relation whose cells are labelled by their markings.
package stix

import (
	"cmp"
	"context"
	"slices"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/jsondoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Key is the attribute that names an object.
const Key = "id"

// Spec says how to read a bundle.
type Spec struct {
	Path, Relation string
	Unmarked       levels.Label      // of what no marking restricts; the zero Label refuses it
	Aliases        map[string]string // from the id or the name of a marking to a label
}

// Read returns the table of a bundle, with one molecule for each value, interning into symbols.
func Read(
	ctx context.Context, spec Spec, content []byte, order *levels.Order, symbols *value.Symbols,
) (*program.Table, error) {
	source, err := jsondoc.Decode(spec.Path, content)
	if err != nil {
		return nil, err
	}
	definitions, err := readDefinitions(ctx, source)
	if err != nil {
		return nil, err
	}
	r := &reader{
		marker:   marker{meanings: newMeanings(order, spec.Aliases, definitions), source: source},
		unmarked: spec.Unmarked,
		symbols:  symbols,
		labelIDs: map[levels.Label]value.ID{},
		table:    program.NewLoose(spec.Relation, source),
	}
	r.table.KeyAttribute = Key
	progress := budget.Progress{Stage: "reading " + spec.Path} // a count would include hidden objects
	err = r.eachObject(ctx, func(key int) error { return cmp.Or(r.addObject(key), budget.Report(ctx, progress)) })
	if err != nil {
		return nil, err
	}
	return r.table, nil
}

// eachObject marks the objects in turn, and gives visit the node of each one's id. Definitions are
// passed over: they are policy and no data, and one that only hidden objects use would betray them.
func (m *marker) eachObject(ctx context.Context, visit func(key int) error) error {
	_, err := jsondoc.Within(ctx, m.source, "objects", func(o *jsondoc.Object) error {
		if isDefinition(o) {
			return nil
		}
		isKey := func(node jsondoc.Node) bool { return node.Parent == jsondoc.Top && node.Key == Key }
		key := slices.IndexFunc(o.Nodes, isKey)
		if key < 0 || textOf(&o.Nodes[key]) == "" {
			return diag.At(m.source.At(o.Offset), diag.Data, "this object needs an id, in quotes")
		}
		if err := m.mark(o); err != nil {
			return err
		}
		return visit(key)
	})
	return err
}

// values yields the nodes of the marked object that are cells, each with its markings' label.
func (m *marker) values(yield func(*jsondoc.Node, levels.Label) bool) {
	for i, mark := range m.marks {
		if node := &m.object.Nodes[i]; node.Kind == jsondoc.Leaf && !mark.isMarking && !yield(node, mark.label) {
			return
		}
	}
}

type reader struct {
	marker
	unmarked levels.Label
	symbols  *value.Symbols
	labelIDs map[levels.Label]value.ID
	table    *program.Table
}

func (r *reader) addObject(key int) error {
	id := &r.object.Nodes[key]
	keyLabel := cmp.Or(r.marks[key].label, r.unmarked)
	if keyLabel == unrestricted {
		return r.refuseUnmarked(id)
	}
	if err := r.checkSelectors(keyLabel); err != nil {
		return err
	}
	var cell [syntax.CellArity]value.ID
	cell[syntax.KeyArg] = r.symbols.Intern(id.Value)
	for node, label := range r.values {
		if label = cmp.Or(label, r.unmarked); label == unrestricted {
			return r.refuseUnmarked(node)
		}
		if node.OutOfRange {
			return diag.At(r.source.At(node.Offset), diag.Data,
				"this number is out of range, since numbers have 64 bits; put it in quotes to read it as text")
		}
		// Every cell shows its key, so none may lie below it.
		if err := r.restrict(&label, keyLabel, node); err != nil {
			return err
		}
		cell[syntax.AttributeArg] = r.symbols.InternText(node.Name)
		cell[syntax.ValueArg] = r.symbols.Intern(node.Value)
		cell[syntax.ClassArg] = r.labelID(label)
		cell[syntax.LevelArg] = cell[syntax.ClassArg]
		r.table.AddMolecule(cell[:], node.Offset)
	}
	r.table.EndRecord()
	return nil
}

func (r *reader) refuseUnmarked(node *jsondoc.Node) error {
	return diag.At(r.pos(node), diag.UnknownLabel,
		"no marking restricts %q here, and nothing gets a label by default; "+
			"give the data entry one for such values, as in unmarked: LABEL", node.Name)
}

func (r *reader) labelID(label levels.Label) value.ID {
	id, known := r.labelIDs[label]
	if !known {
		id = r.symbols.InternText(label.String())
		r.labelIDs[label] = id
	}
	return id
}
