package report

import (
	"context"
	"slices"
	"strings"

	"credence/internal/display/diagram"
	"credence/internal/display/wording"
	"credence/orlog"
	"credence/tmodel"
)

const (
	mostObjectsAbreast = 10
	mostGenerations    = 8
	mostMethods        = 16 // of one object
)

// methodTable says how the drawn objects come by their methods.
type methodTable struct {
	Clearance *chip // at which they have these values, in the author's report
	Objects   []object
}

type object struct {
	Name    string
	Methods excerpt[method]
}

type method struct {
	Text, Standing string
	IsLost         bool // to a conflict or a withdrawal
}

func (p *page) addObjects(ctx context.Context, m *tmodel.Model) error {
	tree, err := m.Objects(ctx)
	if err != nil || len(tree.Objects) == 0 {
		return err
	}
	kept, edges := diagram.Excerpt(tree, mostObjectsAbreast, mostGenerations)
	isKept := func(node int) bool { return slices.Contains(kept, node) }
	var boxes []box
	for _, node := range kept {
		note := ""
		if unseen := len(slices.DeleteFunc(tree.Children(node), isKept)); unseen > 0 {
			note = wording.Number(unseen) + " more below"
		}
		boxes = append(boxes, newBox(spell(tree.Objects[node]), note, "object"))
	}
	p.Objects = draw(boxes, edges, false)
	p.Objects.More = len(tree.Objects) - len(kept)
	p.Figures = append(p.Figures, counted(len(tree.Objects), "object", "objects"))
	for _, node := range kept {
		members, err := m.Members(ctx, tree.Objects[node])
		if err != nil {
			return err
		}
		var methods []method
		for _, member := range members {
			methods = append(methods, methodOf(member, tree.Objects[node]))
		}
		if len(methods) > 0 {
			described := object{spell(tree.Objects[node]), firstOf(methods, mostMethods)}
			p.Methods.Objects = append(p.Methods.Objects, described)
		}
	}
	return nil
}

func methodOf(member orlog.Member, owner tmodel.Value) method {
	atoms := firstOf(member.Atoms, mostValues)
	var texts []string
	for _, atom := range atoms.Shown {
		texts = append(texts, strings.TrimSuffix(strings.TrimPrefix(atom, owner.String()+"["), "]"))
	}
	if atoms.More > 0 {
		texts = append(texts, wording.Number(atoms.More)+" more")
	}
	if len(texts) == 0 {
		texts = []string{member.Method}
	}
	m := method{Text: short(strings.Join(texts, "; ")), Standing: string(member.Status)}
	switch member.Status {
	case orlog.Inherited, orlog.Reintroduced:
		m.Standing = "from " + spell(member.Source)
	case orlog.Conflict, orlog.Withdrawn:
		m.IsLost = true
	}
	if member.Private {
		m.Standing = "private, " + m.Standing
	}
	return m
}
