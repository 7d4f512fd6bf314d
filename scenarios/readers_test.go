package scenarios_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"credence/scenarios"
)

const nations = "levels: [u, s]\ncompartments: {eu: [fra, deu], fra: [], deu: [], usa: []}\n"

func TestANameWorksWhereAClearanceDoes(t *testing.T) {
	s := parse(t, nations+"readers: {Ann: 's{eu,fra}', bo: {clearance: 'S:usa:fra,deu'}}\nclearance: bo")
	for text, want := range map[string]string{
		"": "s{fra,deu,usa}", "ann": "s{eu}", "S::EU": "s{eu}", "u:usa:": "u{usa}", "s::": "s", "u{eu|fra}": "u{fra}",
	} {
		if got, err := s.Clearance(text); err != nil || got.String() != want {
			t.Errorf("%q is %s, %v; want %s", text, got, err, want)
		}
	}
	if _, err := s.Clearance("anne"); err == nil || !strings.HasSuffix(err.Error(), "did you mean Ann?") {
		t.Errorf("a misspelt name gives %v", err)
	}
}

func TestReadersAndCompartmentsThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		nations + "readers: {s: u}":                   "s.yaml:3:11: \"s\" spells the label s",
		nations + "readers: {ann: }":                  "s.yaml:3:11: a reader needs",
		nations + "readers: {ann: u, ANN: s}":         "s.yaml:3:19: the reader ann is s here",
		nations + "readers: {ann: 's{gbr}'}":          "s.yaml:3:16: unknown compartment",
		"levels: [u]\ncompartments: {a: [b]}":         "s.yaml:2:15: unknown compartment",
		"levels: [u]\ncompartments: {a: [b], b: [a]}": "s.yaml:2:15: the compartments form a cycle",
	} {
		_, err := scenarios.Parse(t.Context(), "s.yaml", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}

func TestTheAuditTriesNamedAndLeastReaders(t *testing.T) {
	const clauses = `clauses: |
  s{fra|usa}[p(k : a -u-> 1)].
  never told(L) :- clearance(L), _[p(k : a -_-> _)], not dominates(L, s{fra,usa}), L != s{fra|usa}.
`
	findings, err := parse(t, nations+"readers: {cy: 's{deu,usa}'}\n"+clauses).Check(t.Context())
	var readers []string
	for _, f := range findings {
		readers = append(readers, f.Reader.String())
	}
	if want := []string{"s{fra}", "s{usa}", "s{deu,usa}", "s{eu}"}; err != nil || !slices.Equal(readers, want) {
		t.Errorf("got %v, %v; want %v", readers, err, want)
	}
}

func TestAnExportKeepsTheOrderAndDropsTheReaders(t *testing.T) {
	s := parse(t, nations+"readers: {ann: 's{eu}'}\nclauses: 's{fra|usa}[p(k : a -u{fra|usa}-> 1)].'")
	clearance, _ := s.Clearance("ann")
	folder := filepath.Join(t.TempDir(), "out")
	if _, err := s.Export(clearance, folder); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(folder, "scenario.yaml"))
	if strings.Contains(string(text), "ann") || !strings.Contains(string(text), "eu: [fra, deu]") ||
		!strings.Contains(string(text), "s{fra|usa}[p(k : a -u{fra|usa}-> 1)].") {
		t.Errorf("the export is\n%s", text)
	}
}
