package tui

import (
	"fmt"
	"strings"
	"testing"
)

func coalitionAt(t *testing.T, clearance, ceiling string) *driver {
	return drive(t, Options{Scenario: "coalition", Clearance: clearance, MaxClearance: ceiling}).resize(120, 30)
}

func TestSteppingKeepsAlternatives(t *testing.T) {
	d := coalitionAt(t, "briefing room", "").shows("clearance s{arden|corvia} ", "mined")
	d.press("[").shows("clearance c{arden|corvia} ", "supply").hides("mined")
	d.press("[").shows("clearance u{arden|corvia} ")
	d.press("] ]").shows("clearance s{arden|corvia} ")
	d.click("u ─").shows("clearance u{arden|corvia} ")
	d.press("] ] ]").shows("clearance s{arden,borea,corvia,signals} ")
	d.press("]").shows("Nothing lies above")
	coalitionAt(t, "u{arden|corvia}", "").press("[").shows("clearance u ")
}

func TestACeilingWithAlternatives(t *testing.T) {
	d := coalitionAt(t, "u", "briefing room")
	d.press("] ] ]").shows("clearance s{arden|corvia} ", "mined").hides("drones")
	d.press("]").shows("The ceiling is s{arden|corvia}")
	d.press("L").shows("briefing room · s{arden|corvia}", "press · u", "[x] arden|corvia")
	d.hides("commander", "] arden ")
	d.press("G space enter").shows("clearance s ")
	d.press("L a").shows("Clearance: s{arden|corvia}")
	d.press("/").write("s{arden}").press("enter").shows("does not dominate")
}

func TestThePickerTakesReadersAndFormulas(t *testing.T) {
	d := coalitionAt(t, "commander", "")
	d.press("L").shows("[x] arden", "[+] pact")
	d.press("down enter").shows("clearance s{borea} ", "patrols")
	d.press("L /").write("Liaison").press("enter").shows("clearance s{corvia,signals} ")
	d.press("L /").write("S:SIGNALS:BOREA").press("enter").shows("clearance s{borea,signals} ")
	d.press("L /").write("s{signals, corvia|arden}").press("enter").shows("clearance s{arden|corvia,signals} ")
	d.press("L down enter").shows("clearance c{arden|corvia,signals} ")
	d.press("L G space enter").shows("clearance c{arden|corvia} ")
	d.press("L / enter").shows("clearance c{arden|corvia} ")
	d.press("esc /").write("pilt").press("enter").shows("did you mean pilot")
}

func TestThePickerKeepsALargeFormulaWhole(t *testing.T) {
	var names, groups []string
	for i := range 20 {
		names = append(names, fmt.Sprintf("a%d, b%[1]d", i))
		groups = append(groups, fmt.Sprintf("(a%d&b%[1]d)", i))
	}
	path := saved(t, t.TempDir(), "s.yaml", "levels: [u, s]\ncompartments: ["+strings.Join(names, ", ")+"]")
	braced := "{" + strings.Join(groups, "|") + "}"
	d := drive(t, Options{Scenario: path, MaxClearance: "s" + braced}).press("L down enter")
	if got := d.workbench.clearance.String(); got != "u"+braced {
		t.Errorf("the clearance is %s", got)
	}
}

func TestCompareTakesReaders(t *testing.T) {
	d := coalitionAt(t, "commander", "")
	d.press("5 w").shows("briefing room").hides("pilot", "liaison")
	d.press("/").write("briefing room").press("enter").shows("s{arden|corvia} · cau", "supply", "drones")
	d.press("left").shows("s · cau")
	d.press("right").shows("s{arden|corvia} · cau")
}
