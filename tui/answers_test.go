package tui

import (
	"strings"
	"testing"
)

const ages = `levels: [u, s]
clauses: |
  age(ann, 30). age(bo, 9). age(cy, 41).
  adult(P) :- age(P, N), N > 17.
`

func TestAnswersSortByAColumn(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", ages)).ask("age(P, N)")
	d.press("down right s").shows("N ↗ bo ›9 ann 30 cy 41")
	d.press("s").shows("N ↘ cy ›41 ann 30 bo 9")
	if text, row := d.copied("y"), d.copied("Y"); text != "age(cy, 41)" || row != "P = cy, N = 41" {
		t.Errorf("copied %q and %q", text, row)
	}
	d.press("enter").shows("✓ age(cy, 41)")
	d.press("esc s").shows("N ann ›30 bo 9 cy 41")
}

func TestNewAnswersAreMarkedAfterAnEdit(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", ages)
	d := open(t, path).ask("adult(P)")
	saved(t, "", path, ages+"  age(al, 50).\n")
	d.send(onLoop(d.workbench.reload)).shows("P *al ann cy")
	d.press("A").write("age(di, 20)").press("enter").shows("P al ann cy *di")
	d.press("[").hides("*")
}

func TestAnswersCanBePinned(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", ages)
	d := open(t, path).ask("adult(P)").press("P").shows("Pinned the test", "1/1 tests pass")
	saved(t, "", path, strings.Replace(contentOf(t, path), "bo, 9", "bo, 19", 1))
	d.send(onLoop(d.workbench.reload)).shows("0/1 tests pass")
}

func TestAProofSetsItsRuleApartAndCanBeCopied(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", ages)).ask("adult(ann)")
	const rule = "\n │ by adult(P) :- age(P, N), N > 17.  with P = ann, N = 30  (s.yaml:4)\n"
	if !strings.Contains(d.screen(), rule) {
		t.Errorf("no line %q:\n%s", rule, d.screen())
	}
	text, whole := d.copied("down down y"), d.copied("Y")
	if text != "age(ann, 30)" || !strings.HasPrefix(whole, "✓ adult(ann)  by") || !strings.HasSuffix(whole, "30 > 17") {
		t.Errorf("copied %q and %q", text, whole)
	}
	if place := d.workbench.subject().Place; place.Line != 3 {
		t.Errorf("the fact is at %v", place)
	}
}
