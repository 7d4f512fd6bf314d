package syntax

import (
	"strconv"
	"strings"
)

// String prints t as it would be written.
func (t Term) String() string {
	switch {
	case t.hole != 0:
		return t.gap(termForm)
	case t.Written != nil:
		return t.Written.String()
	case t.IsWildcard():
		return "_"
	case t.IsVar():
		return t.Var
	}
	return t.Value.String()
}

// Join prints items with a separator between them.
func Join[T interface{ String() string }](items []T, separator string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = item.String()
	}
	return strings.Join(parts, separator)
}

func call(name string, args []Term) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + Join(args, ", ") + ")"
}

// Denotation prints a method as m/0, with its arrow unless that is ->.
func (s Symbol) Denotation() string {
	if s.Arrow == Never {
		return "never " + s.Name
	}
	text := s.Name + "/" + strconv.Itoa(s.Arity)
	if s.Arrow != Single {
		text += s.Arrow.String()
	}
	return text
}

// String prints a as it would be written.
func (a Atom) String() string { return Molecule([]Atom{a}) }

// Molecule prints atoms that were written as one molecule.
func Molecule(atoms []Atom) string {
	a := atoms[0]
	switch a.Kind {
	case Constraint:
		return "never " + call(a.Name, a.Args)
	case Predicate, Helper:
		text := [...]string{"", "+", "-"}[a.Update] + call(a.Name, a.Args)
		if a.Database != nil {
			return a.Database.String() + ":" + text
		}
		return text
	case Cell:
		return cellMolecule(atoms)
	case Object:
		return a.Args[0].String() + "[]"
	case IsA:
		return Join(a.Args, " : ")
	case Subclass:
		return Join(a.Args, " :: ")
	case Participation:
		return a.Name + " <> " + Join(a.Args, ", ")
	}
	object := a.Args[0]
	properties := make([]string, len(atoms))
	if a.Blocks {
		object = a.Args[1]
	}
	for i, atom := range atoms {
		properties[i] = atom.property()
	}
	return object.String() + "[" + strings.Join(properties, "; ") + "]"
}

func cellMolecule(atoms []Atom) string {
	a := atoms[0]
	relation := a.Name
	if a.RelationVar {
		relation = Variable(a.Name).String()
	}
	cells := make([]string, len(atoms))
	for i, atom := range atoms {
		attribute, class, content := atom.Args[AttributeArg], atom.Args[ClassArg], atom.Args[ValueArg]
		cells[i] = attribute.String() + " -" + class.label() + "-> " + content.String()
	}
	level, key := a.Args[LevelArg].label(), a.Args[KeyArg].String()
	text := level + "[" + relation + "(" + key + " : " + strings.Join(cells, ", ") + ")]"
	if a.Mode != "" {
		text += " << " + a.Mode
	}
	return text
}

func (a Atom) property() string {
	last := len(a.Args) - 1
	switch {
	case a.Kind == Private || a.Kind == Sealed:
		return "private " + a.Denotation()
	case a.Kind == Local:
		return a.Denotation()
	case a.Kind == Uses || a.Kind == Reintroduced:
		return a.Args[1].String() + " @ " + a.Denotation()
	case a.Kind == Withdrawal && a.Blocks:
		return a.Denotation() + " |> " + a.Args[0].String()
	case a.Kind == Withdrawal:
		return a.Denotation() + " <| " + a.Args[1].String()
	case a.Arrow == Never:
		return a.Denotation()
	}
	return call(a.Name, a.Args[1:last]) + " " + a.Arrow.String() + " " + a.Args[last].String()
}

// String prints l as it would be written.
func (l Literal) String() string {
	switch {
	case l.Negated:
		return "not " + Molecule(l.Atoms)
	case len(l.Atoms) > 0:
		return Molecule(l.Atoms)
	case l.BuiltIn != nil && l.BuiltIn.Negated:
		return "not " + call(l.BuiltIn.Predicate.Name, l.BuiltIn.Args)
	case l.BuiltIn != nil:
		return call(l.BuiltIn.Predicate.Name, l.BuiltIn.Args)
	case l.Choice != nil:
		alternatives := make([]string, len(l.Choice.Alternatives))
		for i, alternative := range l.Choice.Alternatives {
			alternatives[i] = Body(alternative)
		}
		return "(" + strings.Join(alternatives, " ; ") + ")"
	case l.Computes && l.Left.Term.IsVar():
		return l.Right.String()
	case l.Aggregate != nil:
		a := l.Aggregate
		elements := Join(a.Terms, ", ") + " | " + Body(a.Body)
		return l.Left.String() + " " + l.Op + " " + a.Function + " { " + elements + " }"
	}
	return l.Left.String() + " " + l.Op + " " + l.Right.String()
}

// Body prints the literals that were written.
func Body(body []Literal) string {
	var parts []string
	for _, literal := range body {
		if !literal.Implicit && !literal.Computes {
			parts = append(parts, literal.String())
		}
	}
	return strings.Join(parts, ", ")
}

// String prints c as it would be written; a goal has no full stop.
func (c *Clause) String() string {
	body := Body(c.Body)
	switch {
	case c.Active && c.Name != "":
		return "@" + c.Name + " " + body + " -> " + Join(c.Head, ", ") + "."
	case c.Active:
		return body + " -> " + Join(c.Head, ", ") + "."
	case len(c.Head) == 0:
		return body
	case body == "":
		return Molecule(c.Head) + "."
	}
	return Molecule(c.Head) + " :- " + body + "."
}
