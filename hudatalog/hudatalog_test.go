package hudatalog_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/hudatalog"
	"credence/internal/base/budget"
	"credence/scenarios"
)

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func Example() {
	ctx := context.Background()
	system := must(must(scenarios.Load(ctx, "schools")).System())
	policy := func(c hudatalog.Conflict) (hudatalog.Decision, error) {
		fmt.Println("conflict over", c.Atom, "with the rule", c.Deleting[0].Rule)
		return hudatalog.Delete, nil
	}
	outcome := must(system.Transact(ctx, "school:transfer(john, sch2)", policy))
	fmt.Println(outcome.Result(), outcome.Deleted[0])
	// Output:
	// conflict over lib:user(john) with the rule expel
	// commit lib:user(john)
}

func systemOf(text string) *hudatalog.System {
	return must(must(scenarios.Parse(context.Background(), "s.yaml", []byte(text))).System())
}

func TestExample22(t *testing.T) {
	system := systemOf(`
databases:
  m: "t(a, a). t(a, b). p(X) :- t(a, X). p(X) :- n:s(X), n:r(X)."
  n: "r(a). start :- +s(a)."
  o: ""
global: |
  @r3 n:+s(X), m:t(X, Y) -> o:+q(X).
  @r4 n:+s(X), m:t(X, Y) -> o:-q(Y).
  @r5 n:+s(X) -> o:+q(b).
  @r6 o:+q(X), m:p(X) -> m:-t(X, X).
`)
	outcome := must(system.Trace(t.Context(), "n:start", func(c hudatalog.Conflict) (hudatalog.Decision, error) {
		return map[string]hudatalog.Decision{"o:q(a)": hudatalog.Insert, "o:q(b)": hudatalog.Delete}[c.Atom], nil
	}))
	var got []string
	for _, round := range outcome.Rounds {
		for _, c := range round.Conflicts {
			for i, side := range [][]hudatalog.Instance{c.Inserting, c.Deleting, c.Blocked} {
				for _, instance := range side {
					got = append(got, c.Atom+[]string{" in ", " out ", " blocks "}[i]+instance.Text)
				}
			}
		}
	}
	want := []string{
		"o:q(a) in @r3 n:+s(a), m:t(a, a) -> o:+q(a).",
		"o:q(a) in @r3 n:+s(a), m:t(a, b) -> o:+q(a).",
		"o:q(a) out @r4 n:+s(a), m:t(a, a) -> o:-q(a).",
		"o:q(a) blocks @r4 n:+s(a), m:t(a, a) -> o:-q(a).",
		"o:q(b) in @r5 n:+s(a) -> o:+q(b).",
		"o:q(b) out @r4 n:+s(a), m:t(a, b) -> o:-q(b).",
		"o:q(b) blocks @r5 n:+s(a) -> o:+q(b).",
		"[n:s(a) o:q(a)] [m:t(a, a)]",
	}
	if diff := cmp.Diff(want, append(got, fmt.Sprint(outcome.Inserted, outcome.Deleted))); diff != "" {
		t.Error(diff)
	}
	if facts := fmt.Sprint(system.Facts("m"), outcome.State.Facts("m")); facts != "[t(a, a) t(a, b)] [t(a, b)]" {
		t.Errorf("before and after: %s", facts)
	}
}

// generated returns a database with some rules, and a fact for each number below n.
func generated(rules, fact string, n int) *hudatalog.System {
	var text strings.Builder
	text.WriteString("databases:\n  d: |\n    " + rules + "\n")
	for i := range n {
		fmt.Fprintf(&text, "    "+fact+"\n", i, i+1)
	}
	return systemOf(text.String())
}

func TestMarkingListsNoDerivations(t *testing.T) {
	const diamonds = 200 // 2^200 ways through
	const rules = "go(200). go(X) :- step(X, Side, Y), +took(X, Side), go(Y)."
	system := generated(rules, "step(%d, left, %d). step(%[1]d, right, %[2]d).", diamonds)
	limits := budget.Defaults
	limits.Atoms = 50 * diamonds
	outcome, err := system.Transact(budget.WithLimits(t.Context(), limits), "d:go(0)", nil)
	if err != nil || len(outcome.Inserted) != 2*diamonds {
		t.Fatal(outcome, err)
	}
}

func benchmark(b *testing.B, rules string, size int) {
	for _, n := range []int{size / 10, size} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			system := generated(rules, "next(%d, %d).", n)
			policy := must(system.Policy("insert", nil))
			for b.Loop() {
				if outcome := must(system.Transact(b.Context(), "d:go", policy)); len(outcome.Inserted) != n+1 {
					b.Fatal(len(outcome.Inserted))
				}
			}
		})
	}
}

func BenchmarkCascade(b *testing.B) {
	benchmark(b, "go :- +lit(0). +lit(X), next(X, Y) -> +lit(Y).", 100_000)
}

func BenchmarkConflicts(b *testing.B) {
	benchmark(b, "go :- +start. +start, next(X, _) -> +lit(X). +start, next(X, _) -> -lit(X).", 10_000)
}
