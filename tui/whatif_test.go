package tui

import (
	"encoding/base64"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/google/go-cmp/cmp"
)

const payroll = `# The payroll.
levels: [u, c, s]
data: [{file: pay.csv, relation: staff, key: name, level: tc, classes: {name: nc, pay: pc}}]
clauses: |
  u[staff(bo : name -u-> bo, pay -u-> 31)].
  s[staff(K : rich -s-> yes)] :- s[staff(K : pay -_-> P)], P > 50.
tests: [{name: pay is secret, clearance: c, query: "_[staff(ann : pay -_-> 52)]", expect: false}] # keep
`

const payTable = "name,nc,pay,pc,tc\nann,u,10,u,u\nann,u,52,s,s\n"

func openPayroll(t *testing.T) (d *driver, path string) {
	t.Helper()
	folder := t.TempDir()
	saved(t, folder, "pay.csv", payTable)
	path = saved(t, folder, "s.yaml", payroll)
	return open(t, path).resize(120, 30), path
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// recordEditor returns the arguments that the last editor was given after its name.
func (d *driver) recordEditor() func() string {
	var last []string
	d.workbench.execute = func(command *exec.Cmd, _ tea.ExecCallback) tea.Cmd {
		last = command.Args[4:]
		return nil
	}
	return func() string {
		last[len(last)-1] = filepath.Base(last[len(last)-1])
		return strings.Join(last, " ")
	}
}

func TestAWhatIfSaysWhoGainsAndWhatBreaks(t *testing.T) {
	d, path := openPayroll(t)
	d.press("right R /").write("c").press("enter")
	d.shows("WHAT IF", "c gains 1 value (staff ann: pay = 52)", "breaks 1 test (pay is secret)")
	d.press("[").shows("clearance c", "52")
	d.ask("_[staff(ann : pay -C-> 52)]").shows("1 answer")
	d.press("] W").shows("labelled staff ann: pay = 52 as c pay.csv:3", "c no longer believes 1 value")
	d.press("U").shows("Undone").hides("WHAT IF")
	d.press("1 [").hides("52")
	if contentOf(t, path) != payroll || contentOf(t, filepath.Join(filepath.Dir(path), "pay.csv")) != payTable {
		t.Error("a file has changed")
	}
}

func TestAWhatIfChangesRemovesAndAdds(t *testing.T) {
	d, _ := openPayroll(t)
	d.press("right right X").shows("A rule derives that").hides("WHAT IF")
	d.press("left V").write("40").press("enter").shows("*40", "s loses 2 values").hides("yes")
	d.press("down left X").shows("removed staff bo", "u, c lose 2 values").hides("31 [")
	d.press("A").write("u[staff(cy : pay -s-> 1)]").press("enter").shows("does not dominate the class")
	d.press("esc A").write("s[staff(cy : pay -s-> 99)]").press("enter").shows("*99", "*yes")
	d.press("U U").shows("WHAT IF", "31 [").hides("*99")
	d.press("U").shows("52").hides("WHAT IF")
}

func TestARaisedLabelTakesAValueFromItsReaders(t *testing.T) {
	d, _ := openPayroll(t)
	d.press("down right R /").write("s").press("enter").shows("u, c lose 1 value (staff bo: pay = 31)")
	d.press("[ [").shows("bo").hides("31 [")
}

func TestAWhatIfOutlastsAReloadUntilItIsTrue(t *testing.T) {
	d, path := openPayroll(t)
	d.press("down right V").write("32").press("enter")
	saved(t, "", path, strings.Replace(payroll, "-> yes", "-> very", 1))
	d.send(onLoop(d.workbench.reload)).shows("WHAT IF", "*very", "32").hides("*32")
	saved(t, "", path, strings.Replace(payroll, "31", "32", 1))
	d.send(onLoop(d.workbench.reload)).shows("no longer applies", "32").hides("WHAT IF")
}

func TestTheEditorOpensAtTheSourceLine(t *testing.T) {
	t.Setenv("EDITOR", "vi")
	d, _ := openPayroll(t)
	opened := d.recordEditor()
	for _, step := range [][2]string{
		{"right e", "+3 pay.csv"}, {"right e", "+6 s.yaml"}, {"E", "s.yaml"}, {"down left X W enter", "+5 s.yaml"},
	} {
		if d.press(step[0]); opened() != step[1] {
			t.Errorf("%s opens %s, want %s", step[0], opened(), step[1])
		}
	}
	if got := editorArguments("/bin/code --wait", "f", 3); !slices.Equal(got, []string{"--goto", "f:3"}) {
		t.Errorf("code is given %q", got)
	}
}

func TestPinningWritesATestAndNothingElse(t *testing.T) {
	d, path := openPayroll(t)
	d.press("[ P").shows(`Pinned the test "staff in mode cau at c"`, "2/2 tests pass")
	d.press("P").shows("is there already")
	if text := contentOf(t, path); !strings.HasPrefix(text, payroll[:len(payroll)-len("] # keep\n")]) ||
		!strings.Contains(text, "# keep") || strings.Count(text, "52") != 1 {
		t.Errorf("the file is now:\n%s", text)
	}
	d.press("right X P").shows("undo the what-if first")
	d.press("U")
	saved(t, filepath.Dir(path), "pay.csv", strings.Replace(payTable, "10", "11", 1))
	d.send(onLoop(d.workbench.reload)).shows("1/2 tests pass", "*11")
	open(t, "mission").press("P").shows("bundled")
}

// copied presses keys, and returns what the terminal was asked to put in the clipboard.
func (d *driver) copied(keys string) string {
	d.Helper()
	var out strings.Builder
	d.workbench.out = &out
	d.press(keys)
	encoded, isClipboard := strings.CutPrefix(strings.TrimSuffix(out.String(), "\a"), "\x1b]52;c;")
	text, err := base64.StdEncoding.DecodeString(encoded)
	if !isClipboard || err != nil {
		d.Fatalf("the terminal got %q", out.String())
	}
	return string(text)
}

func TestCopyingAnAtomAndARow(t *testing.T) {
	d, _ := openPayroll(t)
	for keys, want := range map[string]string{
		"right y": "s[staff(bo : pay -u-> 31)] << cau",
		"Y":       "s[staff(bo : name -u-> bo, pay -u-> 31)] << cau",
	} {
		if got := d.press("G left").copied(keys); got != want {
			t.Errorf("%s copies %s, want %s", keys, got, want)
		}
	}
}

func TestACeilingTurnsTryingOff(t *testing.T) {
	_, path := openPayroll(t)
	d := drive(t, Options{Scenario: path, MaxClearance: "c"})
	for _, key := range strings.Fields("R V X A U W P E") {
		d.press(key).shows("turned off").hides("WHAT IF")
	}
}

func TestHiddenDataSteersNoWhatIf(t *testing.T) {
	const visible = "levels: [u, s]\ncompartments: [x]\nclauses: |\n" +
		"  u[site(x : use -u-> farm, size -u-> 3)].\n  u[site(y : use -u-> mill)].\n"
	const hidden = "  s{x}[site(x : use -u-> farm, zzcode -u{x}-> 1)]. s[site(y : use -s-> zzdepot)].\n"
	moves := append(strings.Fields("X U W esc down up right left o c y s x"), "V n enter", "R up enter")
	losses := 0
	for seed := range uint64(8) {
		var screens [2]string
		for i, text := range []string{visible, visible + hidden} {
			r := rand.New(rand.NewPCG(seed, 4))
			d := drive(t, Options{Scenario: saved(t, t.TempDir(), "s.yaml", text), Clearance: "u"})
			d.workbench.out = &strings.Builder{}
			for range 30 {
				screens[i] += d.press(pick(r, moves...)).screen()
			}
		}
		if screens[0] != screens[1] {
			t.Fatalf("seed %d (-without secrets +with):\n%s", seed, cmp.Diff(screens[0], screens[1]))
		}
		losses += min(1, strings.Count(screens[0], "u loses"))
	}
	if losses < 4 {
		t.Errorf("only %d walks changed anything", losses)
	}
}

func TestAChangeFromAboveIsNotDescribedBelow(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", secretive))
	d.press("A").write("s[site(zznew : use -s-> zzport)]").press("enter").shows("s gains")
	d.press("[").shows("WHAT IF", "nobody's sight changes").hides("zz")
	d.press("W").hides("zz")
	d.press("a").shows("author's view", "zzport")
	d.press("esc U").shows("Undone.").hides("zz")
}

func TestARelabelledRowMovesToItsLabel(t *testing.T) {
	d, _ := openPayroll(t)
	d.press("o down R /").write("c").press("enter").shows("labelled staff ann as c", "c gains 1 value")
	d.ask("L[staff(ann : pay -_-> 52)], L != c").shows("0 answers")
	d.ask("c[staff(ann : name -c-> ann, pay -c-> 52)]").shows("true")
	d.ask("u[staff(ann : name -u-> ann, pay -u-> 10)]").shows("true")
}

func TestACautiousRowStandsForAllOfItsKey(t *testing.T) {
	d, _ := openPayroll(t)
	d.press("X").shows("removed staff ann", "u, c lose 2 values").hides("10 [")
	d.press("U g R /").write("c").press("enter").shows("u loses 2 values", "c gains 1 value")
	d.press("[ [").hides("ann [")
}

func TestRemovingAMoleculeSparesItsSibling(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", "levels: [u]\nclauses: |\n"+
		"  u[p(k : a -u-> 1, b -u-> 2, c -u-> 3)]. u[p(k : a -u-> 1, b -u-> 4, c -u-> 5)].\n"))
	d.press("o X").shows("u loses 2 values")
	d.ask("u[p(k : a -u-> 1, b -u-> 4)]").shows("true")
}

func TestAWhatIfLeavesTheOrderToTheFile(t *testing.T) {
	d, _ := openPayroll(t)
	d.press("A").write("order(s, ts)").press("enter").shows("can change only in the file").hides("WHAT IF")
}

func TestAValueChangesUnderAllItsClasses(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", "levels: [u, s]\nclauses: |\n"+
		"  u[m(k : a -u-> same)]. s[m(k : a -s-> same)].\n")).resize(120, 30)
	d.press("right R /").write("s").press("enter").shows("u loses 1 value")
	d.press("W").shows("s.yaml:3").hides("and at")
	d.press("esc U X").shows("u, s lose 1 value")
}

func TestNothingIsPinnedWhileTheFilesDoNotLoad(t *testing.T) {
	d, path := openPayroll(t)
	saved(t, filepath.Dir(path), "pay.csv", payTable+"cy,u\n")
	d.send(onLoop(d.workbench.reload)).press("esc P").shows("mend them first")
	if contentOf(t, path) != payroll {
		t.Error("the scenario has changed")
	}
}
