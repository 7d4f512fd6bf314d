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
	"credence/internal/files/scenario"
	"credence/internal/files/yamldoc"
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
		if _, err := r.scenario.Program.ParseGoal(source); err != nil {
			return nil, err
		}
		answers, err := m.Query(ctx, source.Text)
		if err != nil {
			return nil, err
		}
		return []observation{r.answers(t.Keys["expect"], answers)}, nil
	case "view":
		relation := r.Name(t.Keys["view"], "view")
		mode := cmp.Or(r.Name(t.Keys["mode"], "mode"), belief.Cautious)
		view, err := m.View(ctx, relation, mode)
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
	o := observation{key: "expect"}
	list := yamldoc.Sequence(answers.Len() < 4)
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
		o.got = append(o.got, line(pairs))
		list.Content = append(list.Content, answer)
	}
	return o
}

func (r *runner) observeFindings(ctx context.Context, t *scenario.Test) (_ []observation, err error) {
	if r.findings == nil {
		if r.findings, err = audit.Check(ctx, r.scenario); err != nil {
			return nil, err
		}
	}
	counts := map[string]int{}
	node := yamldoc.Mapping(true)
	for _, finding := range r.findings {
		counts[finding.Code]++
	}
	o := observation{key: "findings", node: func() *yaml.Node { return node }}
	codes := diag.Findings()
	if t.ExpectsSomething() {
		codes = nil
	}
	for _, entry := range r.Entries(t.Keys["findings"], "findings") {
		count := r.Count(entry.Value, "a number of findings")
		o.want = append(o.want, fmt.Sprintf("%d of %s", count, entry.Name))
		codes = append(codes, entry.Name)
	}
	for _, code := range codes {
		o.got = append(o.got, fmt.Sprintf("%d of %s", counts[code], code))
		yamldoc.Set(node, code, yamldoc.Plain(strconv.Itoa(counts[code])))
	}
	return []observation{o}, nil
}
