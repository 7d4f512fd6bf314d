package author

import (
	"path/filepath"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/review/audit"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

// auditPane lists what check reports. It sees everything, so below the top it opens only when asked.
type auditPane struct {
	host   Host
	list   widget.List // the findings, and then the warnings
	report pane.Fetch[pane.Once, audit.Report]
	asked  bool
	proof  reader.SideProof
}

// NewAudit returns the Audit pane.
func NewAudit(host Host) pane.Pane { return &auditPane{host: host} }

func (*auditPane) Title() pane.Title {
	const about = "constraints, integrity and leaks, for every clearance (the " + View + ")"
	return pane.Title{Name: "Audit", Short: "Audit", About: about}
}

func (p *auditPane) Forget() { p.asked = false }

func (p *auditPane) isOpen() bool { return p.host.SeesAll() || p.asked && !p.host.Capped() }

func (p *auditPane) Sync() {
	if p.isOpen() {
		Analyse(p.host, &p.report, audit.Run)
	}
	if f := p.chosen(); f.Goal != "" && p.host.Width() >= pane.Wide {
		p.proof.Want(p.host, p.host.AuditedModel(f.ShownAt), f.Goal)
	}
}

// chosen returns the finding under the cursor, or the zero Finding if none may be shown.
func (p *auditPane) chosen() audit.Finding {
	if !p.isOpen() || !p.report.Ready || p.itemCount() == 0 {
		return audit.Finding{}
	}
	p.list.Clamp(p.itemCount())
	return p.item(p.list.At)
}

func (p *auditPane) Subject() pane.Subject {
	f := p.chosen()
	if f.Code == "" {
		return pane.Subject{}
	}
	whole := f.Severity + " " + f.Code + ": " + f.Message
	if f.Place.File != "" {
		whole = f.Place.Short() + ": " + whole
	}
	return pane.Subject{Text: f.Message, Whole: whole, Place: f.Place}
}

func (p *auditPane) itemCount() int {
	return len(p.report.Value.Findings) + len(p.report.Value.Warnings)
}

func (p *auditPane) Press(key widget.Key) bool {
	switch {
	case !key.Is(widget.Enter):
		return p.isOpen() && p.list.Move(key, p.itemCount())
	case !p.isOpen():
		p.asked = true
	default:
		p.open()
	}
	return true
}

// open proves the finding's goal at the finding's clearance, whatever the banner says.
func (p *auditPane) open() {
	finding := p.chosen()
	if finding.Goal == "" {
		return
	}
	note := widget.Changed.Render(" · the " + View)
	if finding.ShownAt != pane.NoLabel {
		note += widget.Changed.Render(", at clearance ") + p.host.Ink().Label(finding.ShownAt)
	}
	model := func() *pane.Model { return p.host.AuditedModel(finding.ShownAt) }
	p.host.Overlay(reader.NewWhy(p.host, model, finding.Goal, note))
}

func (p *auditPane) Draw(c *widget.Canvas) {
	title := " " + widget.Changed.Render("The "+View+": it sees every level")
	switch {
	case p.host.Capped():
		c.Paragraph(widget.Plain, "The audit sees everything, so it is turned off under a ceiling.")
		return
	case !p.isOpen():
		c.Line(title)
		c.Paragraph(widget.Plain, "It will show data from above this clearance. Press enter to open it.")
		return
	case !p.report.Ready:
		c.Line(title)
		p.report.Waiting(c)
		return
	}
	if c.Width < pane.Wide || p.itemCount() == 0 {
		c.Ends(title, widget.Dim.Render(p.position()+" "))
		p.drawFindings(c, false)
		return
	}
	why := "why"
	if f := p.chosen(); f.Goal != "" && f.ShownAt != pane.NoLabel {
		why += ", at clearance " + p.host.Ink().Label(f.ShownAt)
	}
	c.Panels(c.Room(),
		widget.Panel{
			Title: title[1:], Note: p.position(), Focused: true, Width: c.Width / 2,
			Draw: func(c *widget.Canvas) { p.drawFindings(c, true) },
		},
		widget.Panel{Title: why, Draw: p.drawProof})
}

func (p *auditPane) drawProof(c *widget.Canvas) {
	if p.chosen().Goal == "" {
		c.Paragraph(widget.Dim, "This is about no single tuple, so it has no proof.")
		return
	}
	p.proof.Draw(c)
}

// drawFindings gives each its whole message if the screen is roomy, and else only the one under the cursor.
func (p *auditPane) drawFindings(c *widget.Canvas, roomy bool) {
	if len(p.report.Value.Findings) == 0 {
		const allClear = "No findings: every clearance has a model, and nothing that the audit looks for leaks."
		c.Paragraph(widget.Good, allClear)
	}
	p.list.Draw(c, p.itemCount(), p.open, func(i int) []string { return p.itemLines(i, c.Width, roomy) })
}

// position counts findings and warnings apart, as check does.
func (p *auditPane) position() string {
	report := p.report.Value
	p.list.Clamp(p.itemCount())
	if len(report.Warnings) > 0 && p.list.At >= len(report.Findings) {
		amongWarnings := widget.List{At: p.list.At - len(report.Findings)}
		return amongWarnings.Position(len(report.Warnings), "warning")
	}
	amongFindings := widget.List{At: p.list.At}
	return amongFindings.Position(len(report.Findings), "finding")
}

// item returns a finding, or a warning in the shape of one.
func (p *auditPane) item(i int) audit.Finding {
	report := p.report.Value
	if i < len(report.Findings) {
		return report.Findings[i]
	}
	warning := report.Warnings[i-len(report.Findings)]
	return audit.Finding{Code: warning.Code, Severity: audit.Warning, Message: warning.Message, Place: warning.Place}
}

func (p *auditPane) itemLines(i, width int, roomy bool) []string {
	f := p.item(i)
	style := widget.Notable
	if f.Severity == audit.Error {
		style = widget.Bad
	}
	heading := style.Render(f.Severity) + " " + p.list.Highlight(i, f.Code)
	if f.Reader != pane.NoLabel {
		heading += " · reader " + p.host.Ink().Label(f.Reader)
	}
	place := inert.Line(filepath.Base(f.Place.Short()))
	lines := []string{heading + widget.Dim.Render(" · "+place)}
	message := pane.Prose(p.host.Ink(), widget.Plain, f.Message, width-4)
	if i != p.list.At && len(message) > 1 && !roomy {
		message = []string{widget.Cut(message[0]+" "+message[1], width-4)}
	}
	lines = append(lines, pane.Hang("  ", "  ", message)...)
	if roomy {
		lines = append(lines, "")
	}
	return lines
}

func (*auditPane) Hints() []widget.Hint {
	return []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("show the tuple or the proof", widget.Enter),
	}
}
