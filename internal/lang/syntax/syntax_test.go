package syntax_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

type parser func(*diag.Source) ([]*syntax.Clause, error)

// roundTrip checks that what text parses to prints as something that parses to the same. It returns that print.
func roundTrip(t *testing.T, parse parser, text string) (string, error) {
	t.Helper()
	first, err := parse(&diag.Source{Name: "text", Text: text})
	if err != nil {
		return diag.From(err).Report(), err
	}
	printed := syntax.Join(first, " ")
	second, err := parse(&diag.Source{Name: "printed", Text: printed})
	diff := cmp.Diff(first, second,
		cmpopts.IgnoreTypes(diag.Pos{}, diag.Span{}),
		cmpopts.EquateComparable(value.Value{}, &value.Function{}),
		cmpopts.EquateEmpty(),
		cmp.Transformer("unnamed", func(term syntax.Term) string { return term.String() }))
	if err != nil || diff != "" {
		t.Fatalf("%s\nprints as\n%s\n%v\n%s", text, printed, err, diff)
	}
	return printed, nil
}

func TestEachFormPrintsOneWay(t *testing.T) {
	for text, want := range map[string]string{
		`p("a", "B", 1.0, -7, null, "null", "x\ty") ← ¬q(_).`: `p(a, "B", 1, -7, null, "null", "x\ty") :- not q(_).`,

		`s[p(k:a-u→v,b-C->-1)]<-L[p(K:_-_->V)]≪cau.`: `s[p(k : a -u-> v, b -C-> -1)] :- L[p(K : _ -_-> V)] << cau.`,

		`p:-X=(1+2)*-Y-(3-4),X<-1,count{A|q(A)}>2.`: `p :- X = (1 + 2) * -Y - (3 - 4), X < -1, 2 < count { A | q(A) }.`,

		`o[m(a)↠{v,w};n⇒t]:-o::X,X[s@m/1->>;n/0=>|>o].`: `o[m(a) ->> v; m(a) ->> w; n => t] :- ` +
			`o :: X, X[s @ m/1->>; n/0=> |> o].`,
		"flies <> pilot, plane. % a comment\nnotable.": `flies <> pilot, plane. notable.`,
		`p(X+1,7/2e0):-(a;(b,(c);d)),abs(X)<-1.`:       `p(X + 1, 7 / 2.0) :- (a ; b, c ; d), abs(X) < -1.`,
		`never p(X):-o[private m/0],(X+1)*2>3.`:        `never p(X) :- o[private m/0], (X + 1) * 2 > 3.`,
	} {
		if got, _ := roundTrip(t, syntax.ParseClauses, text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	const rules = "p(X) :- d:q(X), -r(X). @n d:-q(X), not D:r -> e:+s(X), -t."
	if got, _ := roundTrip(t, syntax.ParseDatabase, rules); got != rules {
		t.Errorf("got %s", got)
	}
}

// grammar gives the expansions of each <name>. The first of each ends soonest.
var grammar = map[string][]string{
	"clause": {
		"<head>.", "<head> :- <body>.", "<head> ← <body>.", "p <> <term>, <term>.",
		"never c(<arg>) :- <body>.", "<term>[never c] :- <body>.", "<term>[never c <| <term>].",
	},
	"head": {
		"p", "q(<arg>, <term>)", "<label>[r(<arg> : <cell>)]", "<label>[r(<term> : <cell>, <cell>)] << own",
		"<term>[]", "<term> : <term>", "<term>[<property>; <property>]",
	},
	"body": {"<literal>", "<literal>, <body>"},
	"literal": {
		"<head>", "not <head>", "<term> :: <term>", "<expr> <op> <expr>", "<expr> <op> <fold> { <arg>, X | <body> }",
		"(<body> ; <body>)",
	},
	"cell": {"<term> -<label>-> <arg>"},
	"arg":  {"<term>", "<term>", "X + 1", "concat(X * 2, <term>)", "-X / 2.0"},
	"property": {
		"m -> <term>", "private m/0", "m(<arg>) -> <arg>", "m(<term>) ->> {<term>, <term>}", "m => <term>",
		"m/0", "<term> @ m/2=>>", "m/0 <| <term>", "m/1->> |> <term>",
	},
	"expr": {
		"<term>", "<term>", "(<expr>)", "-(<expr>)",
		"<expr> + <expr>", "<expr> - <expr>", "<expr> * <expr>", "<expr> mod <expr>",
		"<expr> / <expr>", "<expr> div <expr>", "2.0", "abs(<expr>)", "max(<expr>, <expr>)",
	},
	"op":    {"=", "!=", "<", ">="},
	"fold":  {"count", "max", "mean"},
	"label": {"u", "L", "_", "s{a,b}", `"top secret"{a}`, "s{a|b,c}", `s{(a&"B,")|c}`},
	"term": {
		"a", "X", "_", "_y", "zürich", "null", "mod", "count", `"not"`, `"A \"b\"\n\u001b"`,
		"0", "-7", "1.5", "1e300", "-9223372036854775808", "<label>",
	},
}

func expand(r *rand.Rand, text string, depth int) string {
	for _, name := range strings.Fields("clause head body literal cell property arg expr op fold label term") {
		for mark := "<" + name + ">"; strings.Contains(text, mark); {
			choices := grammar[name]
			if depth > 5 {
				choices = choices[:1]
			}
			text = strings.Replace(text, mark, expand(r, choices[r.IntN(len(choices))], depth+1), 1)
		}
	}
	return text
}

func TestPrintingAndParsingAreInverses(t *testing.T) {
	for seed := range uint64(1000) {
		text := expand(rand.New(rand.NewPCG(seed, 1)), "<clause>", 0)
		if report, err := roundTrip(t, syntax.ParseClauses, text); err != nil {
			t.Fatalf("seed %d: %s", seed, report)
		}
	}
}

func FuzzClauses(f *testing.F) {
	for seed := range uint64(30) {
		f.Add(expand(rand.New(rand.NewPCG(seed, 1)), "<clause>", 0))
	}
	f.Add("@n d:-q(X), not D:r, X < 1 -> e:+s(X). p :- +q.")
	f.Add("p(X + 1) :- (q(X), +r(X div 2) ; contains(X, a)). +r(X) -> -q(length(X)).")
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []parser{syntax.ParseClauses, syntax.ParseDatabase} {
			report, err := roundTrip(t, parse, text)
			if err != nil && !strings.HasPrefix(report, fmt.Sprint("text:", diag.From(err).Line)) {
				t.Errorf("a refusal without a place: %s", report)
			}
		}
	})
}
