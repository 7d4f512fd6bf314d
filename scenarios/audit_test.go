package scenarios_test

import (
	"slices"
	"strings"
	"testing"

	"credence/scenarios"
)

func TestEachFindingAndItsNearMiss(t *testing.T) {
	for _, c := range []struct{ code, raises, misses, says string }{
		{"entity-integrity", "u[p(null : id -u-> null)].", "u[p(k : id -u-> k)].", "is null"},
		{
			"entity-integrity", "s[p(k : id -s-> k, a -u-> v)].",
			"s[p(k : id -s-> k, a -s-> v)].",
			"does not dominate the key's",
		},
		{
			"null-integrity", "s[p(k : id -u-> k, a -s-> null)]. u[p(k : id -u-> k)].",
			"s[p(k : id -u-> k, a -u-> null)].",
			"give it the key's, u",
		},
		{
			"polyinstantiation-integrity",
			"s[p(k : id -s-> k, a -s-> v)]. s[p(k : id -s-> k, a -s-> w)]. ts[p(k : id -s-> k, a -s-> x)].",
			"s[p(k : id -s-> k, a -s-> v)]. ts[p(k : id -ts-> k, a -ts-> w)].", "gives a the value w",
		},
		{
			"surprise-story", "ts[p(k : id -u-> k, a -ts-> v, b -u-> w)]. u[p(k : id -u-> k, a -u-> x, b -u-> y)].",
			"ts[p(k : id -u-> k, a -ts-> v, b -u-> w)]. u[p(k : id -u-> k, a -u-> x, b -u-> w)].",
			"u[p(k : id -u-> k, a -u-> null, b -u-> w)]",
		},
		{
			"surprise-story", "s{y}[p(k : id -s{y}-> k)]. ts{x,y}[p(k : id -s{x}-> k, a -ts{x,y}-> v)].",
			"on. s{x}[p(k : id -s{x}-> k)] :- on. ts{x,y}[p(k : id -s{x}-> k, a -ts{x,y}-> v)].", "a reader at s{x}",
		},
		{
			"write-down", "ts[q(k : a -ts-> v)]. u[r(k : a -u-> w)] :- ts[q(k : a -_-> v)].",
			"u[q(k : a -u-> v)]. u[r(k : a -u-> w)] :- _[q(k : a -_-> v)].",
			"holds at clearance ts but not at u",
		},
		{
			"inference", "on. ts[q(k : a -ts-> v)]. u[q(k : a -u-> v)] :- on.",
			"on. ts[q(k : a -ts-> v)]. u[q(k : a -u-> w)] :- on.",
			"a reader at u derives",
		},
		{
			"ambiguous-belief", "s{x}[q(k : a -s{x}-> v)]. s{y}[q(k : a -s{y}-> w)].",
			"s{x}[q(k : a -s{x}-> v)]. s{y}[q(k : a -s{y}-> v)].",
			"both v and w",
		},
		{
			"inheritance-conflict", "a : b. a : c. d : a. b[m -> 1]. c[m -> 1].",
			"a : b. a : c. b[m -> 1]. c[m -> 1]. a[m/0 <| c].",
			"add a[m/0 <| c].",
		},
		{
			"ill-typed", "a : b. b[n => integer]. a[n -> 1.5].",
			"a : b. b[n => real]. a[n -> 1].",
			"1.5 is not of type integer",
		},
		{
			"ill-typed", "a[n(string) =>> b]. a[n(1) ->> b]. b[].",
			"a[n(string) =>> b]. a[n(x) ->> c]. c : b.",
			"1 is not of type string",
		},
		{
			"ill-typed", "owns <> person, string. ann : person. owns(rex, bone).",
			"owns <> person, string. ann : person. owns(ann, bone).",
			"rex is not of type person",
		},
		{
			"class-above-level", "ts{x,y}[q(k : a -ts-> v)]. u[r(K : A -C-> V)] :- _[q(K : A -C-> V)].",
			"u[q(k : a -u-> v)]. u[r(K : A -C-> V)] :- _[q(K : A -C-> V)].",
			"refused to ts{x,y}",
		},
	} {
		t.Run(c.code, func(t *testing.T) {
			for _, text := range []string{c.raises, c.misses} {
				const preamble = "levels: [u, s, ts]\ncompartments: [x, y]\nkeys: {p: id}\nclauses: |\n  "
				findings, err := parse(t, preamble+text).Check(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				var messages []string
				for _, f := range findings {
					if f.Code == c.code && f.Place.Line == 5 {
						messages = append(messages, f.Message)
					}
				}
				saysIt := len(messages) == 1 && strings.Contains(messages[0], c.says)
				if text == c.misses && len(messages) > 0 || text == c.raises && !saysIt {
					t.Errorf("%s gives %+v", text, findings)
				}
			}
		})
	}
}

func TestLintNeedsNoGreatestLabel(t *testing.T) {
	for text, want := range map[string][]string{
		"levels: {a: [], b: []}": {"no level is above another"},
		"levels: [a, b]":         nil,
		"clauses: 'a[private v/0; v -> 1]. never g(X) :- X[v -> 1].'": {"a global constraint cannot read v/0"},
		"levels: [a]": nil,
		"clauses: 'b : a. a[v -> 1]. a[never bad] :- a[v -> 2]. b[never bda <| a]. a[w/0 |> b].'": {
			"no object defines w/0", "no object defines never bda, so this withdraws nothing; did you mean never bad?",
		},
		"clauses: 'b : a. a[v -> 1]. a[never bad] :- a[v -> 2]. b[never bad <| a]. a[v/0 |> b].'": nil,
		"levels: {u: [], a: [u], b: [u]}\nclauses: |\n" +
			"  a[p(k : x -a-> 1)]. b[q(K : x -b-> 1)] :- typo(K), _[p(K : x -_-> _)].": {
			"nothing defines the predicate typo/1",
		},
	} {
		warnings := parse(t, text).Lint(t.Context())
		says := func(w *scenarios.Error, start string) bool { return strings.HasPrefix(w.Message, start) }
		if !slices.EqualFunc(warnings, want, says) {
			t.Errorf("%s gives %v, want %q", text, warnings, want)
		}
	}
}
