package clingo_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
	"credence/levels"
	"credence/scenarios"
)

// awkward has what clingo spells differently, or lacks.
const awkward = `levels: [u, s]
clauses: |
  cell(a). größe("a \"b\" \\ c\nd). evil(", 2). v(null). v(3). v(text). default.
  u[p(k : a -u-> 1, b -u-> 2)]. s[p(k : a -s-> 5)].
  low(_x, Ä) :- _x = min { X | v(X) }, Ä = max { X | v(X) }.
  none(M) :- M = max { X | v(X), X < 0 }.
  nested(M) :- cell(C), M = sum { N, L | level(L), N = count { V | L[p(_ : _ -_-> V)] << opt, V != C } }.
  apart(K) :- u[p(K : a -_-> _)], not _[p(K : a -_-> 5, b -_-> 2)] << fir, not dominates(_, K).
  same(X) :- v(Y), X = Y + 0. zero(X, Y) :- v(Y), X = Y * 0.
  twice(A, B) :- v(X), A = count { W | v(W) }, A > 1, B = count { W | (cell(W) ; v(W), W != X) }.
  within(B) :- 1 < count { W | v(W) }, B = sum { N, W | v(W), N = count { Z | v(Z), Z != W } }.
  either(X) :- v(X), 1 < count { W | v(W) }, (v(W), W < X ; cell(X)).
  mod(A, B) :- v(X), A = -7 / X, B = -7 mod X.
`

// spell writes an atom of the model as the manual says that clingo has it.
func spell(t *testing.T, text string) string {
	goal, err := syntax.ParseGoal(&diag.Source{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	a := goal.Body[0].Atoms[0]
	var args []string
	for _, term := range a.Args {
		arg := strings.Replace(term.Value.Plain(), "null", "#inf", 1)
		if text, isText := term.Value.Text(); isText {
			arg = fmt.Sprintf("%q", text)
		}
		args = append(args, arg)
	}
	call := func(name string, args ...string) string {
		return strings.TrimSuffix(name+"("+strings.Join(args, ",")+")", "()")
	}
	name := `"` + a.Name + `"`
	method := fmt.Sprintf(`method(%q,%d,%q)`, a.Name, a.Arity, a.Arrow)
	last := len(args) - 1
	switch {
	case a.Kind == syntax.Cell && a.Mode != "":
		return call("mode", append([]string{`"` + a.Mode + `"`, args[last], name}, args[:last]...)...)
	case a.Kind == syntax.Cell:
		return call("cell", append([]string{args[last], name}, args[:last]...)...)
	case a.Kind == syntax.Method:
		return call("property", args[0], method, call("args", args[1:last]...), args[last])
	case a.Kind == syntax.Withdrawal:
		return call("withdraw", append(args, method)...)
	case a.Kind == syntax.Private:
		return call("private''", append(args, method)...)
	case a.Kind == syntax.Uses:
		return call("reintroduce", append(args, method)...)
	case a.Name == "größe":
		return call("named", name, call("args", args...))
	case a.Name == "cell" || a.Name == "default":
		return call(a.Name+"'", args...)
	}
	return call(a.Name+map[syntax.AtomKind]string{syntax.Object: "object", syntax.IsA: "parent"}[a.Kind], args...)
}

func agree(t *testing.T, s *scenarios.Scenario, clearance levels.Label) {
	program, err := s.Reduce(t.Context(), clearance)
	if err != nil && strings.Contains(err.Error(), "clingo has no decimals") {
		t.Skip(err)
	}
	if err != nil {
		if code := diag.From(err).Code; code == diag.Limit || code == diag.Usage {
			t.Error(err)
		}
		return
	}
	m, err := s.Model(t.Context(), clearance)
	if err != nil {
		t.Fatal(err)
	}
	atoms, err := m.Atoms(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var want []string
	for _, atom := range atoms {
		want = append(want, spell(t, atom.Text))
	}
	var complaints bytes.Buffer
	clingo := exec.CommandContext(t.Context(), "clingo", "-V0", "--models=0", "--warn=no-operation-undefined")
	clingo.Stdin, clingo.Stderr = bytes.NewReader(program), &complaints
	output, _ := clingo.Output() // its status says that it found a model
	model, rest, _ := strings.Cut(string(output), "\n")
	got := regexp.MustCompile(`(?:"(?:\\.|[^"\\])*"|[^\s"])+`).FindAllString(model, -1)
	slices.Sort(want)
	slices.Sort(got)
	if diff := cmp.Diff(want, got); diff != "" || strings.TrimSpace(rest) != "SATISFIABLE" {
		t.Errorf("at %q (-Credence +clingo):\n%s\n%s%s", clearance, diff, rest, &complaints)
	}
}

func TestClingoFindsTheSameModel(t *testing.T) {
	if _, err := exec.LookPath("clingo"); err != nil {
		t.Skip("clingo is not installed")
	}
	testdata := scenarios.InFolder("../../../scenarios/testdata")
	for _, path := range slices.Concat(scenarios.Bundled(), testdata, []string{"awkward"}) {
		t.Run(path, func(t *testing.T) {
			s, err := scenarios.Load(t.Context(), path)
			if path == "awkward" {
				s, err = scenarios.Parse(t.Context(), path, []byte(awkward))
			}
			if err != nil {
				t.Fatal(err)
			}
			top, _ := s.Order().Greatest()
			for _, clearance := range slices.Compact(append(s.Order().Levels(), top)) {
				t.Run(clearance.String(), func(t *testing.T) { agree(t, s, clearance) })
			}
		})
	}
}

func TestWhatClingoCannotHoldIsRefusedByName(t *testing.T) {
	for clause, name := range map[string]string{
		"p(pow(1, -1)).": "so this cannot be reduced",
		"p(1.5).":        "1.5", "p(2147483648).": "2147483648", "p(X) :- X = 65536 * 65536 / 65536.": "4294967296",
		"p(N) :- q(X), N = count { Y | q(Y), X * Y > 0 }, 1 = count { Y | q(Y) }. q(65536).": "4294967296",
	} {
		s, err := scenarios.Parse(t.Context(), "s.yaml", []byte("clauses: "+clause))
		if err == nil {
			_, err = s.Reduce(t.Context(), levels.Label{})
		}
		if err == nil ||
			!strings.HasPrefix(err.Error(), "s.yaml:1:10: clingo") || !strings.HasSuffix(err.Error(), name) {
			t.Errorf("%s gives %v", clause, err)
		}
	}
}
