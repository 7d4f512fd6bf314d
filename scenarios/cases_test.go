package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/scenarios"
	"credence/tmodel"
)

func parse(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse(t.Context(), "s.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func topModel(t *testing.T, s *scenarios.Scenario) (*tmodel.Model, error) {
	t.Helper()
	clearance, err := s.Clearance("")
	if err != nil {
		return nil, err
	}
	return s.Model(t.Context(), clearance)
}

// outcome returns a scenario's whole model on one line, or its refusal.
func outcome(t *testing.T, text string) string {
	t.Helper()
	var m *tmodel.Model
	var atoms []tmodel.Atom
	s, err := scenarios.Parse(t.Context(), "s.yaml", []byte(text))
	if err == nil {
		m, err = topModel(t, s)
	}
	if err == nil {
		atoms, err = m.Atoms(t.Context())
	}
	if err != nil {
		return fmt.Sprintf("%s %v", diag.From(err).Code, err)
	}
	var texts []string
	for _, atom := range atoms {
		texts = append(texts, atom.Text)
	}
	return strings.Join(texts, " ")
}

// writeTable writes the table that the tests' scenarios read.
func writeTable(t *testing.T, content string) {
	t.Helper()
	if err := os.WriteFile("t.csv", []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// wantParts checks that got holds each of the parts that … separates, in order.
func wantParts(t *testing.T, got, want string) {
	t.Helper()
	rest := got
	for part := range strings.SplitSeq(want, "…") {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Errorf("got  %s\nwant %s", got, want)
			return
		}
	}
}

func TestScenariosPassTheirOwnTests(t *testing.T) {
	own := slices.Concat(scenarios.InFolder("testdata"), scenarios.InFolder("testdata/tables"))
	for _, path := range append(own, scenarios.Bundled()...) {
		t.Run(path, func(t *testing.T) {
			results, err := scenarios.RunTests(t.Context(), path, scenarios.TestOptions{})
			if err != nil || len(results) == 0 {
				t.Fatalf("%d tests, %v", len(results), err)
			}
			for _, result := range results {
				if result.Failure != "" {
					t.Errorf("%s: %s\n%s", result.Place, result.Name, result.Failure)
				}
			}
		})
	}
}

func TestEveryBundledFileIsListedAndDescribed(t *testing.T) {
	for _, path := range scenarios.InFolder("bundled") {
		name := strings.TrimSuffix(filepath.Base(path), ".yaml")
		s, err := scenarios.Load(t.Context(), name)
		if err != nil || s.Description == "" || !slices.Contains(scenarios.Bundled(), name) {
			t.Errorf("%s: not listed or not described: %v", name, err)
		}
	}
}
