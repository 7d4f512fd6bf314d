package properties

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/tmodel"
)

func stepsOf(t *testing.T, start func(context.Context) (*tmodel.Stepper, error)) (steps, all []string, overturned int) {
	t.Helper()
	stepper, err := start(t.Context())
	for err == nil {
		var step *tmodel.Step
		if step, err = stepper.Next(t.Context()); step == nil {
			break
		}
		if texts := sortedTexts(step.Atoms); len(texts) > 0 {
			steps = append(steps, fmt.Sprint(step.Partition, step.Iteration, texts))
			all = append(all, texts...)
		}
		overturned += len(stepper.Overturned())
	}
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(all)
	return steps, all, overturned
}

// withoutOwn leaves out the beliefs in the own mode, which the product evaluates only at the labels asked for.
func withoutOwn(texts []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return strings.HasSuffix(text, "<< own") })
}

func TestThreeWaysGiveOneModel(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 400, func(r random) {
		d := r.database()
		n := naive{d, r.reader(d.order)}
		s := load(t, d.yaml())
		same := func(what string, want, got []string) {
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s at %s (-want +got):\n%s\n%s", what, n.reader, diff, d.yaml())
			}
		}
		m := modelAt(t, s, n.reader)
		fast, refusal := atomsOf(t, m)
		first := n.groundClauses(nil)
		finished, _ := n.trace(first, n.mapping(first))
		ground := n.groundClauses(finished)
		mu := n.mapping(ground)
		if refusal != "" {
			counts["a refusal"]++
			if refusal != "inconsistent" || mu != nil {
				t.Errorf("refused as %s at %s, with μ = %v\n%s", refusal, n.reader, mu, d.yaml())
			}
			return
		}
		steps, layered, overturned := stepsOf(t, m.Stepper)
		same("the ground path against the fast one", fast, layered)
		if mu == nil { // the product has left out instances that cannot fire, so its answer must at least be stable
			counts["pruning"]++
			lower := n.least(n.least(nil, nil), nil)
			for range len(ground) {
				upper := n.least(lower, lower)
				lower = n.least(upper, upper)
			}
			same("the well-founded model", withoutOwn(lower.sorted()), withoutOwn(fast))
			return
		}
		model, wantSteps := n.trace(ground, mu)
		same("the model", withoutOwn(model.sorted()), withoutOwn(fast))
		if len(d.labels) > len(d.levels) && strings.Contains(d.yaml(), "<< own") {
			return
		}
		same("the trace", wantSteps, steps)
		checkMapping(t, m, mu, d)
		for head := range mu {
			mu[head] = 1
		}
		wrong, wantSteps := n.trace(ground, mu)
		steps, _, _ = stepsOf(t, m.UnpartitionedStepper)
		same("the unpartitioned trace", wantSteps, steps)
		counts["an overturned belief"] += min(1, overturned)
		counts["a wrong unpartitioned model"] += min(1, max(0, len(wrong)-len(model)))
		counts["an override or a not that matters"] += min(1, len(n.least(nil, model))-len(model))
	})
	atLeast(t, counts, map[string]int{
		"a refusal":                         10,
		"an overturned belief":              15,
		"a wrong unpartitioned model":       10,
		"an override or a not that matters": 50,
	})
}

func checkMapping(t *testing.T, m *tmodel.Model, want map[string]int, d database) {
	t.Helper()
	mapping, err := m.Partitions(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]int{}
	for number := 1; number <= mapping.Len(); number++ {
		for _, c := range mapping.Clauses(number) {
			got[c.Head] = number
		}
		if _, reason := mapping.Reason(number); (reason == "") != (number == 1) {
			t.Errorf("partition %d has the reason %q\n%s", number, reason, d.yaml())
		}
	}
	if !maps.Equal(want, got) {
		t.Errorf("μ at %s (-want +got):\n%s\n%s", m.Clearance(), cmp.Diff(want, got), d.yaml())
	}
}

func TestQueriesAndViewsFollowBeta(t *testing.T) {
	eachSeed(t, 200, func(r random) {
		d := r.database()
		n := naive{d, r.reader(d.order)}
		s := load(t, d.yaml())
		first := n.groundClauses(nil)
		mu := n.mapping(first)
		if mu == nil {
			return
		}
		model, _ := n.trace(first, mu)
		modes := modelAt(t, s, n.reader).Modes()
		for _, mode := range modes {
			for _, level := range []string{n.reader, "L", r.pick(d.labels...)} {
				goal := atom{"p", level, mode, []string{"K", "A", "C", "V"}}
				want := map[string]bool{}
				n.match(goal, bindings{}, model, model, func(b bindings, _, belief atom) {
					want[strings.TrimSpace(b["L"]+" "+strings.Join(belief.args, " "))] = true
				})
				// A fresh model, so that only what this goal needs is evaluated.
				answers, err := modelAt(t, s, n.reader).Query(t.Context(), goal.String())
				if err != nil {
					t.Fatal(err)
				}
				got := slices.Sorted(slices.Values(rowsOf(answers)))
				if diff := cmp.Diff(slices.Sorted(maps.Keys(want)), got); diff != "" {
					t.Errorf("%s at %s (-want +got):\n%s\n%s", goal, n.reader, diff, d.yaml())
				}
				if level == n.reader {
					checkView(t, modelAt(t, s, n.reader), mode, want)
				}
			}
		}
	})
}

func checkView(t *testing.T, m *tmodel.Model, mode string, want map[string]bool) {
	t.Helper()
	view, err := m.View(t.Context(), "p", mode)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]bool{}
	for i := range view.Len() {
		for _, c := range view.Row(i).Cells {
			got[fmt.Sprint(view.Key(i), " ", c.Attribute, " ", c.Class, " ", c.Value)] = true
		}
	}
	if !maps.Equal(want, got) {
		t.Errorf("the view in %s (-want +got):\n%s", mode, cmp.Diff(want, got))
	}
}

func TestOrderOfClausesAndLiteralsChangesNothing(t *testing.T) {
	eachSeed(t, 200, func(r random) {
		d := r.database()
		reader := r.reader(d.order)
		other := database{d.order, shuffled(r, d.clauses)}
		for i := range other.clauses {
			other.clauses[i].body = shuffled(r, other.clauses[i].body)
		}
		results := make([][]string, 2)
		for i, version := range []database{d, other} {
			m := modelAt(t, load(t, version.yaml()), reader)
			texts, refusal := atomsOf(t, m)
			results[i] = append(texts, refusal)
			if refusal != "" {
				continue
			}
			steps, _, _ := stepsOf(t, m.Stepper)
			results[i] = append(results[i], steps...)
			for _, mode := range m.Modes() {
				view, err := m.View(t.Context(), "p", mode)
				for row := 0; err == nil && row < view.Len(); row++ {
					results[i] = append(results[i], fmt.Sprint(view.Row(row)))
				}
			}
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" {
			t.Errorf("at %s:\n%s\n%s\n%s", reader, diff, d.yaml(), other.yaml())
		}
	})
}

// checkProof asks that a proof end in facts and conditions, and never lean on its own claim.
func checkProof(t *testing.T, m *tmodel.Model, goal string, holds bool, context string) {
	t.Helper()
	proof, err := m.Why(t.Context(), goal)
	if err != nil || proof.Holds != holds || len(proof.Lines) == 0 {
		t.Fatalf("why %s: %v, %v\n%s", goal, proof, err, context)
	}
	var path []tmodel.Line
	for i, line := range proof.Lines {
		path = path[:line.Depth]
		isLeaf := i+1 == len(proof.Lines) || proof.Lines[i+1].Depth <= line.Depth
		sameClaim := func(l tmodel.Line) bool { return l.Claim == line.Claim }
		breaksCircle := func(l tmodel.Line) bool { return !l.Holds || l.Kind == tmodel.Condition }
		repeats := line.Kind == tmodel.Repeat
		circular := line.Holds && repeats &&
			slices.ContainsFunc(path, sameClaim) && !slices.ContainsFunc(path, breaksCircle)
		unexplained := line.Reason == "" && line.Kind != tmodel.Condition && line.Kind != tmodel.Remark
		unfounded := isLeaf && line.Kind == tmodel.Belief
		repeatsNothing := repeats && !slices.ContainsFunc(proof.Lines[:i], sameClaim)
		if circular || unexplained || unfounded || repeatsNothing {
			t.Fatalf("why %s: line %d is no good step: %+v\n%s", goal, i, proof.Lines, context)
		}
		path = append(path, line)
	}
}

func TestEveryAtomHasAProofAndEveryOtherAReason(t *testing.T) {
	eachSeed(t, 120, func(r random) {
		d := r.database()
		m := modelAt(t, load(t, d.yaml()), r.reader(d.order))
		texts, refusal := atomsOf(t, m)
		if refusal != "" {
			return
		}
		for _, text := range texts {
			checkProof(t, m, text, true, d.yaml())
		}
		for range 10 {
			goal := r.groundAtom(d.order)
			if goal.level != "" {
				goal.mode = r.pick("", "fir", "opt", "cau")
				goal.args[2+r.IntN(2)] = r.pick("_", "X", "l0")
			}
			answers, err := m.Query(t.Context(), goal.String())
			if err != nil {
				t.Fatal(err)
			}
			checkProof(t, m, goal.String(), answers.Len() > 0, d.yaml())
		}
	})
}
