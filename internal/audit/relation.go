package audit

import (
	"slices"

	"credence/internal/diag"
	"credence/internal/engine"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
	"credence/levels"
)

// relation holds every tuple of one relation, at whatever level.
type relation struct {
	symbol syntax.Symbol
	cells  *engine.Relation // the m-atoms of the tuples, one after another
	stated int              // how many of them come from facts and tables; those are the first
	tuples []tuple
	// derivedTuples finds a derived tuple by its text, and derivedAtoms lists who derives each m-atom.
	derivedTuples map[string]int
	derivedAtoms  map[[syntax.CellArity]value.ID][]int
}

// tuple is a molecule.
type tuple struct {
	start, end int32
	pos        diag.Pos
	readers    []int // in whose models it is derived; nil if it is stated
}

func (a *auditor) relation(name string) *relation {
	if a.relations[name] == nil {
		a.relations[name] = &relation{
			symbol: program.Relation(name), cells: engine.NewRelation(syntax.CellArity),
			derivedTuples: map[string]int{}, derivedAtoms: map[[syntax.CellArity]value.ID][]int{},
		}
	}
	return a.relations[name]
}

func (r *relation) add(cells []value.ID, pos diag.Pos) {
	start := r.cells.Len()
	for cell := range slices.Chunk(cells, syntax.CellArity) {
		r.cells.Append(cell)
	}
	r.tuples = append(r.tuples, tuple{start: int32(start), end: int32(r.cells.Len()), pos: pos})
}

func (a *auditor) loadStated() {
	var cells []value.ID
	for _, table := range a.program.Tables {
		if !table.Labelled() {
			continue
		}
		r, attributes := a.relation(table.Symbol.Name), table.Attributes(a.symbols)
		r.tuples = slices.Grow(r.tuples, table.Rows.Len())
		for i := range table.Rows.Len() {
			cells = table.AppendCells(cells[:0], i, attributes)
			r.add(cells, table.Pos(i))
		}
	}
	for _, clause := range a.program.Clauses {
		if head := clause.Head[0]; head.Kind == syntax.Cell && head.Mode == "" && clause.IsFact() {
			cells = cells[:0]
			for _, atom := range clause.Head {
				for _, t := range atom.Args {
					cells = append(cells, a.symbols.Intern(t.Value))
				}
			}
			a.relation(head.Name).add(cells, clause.Pos)
		}
	}
	for _, r := range a.relations {
		r.stated = r.cells.Len()
	}
}

// text prints m-atoms that share a key and a level as one molecule.
func (a *auditor) text(r *relation, cells ...[]value.ID) string {
	atoms := make([]syntax.Atom, len(cells))
	for i, cell := range cells {
		atoms[i] = syntax.Ground(r.symbol, a.symbols.Values(cell)...)
	}
	return syntax.Molecule(atoms)
}

func (a *auditor) label(id value.ID) levels.Label {
	label, _ := a.labels.Of(id)
	return label
}
