package scenarios_test

import (
	"strings"
	"testing"
	"unicode/utf16"
)

func clauses(text string) string { return "levels: [u, s]\nclauses: |\n  " + text + "\n" }

func databases(text string) string { return "databases:\n  e: q(a).\n  d: |\n    " + text + "\n" }

func TestRefusalsHaveACodeAPlaceAndACause(t *testing.T) {
	bomb := "tests:\n- &a [x, x, x, x, x, x, x, x, x]\n"
	for c := 'b'; c < 'm'; c++ {
		bomb += "- &" + string(c) + " [" + strings.Repeat("*"+string(c-1)+", ", 9) + "]\n"
	}
	for _, c := range [][2]string{
		{"", "scenario s.yaml:1:1…empty"},
		{"# only a comment\n", "scenario …empty"},
		{"{}", "scenario …empty"},
		{"clauss: p.", "scenario s.yaml:1:1…did you mean clauses?"},
		{`name: "x`, "scenario s.yaml:1:1…not valid YAML"},
		{"name: a\nname: b", "scenario s.yaml:2:1…twice"},
		{"version: 2\nnews: 1", "scenario s.yaml:1:10…newer"},
		{"name: a\n---\nname: b", "scenario s.yaml:3:1…second document"},
		{"tests:\n  - name: a\n    query: s[p(k : a -u-> v)]\n", "scenario s.yaml:3:12…quote it"},
		{"tests:\n  - {name: a, query: s[p(k : a -u-> v)], expect: true}\n", "scenario s.yaml:2:22…quote it"},
		{"tests:\n  - {query: edge(a, b), expect: true}\n", "scenario s.yaml:2:13…quote it"},
		{"clauses: a : b.\n", "scenario s.yaml:1:10…write a |"},
		{"clauses:\n  u[p(k : a -u-> v)].\n", "scenario s.yaml:2:3…write a |"},
		{"clauses: |\np(a).\nq(b).\n", "scenario s.yaml:2:1…indent"},
		{"clauses: >\n  p(a). % why\n  p(b).\n", "syntax s.yaml:2:9…swallow"},
		{"name: a\nlevels:[u, s]\nclauses: p.", "scenario s.yaml:2:7…space"},
		{"name: a\naliases: {X: s{a,b}}", "scenario s.yaml:2:15…quote the label"},
		{"data:\n  - file: \"C:\\Users\\a.csv\"", "scenario s.yaml:2:14…backslash"},
		{"data:\n  - file: a\n    separator: ,", "scenario s.yaml:3:16…quote"},
		{"```yaml\nname: a\n```", "scenario s.yaml:1:1…Markdown"},
		{"name:\u00a0a\nlevels: [u]", "scenario s.yaml:1:6…no-break"},
		{"levels: [tlp]", "scenario s.yaml:1:9…without brackets"},
		{"clauses: |\n\tp(a).\n", "scenario s.yaml:2:1…tab"},
		{"levels: [“u”, s]", "scenario s.yaml:1:10…curly"},
		{"tests:\n  - {query: p, rows: 1}", "scenario s.yaml:2:22…no effect"},
		{"tests:\n  - {findings: {leak: 0}}", "scenario s.yaml:2:17…unknown finding"},
		{"name: " + strings.Repeat("[", 100) + strings.Repeat("]", 100), "limit …nest"},
		{bomb, "limit …aliases"},
		{"tests: &a [*a]", "limit …for ever"},
		{"levels: {a: [b], b: [a]}", "level-cycle s.yaml:1:9…a > b > a"},
		{"levels: [a, b, a]", "level-cycle s.yaml:1:16"},
		{"levels: {a: [b]}", "unknown-label s.yaml:1:9"},
		{"levels: {a: [], b: []}", "usage …--clearance"},
		{"levels: [u]\nclearance: x", "unknown-label s.yaml:2:12"},
		{"data: [{file: none.csv, predicate: p}]", "data s.yaml:1:15…cannot read none.csv"},
		{"data: [{file: a.csv, relation: p, key: k}]", "scenario …no row gets a label by default"},
		{"data: [{file: a.csv, predicate: p, level: tc}]", "scenario …would be public"},
		{clauses("p(a) q(b)."), `syntax s.yaml:3:7…expected "."`},
		{clauses("p(“a”)."), "syntax s.yaml:3:5…curly"},
		{"clauses: \"p(a).\\n q(\\\"é\\\", ?).\"", "syntax s.yaml:1:28"},
		{"clauses: >\n  p(a).\n  q(?).\n", "syntax s.yaml:3:5"},
		{clauses("p(X) :- q(Y)."), "unsafe s.yaml:3:5…X in the head"},
		{clauses("p(X) :- q(X), X = " + strings.Repeat("(", 600) + "1."), "limit s.yaml:3:…depth"},
		{clauses("p(555-1234)."), "syntax s.yaml:3:…555-1234 looks like a date or a code"},
		{clauses("p(2024-01)."), "syntax s.yaml:3:…2024-01 looks like"},
		{clauses("p :- q(X), X % 2 = 1."), "syntax s.yaml:3:…for a remainder write mod"},
		{
			clauses("p :- " + strings.Repeat("1 = count { X | ", 21) + "q(X)."),
			"limit s.yaml:3:…aggregates is limited to 20",
		},
		{clauses("ts[p(k : a -u-> v)]."), "unknown-label s.yaml:3:3…did you mean s?"},
		{clauses("at(top). L[p(k : a -u-> v)] :- at(L)."), "unknown-label s.yaml:3:12…top"},
		{clauses("u[p(k : a -s-> v)]."), "class-above-level s.yaml:3:3"},
		{clauses("u[p(k : a -s-> v)] << mine."), "class-above-level s.yaml:3:3"},
		{clauses("b[k(2) -> N] :- N = count { V | b[k(1) -> V] }."), "inconsistent …reads b[k(1) -> V]"},
		{clauses("p :- u[q(k : a -u-> v)] << bold."), "unknown-mode s.yaml:3:8"},
		{clauses("u[q(k : a -u-> v)] << cau."), "syntax …built in"},
		{clauses("p(R) :- u[R(k : a -u-> v)]."), "syntax …only in a clause that defines a mode"},
		{clauses("order(s, X) :- p(X)."), "scenario s.yaml:3:18…only on each other"},
		{clauses("order(s, u)."), "level-cycle s.yaml:3:3"},
		{
			clauses("p :- not q.\n  q :- r.\n  r :- p."),
			"inconsistent s.yaml:3:8…1. p :- not q.…2. q :- r.…3. r :- p.…the head of clause 1…To mend it",
		},
		{clauses("n(1). n(N) :- N = count { X | n(X) }."), "inconsistent s.yaml:3:33…aggregate"},
		{clauses("a[m -> 1]. k(X) :- X[m -> 1].\n  X : b :- k(X)."), "dynamic-hierarchy s.yaml:4:12…X[m -> 1]"},
		{clauses("X[] :- u[p(X : a -u-> v)]."), "dynamic-hierarchy s.yaml:3:10"},
		{clauses("a : a."), "isa-cycle s.yaml:3:3…a : a"},
		{clauses("a : b. b : c. a[m/0 <| c]."), "bad-withdrawal s.yaml:3:17"},
		{clauses("a : b. b[m -> 1]. a[m -> 2]. a[b @ m/0]."), "bad-reintroduction …defines m/0 itself"},
		{clauses("a[]. b[m -> 1]. a[b @ m/0]."), "bad-reintroduction …no ancestor"},
		{clauses("a : b. a[b @ m/0]."), "bad-reintroduction …has no method"},
		{clauses("a : b. a : c. b[m -> 1]. c[m -> 1]. a[b @ m/0; c @ m/0]."), "bad-reintroduction …keep one source"},
		{
			clauses("a[m -> 1].\n  a[m -> X] :- n(X). n(2)."),
			"functional-conflict …a[m -> 1].  (s.yaml:3)…a[m -> 2] :- n(2).  (s.yaml:4)",
		},
		{databases("p :- e:+q(b)."), "foreign-update s.yaml:4:10"},
		{databases("p :- r. s :- +p."), "scenario s.yaml:4:18…derived predicate"},
		{databases("+p(X), not e:q(Y) -> +r(X)."), "unsafe s.yaml:4:20"},
		{databases("+p(X) -> +r(Y)."), "unsafe s.yaml:4:17"},
		{databases("p :- f:q(a)."), "scenario s.yaml:4:10…unknown database"},
		{databases("p.") + "global: \"+p -> e:+r.\"", "syntax s.yaml:5:10…names its database"},
		{databases("p.") + "priority: [nobody]", "scenario s.yaml:5:12"},
	} {
		t.Run(c[1], func(t *testing.T) { wantParts(t, outcome(t, c[0]), c[1]) })
	}
}

func utf16Bytes(text string, bigEndian bool) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	return string(encoded)
}

func TestScenarioFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "levels: [no, 1, null]\nclauses: |\n  1[p(zürich : a -no-> v)].\n"
	const want = `"1"[p(zürich : a -no-> v)]`
	for name, text := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\ufeff" + clean,
		"UTF-16":            utf16Bytes("\ufeff"+clean, false),
		"UTF-16 unmarked":   utf16Bytes(clean, true),
		"Windows-1252":      strings.ReplaceAll(clean, "ü", "\xfc"),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"decomposed":        strings.ReplaceAll(clean, "ü", "u\u0308"),
		"tabs between":      strings.ReplaceAll(clean, " : ", "\t:\t"),
		"document markers":  "---\n" + clean + "...\n",
		"anchors and merge": strings.Replace(clean, "levels: [no, 1, null]", "<<: {levels: &l [no, 1, null]}", 1),
	} {
		if got := outcome(t, text); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func FuzzScenario(f *testing.F) {
	for _, seed := range []string{
		clauses("u[p(k : a -u-> v)]. q(N) :- N = count { K | L[p(K : _ -_-> _)] << cau }, not r. a : b. b[m -> b]."),
		databases("p(X) :- e:q(X), +r(X). +r(X), not s -> -r(X).") + "tests: [{tx: \"p(X)\", expect: true}]",
		"levels: {a: [], b: [a]}\ncompartments: [x]\naliases: {A: a}\n" +
			"tests:\n- {view: p, rows: 0}\n- {trace: [[[p]]]}\n- {findings: {inference: 0}}\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !strings.Contains(text, "file") { // it would read whatever path it names
			exercise(t, text)
		}
	})
}
