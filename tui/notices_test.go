package tui

import (
	"strings"
	"testing"
)

func TestASecondReportOfOneSaveKeepsTheMarksAndTheNotice(t *testing.T) {
	d, path := openPayroll(t)
	saved(t, "", path, strings.Replace(payroll, "31", "32", 1))
	reload := onLoop(d.workbench.reload)
	d.send(reload).send(reload).shows("*32", "1 value went")
	d.press("P").send(reload).shows("Pinned the test").hides("*32")
	saved(t, "", path, payroll)
	d.send(reload).shows("Reloaded", "*31")
	d.press("[").send(reload).shows("clearance c").hides("*31")
}

func TestNoticesAndHintsAreWholeAt80Columns(t *testing.T) {
	d := open(t, "mission").resize(80, 24)
	d.press("U").shows("and X none; A adds a fact.", "q quit")
	d.press("2").shows("u unpartitioned · enter why [ ] L").hides("A adds")
	d.press("?").shows("Help").press("pgdown pgdown").shows("next match")
}

func TestTheLabelPickerNamesWhatItLabels(t *testing.T) {
	open(t, "mission").press("right R").shows("New label for mission atlantis: destination = vulcan")
}

func TestAListOfHiddenChangesSaysWhyItIsEmpty(t *testing.T) {
	d := open(t, "mission").press("down right X [ W")
	d.shows("no change was made at or below this clearance").hides("venus")
}

func TestAccessIsDimUnderACeiling(t *testing.T) {
	drive(t, Options{Scenario: "mission", MaxClearance: "c"}).shows("9·Access")
}

func TestWorkThatEndsAfterLoweringNamesNothingHigher(t *testing.T) {
	d, path := openPayroll(t)
	d.press("right").held = true
	d.press("X [").release().shows("clearance c").hides("52")

	d = open(t, path).ask("_[staff(ann : pay -_-> 52)]")
	d.held = true
	d.press("P")
	for d.workbench.reloadNotice == "" { // until the test is written, and the reload has only begun
		d.runNext()
	}
	d.press("[").release().shows("clearance c").hides("52")
}

func TestALongChangeStillShowsItsPlace(t *testing.T) {
	d, _ := openPayroll(t)
	d.resize(80, 24).press("right V").write(strings.Repeat("long ", 20)).press("enter W").shows("pay.csv:3")
}
