package reader

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"credence/internal/display/widget"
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
	proof     SideProof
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
	if goal := p.methodGoal(); goal != "" && p.host.Width() >= pane.Wide {
		p.proof.Want(p.host, model, goal)
	}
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
	if goal := p.methodGoal(); goal != "" {
		explain(p.host, goal)
	}
}

// methodGoal asks for the values of the method that the cursor is on, or would return to.
func (p *objects) methodGoal() string {
	const mostAtoms = 20
	members := p.members.Value
	if !p.members.Ready || len(members) == 0 {
		return ""
	}
	p.methods.Clamp(len(members))
	member := members[p.methods.At]
	if len(member.Atoms) == 0 {
		return member.Goal
	}
	return strings.Join(member.Atoms[:min(len(member.Atoms), mostAtoms)], ", ")
}

// Subject is an object or one of its methods, within all that is known of the object.
func (p *objects) Subject() pane.Subject {
	if !p.hierarchy.Ready || p.tree.Empty() || !p.members.Ready {
		return pane.Subject{}
	}
	object := p.tree.Chosen()
	subject := pane.Subject{Text: p.shown.Objects[object].String(), Goal: p.methodGoal()}
	var atoms []string
	for _, parent := range p.shown.Parents(object) {
		atoms = append(atoms, subject.Text+" : "+p.shown.Objects[parent].String())
	}
	if !p.methods.Unfocused && subject.Goal != "" {
		subject.Text = cmp.Or(strings.Join(p.members.Value[p.methods.At].Atoms, ", "), subject.Goal)
	} else if len(atoms) > 0 {
		subject.Goal = atoms[0]
	}
	for _, member := range p.members.Value {
		atoms = append(atoms, member.Atoms...)
	}
	subject.Whole = strings.Join(atoms, "\n")
	return subject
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
