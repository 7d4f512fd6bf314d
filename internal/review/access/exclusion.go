package access

import (
	"context"
	"slices"
	"strings"

	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
	"credence/tmodel"
)

// cell returns the goal's one m-atom or b-atom, if it is no more than that.
func (g *Grid) cell() (syntax.Atom, bool) {
	written := slices.DeleteFunc(slices.Clone(g.goal.Clause.Body), func(l syntax.Literal) bool { return l.Computes })
	if len(written) != 1 || !written[0].IsPositive() || len(written[0].Atoms) != 1 {
		return syntax.Atom{}, false
	}
	return written[0].Atoms[0], written[0].Atoms[0].Kind == syntax.Cell
}

// IsOneCell reports whether the goal asks about one key and attribute, or is a cell with one answer.
func (g *Grid) IsOneCell() bool {
	atom, isCell := g.cell()
	return isCell && (g.Len() == 1 || !atom.Args[syntax.KeyArg].IsVar() && !atom.Args[syntax.AttributeArg].IsVar())
}

// Exclusions says why readers do not get the answers of a grid. It keeps the models that it has
// needed, so it serves one goroutine at a time.
type Exclusions struct {
	grid   *Grid
	models map[int]*tmodel.Model
}

// Exclusions returns the explainer of g.
func (g *Grid) Exclusions() *Exclusions { return &Exclusions{g, map[int]*tmodel.Model{}} }

// Explain returns, for each reader, what keeps them from an answer, or "" if they get it.
func (e *Exclusions) Explain(ctx context.Context, answer int) ([]string, error) {
	g := e.grid
	atom, isCell := g.cell()
	var sources []levels.Label
	if isCell {
		bindings := syntax.Bindings{}
		for column, v := range g.Values(answer) {
			bindings[g.Variables[column]] = syntax.Constant(v)
		}
		atom = bindings.Atom(atom)
		var err error
		if sources, err = e.sources(ctx, answer, atom); err != nil {
			return nil, err
		}
	}
	reasons := make([]string, len(g.Readers))
	for number, reader := range g.Readers {
		switch {
		case g.Holders(answer).Has(number):
		case g.refusals[number] != nil:
			reasons[number] = "refused: " + g.refusals[number].Code
		case isCell:
			reasons[number] = e.reason(reader.Clearance, atom, sources)
		default:
			reasons[number] = "it does not follow from what this reader sees"
		}
	}
	return reasons, nil
}

// sources returns the levels at which the last reader who gets an answer has its value.
func (e *Exclusions) sources(ctx context.Context, answer int, atom syntax.Atom) (labels []levels.Label, err error) {
	g := e.grid
	holders := slices.Collect(g.Holders(answer).All)
	byClearance := func(a, b int) int { return g.Readers[a].Clearance.Compare(g.Readers[b].Clearance) }
	holder := slices.MaxFunc(holders, byClearance)
	if e.models[holder] == nil {
		if e.models[holder], err = g.scenario.Model(ctx, g.Readers[holder].Clearance); err != nil {
			return nil, err
		}
	}
	stated := atom.Clone()
	stated.Mode, stated.Args[syntax.LevelArg] = "", syntax.Variable("Level")
	found, err := e.models[holder].Query(ctx, stated.String())
	for row := 0; err == nil && row < found.Len(); row++ {
		label, _ := program.ExactLabel(g.scenario.Order(), found.Row(row)[0].Plain()) // a level is a label
		labels = append(labels, label)
	}
	slices.SortFunc(labels, levels.Label.Compare)
	return labels, err
}

func (e *Exclusions) reason(reader levels.Label, atom syntax.Atom, sources []levels.Label) string {
	order := e.grid.scenario.Order()
	if level := atom.Args[syntax.LevelArg]; !level.IsVar() {
		asked, _ := program.ExactLabel(order, level.Value.Plain()) // the goal has been checked
		if lacks := Lacks(order, reader, asked); lacks != "" {
			return lacks
		}
	}
	switch sees := slices.ContainsFunc(sources, reader.Dominates); {
	case len(sources) > 0 && !sees:
		var lacks []string
		for _, source := range sources {
			lacks = append(lacks, Lacks(order, reader, source))
		}
		return slices.MinFunc(lacks, func(a, b string) int { return strings.Count(a, ";") - strings.Count(b, ";") })
	case sees && atom.Mode == program.Cautious:
		return "may read it, but does not believe it"
	}
	return "may read its level, but it does not hold for this reader"
}
