package tui

import (
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/belief"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

var modeNames = map[string]string{
	belief.Firm:       " (firm)",
	belief.Optimistic: " (optimistic)",
	belief.Cautious:   " (cautious)",
}

// View implements tea.Model.
func (w *workbench) View() string {
	const roomyHeight = 12
	c := w.screen.Begin(w.width, w.height)
	if w.session == nil {
		const motto = " Credence · what does this clearance believe, why, and what leaks?"
		c.Line(widget.Selected.Render(widget.Pad(motto, c.Width)))
	} else {
		w.drawHeader(c)
	}
	roomy := w.height >= roomyHeight
	footerLines := 1
	if roomy {
		footerLines = 2 + max(1, len(w.news()))
	}
	asking := w.typing != nil && w.typing == w.whatIf.asking
	if asking {
		footerLines++
	}
	c.Block(c.Room()-footerLines-w.stripHeight(), w.drawBody)
	if w.stripHeight() > 0 {
		w.drawStrip(c)
	}
	if asking {
		w.typing.Draw(c)
	}
	if roomy {
		w.drawStatus(c)
		c.Line(widget.HintsWithin(w.localHints(), c.Width))
	}
	if w.session != nil && w.typing == nil {
		c.Line(widget.HintLine(w.globalHints()))
	}
	return c.String()
}

func (w *workbench) localHints() []widget.Hint {
	if w.typing != nil {
		return w.typing.Hints()
	}
	return w.front().Hints()
}

func (w *workbench) globalHints() []widget.Hint {
	hints := []widget.Hint{
		widget.Does("clearance", lowerKey, raiseKey, labelKey),
		widget.Does("mode", firmKey, optimisticKey, cautiousKey, modeKey),
		{Keys: "1-" + strconv.Itoa(len(w.panes)), Does: "pane"},
	}
	if w.isFramed() {
		hints = append(hints, widget.Does("side panel", sideKey))
	}
	if !w.Capped() {
		hints = append(hints, widget.Does("edit", editKey))
	}
	return append(hints, widget.Does("help", helpKey), widget.Does("quit", quitKey))
}

// tryHints are the keys that act on what is under the cursor, as far as they apply here.
func (w *workbench) tryHints() (hints []widget.Hint) {
	if w.session == nil || w.typing != nil {
		return nil
	}
	if !w.Capped() && w.overlay == nil {
		switch w.active {
		case beliefsPane:
			hints = append(hints, widget.Does("what if", relabelKey, revalueKey, removeKey, addKey))
		case queryPane:
			hints = append(hints, widget.Does("what if", addKey))
		}
		if w.Trying() {
			hints = append(hints, widget.Does("changes", changesKey))
		} else if len(hints) > 0 {
			hints = append(hints, widget.Does("pin as a test", pinKey))
		}
	}
	if _, points := w.front().(pane.Pointing); points {
		hints = append(hints, widget.Does("copy", copyKey, copyWholeKey))
	}
	return hints
}

func (w *workbench) drawHeader(c *widget.Canvas) {
	w.drawBanner(c)
	if w.sideWidth() == 0 {
		w.drawOrder(c, w.tally())
	}
	if !w.isFramed() {
		w.drawTabs(c)
		c.Rule("")
	}
}

func (w *workbench) drawBody(c *widget.Canvas) {
	switch {
	case w.sideWidth() > 0:
		c.Beside(c.Room(), []int{w.sideWidth()}, w.drawSide, w.drawFramedPane)
	case w.isFramed():
		w.drawFramedPane(c)
	default:
		w.front().Draw(c)
	}
}

func (w *workbench) drawBanner(c *widget.Canvas) {
	who := "no levels"
	if w.clearance != pane.NoLabel {
		who = "clearance " + widget.Cut(wording.Label(w.clearance), max(8, c.Width/2))
	}
	who += " · mode " + inert.Line(w.mode) + modeNames[w.mode]
	if w.Capped() {
		who += " · ceiling " + wording.Label(w.ceiling)
	}
	flag := ""
	if w.Trying() {
		flag = "▚▚" + widget.Strong.Reverse(true).Render(" WHAT IF ") + "▞▞ "
	}
	room := c.Width - ansi.StringWidth(flag+who) - 2
	name := widget.Cut(inert.Line(w.session.scenario.Name), room-2)
	style := w.Ink().Badge(w.clearance)
	c.Line(flag, style.Render(" "+widget.Pad(name, room)+who+" "))
}

// news is the progress of work, or else the notice, which takes a few lines if it needs them.
func (w *workbench) news() []string {
	const mostLines = 3
	if progress := w.progress(); progress != "" {
		return []string{inert.Line(progress)}
	}
	if w.notice == "" {
		return nil
	}
	lines := widget.Wrap(inert.Line(w.notice), w.width-2)
	if len(lines) > mostLines {
		lines = append(lines[:mostLines-1], strings.Join(lines[mostLines-1:], " ")) // the canvas cuts it
	}
	return lines
}

func (w *workbench) drawStatus(c *widget.Canvas) {
	tally := ""
	if w.sideWidth() > 0 {
		tally = w.tally()
	}
	warnings := w.outline.Value.Warnings
	switch news := w.news(); {
	case len(news) > 0:
		for _, line := range news {
			c.Line(" ", widget.Changed.Render(line))
		}
	case w.broken != nil:
		c.Line(" ", widget.Bad.Render(inert.Line(w.brokenNotice())))
	case len(warnings) > 0:
		c.Ends(" "+widget.Dim.Render(inert.Line("warning: "+warnings[0].Message)), tally)
	case w.isFramed():
		c.Ends(widget.HintLine(w.tryHints()), tally)
	case len(w.tryHints()) > 0:
		hints := widget.HintLine(w.tryHints()) + " "
		c.Line(widget.Edge.Render(widget.Dashes(c.Width-ansi.StringWidth(hints)-1)), hints, widget.Edge.Render("─"))
	default:
		c.Rule("")
	}
}
