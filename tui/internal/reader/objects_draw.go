package reader

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/orlog"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

func (p *objects) Draw(c *widget.Canvas) {
	if p.hierarchy.Waiting(c) {
		return
	}
	if p.tree.Empty() {
		c.Paragraph(widget.Plain, "This scenario has no objects. The bundled aircraft, p1, tweety and fleet have.")
		return
	}
	if p.find.Focused() {
		p.find.Draw(c)
	}
	count := wording.Count(len(p.shown.Objects), "object")
	if c.Width < pane.Wide {
		tree := titled(widget.Strong.Render(count), p.drawTree)
		c.Columns(c.Room(), []int{c.Width * 2 / 5}, tree, titled(p.lineage(), p.drawMembers))
		return
	}
	tree := widget.Panel{Title: count, Focused: p.methods.Unfocused, Draw: p.drawTree}
	c.Columns(c.Room(), []int{c.Width * 3 / 10}, func(c *widget.Canvas) { c.Panel(c.Room(), tree) }, p.drawMemberPanels)
}

func titled(title string, draw func(*widget.Canvas)) func(*widget.Canvas) {
	return func(c *widget.Canvas) {
		c.Line(" ", title)
		draw(c)
	}
}

func (p *objects) drawMemberPanels(c *widget.Canvas) {
	c.Panel(c.Room()/2, widget.Panel{
		Title: p.lineage(), Note: wording.Count(len(p.members.Value), "method"),
		Focused: !p.methods.Unfocused, Draw: p.drawMembers,
	})
	c.Panel(c.Room(), widget.Panel{Title: "why", Draw: func(c *widget.Canvas) {
		if p.methodGoal() != "" {
			p.proof.Draw(c)
		}
	}})
}

func (p *objects) drawTree(c *widget.Canvas) {
	p.tree.ShareFocus(p.methods.Unfocused, func() { p.methods.Unfocused = true })
	p.tree.Draw(c, func(object, parent int) (name, note string) {
		others := slices.DeleteFunc(p.shown.Parents(object), func(other int) bool { return other == parent })
		if len(others) > 0 {
			note = widget.Dim.Render(" (also : " + p.names(others...) + ")")
		}
		if !p.methods.Unfocused && object == p.tree.Chosen() {
			return widget.Strong.Underline(true).Render(p.names(object)), note
		}
		return p.names(object), note
	})
}

func (p *objects) names(objects ...int) string {
	var names []string
	for _, object := range objects {
		names = append(names, wording.Value(p.shown.Objects[object]))
	}
	return strings.Join(names, ", ")
}

// lineage names the chosen object with its parents.
func (p *objects) lineage() string {
	object := p.tree.Chosen()
	title := widget.Strong.Render(p.names(object))
	if parents := p.shown.Parents(object); len(parents) > 0 {
		title += " : " + p.names(parents...)
	}
	return title
}

func (p *objects) drawMembers(c *widget.Canvas) {
	if p.members.Blank(c) {
		return
	}
	if len(p.members.Value) == 0 {
		c.Paragraph(widget.Dim, "It has no methods.")
	}
	p.methods.Draw(c, len(p.members.Value), p.open, func(i int) []string { return p.memberLines(i, c.Width) })
}

func (p *objects) memberLines(i, width int) (lines []string) {
	member := p.members.Value[i]
	for _, text := range memberValues(member, p.members.Request) {
		lines = append(lines, pane.CodeLines(p.host.Ink(), text, width-2, p.methods.HasCursor(i))...)
	}
	status, style := memberStatus(member)
	if member.Private {
		status = "private · " + status
	}
	wanted := max(ansi.StringWidth(lines[0]), min(width*2/5, 32))
	if available := width - wording.Width(status) - 3; ansi.StringWidth(lines[0]) <= available {
		lines[0] = widget.Pad(lines[0], min(wanted, available)) + "  " + style.Render(status)
	} else {
		lines = pane.Annotate(lines, style.Render(status), width-1)
	}
	roomy := width >= pane.Wide/2
	if p.methods.HasCursor(i) || roomy && member.Status != orlog.Local {
		lines = append(lines, pane.Hang("  ", "  ", pane.Prose(p.host.Ink(), widget.Dim, member.Note, width-4))...)
	}
	return lines
}

func memberStatus(m orlog.Member) (string, lipgloss.Style) {
	status := string(m.Status)
	switch m.Status {
	case orlog.Inherited, orlog.Reintroduced:
		return status + " from " + wording.Value(m.Source), widget.Good
	case orlog.Overriding:
		return status, widget.Notable
	case orlog.Conflict, orlog.Withdrawn:
		return status, widget.Bad
	}
	return status, widget.Dim
}

// memberValues spells a method's atoms without their object.
func memberValues(m orlog.Member, object tmodel.Value) (texts []string) {
	const most = 6
	for _, atom := range m.Atoms[:min(len(m.Atoms), most)] {
		inside := strings.TrimPrefix(atom, object.String()+"[")
		texts = append(texts, strings.TrimSuffix(inside, "]"))
	}
	if len(m.Atoms) > most {
		return append(texts, "… "+wording.Number(len(m.Atoms)-most)+" more")
	}
	if len(texts) == 0 {
		return []string{m.Method + ": no value"}
	}
	return texts
}
