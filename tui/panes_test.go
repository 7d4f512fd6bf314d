package tui

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"credence/internal/base/budget"
	"credence/internal/dev/doctest"
	"credence/internal/display/widget"
)

func TestBeliefs(t *testing.T) {
	d := open(t, "mission")
	d.shows("clearance s · mode cau", "u ── c ── [s]")
	d.shows("voyager [u] mars [u] spying [s]▲", "diplomacy [u]", "11/11 tests pass")
	d.press("[ [").shows("clearance u", "[u] ── c", "training [u]").hides("atlantis")
	d.press("[").shows("Nothing lies below u")
	d.press("] ]").shows("*spying", "*phantom").hides("*atlantis")
	d.press("f").shows("mode fir", "row 3 of 3")
	d.press("o").shows("*training [u]▽", "of 5")
	d.press("m").shows("mode cau")
	d.press("/").write("VENUS").press("enter").shows("1 row", "phantom").hides("voyager [u]")
	d.press("right right enter")
	d.shows("✓ s[mission(phantom : objective -s-> spying)] << cau", "supply)] overridden: class c is below s")
	d.press("esc esc").shows("atlantis")
	d.resize(200, 60).shows("cautious: s sees it")
	if !d.press("q").quit {
		t.Error("q does not quit")
	}
}

func TestAnOrderThatBranches(t *testing.T) {
	d := open(t, "hospital").shows("14 [billing]≈", "12 [ward]≈", "└────── billing ─")
	d.press("[").shows("clearance billing", "L picks any label, such as psych", "dolutegravir")
	d.press("r").shows("[pharmacy]")
	d.press("L up enter").shows("clearance psych", "depression")
	d.press("] [").shows("clearance psych")
}

func TestRowsThatFitAreAllShown(t *testing.T) {
	open(t, "hospital").press("G f c").shows("p101", "›*p107")
	open(t, "threats").resize(200, 60).click("redirector").shows("[host]")
}

func TestCompartments(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", "levels: selinux\nclauses: \"s1{c1}[p(k : a -s1{c1}-> depot)].\"")
	d := open(t, path).shows("clearance s15{c0.c1023}", "[s15]", "depot")
	d.press("enter").shows("s15{c0.c1023}[p(k : a").hides("c1,c2")
	d.press("esc").ask("clearance(L)").shows("L s15{c0.c1023}")
	d.press("1")
	d.press("L /").write("S1:c2").press("enter").shows("clearance s1{c2}").hides("depot")
	d.press("L down down down space enter").shows("clearance s1{c1,c2}", "depot")
	d.press("[ [").shows("clearance s0 ")
	d.press("L /").write("s99").press("enter").shows("unknown level")
}

func TestOwnModesAreInTheCycle(t *testing.T) {
	d := open(t, "threats").press("m").shows("mode reviewed")
	d.press("[").shows("mode reviewed")
	d.press("m").shows("mode fir")
}

func TestFixpoint(t *testing.T) {
	d := open(t, "d4").press("2").shows("start: nothing is derived yet")
	d.press("right right").shows("partition 1 of 2 · iteration 2", "● r(j) :- q(j).", "+ r(j)")
	d.press("left").shows("iteration 1").hides("+ r(j)")
	d.press(">").shows("partition 2 of 2 · nothing fires", "fixpoint reached")
	d.press("<").shows("iteration 1 · 2 new atoms")
	d.press("G left").shows("overturned: s[p(k : a -u-> v)] << cau by c[p(k : a -c-> t)]")
	d.hides("should not be here")
	d.press("enter").shows("by c[p(k : a -c-> t)] :- p(j).", "✓ q(j) fact")
	d.press("esc")
	d.press("u G").shows("unpartitioned", "s[p(k : a -u-> v)] ✗ should not be here")
	d.press("u [").shows("s │ locked")
	d.press("space").shows("iteration 1", "pause")
	d.wait().shows("iteration 2")
	d.press("space").wait().shows("iteration 2")
}

func TestPartitions(t *testing.T) {
	d := open(t, "d2").press("3").shows("2 partitions", "c[p(k : a -c-> t)] can override")
	d.press("right").shows("Above 1 because")
	d.press("right down enter").shows("✓ s[p(k : a -u-> v)]")
	d = open(t, "inconsistent").press("3").shows("Refused: inconsistent", "1. s[p(k : a -c-> t)] :-", "To mend it")
	d.press("[").shows("1 partition")
	d = open(t, saved(t, t.TempDir(), "s.yaml", staircase)).press("3 G").shows("120 partitions", "›╭─ μ = 120")
	d.press("g").shows("›╭─ μ = 1 ")
}

func TestQuery(t *testing.T) {
	d := open(t, "threats").press("4").shows("Goals to try", "campaign(A)")
	d.press("enter").write("camp").press("tab enter").shows("campaign(A)", "7 answers", "vpn.example.org")
	d.write("q1").shows("?- q1")
	d.press("up").shows("?- campaign(A)")
	d.press("down esc")
	d.press("down enter").shows(`✓ campaign("192.0.2.10")`, "built in")
	d.press("left").shows(widget.FoldedMark).hides("built in")
	d.press("esc")
	d.ask(`block("update.example.net")`).shows("false", "fails at campaign")
	d.ask("why not kampaign(X)").shows("did you mean campaign/1?")
	d.ask("p(").shows("Refused: syntax", "^")
}

func TestCompletionOffersFunctionsAndBuiltInPredicates(t *testing.T) {
	d := open(t, "aircraft").press(":").write("betw").press("tab").write("1, 2, N), T = conc").press("tab")
	d.write("row, N)").press("enter").shows("between(1, 2, N), T = concat(row, N)", "2 answers", "row2")
}

func TestTheProofOfAnAnswerDividesAsTheGoalDid(t *testing.T) {
	d := open(t, saved(t, t.TempDir(), "s.yaml", "clauses: n(7, 0.5)."))
	d.ask("n(A, B), C = A / 2 + B.").shows("7 0.5 3.5", "drops a remainder")
	d.press("down enter").shows("✓ n(7, 0.5)").hides("Why not")
}

func TestCompare(t *testing.T) {
	d := open(t, "mission").press("5")
	d.shows("c · cau s · cau", "≠ voyager objective training [u] spying [s]", "4 differences")
	d.press("left").shows("u · cau s · cau", "≠ atlantis")
	d.press("d").hides("mars")
	d.press("a").shows("s · fir s · opt s · cau")
	d.press("enter").shows("Why")
	d.press("esc a d")
	d.press("[ w").shows("Compare with", "(•) u").hides("( ) s")
	d.press("up enter").shows("c · opt c · cau")
}

func TestObjects(t *testing.T) {
	d := open(t, "aircraft").shows("[6 Objects]", "r_craft (also : p_craft)")
	d.press("/").write("md1").press("enter")
	d.shows("md10 : p_craft", "tseat -> 325 inherited from p_craft", "firstclass -> 25 overriding")
	d.press("enter G enter").shows("along md10 : p_craft, with the context switched")
	d.press("esc left left left").hides("md10")
	d.press("/").write("r_craft").press("enter enter G").shows("in conflict", "r_craft[tseat/0 <| p_craft].")
	open(t, "tweety").press("/").write("kiwi").press("enter").shows("locomotion/0: no value withdrawn")
	d = open(t, "fleet").press("6 /").write("voyager").press("enter").shows("task -> spying")
	d.press("[").shows("task -> training").hides("spying")
}

func TestAudit(t *testing.T) {
	d := open(t, "hospital").press("7").shows("author's view", "inference · reader billing", "finding 1 of 2")
	d.press("enter").shows("author's view, at clearance billing", "only_for(dolutegravir, hiv)")
	d.press("esc [ [").shows("Press enter to open it").hides("hiv")
	d.press("enter").shows("hiv")
}

func TestTransactions(t *testing.T) {
	const transfer = "school:transfer(john, sch2)"
	d := open(t, "schools").shows("─ school ─", "─ lib ─", "policy inertia")
	d.ask(transfer).shows("commit: "+transfer, "- student(john)", "+ undergr(john)").hides("- user(john)")
	d.press("left left left left G").shows("attempt 1, round 3", "± user(john)", "restart")
	d.press("u").shows("Undone").hides("+ undergr(john)")
	d.press("p p p p p enter up enter").shows("policy ask", "you decide", "conflict lib:user(john)")
	d.press("d").shows("- user(john)", "+ request(hamlet, john)")
	d.ask("lib:+user(x)").shows("nothing changed", "holds no update")
	d.press(":").press("up down").write("lib:ret").press("tab").shows("tx> lib:return(B, U)")
}

func TestChooserHelpAndMouse(t *testing.T) {
	t.Chdir(t.TempDir())
	saved(t, ".", "broken.yaml", "clauses: p(")
	d := drive(t, Options{}).press("G").shows("›schools").press("g").shows("›broken.yaml")
	d.press("enter").shows("Refused: syntax")
	d.press("down").shows("Five tuples")
	d.press("enter").shows("Starship missions", "[1 Beliefs]")
	d.press("?").shows("firm: believe only")
	d.press("esc tab").shows("[2 Fixpoint]")
	d.click("1 Beliefs").click("venus").click("venus")
	d.shows("✓ s[mission(phantom : destination -s-> venus)] << cau")
	d.click("u ──").shows("clearance u").hides("venus")
	d.press("e").shows("cannot be edited")
}

// TestTheManualsScreens draws each block marked "screen: SCENARIO WIDTHxHEIGHT KEYS".
func TestTheManualsScreens(t *testing.T) {
	doctest.Check(t, "..", func(t *testing.T, block doctest.Block) string {
		var scenario string
		var width, height int
		if _, err := fmt.Sscanf(block.Note, "screen: %s %dx%d", &scenario, &width, &height); err != nil {
			return block.Text
		}
		keys := strings.Join(strings.Fields(block.Note)[3:], " ")
		return open(t, scenario).resize(width, height).press(keys).screen()
	})
}

func TestWorkPastTheLimitOnMemoryIsRefusedAndForgotten(t *testing.T) {
	path := saved(t, t.TempDir(), "big.yaml", `clauses: |
  n(0). n(Y) :- n(X), Y = X + 1, X < 4999.
  p(X, Y) :- n(X), n(Y).
`)
	d := open(t, path)
	var before runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	limits := budget.Defaults
	limits.Memory = int64(before.HeapAlloc)*8/7 + 24<<20
	d.workbench.ctx = budget.WithLimits(d.workbench.ctx, limits)
	d.ask("p(X, Y)").shows("raise --max-memory")
	d.ask("n(X), X > 4997").shows("4998", "4999")
}
