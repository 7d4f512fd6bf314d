package tui

import (
	"context"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/wording"
	"credence/orlog"
	"credence/tmodel"
)

// objects shows the hierarchy, and how the chosen object comes by each of its methods.
type objects struct {
	hierarchy fetch[bool, *orlog.Tree]
	tree      foldingTree
	chosen    *tmodel.Value
	members   fetch[tmodel.Value, []orlog.Member]
	methods   list
	find      *prompt
}

func newObjects(b *bench) *objects {
	p := &objects{methods: list{unfocused: true}}
	p.find = newPrompt("/", "find an object", func(text string) {
		b.focus(nil)
		if p.find.clear(); text != "" && !p.tree.search(text) {
			b.notice = "No object's name holds that."
		}
	})
	return p
}

func (*objects) titles() (name, short, about string) {
	return "Objects", "Objects", "the hierarchy, and where each method comes from"
}

func (p *objects) forget(*bench) { p.find.clear() }

func (p *objects) sync(b *bench) {
	if !p.hierarchy.want(b, b.reader(), true, func(ctx context.Context, m *tmodel.Model) (*orlog.Tree, error) { return m.Objects(ctx) }) {
		return
	}
	if tree := p.hierarchy.value; tree != p.tree.Tree {
		p.tree.replace(tree, p.chosen)
	}
	if len(p.tree.nodes) == 0 {
		return
	}
	chosen := p.tree.chosen()
	p.chosen = &chosen
	p.members.want(b, b.reader(), chosen, func(ctx context.Context, m *tmodel.Model) ([]orlog.Member, error) { return m.Members(ctx, chosen) })
}

func (p *objects) press(b *bench, key press) bool {
	if !p.hierarchy.ready || len(p.tree.nodes) == 0 {
		return false
	}
	switch members := p.members.value; {
	case key.is(filterKey):
		p.methods.unfocused = true
		b.focus(p.find)
	case p.methods.unfocused && key.is(enterKey):
		p.methods.unfocused = len(members) == 0
	case p.methods.unfocused:
		return p.tree.press(key)
	case key.is(leftKey, backKey):
		p.methods.unfocused = true
	case key.is(enterKey):
		p.open(b)
	default:
		return p.methods.move(key, len(members))
	}
	return true
}

func (p *objects) open(b *bench) {
	if p.methods.clamp(len(p.members.value)); !p.members.ready || len(p.members.value) == 0 {
		return
	}
	if member := p.members.value[p.methods.at]; len(member.Atoms) > 0 {
		b.explain(strings.Join(member.Atoms[:min(len(member.Atoms), 20)], ", "))
	} else {
		b.explain(member.Goal)
	}
}

func (p *objects) draw(b *bench, c *canvas) {
	if p.hierarchy.waiting(c) {
		return
	}
	if len(p.tree.nodes) == 0 {
		c.paragraph(plain, "This scenario has no objects. The bundled aircraft, p1, tweety and fleet have.")
		return
	}
	if b.typing == p.find {
		p.find.draw(b, c)
	}
	c.columns(c.room(), []int{c.width * 2 / 5}, func(c *canvas) {
		c.line(" ", strong.Render(wording.Count(len(p.tree.Objects), "object")))
		p.tree.draw(c)
	}, func(c *canvas) { p.drawMembers(b, c) })
}

func (p *objects) drawMembers(b *bench, c *canvas) {
	title := strong.Render(wording.Value(p.tree.chosen()))
	if parents := p.tree.names(p.tree.Parents(p.tree.nodes[p.tree.at].object)); parents != "" {
		title += " : " + parents
	}
	if c.line(" ", title); p.members.blank(c) {
		return
	}
	members := p.members.value
	if len(members) == 0 {
		c.paragraph(dim, "It has no methods.")
	}
	p.methods.draw(c, len(members), func() { p.open(b) }, func(i int) []string {
		m := members[i]
		style, status := dim, string(m.Status)
		switch m.Status {
		case orlog.Inherited, orlog.Reintroduced:
			style, status = good, status+" from "+wording.Value(m.Source)
		case orlog.Overriding:
			style = notable
		case orlog.Conflict, orlog.Withdrawn:
			style = bad
		}
		var lines []string
		for _, text := range memberValues(m, p.members.request) {
			lines = append(lines, p.methods.highlight(i, text))
		}
		room := max(ansi.StringWidth(lines[0]), min(c.width*2/5, 32))
		lines[0] = pad(lines[0], min(room, max(12, c.width-wording.Width(status)-3))) + "  " + style.Render(status)
		if i == p.methods.at && !p.methods.unfocused || c.width >= wide/2 && m.Status != orlog.Local {
			for _, line := range wrap(m.Note, c.width-4) {
				lines = append(lines, "  "+dim.Render(line))
			}
		}
		return lines
	})
}

// memberValues spells a method's atoms without their object.
func memberValues(m orlog.Member, object tmodel.Value) (texts []string) {
	const most = 6
	for _, atom := range m.Atoms[:min(len(m.Atoms), most)] {
		texts = append(texts, strings.TrimSuffix(strings.TrimPrefix(atom, object.String()+"["), "]"))
	}
	if len(m.Atoms) > most {
		return append(texts, "… "+wording.Number(len(m.Atoms)-most)+" more")
	}
	if len(texts) == 0 {
		return []string{m.Method + ": no value"}
	}
	return texts
}

func (p *objects) hints(*bench) []hint {
	if p.methods.unfocused {
		return []hint{does("move", upKey, downKey), does("fold", leftKey, rightKey), does("its methods", enterKey), does("find", filterKey)}
	}
	return []hint{does("move", upKey, downKey), does("why", enterKey), does("back to the objects", leftKey)}
}
