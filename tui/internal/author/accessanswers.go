package author

import (
	"cmp"
	"context"
	"strings"
	"sync"

	"credence/belief"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/access"
	"credence/levels"
	"credence/tui/internal/pane"
)

// accessQuestion is a goal that is asked for every reader.
type accessQuestion struct {
	goal string
	// relation is set if the goal asks for its cells, and attribute if only for those of one.
	relation  string
	attribute value.Value
}

// cellsOf asks for the cells of a relation, or of one of its attributes.
func cellsOf(relation string, attribute *value.Value) accessQuestion {
	q := accessQuestion{relation: relation}
	atom := statedCell(relation, value.Value{}, belief.Cell{})
	atom.Args[syntax.KeyArg] = syntax.Variable("Key")
	atom.Args[syntax.AttributeArg] = syntax.Variable("Attribute")
	atom.Args[syntax.ClassArg] = syntax.Variable("Class")
	atom.Args[syntax.ValueArg] = syntax.Variable("Value")
	if attribute != nil {
		q.attribute = *attribute
		atom.Args[syntax.AttributeArg] = syntax.Constant(*attribute)
	}
	q.goal = atom.String()
	return q
}

// statedCell returns the m-atom that says that a cell is stated at some level.
func statedCell(relation string, key value.Value, c belief.Cell) syntax.Atom {
	symbol := syntax.Symbol{Kind: syntax.Cell, Name: relation}
	atom := syntax.Ground(symbol, key, c.Attribute, value.Text(c.Class.String()), c.Value, value.Value{})
	atom.Args[syntax.LevelArg] = syntax.Wildcard("level")
	return atom
}

// accessAnswers is the grid that answers a question.
type accessAnswers struct {
	*access.Grid
	accessQuestion
	order *levels.Order

	turn       sync.Mutex // a dropped job may still be using exclusions
	exclusions *access.Exclusions
}

func (q accessQuestion) ask(ctx context.Context, s *scenario.Scenario) (*accessAnswers, error) {
	grid, err := access.Who(ctx, s, access.Readers(s), q.goal)
	if err != nil {
		return nil, err
	}
	return &accessAnswers{Grid: grid, accessQuestion: q, order: s.Order(), exclusions: grid.Exclusions()}, nil
}

func (a *accessAnswers) explain(ctx context.Context, answer int) ([]string, error) {
	a.turn.Lock()
	defer a.turn.Unlock()
	return a.exclusions.Explain(ctx, answer)
}

// cell reads an answer to a question about the cells of a relation.
func (a *accessAnswers) cell(answer int) (key value.Value, c belief.Cell) {
	values := a.Values(answer)
	last := len(values) - 1
	c = belief.Cell{Attribute: a.attribute, Value: values[last]}
	c.Class, _ = program.ExactLabel(a.order, values[last-1].Plain()) // a class is a label
	if last > 2 {
		c.Attribute = values[1]
	}
	return values[0], c
}

// text spells an answer: as its atom, or as the values of the goal's variables.
func (a *accessAnswers) text(answer int) string {
	if a.relation != "" {
		key, cell := a.cell(answer)
		return statedCell(a.relation, key, cell).String()
	}
	var bindings []string
	for i, v := range a.Values(answer) {
		bindings = append(bindings, a.Variables[i]+" = "+v.String())
	}
	return cmp.Or(strings.Join(bindings, ", "), a.goal)
}

func (a *accessAnswers) holderNames(answer int) (names []string) {
	for reader := range a.Holders(answer).All {
		names = append(names, a.Readers[reader].Name)
	}
	return names
}

func (a *accessAnswers) subject(answer int) pane.Subject {
	s := pane.Subject{Text: a.text(answer), Query: a.goal}
	s.Whole = s.Text + "  % " + strings.Join(a.holderNames(answer), ", ")
	if a.relation != "" {
		key, cell := a.cell(answer)
		s.Goal = s.Text
		s.Row = belief.Row{Key: key, Cells: []belief.Cell{cell}}
		s.View = &belief.View{Relation: a.relation, Mode: belief.Cautious} // the cell at whatever level
	}
	return s
}
