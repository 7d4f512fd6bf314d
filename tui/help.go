package tui

import (
	"strconv"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

// page is an overlay of text that scrolls.
type page struct {
	workbench *workbench
	first     int
}

func (*page) Sync() {}

func (p *page) Press(key widget.Key) bool {
	p.first += key.Direction(widget.Up, widget.Down)
	p.first += key.Direction(widget.PageUp, widget.PageDown) * p.workbench.height / 2
	return key.Is(widget.Up, widget.Down, widget.PageUp, widget.PageDown)
}

func (*page) Hints() []widget.Hint {
	return []widget.Hint{widget.Does("scroll", widget.Up, widget.Down), widget.Does("close", widget.Escape)}
}

var (
	viewpointHelp = []widget.Hint{
		widget.Does("lower or raise the clearance; nothing above it is shown", lowerKey, raiseKey),
		widget.Does("pick any label, or a reader by name", labelKey),
		widget.Does("firm: believe only what is stated at the clearance itself", firmKey),
		widget.Does("optimistic: believe everything that the clearance sees", optimisticKey),
		widget.Does("cautious: as optimistic, but a higher class overrides a lower", cautiousKey),
		widget.Does("the next mode, the scenario's own too", modeKey),
	}
	everywhereHelp = []widget.Hint{
		{Keys: "arrows hjkl", Does: "move; so do pgup, pgdn, g, G, the wheel and a click"},
		widget.Does("show or hide the side panel, whose lines can be clicked", sideKey),
		widget.Does("ask a goal", pane.PromptKey),
		widget.Does("copy the atom, or the whole row or proof", copyKey, copyWholeKey),
		widget.Does("cancel work, close, or take the keys back from a prompt", widget.Escape),
		widget.Does("try cancelled work again", pane.RetryKey),
		widget.Does("suspend; fg in the shell resumes", suspendKey),
		widget.Does("quit", quitKey),
	}
	authorHelp = []widget.Hint{
		widget.Does("edit what is under the cursor, or the scenario, in $EDITOR", editKey, editScenarioKey),
		widget.Does("what if this cell or row had another label", relabelKey),
		widget.Does("what if this cell had another value", revalueKey),
		widget.Does("what if this cell or row were gone", removeKey),
		widget.Does("what if there were one more fact", addKey),
		widget.Does("undo a what-if, or list the changes and all that they do", undoKey, changesKey),
		widget.Does("pin this view or these answers as a test in the scenario's file", pinKey),
		widget.Does("show load errors and failing tests", testsKey),
		widget.Does("open another scenario", scenarioKey),
	}
)

type help struct{ page }

func (h *help) Press(key widget.Key) bool {
	if key.Is(helpKey) {
		h.workbench.overlay = nil
		return true
	}
	return h.page.Press(key)
}

func (h *help) Draw(c *widget.Canvas) {
	w := h.workbench
	active := w.panes[w.active]
	text := helpText{width: c.Width}
	text.section("Help: who is looking", viewpointHelp...)
	text.section("Panes", panesHelp(w.panes)...)
	text.section("In "+active.Title().Name, active.Hints()...)
	text.section("Everywhere", everywhereHelp...)
	if !w.Capped() {
		text.section("For the author", authorHelp...)
	}
	warnings := w.outline.Value.Warnings
	if len(warnings) > 0 {
		text.section("Warnings")
	}
	for _, warning := range warnings {
		text.paragraph(wording.Placed(warning.Message, warning.Place))
	}
	if description := w.Description(); description != "" {
		text.section("About this scenario")
		text.paragraph(description)
	}
	h.first = c.Scroll(text.lines, h.first)
}

func panesHelp(panes []pane.Pane) (hints []widget.Hint) {
	for i, p := range panes {
		title := p.Title()
		hints = append(hints, widget.Hint{Keys: strconv.Itoa(i + 1), Does: title.Name + ": " + title.About})
	}
	const next = "the next pane; a tab with " + emptyMark + " after its number has nothing to show"
	return append(hints, widget.Does(next, nextPaneKey))
}

// helpText gathers the lines of the help.
type helpText struct {
	width int
	lines []string
}

func (t *helpText) section(title string, hints ...widget.Hint) {
	const keysWidth = 12
	t.lines = append(t.lines, widget.Strong.Render(title))
	for _, hint := range hints {
		keys := hint.Keys
		for _, line := range widget.Wrap(hint.Does, t.width-keysWidth-4) {
			t.lines = append(t.lines, "  "+widget.Accent.Render(widget.Pad(keys, keysWidth))+line)
			keys = ""
		}
	}
}

func (t *helpText) paragraph(text string) {
	t.lines = append(t.lines, widget.Wrap("  "+text, t.width-2)...)
}
