package tui

import (
	"fmt"
	"strings"
	"testing"
)

const crew = `levels: [u, s]
compartments: [x]
readers: {ann: "s{x}", bo: s, cy: u}
clauses: |
  u[site(a : use -u-> farm)].
  s{x}[site(a : use -s{x}-> depot)].
  s[store(b : size -s-> 3)].
  known(V) :- _[site(_ : use -_-> V)].
`

func TestAccessShowsWhoGetsEachCellAndWhatTheOthersLack(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", crew)).press("9")
	d.shows("author's view", "ann bo cy", "depot [s{x}] ✓ · ·", "farm [u] ✓ ✓ ✓").hides("needs")
	d.press("enter").shows("✗ bo: needs x", "✗ cy: level u is below s; needs x", "✓ ann")
	d.press("down").shows("✓ ann, bo, cy").hides("needs")
	if got, want := d.copied("Y"), "_[site(a : use -u-> farm)]  % ann, bo, cy"; got != want {
		t.Errorf("Y copies %s, want %s", got, want)
	}
	d.press("esc r").shows("3 [s] ✓ ✓ ·")
	d.press("a").shows("site use 1 ● 1 ● 1 (1) ● 1 (1)", "store size 1 ● 1 ● 1 ○ 0")
	d.press("enter").shows("who gets _[site(Key : use", "a use depot [s{x}] ✓ · ·")
	d.press("/").write("kno").press("tab enter").shows("depot ✓ · ·", "farm ✓ ✓ ✓")
	d.press("enter").shows("A = depot", "bo, cy: it does not follow")
	d.press("esc esc /").write("known(farm)").press("enter").shows("✓ ✓ ✓")
	d.press("/").write("(").press("enter").shows("Refused: syntax")
}

func TestAccessFollowsAWhatIf(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", crew)).press("9 R /").write("s").press("enter")
	d.shows("WHAT IF", "depot [s] ✓ ✓ ·")
	d.press("U").shows("depot [s{x}] ✓ · ·")
}

func TestAccessIsTheAuthors(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", secretive)
	d := open(t, path).press("9 /").write("known(zzdepot)").press("enter [")
	d.shows("Press enter to open it").hides("zz")
	d.press("a r / y").shows("nothing to copy").hides("zz")
	d.press("enter").shows("author's view", "zzdepot")
	d.press("X").hides("WHAT IF")
	drive(t, Options{Scenario: path, MaxClearance: "u"}).press("9 enter a").shows("turned off").hides("zz")
}

func TestAccessWithManyReaders(t *testing.T) {
	var compartments, readers, clauses []string
	for i := range 60 {
		compartments = append(compartments, fmt.Sprintf("t%d", i))
		readers = append(readers, fmt.Sprintf(`r%d: "u{t%d}", twin%d: "u{t%d}"`, i, i, i, i))
		clauses = append(clauses, fmt.Sprintf("u{t%d}[p(k%02d : a -u{t%d}-> v)].", i, i, i))
	}
	text := fmt.Sprintf("levels: [u]\ncompartments: [%s]\nreaders: {%s}\nclauses: %q",
		strings.Join(compartments, ","), strings.Join(readers, ","), strings.Join(clauses, " "))
	d := open(t, saved(t, t.TempDir(), "s.yaml", text)).press("9")
	d.shows("r0 +1", "▸").hides("◂", "r59")
	d.press("$ enter").shows("◂", "r59 +1", "k00 a v [u{t0}]", "✗ r59, twin59, r1,", "more: needs t0", "✓ r0, twin0")
}

func TestAWideAccessPaneHasTheReasonsAndTheSummaryInSight(t *testing.T) {
	d := openText(t, crew).resize(200, 55).press("9").shows("bo: needs x", "store size 1 ● 1")
	d.click("size").shows("who gets _[store(Key : size", "cy: level u is below s")
}
