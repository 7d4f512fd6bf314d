package orlog

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// Status says how an object comes by a method, or why it does not.
type Status string

// The statuses.
const (
	Absent       Status = "absent" // neither the object nor any ancestor defines it
	Local        Status = "local"
	Overriding   Status = "overriding" // local, and a parent offers it too
	Inherited    Status = "inherited"
	Reintroduced Status = "re-introduced"
	Withdrawn    Status = "withdrawn"
	Conflict     Status = "in conflict"
)

// Member is one method of one object.
type Member struct {
	Method string // such as m/0 or m/1->>
	Status Status
	// Source is the object whose clauses are used, if the status gives it any.
	Source value.Value
	// Note says in words where the method comes from, or why it does not arrive.
	Note string
	// Atoms lists what the method gives, such as md10[tseat -> 325].
	Atoms []string
	// Private says that only the object's own clauses and constraints can read the method.
	Private bool
	// Goal asks for the method's values.
	Goal string
}

// offer is the source that an immediate parent uses.
type offer struct{ parent, source int32 }

// standing is ∇ at one object, with its reasons.
type standing struct {
	status             Status
	source             int32
	via                int32 // the parent that offers the source, or the ancestor that re-introduces it
	offered, withdrawn []offer
}

func (h *Hierarchy) second(symbol syntax.Symbol, object int32) int32 {
	relation := h.world.Relation(symbol)
	if row := relation.Index(0).Newest([]value.ID{h.id(object)}); row >= 0 {
		return h.number(relation.Row(row)[1])
	}
	return noSource
}

func (h *Hierarchy) sortedParents(object int32) (parents []int32) {
	for _, arc := range h.parents.Out(object) {
		parents = append(parents, arc.To())
	}
	slices.SortFunc(parents, func(a, b int32) int { return h.name(a).Compare(h.name(b)) })
	return parents
}

func (h *Hierarchy) withdrawal(method syntax.Symbol, object, parent int32) (world.Fact, bool) {
	for _, symbol := range withdrawals(method) {
		if pair := []value.ID{h.id(object), h.id(parent)}; h.world.Relation(symbol).Find(pair) >= 0 {
			return world.Fact{Symbol: symbol, Tuple: pair}, true
		}
	}
	return world.Fact{}, false
}

func (h *Hierarchy) standing(method syntax.Symbol, object int32) standing {
	s := standing{
		status: Absent,
		source: h.second(method.As(syntax.Uses), object),
		via:    h.second(method.As(syntax.Reintroduced), object),
	}
	for _, parent := range h.sortedParents(object) {
		o := offer{parent, h.second(method.As(syntax.Uses), parent)}
		if _, withdrawn := h.withdrawal(method, object, parent); o.source >= 0 && withdrawn {
			s.withdrawn = append(s.withdrawn, o)
		} else if o.source >= 0 {
			s.offered = append(s.offered, o)
		}
	}
	switch {
	case s.source == object && len(s.offered) > 0:
		s.status = Overriding
	case s.source == object:
		s.status = Local
	case s.via >= 0:
		s.status = Reintroduced
	case s.source >= 0:
		s.status, s.via = Inherited, s.offered[0].parent
	case len(s.offered) > 0:
		s.status = Conflict
	case len(s.withdrawn) > 0:
		s.status = Withdrawn
	}
	return s
}

// loss finds the nearest ancestor, or the object itself, at which an absent method was lost.
func (h *Hierarchy) loss(method syntax.Symbol, object int32) (int32, standing) {
	seen := map[int32]bool{object: true}
	for queue := []int32{object}; len(queue) > 0; queue = queue[1:] {
		s := h.standing(method, queue[0])
		if s.status != Absent {
			return queue[0], s
		}
		for _, parent := range h.sortedParents(queue[0]) {
			if !seen[parent] {
				seen[parent] = true
				queue = append(queue, parent)
			}
		}
	}
	return object, standing{status: Absent, source: noSource}
}

// chain joins the names on a way up the hierarchy, cutting a long one short.
func chain(names []string) string {
	const ends = 6
	if hidden := len(names) - 2*ends; hidden > 1 {
		names = slices.Concat(names[:ends], []string{fmt.Sprintf("… %d more …", hidden)}, names[len(names)-ends:])
	}
	return strings.Join(names, " : ")
}

func (h *Hierarchy) path(method syntax.Symbol, object int32) string {
	names := []string{h.name(object).String()}
	for s := h.standing(method, object); s.source != object; s = h.standing(method, object) {
		for _, step := range h.parents.Path(object, s.via) {
			names = append(names, h.name(step.To).String())
		}
		object = s.via
	}
	return chain(names)
}

func (h *Hierarchy) sources(offers []offer) string {
	var parts []string
	for _, o := range offers {
		part := h.name(o.source).String()
		if o.source != o.parent {
			part += " (through " + h.name(o.parent).String() + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " and ")
}

func (h *Hierarchy) note(method syntax.Symbol, object int32, s standing) string {
	w := h.world
	name := h.name(object)
	place := func(f world.Fact) string { return w.Deriver().Blame(f).Place().Short() }
	switch s.status {
	case Local:
		return "local to " + name.String()
	case Overriding:
		return fmt.Sprintf("local to %s: the clause at %s hides what %s would give", name,
			place(world.Fact{Symbol: method.As(syntax.Local), Tuple: []value.ID{h.id(object)}}), h.sources(s.offered))
	case Inherited:
		return fmt.Sprintf("inherited from %s along %s", h.name(s.source), h.path(method, object))
	case Reintroduced:
		stated := world.Fact{Symbol: method.As(syntax.Reintroduced), Tuple: []value.ID{h.id(object), h.id(s.via)}}
		return fmt.Sprintf("inherited from %s along %s, re-introduced by %s (%s)",
			h.name(s.source), h.path(method, object), w.Text(stated), place(stated))
	case Withdrawn:
		withdrawal, _ := h.withdrawal(method, object, s.withdrawn[0].parent)
		return fmt.Sprintf("withdrawn from %s by %s (%s)", name, w.Text(withdrawal), place(withdrawal))
	case Conflict:
		var cure []string
		for _, o := range s.offered {
			if o.source != s.offered[0].source {
				withdrawal := w.Atom(method.As(syntax.Withdrawal), []value.ID{h.id(object), h.id(o.parent)})
				cure = append(cure, withdrawal.String()+".")
			}
		}
		return fmt.Sprintf("in conflict at %s, which is offered %s by %s and so inherits none; to keep %s's, add %s",
			name, method.Denotation(), h.sources(s.offered), h.name(s.offered[0].source), strings.Join(cure, " "))
	}
	return fmt.Sprintf("neither %s nor any ancestor defines %s", name, method.Denotation())
}

// Member describes a method of the object with an ID, in a finished model. It leaves out the atoms.
func (h *Hierarchy) Member(method syntax.Symbol, id value.ID) Member {
	method = method.As(syntax.Method)
	name := h.world.Env.Symbols.Value(id)
	object := h.number(id)
	goal := syntax.Atom{Symbol: method, Args: slices.Repeat([]syntax.Term{syntax.Wildcard("")}, method.Width())}
	goal.Args[0] = syntax.Constant(name)
	member := Member{
		Method: method.Denotation(),
		Status: Absent,
		Goal:   goal.String(),
		Note:   name.String() + " is no object",
	}
	if object < 0 {
		return member
	}
	member.Private = h.world.Relation(method.As(syntax.Sealed)).Find([]value.ID{id}) >= 0
	at, s := h.loss(method, object)
	member.Status = s.status
	member.Note = h.note(method, at, s)
	if s.source >= 0 {
		member.Source = h.name(s.source)
	}
	return member
}

// Members describes each method that an object has or has lost, in a finished model.
func (h *Hierarchy) Members(id value.ID) (members []Member) {
	w := h.world
	for _, method := range h.methods {
		member := h.Member(method, id)
		if member.Status == Absent {
			continue
		}
		var facts []world.Fact
		rows := w.Relation(method)
		for index, row := rows.Index(0), rows.Index(0).Newest([]value.ID{id}); row >= 0; row = index.Older(row) {
			facts = append(facts, world.Fact{Symbol: method, Tuple: rows.Row(row)})
		}
		slices.SortFunc(facts, w.Compare)
		for _, f := range facts {
			member.Atoms = append(member.Atoms, w.Text(f))
		}
		members = append(members, member)
	}
	return members
}
