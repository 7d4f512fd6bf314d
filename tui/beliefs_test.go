package tui

import (
	"fmt"
	"strings"
	"testing"
)

const wards = `levels: {low: [], a: [low], b: [low], top: [a, b]}
clauses: |
  low[p(k : n -low-> 1, same -low-> cover)].
  a[p(k : n -a-> 5, same -a-> v)].
  b[p(k : n -b-> 30, same -b-> v)].
  low[p(j : n -low-> 20, same -low-> w)].
  low[p(m : other -low-> z, same -low-> w)].
`

func openText(t testing.TB, text string) *driver {
	return open(t, saved(t, t.TempDir(), "s.yaml", text))
}

func TestOneValueIsOneLineAndOnlyOtherValuesTie(t *testing.T) {
	d := openText(t, wards).shows("5 [a]▲≈", "30 [b]▲≈", "v [a][b]▲", "value [class] ▲ overrides ≈ tie")
	d.hides("[a][b]▲≈", "from below", "just changed", "▽")
	d.press("[ [").hides("▲", "≈")
}

func TestACellFromBelowIsMarkedWhereItIsTheException(t *testing.T) {
	const text = "levels: [u, s]\nclauses: s[p(k:a -u-> 1, b -u-> 2, c -u-> 3)]. u[p(j:a -u-> 4)]."
	openText(t, text).shows("4 [u]↓", "↓ from below").hides("1 [u]↓")
}

func TestOverriddenValuesOnRequest(t *testing.T) {
	d := openText(t, wards)
	d.hides("cover")
	d.press("x").shows("5 [a]▲≈ 1 [low]▽", "v [a][b]▲ cover [low]▽", "▽ overridden").hides("30 [b]▲≈ 1")
	d.press("x").hides("cover")
	d = open(t, "mission").press("5 x").shows("spying [s] training [u]▽")
	d.click("mars").click("mars").shows("✓ s[mission(voyager : destination -u-> mars)]")
}

func TestSortingByAColumn(t *testing.T) {
	d := openText(t, wards)
	for _, step := range [][2]string{
		{"right s", "k j m"}, {"s", "k j m"}, {"s", "j k m"}, {"right right s", "k j m"}, {"s", "j m k"},
		{"0 s s", "m k j"}, {"o $ s s", "k k j k m"}, {"[", "j k k m"},
	} {
		var keys []string
		for line := range strings.Lines(d.press(step[0]).screen()) {
			first, _, _ := strings.Cut(strings.TrimLeft(line, " ›"), "  ")
			if first == "j" || first == "k" || first == "m" {
				keys = append(keys, first)
			}
		}
		if got := strings.Join(keys, " "); got != step[1] {
			t.Fatalf("after %s the keys are %s, want %s\n%s", step[0], got, step[1], d.screen())
		}
	}
	d = openText(t, wards).press("right s G o").shows("n ↗", "row 5 of 5")
	d.press("c 5 s").shows("attribute ↗")
	d.press("s s s s s").shows("top · cau ↘ m other z [low] ›z [low] j same")
	d.press("s").hides("↘", "↗")
}

func TestEachValueOfACellCanBePicked(t *testing.T) {
	d := openText(t, wards).press("right down down").shows("›30 [b]")
	d.press("enter").shows("✓ top[p(k : n -b-> 30)] << cau")
	d.press("esc up").shows("›5 [a]").click("30 [b]").press("X").shows("5 [a]▲", "1 value went").hides("30 [b]")
	d.press("U 5 down down down").shows("›*30 [b]")
	d.press("V").write("31").press("enter").shows("*31 [b]", "* edited", "1 value went")
	if got, want := d.copied("y"), "top[p(k : n -b-> 31)] << cau"; got != want {
		t.Errorf("y copies %s, want %s", got, want)
	}
	openText(t, wards).press("right right X").shows("Put the cursor on a value")
	d = openText(t, "levels: [u]\nclauses: u[p(k:a -u-> N)] :- between(1, 9, N).").press("right").shows("… 5 more")
	d.press("down down down down down down enter").shows("✓ u[p(k : a -u-> 7)]")
}

func TestMoleculesOfOneCellShareALine(t *testing.T) {
	const text = "levels: [u, s]\nclauses: u[p(k:a -u-> 1)]. u[p(k:b -u-> 2)]. u[p(k:c -u-> 3)]. s[p(k:b -s-> 4)]."
	d := openText(t, text).press("o").shows("k 1 [u] *2 [u]▽ 3 [u] u", "of 2")
	d.press("right right enter").shows("✓ s[p(k : b -u-> 2)] << opt")
	d.press("esc X").shows("k 1 [u] › 3 [u] u", "4 [s]")
}

func TestAnEditIsMarkedAndWhatWentIsOnlyCounted(t *testing.T) {
	const before = "levels: [u, s]\nclauses: u[p(k:a -u-> 1, b -u-> zzgone)]."
	path := saved(t, t.TempDir(), "s.yaml", before)
	d := drive(t, Options{Scenario: path, MaxClearance: "u"})
	saved(t, "", path, "levels: [u, s]\nclauses: u[p(k:a -u-> 1, c -u-> 2)]. s[p(k:b -s-> zzgone)]. u[q(k:a -u-> 3)].")
	d.send(onLoop(d.workbench.reload)).shows("*2 [u]", "*3 [u]", "* edited", "1 value went").hides("zz", "*1")
	d.press("o").hides("went", "edited")
}

func wideScenario(columns int) string {
	return fmt.Sprintf("levels: [u]\nclauses: u[p(K:A -u-> A)] :- between(101, 140, K), between(1, %d, A).", columns)
}

func TestAWideTableScrollsWithItsKeyInPlace(t *testing.T) {
	d := openText(t, wideScenario(300)).shows("▸").press("$").shows("◂", "101", "›300 [u]")
	d.hides("▸", " 1 [u]")
	d.press("0").shows("›101 1 [u]").hides("◂")
}

func BenchmarkAKeyInAWideTable(b *testing.B) {
	d := openText(b, wideScenario(5000)).resize(130, 55)
	for b.Loop() {
		d.press("right")
	}
}
