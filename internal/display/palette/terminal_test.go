package palette

import (
	"testing"

	"github.com/muesli/termenv"

	"credence/levels"
)

func TestLevelsKeepApartAndCanBeReadOnAnyTerminal(t *testing.T) {
	six := must(levels.New(levels.Chain("a", "b", "c", "d", "e", "f")))
	for profile, orders := range map[termenv.Profile][]*levels.Order{
		termenv.TrueColor: {preset("tlp"), preset("selinux")},
		termenv.ANSI256:   {preset("tlp"), preset("selinux")},
		termenv.ANSI:      {preset("tlp"), six},
	} {
		for _, order := range orders {
			for background, dark := range map[string]bool{"#ffffff": false, "#202020": true} {
				terminal, owners := New(order).ForTerminal(profile, dark), map[string]levels.Label{}
				for _, level := range order.Levels() {
					colour := terminal.Of(level)
					if owner, isTaken := owners[colour]; isTaken {
						t.Errorf("%s: %s has the colour of %s on %s", profile.Name(), level, owner, background)
					}
					owners[colour] = level
					if colour == "" || profile == termenv.ANSI { // the terminal chooses those
						continue
					}
					hex := termenv.ConvertToRGB(profile.Color(colour)).Hex()
					if ratio := contrast(hex, background); ratio < 4.5 {
						t.Errorf("%s: %s has a contrast of %.1f on %s", profile.Name(), level, ratio, background)
					}
				}
			}
		}
	}
}

func TestTLPKeepsItsColoursAmongSixteen(t *testing.T) {
	order := preset("tlp")
	terminal := New(order).ForTerminal(termenv.ANSI, true)
	for name, want := range map[string]string{"clear": "", "green": "10", "amber": "11", "red": "9"} {
		if got := terminal.Of(must(order.Parse(name))); got != want {
			t.Errorf("%s has the colour %q, want %q", name, got, want)
		}
	}
}
