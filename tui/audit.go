package tui

import (
	"context"
	"path/filepath"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
	"credence/internal/review/audit"
	"credence/levels"
)

// auditPane lists the findings of check. It sees everything, so below the top it opens only when asked.
type auditPane struct {
	list
	findings fetch[bool, []audit.Finding]
	asked    bool
}

func (*auditPane) titles() (name, short, about string) {
	return "Audit", "Audit", "integrity and leaks, for every clearance (the " + authorsView + ")"
}

func (p *auditPane) forget(*bench) { p.asked = false }

func (p *auditPane) isOpen(b *bench) bool { return b.seesAll() || p.asked && !b.capped() }

func (p *auditPane) sync(b *bench) {
	if p.isOpen(b) {
		p.findings.compute(b, b.session.author, true, checker(b.session.scenario))
	}
}

func (p *auditPane) press(b *bench, key press) bool {
	switch {
	case !key.is(enterKey):
		return p.isOpen(b) && p.move(key, len(p.findings.value))
	case !p.isOpen(b):
		p.asked = true
	default:
		p.open(b)
	}
	return true
}

func (p *auditPane) open(b *bench) {
	if p.clamp(len(p.findings.value)); len(p.findings.value) > 0 {
		if f := p.findings.value[p.at]; f.Goal != "" {
			b.overlay = &why{goal: f.Goal, author: &f.ShownAt}
		}
	}
}

func (p *auditPane) draw(b *bench, c *canvas) {
	title := " " + changed.Render("The "+authorsView+": it sees every level")
	switch {
	case b.capped():
		c.paragraph(plain, "The audit sees everything, so it is turned off under a ceiling.")
		return
	case !p.isOpen(b):
		c.line(title)
		c.paragraph(plain, "It will show data from above this clearance. Press enter to open it.")
		return
	case !p.findings.ready:
		c.line(title)
		p.findings.waiting(c)
		return
	}
	findings := p.findings.value
	if c.ends(title, dim.Render(p.position(len(findings), "finding")+" ")); len(findings) == 0 {
		c.paragraph(good, "No findings: every clearance has a model, and nothing that the audit looks for leaks.")
	}
	p.list.draw(c, len(findings), func() { p.open(b) }, func(i int) []string {
		f, style := findings[i], notable
		if f.Severity == "error" {
			style = bad
		}
		heading := style.Render(f.Severity) + " " + p.highlight(i, f.Code)
		if f.Reader != (levels.Label{}) {
			heading += " · reader " + wording.Label(f.Reader)
		}
		lines := []string{heading + dim.Render(" · "+inert.Line(filepath.Base(f.Place.Short())))}
		message := wrap(f.Message, c.width-4)
		if i != p.at && len(message) > 1 && c.width < wide {
			message = []string{cut(message[0]+" "+message[1], c.width-4)}
		}
		for _, line := range message {
			lines = append(lines, "  "+line)
		}
		return lines
	})
}

func (*auditPane) hints(*bench) []hint {
	return []hint{does("move", upKey, downKey), does("show the tuple or the proof", enterKey)}
}

func checker(s *scenario.Scenario) func(context.Context) ([]audit.Finding, error) {
	return func(ctx context.Context) ([]audit.Finding, error) { return audit.Check(ctx, s) }
}
