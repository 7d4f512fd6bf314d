package ink

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/google/go-cmp/cmp"
	"github.com/muesli/termenv"

	"credence/levels"
)

const rule = `s{a,b}[site(K : use -u-> "x, y")] :- L[site(K : use -C-> V)] << cau, not closed(K, V), V != s.`

func coloured(t testing.TB) *Ink {
	spec := levels.Chain("u", "s", "top secret")
	spec.Compartments = []string{"a", "b"}
	order, err := levels.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	lipgloss.SetColorProfile(termenv.TrueColor)
	t.Cleanup(func() { lipgloss.SetColorProfile(termenv.Ascii) })
	return New(order)
}

func inColour(styled string) (texts []string) {
	for _, part := range strings.Split(styled, "\x1b[38;")[1:] {
		_, text, _ := strings.Cut(part, "m")
		text, _, _ = strings.Cut(text, "\x1b")
		texts = append(texts, text)
	}
	return texts
}

func TestOnlyLabelsAreInColour(t *testing.T) {
	ink := coloured(t)
	for text, want := range map[string][]string{
		rule:                                 {"s{a,b}", "u"},
		`"top secret"[p(s : u -"s{a}"-> s)]`: {`"top secret"`, `"s{a}"`},
		`s[u(s) -> u], s : u, p("u[q(k : ")`: nil,
		`dominates(s, u), N = count{X : u[p(X : a -_-> 1)]}`: {"s", "u", "u"},
		`nowhere[p(k : a -s{zz}-> 1`:                         nil,
	} {
		styled := ink.Code(text)
		if diff := cmp.Diff(want, inColour(styled)); diff != "" || ansi.Strip(styled) != text {
			t.Errorf("%s gives %q\n%s", text, styled, diff)
		}
	}
	bindings := ink.WrapBindings(`K = s, L = s, C = u, V = u`, rule, 80)[0]
	if diff := cmp.Diff([]string{"s", "u"}, inColour(bindings)); diff != "" {
		t.Error(diff)
	}
}

func TestLinesBreakBetweenLiterals(t *testing.T) {
	want := []string{
		`s{a,b}[site(K : use -u-> "x, y")] :-`,
		`  L[site(K : use -C-> V)] << cau,`,
		`  not closed(K, V), V != s.`,
	}
	got := ansi.Strip(strings.Join(coloured(t).Wrap(rule, 48), "\n"))
	if diff := cmp.Diff(strings.Join(want, "\n"), got); diff != "" {
		t.Error(diff)
	}
}

func TestAnyTextFitsAndLosesNothing(t *testing.T) {
	ink, r := coloured(t), rand.New(rand.NewPCG(1, 2))
	parts := []string{
		"s", "{", "}", "(", ")", "[", "]", `"`, `\`, " ", ", ", ":", "-", "->", "東京", "averylongname", "X",
	}
	unspaced := strings.NewReplacer(" ", "").Replace
	for range 3000 {
		text, width := "", 10+r.IntN(20)
		for range r.IntN(40) {
			text += parts[r.IntN(len(parts))]
		}
		lines := ink.Wrap(text, width)
		for _, line := range lines {
			if ansi.StringWidth(line) > width {
				t.Fatalf("%q is wider than %d in %q", line, width, text)
			}
		}
		if got := ansi.Strip(strings.Join(lines, "")); unspaced(got) != unspaced(text) {
			t.Fatalf("%q became %q", text, got)
		}
	}
	if styled := ink.Code("p(\"\x1b]0;x\a\u202e\")"); strings.ContainsAny(styled, "\a\u202e") {
		t.Errorf("%q is not safe", styled)
	}
}

func BenchmarkAScreenOfRules(b *testing.B) {
	ink := coloured(b)
	for b.Loop() {
		for range 55 {
			ink.Wrap(rule, 160)
		}
	}
}
