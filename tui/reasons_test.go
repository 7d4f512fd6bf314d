package tui

import (
	"strings"
	"testing"

	"github.com/muesli/termenv"

	"credence/internal/display/widget"
)

func TestOneValueUnderTwoClassesIsNoTieInAProof(t *testing.T) {
	d := open(t, "hospital").ask("why director[patient(p101 : stay -ward-> 6)] << cau")
	d.shows("agrees with it: the same value, believed under class billing too").hides("ties")
	d.ask("why director[patient(p104 : stay -ward-> 12)] << cau").shows("ties with it").hides("agrees")
}

func TestLabelsInAReasonHaveTheirColours(t *testing.T) {
	useProfile(t, termenv.TrueColor)
	const scenario = `levels: [a, "top secret"]
clauses: |
  a[p(k : x -a-> 1)].
  "top secret"[p(k : x -"top secret"-> 2)].
`
	d := open(t, saved(t, t.TempDir(), "s.yaml", scenario)).resize(119, 30)
	follows := func(word, label string) {
		t.Helper()
		coloured := d.workbench.Ink().Spelled(label)
		if coloured == label || !strings.Contains(d.workbench.View(), widget.Dim.Render(word)+" "+coloured) {
			t.Errorf("%s has no colour after %q:\n%s", label, word, d.screen())
		}
	}
	d.press("enter")
	follows("cautious:", "top secret")
	follows("class", "a")
	d.press("esc").ask(`why "top secret"[p(k : x -a-> 1)] << cau`)
	follows("above", "a")
}
