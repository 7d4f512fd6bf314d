package access

import (
	"context"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Unreached is a value of a cell that the scenario has and no reader gets.
type Unreached struct {
	Values []value.Value
	Lacks  []string // by reader
}

// Unreached returns up to most such values, if the goal is an m-atom with a given key and attribute.
func (g *Grid) Unreached(ctx context.Context, most int) (unreached []Unreached, err error) {
	atom, isCell := g.cell()
	if !isCell || atom.Mode != "" || atom.Args[syntax.KeyArg].IsVar() || atom.Args[syntax.AttributeArg].IsVar() {
		return nil, nil
	}
	readers := slices.Clone(g.Readers)
	for _, top := range program.Maximal(g.scenario.Order()) {
		if !slices.Contains(clearancesOf(g.Readers), top) {
			readers = append(readers, Reader{Clearance: top})
		}
	}
	if len(readers) == len(g.Readers) {
		return nil, nil
	}
	wider, err := Who(ctx, g.scenario, readers, g.text)
	if err != nil {
		return nil, err
	}
	exclusions := wider.Exclusions()
	for answer := 0; answer < wider.Len() && len(unreached) < most; answer++ {
		if first := slices.Min(slices.Collect(wider.Holders(answer).All)); first < len(g.Readers) {
			continue
		}
		lacks, err := exclusions.Explain(ctx, answer)
		if err != nil {
			return nil, err
		}
		unreached = append(unreached, Unreached{wider.Values(answer), lacks[:len(g.Readers)]})
	}
	return unreached, nil
}
