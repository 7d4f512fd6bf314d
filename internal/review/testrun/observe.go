package testrun

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audit"
	"credence/tmodel"
)

// observe asks what t asks.
func (r *runner) observe(ctx context.Context, t *scenario.Test) ([]observation, error) {
	switch t.Asks {
	case "tx":
		return r.observeTransaction(ctx, t)
	case "findings":
		return r.observeFindings(ctx, t)
	}
	m, err := r.model(ctx, t)
	if err != nil {
		return nil, err
	}
	observed, err := r.observeModel(ctx, t, m)
	if err == nil {
		r.warn(t, m.Warnings()...)
	}
	return observed, err
}

func (r *runner) observeModel(ctx context.Context, t *scenario.Test, m *tmodel.Model) ([]observation, error) {
	switch t.Asks {
	case "query":
		// Parsed where it stands first, so that a fault has its place in the file.
		source := r.Embedded(t.Keys["query"], "a goal")
		if _, err := program.ParseGoal(r.scenario.Order(), source); err != nil {
			return nil, err
		}
		answers, err := m.Query(ctx, source.Text)
		if err != nil {
			return nil, err
		}
		return []observation{r.answers(t.Keys["expect"], answers)}, nil
	case "view":
		view, err := m.View(ctx, r.Name(t.Keys["view"], "view"), cmp.Or(r.Name(t.Keys["mode"], "mode"), belief.Cautious))
		if err != nil {
			return nil, err
		}
		return []observation{r.rows(t.Keys["rows"], view)}, nil
	case "partitions":
		mapping, err := m.Partitions(ctx)
		if err != nil {
			return nil, err
		}
		return []observation{r.count("partitions", t.Keys["partitions"], mapping.Len())}, nil
	case "trace":
		return r.observeTrace(ctx, t, m)
	}
	return nil, m.Evaluate(ctx)
}

func (r *runner) model(ctx context.Context, t *scenario.Test) (*tmodel.Model, error) {
	clearance, err := r.scenario.Clearance(r.Name(t.Keys["clearance"], "clearance"))
	if err != nil {
		return nil, diag.Placed(err, r.Pos(cmp.Or(t.Keys["clearance"], t.Node)))
	}
	if r.models[clearance] == nil {
		r.models[clearance], err = r.scenario.Model(ctx, clearance)
	}
	return r.models[clearance], err
}

func single(key, want, got string) observation {
	return observation{key, []string{want}, []string{got}, true, func() *yaml.Node { return yamldoc.Plain(got) }}
}

func (r *runner) count(key string, n *yaml.Node, got int) observation {
	if yamldoc.IsNull(n) {
		return single(key, "", strconv.Itoa(got))
	}
	return single(key, strconv.Itoa(r.Count(n, key)), strconv.Itoa(got))
}

func (r *runner) answers(n *yaml.Node, answers *tmodel.Answers) observation {
	if !yamldoc.IsNull(n) && n.Kind == yaml.ScalarNode || len(answers.Variables) == 0 && yamldoc.IsNull(n) {
		want := !yamldoc.IsNull(n) && r.Bool(n, "expect, unless it is a list of answers,", false)
		// An answer where none is expected is best shown as an extra one.
		if want || len(answers.Variables) == 0 {
			return single("expect", strconv.FormatBool(want), strconv.FormatBool(answers.Len() > 0))
		}
		n = nil
	}
	line := func(pairs []string) string {
		return "{" + strings.Join(slices.Sorted(slices.Values(pairs)), ", ") + "}"
	}
	o, list := observation{key: "expect"}, yamldoc.Sequence(answers.Len() < 4)
	o.node = func() *yaml.Node { return o.mended(r.List(n), list) }
	for _, item := range r.List(n) {
		var pairs []string
		for _, entry := range r.Entries(item, "an answer") {
			pairs = append(pairs, entry.Name+": "+r.value(entry.Value).String())
		}
		o.want = append(o.want, line(pairs))
	}
	for i := range answers.Len() {
		var pairs []string
		answer := yamldoc.Mapping(true)
		for column, v := range answers.Row(i) {
			pairs = append(pairs, answers.Variables[column]+": "+v.String())
			yamldoc.Set(answer, answers.Variables[column], valueNode(v))
		}
		o.got, list.Content = append(o.got, line(pairs)), append(list.Content, answer)
	}
	return o
}

func (r *runner) rows(n *yaml.Node, view *belief.View) observation {
	if yamldoc.IsNull(n) || n.Kind == yaml.ScalarNode {
		return r.count("rows", n, view.Len())
	}
	list := yamldoc.Sequence(false)
	for i := range view.Len() {
		row, node, cells := view.Row(i), yamldoc.Mapping(false), yamldoc.Sequence(false)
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
	row := r.Fields(n, "a row", "key", "level", "cells")
	var cells []string
	for _, item := range r.List(row["cells"]) {
		cell := r.Fields(item, "a cell", "attribute", "class", "value")
		cells = append(cells, cellText(r.value(cell["attribute"]), label(cell["class"]), r.value(cell["value"])))
	}
	return moleculeText(label(row["level"]), view.Relation, r.value(row["key"]), cells)
}

// atom reads an expected atom, and spells it as the product does.
func (r *runner) atom(n *yaml.Node, inDatabase bool) (texts []string) {
	source := r.Embedded(n, "an atom")
	var goals []*syntax.Clause
	var err error
	if inDatabase {
		goals, err = syntax.ParseTransaction(source)
	} else {
		goals = make([]*syntax.Clause, 1)
		if goals[0], err = syntax.ParseGoal(source); err == nil {
			err = program.ResolveLabels(r.scenario.Order(), goals[0])
		}
	}
	if r.Err = cmp.Or(r.Err, err); err != nil {
		return nil
	}
	for _, goal := range goals {
		for _, l := range syntax.SplitMolecules(goal.Body) {
			if l.IsPositive() {
				l.Atoms[0].Blocks = false
			}
			texts = append(texts, l.String())
		}
	}
	return texts
}

func (r *runner) observeTrace(ctx context.Context, t *scenario.Test, m *tmodel.Model) ([]observation, error) {
	start := m.Stepper
	if r.Bool(t.Keys["unpartitioned"], "unpartitioned", false) {
		start = m.UnpartitionedStepper
	}
	stepper, err := start(ctx)
	if err != nil {
		return nil, err
	}
	const line = "%s in partition %d, iteration %d"
	trace := yamldoc.Sequence(false)
	o := observation{key: "trace", node: func() *yaml.Node { return trace }}
	for p, iterations := range r.List(t.Keys["trace"]) {
		o.want = append(o.want, fmt.Sprint("partition ", p+1))
		for i, atoms := range r.List(iterations) {
			for _, atom := range r.List(atoms) {
				for _, text := range r.atom(atom, false) {
					o.want = append(o.want, fmt.Sprintf(line, text, p+1, i+1))
				}
			}
		}
	}
	for {
		step, err := stepper.Next(ctx)
		if step == nil {
			return []observation{o}, err
		}
		if step.Iteration == 1 {
			o.got, trace.Content = append(o.got, fmt.Sprint("partition ", step.Partition)), append(trace.Content, yamldoc.Sequence(true))
		}
		var texts []string
		for _, atom := range step.Atoms {
			o.got, texts = append(o.got, fmt.Sprintf(line, atom.Text, step.Partition, step.Iteration)), append(texts, atom.Text)
		}
		if last := trace.Content[step.Partition-1]; len(texts) > 0 {
			last.Content = append(last.Content, yamldoc.Strings(texts))
		}
	}
}

func (r *runner) observeTransaction(ctx context.Context, t *scenario.Test) ([]observation, error) {
	system, err := r.scenario.System()
	if err != nil {
		return nil, err
	}
	policy, err := system.Policy(r.Name(t.Keys["policy"], "policy"), nil)
	if err != nil {
		return nil, err
	}
	source := r.Embedded(t.Keys["tx"], "a goal")
	if _, err := r.scenario.Federation.Goals(source); err != nil {
		return nil, err
	}
	outcome, err := system.Transact(ctx, source.Text, policy)
	if err != nil {
		return nil, err
	}
	for _, note := range outcome.Notes {
		r.warn(t, &diag.Error{Message: note})
	}
	changes := func(key string, got []string) observation {
		o := observation{key: key, got: got}
		o.node = func() *yaml.Node { return o.mended(r.List(t.Keys[key]), yamldoc.Strings(got)) }
		for _, item := range r.List(t.Keys[key]) {
			o.want = append(o.want, r.atom(item, true)...)
		}
		return o
	}
	observed := []observation{r.answers(t.Keys["expect"], outcome.Answers), changes("inserted", outcome.Inserted), changes("deleted", outcome.Deleted)}
	if t.ExpectsSomething() {
		observed = slices.DeleteFunc(observed, func(o observation) bool { return t.Keys[o.key] == nil })
	}
	return append(observed, single("result", cmp.Or(r.Choice(t.Keys["result"], "result", []string{"commit", "abort"}), "commit"), outcome.Result())), nil
}

func (r *runner) observeFindings(ctx context.Context, t *scenario.Test) (_ []observation, err error) {
	if r.findings == nil {
		if r.findings, err = audit.Check(ctx, r.scenario); err != nil {
			return nil, err
		}
	}
	counts, node := map[string]int{}, yamldoc.Mapping(true)
	for _, finding := range r.findings {
		counts[finding.Code]++
	}
	o, codes := observation{key: "findings", node: func() *yaml.Node { return node }}, diag.Findings()
	if t.ExpectsSomething() {
		codes = nil
	}
	for _, entry := range r.Entries(t.Keys["findings"], "findings") {
		o.want, codes = append(o.want, fmt.Sprintf("%d of %s", r.Count(entry.Value, "a number of findings"), entry.Name)), append(codes, entry.Name)
	}
	for _, code := range codes {
		o.got = append(o.got, fmt.Sprintf("%d of %s", counts[code], code))
		yamldoc.Set(node, code, yamldoc.Plain(strconv.Itoa(counts[code])))
	}
	return []observation{o}, nil
}
