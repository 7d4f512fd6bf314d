package tui

import (
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/belief"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/levels"
)

var modeNames = map[string]string{belief.Firm: " (firm)", belief.Optimistic: " (optimistic)", belief.Cautious: " (cautious)"}

// View implements tea.Model.
func (b *bench) View() string {
	const footerLines, roomy = 3, 12
	b.zones, b.overflows = nil, false
	c := &canvas{width: b.width, height: b.height, screen: &b.screen}
	if b.session == nil {
		c.line(selected.Render(pad(" Credence · what does this clearance believe, why, and what leaks?", c.width)))
	} else {
		b.drawHeader(c)
	}
	footer := footerLines
	if b.height < roomy {
		footer = 1
	}
	c.block(c.room()-footer, func(c *canvas) { b.front().draw(b, c) })
	hints := b.front().hints(b)
	if b.typing != nil {
		hints = b.typing.hints()
	}
	if footer > 1 {
		b.drawStatus(c)
		c.line(hintLine(hints))
	}
	if b.session != nil && b.typing == nil {
		c.line(hintLine(b.globalHints()))
	}
	return strings.Join(c.lines, "\n")
}

func (b *bench) globalHints() []hint {
	hints := []hint{does("clearance", lowerKey, raiseKey, labelKey), does("mode", firmKey, optimisticKey, cautiousKey, modeKey), {"1-" + strconv.Itoa(len(b.panes)), "pane"}}
	if !b.capped() {
		hints = append(hints, does("edit", editKey))
	}
	return append(hints, does("help", helpKey), does("quit", quitKey))
}

func (b *bench) drawHeader(c *canvas) {
	who := "no levels"
	if b.clearance != (levels.Label{}) {
		who = "clearance " + cut(wording.Label(b.clearance), max(8, c.width/2))
	}
	who += " · mode " + inert.Line(b.mode) + modeNames[b.mode]
	if b.capped() {
		who += " · ceiling " + wording.Label(b.ceiling)
	}
	name := cut(inert.Line(b.session.scenario.Name), c.width-ansi.StringWidth(who)-4)
	c.line(bannerStyle(b.order(), b.clearance).Render(pad(" "+pad(name, c.width-ansi.StringWidth(who)-2)+who, c.width)))
	b.drawOrder(c, b.tally())
	var names, shorts []string
	for i, p := range b.panes {
		name, short, _ := p.titles()
		names, shorts = append(names, strconv.Itoa(i+1)+" "+name+" "), append(shorts, strconv.Itoa(i+1)+" "+short)
	}
	if len(strings.Join(names, " "))+3 > c.width {
		names = shorts
	}
	names[b.active] = strings.TrimSpace(names[b.active])
	c.choices(names, b.active, b.show)
	c.rule("")
}

func (b *bench) drawStatus(c *canvas) {
	warnings := b.outline.value.warnings
	switch progress := b.progress(); {
	case progress != "":
		c.line(" ", notable.Render(inert.Line(progress)))
	case b.notice != "":
		c.line(" ", notable.Render(inert.Line(b.notice)))
	case b.broken != nil:
		c.line(" ", bad.Render(inert.Line(b.brokenNotice())))
	case len(warnings) > 0:
		c.line(" ", dim.Render(inert.Line("warning: "+warnings[0].Message)))
	default:
		c.rule("")
	}
}
