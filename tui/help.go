package tui

import (
	"fmt"
	"strings"

	"credence/internal/display/wording"
)

// page is an overlay of text that scrolls.
type page struct{ first int }

func (*page) sync(*bench) {}

func (g *page) press(b *bench, p press) bool {
	g.first += p.direction(upKey, downKey) + p.direction(pageUpKey, pageDownKey)*b.height/2
	return p.is(upKey, downKey, pageUpKey, pageDownKey)
}

func (*page) hints(*bench) []hint {
	return []hint{does("scroll", upKey, downKey), does("close", backKey)}
}

type help struct{ page }

func (h *help) press(b *bench, p press) bool {
	if p.is(helpKey) {
		b.overlay = nil
	}
	return p.is(helpKey) || h.page.press(b, p)
}

func (h *help) draw(b *bench, c *canvas) {
	var lines []string
	section := func(title string, hints ...hint) {
		lines = append(lines, strong.Render(title))
		for _, h := range hints {
			for i, line := range wrap(h.does, c.width-16) {
				lines = append(lines, "  "+accent.Render(pad(strings.Repeat(h.keys, 1-min(i, 1)), 12))+line)
			}
		}
	}
	section("Help: who is looking",
		does("lower or raise the clearance; nothing above it is shown", lowerKey, raiseKey),
		does("pick any label, with compartments", labelKey),
		does("firm: believe only what is stated at the clearance itself", firmKey),
		does("optimistic: believe everything that the clearance sees", optimisticKey),
		does("cautious: as optimistic, but a higher class overrides a lower", cautiousKey),
		does("the next mode, the scenario's own too", modeKey))
	var panes []hint
	for i, p := range b.panes {
		name, _, about := p.titles()
		panes = append(panes, hint{fmt.Sprint(i + 1), name + ": " + about})
	}
	section("Panes", append(panes, does("the next pane", nextPaneKey))...)
	name, _, _ := b.panes[b.active].titles()
	section("In "+name, b.panes[b.active].hints(b)...)
	section("Everywhere",
		hint{"arrows hjkl", "move; so do pgup, pgdn, g, G, the wheel and a click"},
		does("ask a goal", promptKey), does("cancel work, close, or take the keys back from a prompt", backKey),
		does("try cancelled work again", retryKey), does("suspend; fg in the shell resumes", suspendKey),
		does("quit", quitKey))
	if !b.capped() {
		section("For the author", does("edit the scenario in $EDITOR; a change on disk reloads it", editKey),
			does("show load errors and failing tests", testsKey), does("open another scenario", scenarioKey))
	}
	for i, warning := range b.outline.value.warnings {
		if i == 0 {
			section("Warnings")
		}
		lines = append(lines, wrap("  "+wording.Placed(warning.Message, warning.Place), c.width-2)...)
	}
	if description := b.description(); description != "" {
		section("About this scenario")
		lines = append(lines, wrap("  "+description, c.width-2)...)
	}
	h.first = scroll(c, lines, h.first)
}

// description is empty unless the reader sees everything, since it may tell of anything.
func (b *bench) description() string {
	if !b.seesAll() {
		return ""
	}
	return b.session.scenario.Description
}
