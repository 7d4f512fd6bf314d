package properties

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
	"credence/levels"
	"credence/scenarios"
	"credence/tmodel"
)

// phrase is part of a body, written with choices and expressions, and as the plain bodies that it means.
type phrase struct {
	written string
	ways    []string
}

func plainPhrase(text string) phrase { return phrase{text, []string{text}} }

func (p phrase) and(other phrase) phrase {
	both := phrase{written: p.written + ", " + other.written}
	for _, way := range p.ways {
		for _, rest := range other.ways {
			both.ways = append(both.ways, way+", "+rest)
		}
	}
	return both
}

func (p phrase) or(other phrase) phrase {
	return phrase{"(" + p.written + " ; " + other.written + ")", slices.Concat(p.ways, other.ways)}
}

// numericAtom returns an atom over the numbers 0 to 3, whose last argument may be an expression.
func (r random) numericAtom(template string) phrase {
	variable := func() string { return r.pick("X", "X", "X", "Y", "Y", "Z") }
	template = strings.Replace(template, "$", variable(), 1)
	if !r.chance(20) {
		return plainPhrase(strings.Replace(template, "#", variable(), 1))
	}
	expression := fmt.Sprintf(r.pick("(%s + 1) mod 4", "%s div 2", "abs(%s - 2)", "min(%s, 2)"), variable())
	fresh := fmt.Sprint("T", r.Uint32())
	return phrase{
		strings.Replace(template, "#", expression, 1),
		[]string{strings.Replace(template, "#", fresh, 1) + ", " + fresh + " = " + expression},
	}
}

func (r random) phrase(depth int) phrase {
	switch {
	case depth > 0 && r.chance(40):
		return r.phrase(depth - 1).or(r.phrase(depth - 1))
	case depth > 0 && r.chance(50):
		return r.phrase(depth - 1).and(r.phrase(depth - 1))
	case r.chance(25):
		return plainPhrase(r.pick("X < Y", "X = 1", "Y = X", "Z = 3 - X", "X != 2", "between(0, X, Y)",
			"not between(1, 2, X)", "Y = count { Z | e(X, Z) }", "1 < count { W | (e(X, W) ; n(W)) }"))
	}
	return r.numericAtom(r.pick("e($, #)", "e($, #)", "n(#)", "p(#)", "q($, #)", "not n(#)", "not p(#)", "not e($, #)"))
}

// numericProgram returns a program with choices and expressions, and the same without them.
func (r random) numericProgram() (written, plain []string) {
	for range 6 {
		written = append(written, fmt.Sprintf("e(%d, %d). n(%d).", r.IntN(4), r.IntN(4), r.IntN(3)))
	}
	plain = slices.Clone(written)
	for range 1 + r.IntN(2) {
		head := r.numericAtom(r.pick("p(#)", "p(#)", "q(X, #)"))
		body := plainPhrase(r.pick("e(X, Y)", "e(Y, X), e(_, Z)", "n(X)", "e(_, _)")).and(r.phrase(2)).and(r.phrase(2))
		written = append(written, head.written+" :- "+body.written+".")
		atom, computed, _ := strings.Cut(head.ways[0], "), ")
		for _, way := range body.ways {
			if computed == "" {
				plain = append(plain, atom+" :- "+way+".")
			} else {
				plain = append(plain, atom+") :- "+way+", "+computed+".")
			}
		}
	}
	return written, plain
}

// believingProgram joins the bodies of random MultiLog rules, and variations of them, in choices.
func (r random) believingProgram(d database) (written, plain []string) {
	for _, c := range d.clauses {
		plain = append(plain, c.String())
		head, body, _ := strings.Cut(strings.TrimSuffix(c.String(), "."), " :- ")
		if !strings.ContainsAny(body, "XYZ") || c.body[0].counted {
			written = append(written, c.String())
			continue
		}
		other := clause{c.head, slices.Clone(c.body)}
		if changed := &other.body[r.IntN(len(other.body))]; changed.level != "" {
			changed.name, changed.mode = r.pick("p", "q"), r.pick("", "opt", "cau")
		}
		plain = append(plain, other.String())
		_, variation, _ := strings.Cut(strings.TrimSuffix(other.String(), "."), " :- ")
		written = append(written, head+" :- ("+body+" ; "+variation+").")
	}
	return written, plain
}

// outcome returns the refusal of a scenario at a reader, or its model and its trace.
func outcome(t *testing.T, text, reader string) (m *tmodel.Model, atoms, steps []string, refusal string) {
	t.Helper()
	s, err := scenarios.Parse(t.Context(), "random.yaml", []byte(text))
	if err != nil {
		return nil, nil, nil, diag.From(err).Code
	}
	m = modelAt(t, s, reader)
	if atoms, refusal = atomsOf(t, m); refusal == "" {
		steps, _, _ = stepsOf(t, m.Stepper)
	}
	return m, atoms, steps, refusal
}

func TestChoicesAndExpressionsMeanWhatTheyMultiplyOutTo(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 700, func(r random) {
		order, reader := "", ""
		written, plain := r.numericProgram()
		if r.chance(25) {
			d := r.database()
			order, reader = d.order.yaml(), r.reader(d.order)
			written, plain = r.believingProgram(d)
		}
		text := order + "clauses: " + block("  ", written)
		m, atoms, steps, refusal := outcome(t, text, reader)
		_, wantAtoms, wantSteps, wantRefusal := outcome(t, order+"clauses: "+block("  ", plain), reader)
		want := [][]string{{wantRefusal}, wantAtoms, wantSteps}
		if diff := cmp.Diff(want, [][]string{{refusal}, atoms, steps}); diff != "" {
			t.Fatalf("at %q (-plain +written):\n%s\n%s", reader, diff, text)
		}
		counts["the outcome "+refusal]++
		if refusal == "" && reader == "" {
			checkProofsAndGoals(t, m, load(t, text), atoms, text)
		}
	})
	atLeast(t, counts, map[string]int{"the outcome ": 200, "the outcome unsafe": 100, "the outcome inconsistent": 15})
}

func checkProofsAndGoals(t *testing.T, m *tmodel.Model, fresh *scenarios.Scenario, atoms []string, text string) {
	t.Helper()
	for n := range 4 {
		for _, goal := range []string{fmt.Sprintf("p(%d)", n), fmt.Sprintf("q(1, %d)", n)} {
			holds := slices.Contains(atoms, goal)
			checkProof(t, m, goal, holds, text)
			if proof, _ := m.Why(t.Context(), goal); regexp.MustCompile(`_[=#]`).MatchString(fmt.Sprint(proof.Lines)) {
				t.Fatalf("why %s shows a generated name: %v\n%s", goal, proof.Lines, text)
			}
			answers, err := modelAt(t, fresh, "").Query(t.Context(), goal)
			if err != nil || (answers.Len() > 0) != holds {
				t.Fatalf("%s on demand: %v, want %t\n%s", goal, err, holds, text)
			}
		}
	}
}

func TestClingoAgreesOnChoicesAndExpressions(t *testing.T) {
	if _, err := exec.LookPath("clingo"); err != nil {
		t.Skip("clingo is not installed")
	}
	eachSeed(t, 150, func(r random) {
		written, _ := r.numericProgram()
		text := strings.ReplaceAll("clauses: "+block("  ", written), "min(", "pow(")
		text = regexp.MustCompile(`pow\(\w, 2\)`).ReplaceAllString(text, "$0 mod 4")
		_, want, _, refusal := outcome(t, text, "")
		if refusal != "" {
			return
		}
		program, err := load(t, text).Reduce(t.Context(), levels.Label{})
		if err != nil {
			t.Fatal(err, text)
		}
		clingo := exec.CommandContext(t.Context(), "clingo", "-V0", "--models=0", "--warn=none")
		clingo.Stdin = bytes.NewReader(program)
		output, _ := clingo.CombinedOutput() // its status says that it found a model
		got := strings.Fields(strings.TrimSuffix(string(output), "SATISFIABLE\n"))
		for i := range got {
			got[i] = strings.ReplaceAll(got[i], ",", ", ")
		}
		slices.Sort(got)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("(-Credence +clingo):\n%s\n%s\n%s", diff, text, program)
		}
	})
}
