package tui

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// In this scenario every word that only s may see has "zz" in it.
const secretive = `name: Secrets
description: About zzplan.
levels: [u, s]
clauses: |
  u[site(x : use -u-> farm)].
  s[site(x : use -s-> zzdepot, zzcode -s-> 1)].  s[site(zzkey : use -s-> zzbunker)].
  s[zzplan(k : a -s-> v)] :- zzundefined.
  s[site(K : A -C-> V)] << zzmode :- s[site(K : A -C-> V)].
  x : place.  place[use -> V] :- clearance(L), L[site(place : use -_-> V)] << cau.
  known(V) :- _[site(_ : use -_-> V)].
databases: {d: "p(a). go :- +q. +q -> -q."}
tests: [{name: zztest, query: "known(zzdepot)", expect: false}]
`

var anyKey = strings.Fields("1 2 3 4 5 6 8 up down down left right right enter enter esc esc tab : / f o c m m r a d M w u g G < > ? L space pgdown")

func TestNothingFromAboveSurvivesLowering(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", secretive)
	for seed := range uint64(25) {
		r, d := rand.New(rand.NewPCG(seed, 1)), open(t, path).resize([]int{80, 200}[seed%2], 24)
		wander := func(check func()) {
			for range 80 {
				key := anyKey[r.IntN(len(anyKey))]
				if d.bench.active == 6 || d.bench.clearance.String() == "u" && key == "L" { // the audit and raising are for the author
					key = "1"
				}
				d.press(key)
				check()
			}
		}
		d.ask("known(zzdepot)").shows("zzdepot").press("1 /").write("zzb").press("enter m m m m")
		wander(func() {})
		d.press("esc esc esc ]")
		d.held = seed%3 == 0 // work from above is still under way when the clearance drops
		d.press("4 1 [").shows("clearance u").hides("zz").release()
		wander(func() { d.hides("zz", "*farm") })
	}
}

func TestALateResultDoesNotLand(t *testing.T) {
	d := drive(t, Options{Scenario: saved(t, t.TempDir(), "s.yaml", secretive), Clearance: "u"})
	_, late := d.bench.Update(onLoop(func() { d.bench.setClearance(d.bench.relabel("s", nil)) }))
	finished := late() // the work is done, and its result is on its way
	d.press("[").shows("farm")
	d.queue = append(d.queue, func() tea.Msg { return finished })
	d.release().shows("clearance u", "farm").hides("zz")
}

func TestEscCancelsAndWorkCanBeRetried(t *testing.T) {
	d := open(t, "mission")
	d.held = true
	d.press("o").wait().shows("esc cancels").press("esc").release().shows("Cancelled").hides("training")
	d.press("ctrl+r").shows("training")
}

func TestACeiling(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", secretive)
	d := drive(t, Options{Scenario: path, MaxClearance: "u"}).shows("clearance u", "ceiling u").hides("tests pass", "edit")
	d.press("]").shows("The ceiling is u").click("─ s").press("L").hides("( ) s").press("/").write("s").press("enter").shows("does not dominate").press("esc esc")
	for _, keys := range []string{"e", "t", "S", "7 enter"} {
		d.press(keys).shows("turned off", "clearance u").hides("zz")
	}
	saved(t, "", path, secretive+"zzbroken: 1")
	d.send(onLoop(d.bench.reload)).press("1").shows("last good model", "farm").hides("zz")
	if _, err := newBench(t.Context(), Options{Scenario: path, Clearance: "s", MaxClearance: "u"}); err == nil {
		t.Error("a clearance above the ceiling is taken")
	}
}

func TestAnyTextAndAnySizeStayInBounds(t *testing.T) {
	const hostile = `"\u001b]0;title\u0007\u009b2J\u202e"`
	path := saved(t, t.TempDir(), "s.yaml", "name: \"a\\e[2Jb\"\ndescription: \"\\e[2J\"\nlevels: [u, 機密]\nclauses: |\n  機密[p(東京 : a -u-> "+hostile+", b -u-> 長い長い値)]. u[p(k : a -u-> 1, b -u-> 2)].\n  "+
		hostile+" : o. o[m -> "+hostile+"].\ndatabases: {d: 'p("+hostile+").'}")
	for seed, scenario := range []string{path, "hospital", "schools", "aircraft", "inconsistent"} {
		r, d := rand.New(rand.NewPCG(uint64(seed), 2)), open(t, scenario)
		for range 500 {
			width, height := r.IntN([]int{12, 90, 220}[r.IntN(3)]), r.IntN([]int{8, 40}[r.IntN(2)])
			d.press(append(anyKey, "7", "[", "]", "t", "S")[r.IntN(len(anyKey)+5)]).resize(width, height)
			d.send(tea.MouseMsg{X: r.IntN(80), Y: r.IntN(60), Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
			view := d.bench.View()
			lines := strings.Split(view, "\n")
			if strings.ContainsAny(view, "\x1b\a\u009b\u202e") || len(lines) > max(1, height) || slices.ContainsFunc(lines, func(l string) bool { return ansi.StringWidth(l) > width }) {
				t.Fatalf("at %dx%d:\n%q", width, height, view)
			}
		}
	}
	lines := strings.Split(open(t, path).screen(), "\n")
	column := func(line int, text string) int {
		return ansi.StringWidth(strings.Split(lines[line], text)[0])
	}
	if column(6, "2 [u]") != column(7, "長い") {
		t.Errorf("wide characters do not line up:\n%s", strings.Join(lines, "\n"))
	}
}
