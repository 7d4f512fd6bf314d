package tui

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// staircase has 120 partitions, the first of which takes 120 iterations.
const staircase = `clauses: |
  n(0). n(Y) :- n(X), Y = X + 1, Y < 120.
  odd(X) :- n(X), Y = X - 1, not odd(Y).`

func (d *driver) runUntil(atom string) *driver { return d.press("/").write(atom).press("enter") }

func TestTheTimelineCanBeClicked(t *testing.T) {
	for _, width := range []int{80, 200} {
		d := open(t, "d4").resize(width, 24).press("2").shows("μ1", "μ2", "[start]")
		d.click(" 3  4").shows("iteration 3", "[3]")
		d.click("μ2").shows("partition 2 of 2")
		d.click("start").shows("nothing is derived yet")
	}
}

func TestALongTimelineHasSliders(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", staircase)).press("2").shows("partition 1 ●", "iteration 1 ●")
	d.click("─ 120").shows("partition 120 of 120", "μ119")
	d.click(" partition 1 ─").shows("partition 1 of 120 · iteration 1 ")
	d.click(strings.Repeat("─", 32) + " 120").shows("partition 60 of 120")
	d.runUntil("77").shows("partition 77 of 120")
	d.runUntil("1,000").shows("partition 120 of 120")
}

func TestRunningUntilAnAtomAppears(t *testing.T) {
	d := open(t, "d4").press("2").runUntil("r(X)").shows("iteration 2", "r(j) appears in this step", "›public │+ r(j)")
	d.runUntil("L[p(k : a -L-> t)]").shows("iteration 4", "›c │+ c[p(k : a -c-> t)]")
	d.runUntil("q").shows("iteration 1", "q(j) appeared earlier")
	d.runUntil("a").hides("never appears")
	d.runUntil("q").shows("iteration 1")
	d.runUntil("_[_R(K : _ -_-> K)]").shows("never appears", "iteration 1")
	d.runUntil("s[p(k : a -u-> v)]").shows("never appears")
	d.press("u n").shows("s[p(k : a -u-> v)] appears", "should not be here")
	d.runUntil("q(X), r(X)").shows("give one atom", "run until: q(X), r(X)")
	d.press("esc [").runUntil("c[p(K : A -C-> V)] << cau").shows("leave out << cau")

	d = open(t, saved(t, t.TempDir(), "s.yaml", staircase)).press("2 / o d tab").shows("run until: odd(")
	d.press("enter").shows("odd(0) appears")
	d.press("n").shows("odd(2) appears", "partition 3 of 120")
}

func TestEveryDerivedAtomCanBeRunUntil(t *testing.T) {
	for _, scenario := range []string{"coalition", "aircraft", "threats", "hangar"} {
		d := open(t, scenario).resize(300, 24).press("2 G")
		for range 12 {
			if atom := d.press("pgdown").workbench.subject().Text; atom != "" {
				d.runUntil(atom).shows("in this step").press("G").press("pgdown pgdown")
			}
		}
	}
}

func TestRunningUntilCanBeCancelled(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", staircase)).press("2 right")
	d.held = true
	d.runUntil("odd(118)").wait().shows("esc cancels")
	d.press("esc").release().shows("Cancelled", "partition 1 of 120 · iteration 1 ")
	d.press("n").shows("odd(118) appears", "partition 119 of 120")
}

func TestWhatWasRunUntilIsForgottenOnLowering(t *testing.T) {
	for _, late := range []bool{false, true} {
		d := open(t, saved(t, t.TempDir(), "s.yaml", secretive)).press("2")
		d.held = late
		d.runUntil("known(zzdepot)").press("/ z z esc [").release().shows("start:").hides("zz")
		d.press("n").shows("run until:").hides("zz")
		d.press("up").hides("zz")
		d.press("z z tab").hides("zzplan")
	}
}

func TestHiddenDataSteersNoStepping(t *testing.T) {
	const visible = "levels: [u, s]\nclauses: |\n  u[site(x : use -u-> farm)]. n(1). n(2). n(3). n(4).\n" +
		"  known(V) :- _[site(_ : use -_-> V)].  idle(X) :- n(X), not known(X).\n"
	const hidden = "  s[site(x : use -s-> 2)].  s[site(y : use -s-> mill)] :- not idle(9).\n"
	moves := []string{
		"2", "2", "3", "right", "left", ">", "G", "w", "down", "down", "enter", "esc", "n", "y", "Y", "space",
		"2 / k tab enter", "2 / s i t e enter", "2 / 3 enter",
	}
	folder := t.TempDir() // a copied proof names it
	for seed := range uint64(6) {
		var screens [2]string
		for i, text := range []string{visible, visible + hidden} {
			r := rand.New(rand.NewPCG(seed, 5))
			d := drive(t, Options{Scenario: saved(t, folder, "s.yaml", text), Clearance: "u"})
			copies := &strings.Builder{}
			d.resize([]int{80, 200}[seed%2], 30).workbench.out = copies
			for range 40 {
				screens[i] += d.press(pick(r, moves...)).screen()
			}
			screens[i] += copies.String()
		}
		if screens[0] != screens[1] {
			t.Fatalf("seed %d (-without secrets +with):\n%s", seed, cmp.Diff(screens[0], screens[1]))
		}
	}
}

const orchard = `clauses: |
  tree(a). tree(b). tree(c). tree(d). tree(e).
  tree(z).
  sound :- not tree(z).
  pear : fruit.
  fruit[taste -> sweet].
databases:
  d: |
    go :- +q.
    +q -> +r.
`

func TestLayersHaveEdgesAndFoldTheirFacts(t *testing.T) {
	for _, width := range []int{80, 200} {
		d := open(t, saved(t, t.TempDir(), "s.yaml", orchard)).resize(width, 30).press("3")
		d.shows("▸ 5 facts tree(a) … tree(e)", "◆ tree(z).", "tree(z) can falsify", "▼ not tree(z)", "▶ sound :-")
		d.hides("tree(c)")
		d.press("down enter").shows("▾ 5 facts", "tree(c).")
		d.press("down down enter").shows("✓ tree(b)")
		d.press("esc space").hides("tree(c)")
		d.click("μ = 2").shows("›╭─ μ = 2", "Above 1 because the clause for sound needs not tree(z)")
	}
}

func TestCopyingAndEditingInEveryPane(t *testing.T) {
	t.Setenv("EDITOR", "vi")
	path := saved(t, t.TempDir(), "s.yaml", orchard)
	for _, c := range []struct{ keys, text, whole, line string }{
		{"2 / t r e e ( z ) enter", "tree(z)", "tree(a)\n", "+3"},
		{"2 G w", "sound :- not tree(z).", "sound", "+4"},
		{"3 down", "tree(a).\ntree(b).\ntree(c).\ntree(d).\ntree(e).", "tree(z).", "+2"},
		{"3 right", "sound :- not tree(z).", "sound", "+4"},
		{"6 down", "pear", "pear : fruit\npear[taste -> sweet]", "+5"},
		{"6 down enter", "pear[taste -> sweet]", "pear : fruit", "+6"},
		{"8 enter d : g o enter esc G up up", "d:r", "+ d:q", "+10"},
		{"8 enter d : g o enter esc left G", "d:+r", "fires", "+10"},
	} {
		d := open(t, path).press(c.keys)
		opened := d.recordEditor()
		text, whole := d.copied("y"), d.copied("Y")
		if d.press("e"); text != c.text || !strings.Contains(whole, c.whole) || opened() != c.line+" s.yaml" {
			t.Errorf("after %s, y copies %q, Y copies %q and e opens %s\n%s", c.keys, text, whole, opened(), d.screen())
		}
	}
}

func TestAFindingIsCopiedOnlyWhileTheAuditIsOpen(t *testing.T) {
	d := open(t, "hospital").resize(200, 40).press("7")
	d.shows("why, at clearance billing", "only_for(dolutegravir, hiv)")
	if got := d.copied("Y"); !strings.Contains(got, "inference: ") || d.workbench.subject().Place.Line == 0 {
		t.Errorf("Y copies %q", got)
	}
	d.press("[ [ y").shows("nothing to copy").hides("hiv")
}

func TestTransactionsOutlastAWhatIfButNotAReload(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", orchard)).resize(200, 40).press("8").ask("d:go").shows("commit: d:go")
	d.press("A").write("tree(y)").press("enter").shows("WHAT IF", "commit: d:go")
	d.press("U").shows("commit: d:go").hides("WHAT IF")
	d.click("○ before").shows("before d:go")
	d.send(onLoop(d.workbench.reload)).shows("None has run yet")
}
