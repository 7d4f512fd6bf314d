package reader

import (
	"context"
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

// objects shows the hierarchy, and how the chosen object comes by each of its methods.
type objects struct {
	host      pane.Host
	hierarchy pane.Fetch[pane.Once, *orlog.Tree]
	shown     *orlog.Tree
	tree      widget.Tree
	chosen    *tmodel.Value
	members   pane.Fetch[tmodel.Value, []orlog.Member]
	methods   widget.List
	find      *widget.Prompt
}

// NewObjects returns the Objects pane.
func NewObjects(host pane.Host) pane.Pane {
	p := &objects{host: host, methods: widget.List{Unfocused: true}}
	p.find = pane.NewPrompt(host, "/", "find an object", p.search)
	return p
}

// search reveals the object with a name, or else the first whose name holds it.
func (p *objects) search(text string) {
	p.host.Focus(nil)
	p.find.Clear()
	if text == "" {
		return
	}
	found := slices.IndexFunc(p.shown.Objects, func(v tmodel.Value) bool { return v.Plain() == text })
	if found < 0 {
		part := strings.ToLower(text)
		holdsPart := func(v tmodel.Value) bool { return strings.Contains(strings.ToLower(v.Plain()), part) }
		found = slices.IndexFunc(p.shown.Objects, holdsPart)
	}
	if found < 0 {
		p.host.Notify("No object's name holds that.")
		return
	}
	p.tree.Reveal(found)
}

func (*objects) Title() pane.Title {
	return pane.Title{Name: "Objects", Short: "Objects", About: "the hierarchy, and where each method comes from"}
}

func (p *objects) Forget() { p.find.Clear() }

func (p *objects) Sync() {
	model := p.host.Model()
	list := func(ctx context.Context, m *tmodel.Model) (*orlog.Tree, error) { return m.Objects(ctx) }
	if !p.hierarchy.Want(p.host, model, pane.Once{}, list) {
		return
	}
	if p.hierarchy.Value != p.shown {
		p.show(p.hierarchy.Value)
	}
	if p.tree.Empty() {
		return
	}
	chosen := p.shown.Objects[p.tree.Chosen()]
	p.chosen = &chosen
	p.members.Want(p.host, model, chosen, func(ctx context.Context, m *tmodel.Model) ([]orlog.Member, error) {
		return m.Members(ctx, chosen)
	})
}

// show takes another version of the hierarchy, with the cursor on the same object if it is there.
func (p *objects) show(hierarchy *orlog.Tree) {
	sameObjects := p.shown != nil && slices.Equal(p.shown.Objects, hierarchy.Objects)
	p.shown = hierarchy
	if sameObjects && p.tree.Swap(hierarchy) {
		return
	}
	p.tree.Show(hierarchy)
	if p.chosen == nil {
		return
	}
	if object, found := slices.BinarySearchFunc(hierarchy.Objects, *p.chosen, tmodel.Value.Compare); found {
		p.tree.Reveal(object)
	}
}

func (p *objects) Press(key widget.Key) bool {
	if !p.hierarchy.Ready || p.tree.Empty() {
		return false
	}
	switch {
	case key.Is(filterKey):
		p.methods.Unfocused = true
		p.host.Focus(p.find)
	case p.methods.Unfocused && key.Is(widget.Enter):
		p.methods.Unfocused = len(p.members.Value) == 0
	case p.methods.Unfocused:
		return p.tree.Press(key)
	case key.Is(widget.Left, widget.Escape):
		p.methods.Unfocused = true
	case key.Is(widget.Enter):
		p.open()
	default:
		return p.methods.Move(key, len(p.members.Value))
	}
	return true
}

func (p *objects) open() {
	const mostAtoms = 20
	members := p.members.Value
	p.methods.Clamp(len(members))
	if !p.members.Ready || len(members) == 0 {
		return
	}
	member := members[p.methods.At]
	goal := member.Goal
	if len(member.Atoms) > 0 {
		goal = strings.Join(member.Atoms[:min(len(member.Atoms), mostAtoms)], ", ")
	}
	explain(p.host, goal)
}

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
	c.Columns(c.Room(), []int{c.Width * 2 / 5}, p.drawTree, p.drawMembers)
}

func (p *objects) drawTree(c *widget.Canvas) {
	c.Line(" ", widget.Strong.Render(wording.Count(len(p.shown.Objects), "object")))
	p.tree.Draw(c, func(object, parent int) (name, note string) {
		others := slices.DeleteFunc(p.shown.Parents(object), func(other int) bool { return other == parent })
		if len(others) > 0 {
			note = widget.Notable.Render(" (also : " + p.names(others...) + ")")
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

func (p *objects) drawMembers(c *widget.Canvas) {
	object := p.tree.Chosen()
	title := widget.Strong.Render(p.names(object))
	if parents := p.shown.Parents(object); len(parents) > 0 {
		title += " : " + p.names(parents...)
	}
	c.Line(" ", title)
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
		lines = append(lines, p.methods.Highlight(i, text))
	}
	status, style := memberStatus(member)
	if member.Private {
		status = "private · " + status
	}
	wanted := max(ansi.StringWidth(lines[0]), min(width*2/5, 32))
	available := max(width*2/5, width-wording.Width(status)-3)
	lines[0] = widget.Pad(lines[0], min(wanted, available)) + "  " + style.Render(status)
	roomy := width >= pane.Wide/2
	if p.methods.HasCursor(i) || roomy && member.Status != orlog.Local {
		for _, line := range widget.Wrap(member.Note, width-4) {
			lines = append(lines, "  "+widget.Dim.Render(line))
		}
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

func (p *objects) Hints() []widget.Hint {
	move := widget.Does("move", widget.Up, widget.Down)
	if !p.methods.Unfocused {
		return []widget.Hint{move, widget.Does("why", widget.Enter), widget.Does("back to the objects", widget.Left)}
	}
	return []widget.Hint{
		move,
		widget.Does("fold", widget.Left, widget.Right),
		widget.Does("its methods", widget.Enter),
		widget.Does("find", filterKey),
	}
}
