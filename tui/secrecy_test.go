package tui

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"credence/tui/internal/author"
	"credence/tui/internal/pane"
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

var anyKey = strings.Fields("1 2 3 4 5 6 8 up down down left right right enter enter esc esc tab " +
	": / f o c m m r a d M w n u s x 0 $ g G < > ? L B s space pgdown")

func TestNothingFromAboveSurvivesLowering(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", secretive)
	for seed := range uint64(25) {
		r := rand.New(rand.NewPCG(seed, 1))
		d := open(t, path).resize([]int{80, 200}[seed%2], 24)
		wander := func(check func()) {
			for range 80 {
				key := pick(r, anyKey...)
				seesAll := d.workbench.active == 6 || d.workbench.active == 8 // Audit and Access
				mayRaise := d.workbench.clearance.String() == "u" && key == "L"
				if seesAll || mayRaise { // both are for the author
					key = "1"
				}
				d.press(key)
				check()
			}
		}
		d.ask("known(zzdepot)").shows("zzdepot")
		d.press("2").runUntil("known(zzdepot)").shows("zzdepot) appears")
		d.press("1 /").write("zzb").press("enter m m m m")
		wander(func() {})
		d.press("esc esc esc ]")
		d.held = seed%3 == 0 // work from above is still under way when the clearance drops
		d.press("4 1 [").shows("clearance u").hides("zz")
		d.release()
		wander(func() { d.hides("zz", "*farm") })
	}
}

// Here "zz" marks what a reader who may be of either nation does not see.
const allied = `levels: [u, s]
compartments: {usa: [pact], gbr: [pact], fra: [], pact: []}
readers: {zzann: "s{usa}", zzbo: "s{gbr|fra}", room: "s{usa|fra}", press: u}
clauses: |
  s{usa|fra}[site(x : use -s{usa|fra}-> depot)].
  s{usa}[site(x : use -s{usa}-> zzsilo)].  s{pact}[site(zzkey : use -s{pact}-> zzbunker)].
  s{gbr|fra}[zzplan(k : a -s{gbr|fra}-> v)].
  known(V) :- _[site(_ : use -_-> V)].
`

func TestNothingShowsFromAboveAClearanceWithAlternatives(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", allied)
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 3))
		lowered := open(t, path).ask("known(zzsilo)").press("5 w /").write("zzann").press("enter")
		lowered.press("L /").write("room").press("enter 1").shows("clearance s{usa|fra}", "depot")
		capped := drive(t, Options{Scenario: path, MaxClearance: "room"})
		for range 150 {
			capped.press(pick(r, slices.Concat(anyKey, []string{"[", "]", "L", "7", "9"})...)).hides("zz")
			if key := pick(r, anyKey...); key != "L" && key != "tab" { // both may lead to what is the author's
				lowered.press(key).hides("zz")
			}
		}
	}
}

func TestAReaderAboveTheCeilingIsUnknown(t *testing.T) {
	without := strings.Replace(allied, `zzann: "s{usa}", `, "", 1)
	for _, typed := range []string{"zzann", "zzan"} {
		for _, keys := range []string{"L /", "5 w /"} {
			screen := func(text string) string {
				d := drive(t, Options{Scenario: saved(t, t.TempDir(), "s.yaml", text), MaxClearance: "room"})
				return d.press(keys).write(typed).press("enter").shows("unknown level").screen()
			}
			if got, want := screen(allied), screen(without); got != want {
				t.Errorf("the reader shows:\n%s\nwant:\n%s", got, want)
			}
		}
	}
}

func TestALateResultDoesNotLand(t *testing.T) {
	d := drive(t, Options{Scenario: saved(t, t.TempDir(), "s.yaml", secretive), Clearance: "u"})
	secret := pane.Label(d.workbench.Order(), "s", nil)
	_, late := d.workbench.Update(onLoop(func() { d.workbench.setClearance(secret) }))
	finished := late() // the work is done, and its result is on its way
	d.press("[").shows("farm")
	d.queue = append(d.queue, func() tea.Msg { return finished })
	d.release().shows("clearance u", "farm").hides("zz")
}

func TestEscCancelsAndWorkCanBeRetried(t *testing.T) {
	d := open(t, "mission")
	d.held = true
	d.press("o").wait().shows("esc cancels")
	d.press("esc").release().shows("Cancelled").hides("training")
	d.press("ctrl+r").shows("training")
}

func TestACeiling(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", secretive)
	d := drive(t, Options{Scenario: path, MaxClearance: "u"}).shows("clearance u", "ceiling u")
	d.hides("tests pass", "edit")
	d.press("]").shows("The ceiling is u")
	d.click("─ s").press("L").hides("( ) s")
	d.press("/").write("s").press("enter").shows("does not dominate")
	d.press("esc esc")
	for _, keys := range []string{"e", "t", "S", "7 enter", "9 enter"} {
		d.press(keys).shows("turned off", "clearance u").hides("zz")
	}
	saved(t, "", path, secretive+"zzbroken: 1")
	d.send(onLoop(d.workbench.reload)).press("1").shows("last good model", "farm").hides("zz")
	if _, err := newWorkbench(t.Context(), Options{Scenario: path, Clearance: "s", MaxClearance: "u"}); err == nil {
		t.Error("a clearance above the ceiling is taken")
	}
}

func TestAReadersPaneGetsNothingFromAbove(t *testing.T) {
	d := drive(t, Options{Scenario: "mission", Clearance: "c"})
	host := d.workbench.forReader()
	if _, widens := host.(author.Host); widens {
		t.Error("a reader's host can be turned into the author's")
	}
	for level, want := range map[string]bool{"u": true, "c": true, "s": false} {
		model := host.ModelAt(pane.Label(host.Order(), level, nil))
		if given := model != nil; given != want {
			t.Errorf("the model at %s is given: %t, want %t", level, given, want)
		}
	}
}

const hostileText = `"\u001b]0;title\u0007\u009b2J\u202e"`

const hostileScenario = `name: "a\e[2Jb"
description: "\e[2J"
levels: [u, 機密]
clauses: |
  機密[p(東京 : a -u-> ` + hostileText + `, b -u-> 長い長い値)]. u[p(k : a -u-> 1, b -u-> 2)].
  ` + hostileText + ` : o. o[m -> ` + hostileText + `].
databases: {d: 'p(` + hostileText + `).'}`

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func staysInBounds(view string, width, height int) bool {
	lines := strings.Split(view, "\n")
	tooWide := slices.ContainsFunc(lines, func(line string) bool { return ansi.StringWidth(line) > width })
	tooTall := len(lines) > max(1, height)
	return !tooWide && !tooTall && !strings.ContainsAny(view, "\x1b\a\u009b\u202e")
}

func TestAnyTextAndAnySizeStayInBounds(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", hostileScenario)
	keys := slices.Concat(anyKey, []string{"7", "9", "[", "]", "t", "S"})
	for seed, scenario := range []string{path, "hospital", "schools", "aircraft", "inconsistent"} {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		d := open(t, scenario)
		for range 500 {
			width := r.IntN(pick(r, 12, 90, 220))
			height := r.IntN(pick(r, 8, 40))
			d.press(pick(r, keys...)).resize(width, height)
			d.clickAt(r.IntN(80), r.IntN(60))
			if view := d.workbench.View(); !staysInBounds(view, width, height) {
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
