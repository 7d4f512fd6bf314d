package tui

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

func useProfile(t *testing.T, profile termenv.Profile) {
	lipgloss.SetColorProfile(profile)
	t.Cleanup(func() {
		lipgloss.SetColorProfile(termenv.Ascii)
		lipgloss.SetHasDarkBackground(true)
	})
}

func TestTheEnvironmentSetsTheLook(t *testing.T) {
	for setting, want := range map[string]look{
		"":                          {profile: termenv.ANSI256, dark: true},
		"COLORFGBG=0;default;15":    {profile: termenv.ANSI256},
		"COLORFGBG=15;0":            {profile: termenv.ANSI256, dark: true},
		"CREDENCE_BACKGROUND=light": {profile: termenv.ANSI256},
		"NO_COLOR=1":                {profile: termenv.ANSI, dark: true, colourless: true},
	} {
		name, text, _ := strings.Cut(setting, "=")
		got, err := lookOf(termenv.ANSI256, func(asked string) string { return map[string]string{name: text}[asked] })
		want.mayAsk = got.mayAsk && name != backgroundVariable && name != "NO_COLOR"
		if err != nil || got != want {
			t.Errorf("%s gives %+v and %v, want %+v", setting, got, err, want)
		}
	}
	if _, err := lookOf(termenv.ANSI, func(string) string { return "pink" }); err == nil {
		t.Error("a background of pink is taken")
	}
}

func TestTheBackgroundsReplyIsNoKeyAndKeysAreNoReply(t *testing.T) {
	useProfile(t, termenv.TrueColor)
	runes := func(text string) tea.KeyMsg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text)} }
	alt := func(text string) tea.KeyMsg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Alt: true} }
	for _, keys := range [][]tea.KeyMsg{
		{runes("o"), alt("]"), runes("11;rgb:ffff/ffff/cfff"), {Type: tea.KeyCtrlG}},
		{alt("]"), runes("11;r"), runes("gb:ff/ff/cf"), alt(`\`), runes("o")},
		{{Type: tea.KeyEsc}, runes("]11;rgb:f/f/c"), {Type: tea.KeyEsc}, runes(`\o`)},
	} {
		lipgloss.SetHasDarkBackground(true)
		d := drive(t, Options{Scenario: "mission", Clearance: "u"})
		screen := &terminal{workbench: d.workbench, awaiting: true}
		for _, key := range keys {
			screen.Update(key)
		}
		d.shows("clearance u", "mode opt")
		if lipgloss.HasDarkBackground() {
			t.Errorf("after %v the background is dark", keys)
		}
	}
	d := drive(t, Options{Scenario: "mission", Clearance: "u"})
	screen := &terminal{workbench: d.workbench, awaiting: true}
	screen.Update(alt("]"))
	screen.Update(replyOverdue(1))
	d.shows("clearance c")
	screen.Update(runes("]"))
	d.shows("clearance s")
}

func TestALabelHasOneColourEverywhere(t *testing.T) {
	useProfile(t, termenv.TrueColor)
	d := drive(t, Options{Scenario: "threats", Clearance: "amber"})
	green := d.workbench.Ink().Label(d.workbench.Order().Levels()[1])
	count := func() int { return strings.Count(d.workbench.View(), green) }
	d.press("4")
	inHeader := count()
	for place, reach := range map[string]func(){
		"picker":  func() { d.press("L") },
		"answers": func() { d.ask("_[host(_ : _ -C-> _)]") },
		"proof":   func() { d.ask("why green[host(_ : _ -_-> _)]") },
	} {
		d.press("esc 4")
		if reach(); inHeader != 1 || count() <= inHeader {
			t.Errorf("the %s lacks %q:\n%q", place, green, d.workbench.View())
		}
	}
	colour, _, _ := strings.Cut(strings.TrimPrefix(green, "\x1b["), "m")
	if banner, _, _ := strings.Cut(d.press("[").workbench.View(), "\n"); !strings.Contains(banner, colour) {
		t.Errorf("the banner lacks %s: %q", colour, banner)
	}
}

func TestWithoutColourTheCursorStillShows(t *testing.T) {
	useProfile(t, termenv.ANSI)
	view := (&terminal{workbench: open(t, "mission").workbench, colourless: true}).View()
	if strings.Contains(view, "91m") || strings.Contains(view, "92m") || !strings.Contains(view, "7matlantis") {
		t.Errorf("the screen is %q", view)
	}
}
