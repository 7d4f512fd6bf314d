package testrun

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
)

func (r *runner) rows(n *yaml.Node, view *belief.View) observation {
	if yamldoc.IsNull(n) || n.Kind == yaml.ScalarNode {
		return r.count("rows", n, view.Len())
	}
	list := yamldoc.Sequence(false)
	for i := range view.Len() {
		row := view.Row(i)
		node := yamldoc.Mapping(false)
		cells := yamldoc.Sequence(false)
		for _, c := range row.Cells {
			cell := yamldoc.Mapping(true)
			yamldoc.Set(cell, "attribute", valueNode(c.Attribute))
			yamldoc.Set(cell, "class", yamldoc.String(c.Class.String()))
			yamldoc.Set(cell, "value", valueNode(c.Value))
			cells.Content = append(cells.Content, cell)
		}
		yamldoc.Set(node, "key", valueNode(row.Key))
		yamldoc.Set(node, "level", yamldoc.String(row.Level.String()))
		yamldoc.Set(node, "cells", cells)
		list.Content = append(list.Content, node)
	}
	o := observation{key: "rows"}
	o.node = func() *yaml.Node { return o.mended(r.List(n), list) }
	for _, row := range r.List(n) {
		o.want = append(o.want, r.molecule(row, view))
	}
	for i := range view.Len() {
		row := view.Row(i)
		var cells []string
		for _, c := range row.Cells {
			cells = append(cells, cellText(c.Attribute, c.Class.String(), c.Value))
		}
		o.got = append(o.got, moleculeText(row.Level.String(), view.Relation, row.Key, cells))
	}
	return o
}

func cellText(attribute value.Value, class string, v value.Value) string {
	return fmt.Sprintf("%s -%s-> %s", attribute, class, v)
}

func moleculeText(level, relation string, key value.Value, cells []string) string {
	slices.Sort(cells)
	return fmt.Sprintf("%s[%s(%s : %s)]", level, relation, key, strings.Join(cells, ", "))
}

// molecule reads an expected row, which has the shape that JSON gives it. Its level defaults to the clearance.
func (r *runner) molecule(n *yaml.Node, view *belief.View) string {
	label := func(n *yaml.Node) string {
		if n == nil {
			return view.Clearance.String()
		}
		label, err := r.scenario.Order().Parse(r.Name(n, "a label"))
		if err != nil {
			r.Fail(n, diag.UnknownLabel, "%v", err)
		}
		return label.String()
	}
	row := r.Fields(n, "a row", scenario.RowKeys()...)
	var cells []string
	for _, item := range r.List(row["cells"]) {
		cell := r.Fields(item, "a cell", scenario.CellKeys()...)
		cells = append(cells, cellText(r.value(cell["attribute"]), label(cell["class"]), r.value(cell["value"])))
	}
	return moleculeText(label(row["level"]), view.Relation, r.value(row["key"]), cells)
}
