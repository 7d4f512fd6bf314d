package tui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/belief"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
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
		footerLines = 3
	}
	asking := w.typing != nil && w.typing == w.whatIf.asking
	if asking {
		footerLines++
	}
	c.Block(c.Room()-footerLines-w.stripHeight(), w.front().Draw)
	if w.stripHeight() > 0 {
		w.drawStrip(c)
	}
	if asking {
		w.typing.Draw(c)
	}
	if roomy {
		w.drawStatus(c)
		c.Line(widget.HintLine(w.localHints()))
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
	if !w.Capped() {
		hints = append(hints, widget.Does("edit", editKey))
	}
	return append(hints, widget.Does("help", helpKey), widget.Does("quit", quitKey))
}

func (w *workbench) drawHeader(c *widget.Canvas) {
	w.drawBanner(c)
	w.drawOrder(c, w.tally())
	w.drawTabs(c)
	c.Rule("")
}

func (w *workbench) drawBanner(c *widget.Canvas) {
	who := "no levels"
	if w.clearance != pane.NoLabel {
		who = "clearance " + widget.Cut(wording.Label(w.clearance), max(8, c.Width/2))
	}
	who += " · mode " + inert.Line(w.mode) + modeNames[w.mode]
	if w.Trying() {
		who = "WHAT IF · " + who
	}
	if w.Capped() {
		who += " · ceiling " + wording.Label(w.ceiling)
	}
	room := c.Width - ansi.StringWidth(who) - 2
	name := widget.Cut(inert.Line(w.session.scenario.Name), room-2)
	banner := widget.Pad(" "+widget.Pad(name, room)+who, c.Width)
	c.Line(bannerStyle(w.Order(), w.clearance).Render(banner))
}

// bannerStyle runs from green at the lowest level to red at the highest, as classification banners do.
func bannerStyle(order *levels.Order, clearance levels.Label) lipgloss.Style {
	colours := []lipgloss.Color{"10", "14", "11", "13", "9"}
	all := order.Levels()
	rank := slices.IndexFunc(all, func(l levels.Label) bool { return l.Level() == clearance.Level() })
	colour := lipgloss.Color("7")
	if rank >= 0 {
		colour = colours[rank*(len(colours)-1)/max(1, len(all)-1)]
	}
	return widget.Plain.Foreground(lipgloss.Color("0")).Background(colour)
}

func (w *workbench) drawTabs(c *widget.Canvas) {
	var names, shortNames []string
	for i, p := range w.panes {
		number := strconv.Itoa(i+1) + " "
		names = append(names, number+p.Title().Name+" ")
		shortNames = append(shortNames, number+p.Title().Short)
	}
	if len(strings.Join(names, " "))+3 > c.Width {
		names = shortNames
	}
	names[w.active] = strings.TrimSpace(names[w.active])
	c.Choices(names, w.active, w.show)
}

func (w *workbench) drawStatus(c *widget.Canvas) {
	warnings := w.outline.Value.Warnings
	switch news := cmp.Or(w.progress(), w.notice); {
	case news != "":
		c.Line(" ", widget.Notable.Render(inert.Line(news)))
	case w.broken != nil:
		c.Line(" ", widget.Bad.Render(inert.Line(w.brokenNotice())))
	case len(warnings) > 0:
		c.Line(" ", widget.Dim.Render(inert.Line("warning: "+warnings[0].Message)))
	default:
		c.Rule("")
	}
}
