package world

import (
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// MoleculeVisitor receives the arguments of a molecule's m-atoms, one after another, and where
// it was written. It must not keep the slice.
type MoleculeVisitor func(cells []value.ID, pos diag.Pos)

// EachStatedMolecule visits the rows and facts of a relation.
func (w *World) EachStatedMolecule(symbol syntax.Symbol, visit MoleculeVisitor) {
	segments := w.origins[symbol]
	var cells []value.ID
	for i, s := range segments {
		if s.table != nil {
			attributes := s.table.Attributes(w.Env.Symbols)
			for row := range s.table.Visible {
				cells = s.table.AppendCells(cells[:0], row, attributes)
				visit(cells, s.table.Pos(row))
			}
			cells = cells[:0]
			continue
		}
		cells = append(cells, w.Relation(symbol).Row(s.start)...)
		if i+1 == len(segments) || segments[i+1].fact.Clause != s.fact.Clause {
			visit(cells, s.fact.Clause.Pos)
			cells = cells[:0]
		}
	}
}

// EachDerivedMolecule visits the heads that a relation's rules give in the finished model.
func (w *World) EachDerivedMolecule(symbol syntax.Symbol, visit MoleculeVisitor) error {
	defer func(atoms int) { w.Env.Atoms = atoms }(w.Env.Atoms)
	w.Env.Atoms = 0 // the model has been charged for these already
	for i, rule := range w.defining[symbol] {
		if i > 0 && w.defining[symbol][i-1].Clause == rule.Clause {
			continue
		}
		if err := w.eachHead(rule, visit); err != nil {
			return err
		}
	}
	return nil
}

func (w *World) eachHead(rule *program.Rule, visit MoleculeVisitor) error {
	c := w.Compiler(rule.Clause.Span)
	var output []engine.Reg
	for _, atom := range rule.Clause.Head {
		output = append(output, c.Terms(atom.Args)...)
	}
	seen := engine.NewRelation(len(output))
	cells := make([]value.ID, len(output))
	return w.Env.Plan(c.Query(rule.Body, output), func(regs []value.ID) bool {
		engine.Gather(cells, regs, output)
		if w.AboveReader(cells[syntax.LevelArg]) || !seen.Add(cells) {
			return true
		}
		visit(cells, rule.Clause.Pos)
		return w.Env.Charge(len(cells), rule.Clause.Span)
	}).Run()
}
