package tui

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestTheSidePanel(t *testing.T) {
	d := open(t, "coalition").resize(200, 50).shows("Levels", "Readers", "commander", "•site 3", "warning 1")
	d.press("4").click(" warning  ").shows("[1 Beliefs]", "[warning]")
	d.click("pilot").shows("clearance s{borea}", "•pilot", "press").hides("commander")
	d.click(" u   ").shows("clearance u")
	withSide := d.workbench.Width()
	d.press("B").shows("levels [u]").hides("Readers")
	if without := d.workbench.Width(); without != 198 || withSide != 198-wideSide {
		t.Errorf("a pane's width is %d with the side panel, and %d without", withSide, without)
	}
	d.click("4 Query").shows("[4 Query]")
	d.resize(100, 26).press("B").shows("Readers")
	d.resize(80, 24).press("B").shows("needs 100 columns").hides("Readers")
}

func TestTheSidePanelCountsRowsAsTheTableShowsThem(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", "levels: [u]\nclauses: 'u[p(k : a -u-> 1)]. u[p(k : b -u-> 2)].'\n")
	open(t, path).resize(200, 40).press("o").shows("1 [u] 2 [u]", "•p 1")
}

func TestTheOrderIsDrawnOnlyAsItIs(t *testing.T) {
	sideOf := func(order string) *driver {
		path := saved(t, t.TempDir(), "s.yaml", "levels: "+order+"\nclauses: 'p(a).'\n")
		return open(t, path).resize(200, 40)
	}
	sideOf("{low: [], x: [low], y: [low], top: [x, y]}").shows("[top]", "┌─┴─┐", "└─┬─┘").hides("above")
	sideOf("{a: [], b: [], c: [a], d: [a, b], top: [c, d]}").shows("d above a, b")
}

func TestTabsWithNothingAreMarked(t *testing.T) {
	open(t, "mission").shows("[1 Beliefs] 2 Fixpoint", "6·Objects 7 Audit 8·Tx 9 Access")
	open(t, "aircraft").shows("6 Objects")
	open(t, "schools").shows("1·Beliefs", "[8 Tx]")
}

const (
	plainSites = `levels: [u, s]
readers: {press: u}
clauses: |
  u[alpha(k : a -u-> 1)].
  u[site(x : use -u-> farm)].  u[site(y : use -u-> mill)].
`
	secretSites = `  s[alpha(k : a -s-> 2, b -s-> 2, c -s-> 3)].  s[alpha(j : a -s-> 2, b -s-> 2)].
  s[zz(k : a -s-> 1)].
`
)

func TestTheFullestRelationOpensAndTellsNothingOfSecrets(t *testing.T) {
	for seed := range uint64(6) {
		with := open(t, saved(t, t.TempDir(), "s.yaml", plainSites+secretSites)).resize(200, 30).shows("[alpha]")
		without := open(t, saved(t, t.TempDir(), "s.yaml", plainSites)).resize(200, 30).shows("[site]")
		r, key := rand.New(rand.NewPCG(seed, 4)), "["
		for range 60 {
			if got, want := with.press(key).screen(), without.press(key).screen(); got != want {
				t.Fatalf("after %s:\n%s\nwant:\n%s", key, got, want)
			}
			key = pick(r, strings.Fields("1 2 4 5 6 B s r f o c down right")...)
		}
	}
}

func TestTheFooterOffersWhatApplies(t *testing.T) {
	open(t, "mission").shows("R V X A what if · P pin as a test · y Y copy").
		press("right X down").shows("WHAT IF", "W changes")
	drive(t, Options{Scenario: "mission", MaxClearance: "c"}).shows("y Y copy").hides("what if", "pin")
}
