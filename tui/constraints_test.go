package tui

import "testing"

func TestABrokenConstraintHasAProof(t *testing.T) {
	d := open(t, "hangar").press("7").shows("error constraint", "finding 1 of 3")
	d.press("enter").shows("author's view", "✓ never short_range(commuter)", "✓ atlantic(5500) fact")
	d.press("esc down enter").shows("✓ commuter[never bad_seats]", "inherited from aircraft", "✓ 48 <= 100")
	d.press("esc down enter").shows("in conflict at combi").hides("Refused")
}

func TestOnlyTheAuditPaneSeesConstraints(t *testing.T) {
	path := saved(t, t.TempDir(), "s.yaml", `levels: [u, s]
clauses: |
  u[site(x : use -u-> farm)].  x : place.
  never zzseen(K) :- u[site(K : use -_-> _)].
  place[never zzlisted] :- place : _.`)
	d := open(t, path).press("7 enter").shows("at clearance u", "✓ never zzseen(x)", "✓ u[site(x : use -u-> farm)]")
	d.press("[").shows("Press enter to open it").hides("zz")
	d.press("enter enter").shows("✓ never zzseen(x)")
	d.press("esc 2 G").shows("farm").hides("zz")
	d.press("3").shows("farm").hides("zz")
	d.press("6 down").shows("x : place").hides("zz")
	d.ask("never zzseen(K)").shows("Refused", "no part of any model")
}

func TestTheAuditPaneListsWarningsAfterFindings(t *testing.T) {
	const clauses = "clauses: |\n  n(7). half(X / 2) :- n(X).\n  none(X / 0) :- n(X).\n"
	d := open(t, saved(t, t.TempDir(), "s.yaml", clauses+"  never seven :- n(7).")).press("7")
	d.shows("1 finding", "never seven is broken", "warning arithmetic · s.yaml:2 / drops a remainder")
	d.press("G enter").shows("warning 2 of 2", "division by zero").hides("Why")
	open(t, saved(t, t.TempDir(), "s.yaml", clauses)).press("7 enter").shows("No findings", "warning 1 of 2")
}

func TestPrivateMethodsAreMarked(t *testing.T) {
	d := open(t, "hangar").press("/").write("b100").press("enter")
	d.shows("bombs -> 20 private · overriding", "private · inherited", "airforce -> strategic overriding")
	d.press("enter down down enter").shows("bombs/0 is private to b100")
	d.press("esc /").write("md10a").press("enter").shows("md10a : cargoaircraft, md10").hides("private ·")
}
