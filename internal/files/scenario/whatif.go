package scenario

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
)

// Verb says what a Change does.
type Verb int

// The verbs.
const (
	Add Verb = iota
	Remove
	Revalue
	// Relabel makes the cells visible to exactly those who dominate a label, which becomes their class.
	Relabel
)

// Change is an edit that lives in memory. It spells its labels, so that it outlasts a reload.
type Change struct {
	Verb Verb
	// Clearance is that of whoever made the change. It touches only what they see.
	Clearance string
	Relation  string
	Key       value.Value
	Cells     []Cell // nil for all of the key's
	Level     string // if set, only the molecules at this level change
	// WholeOnly spares the molecules that have other cells too.
	WholeOnly bool

	Value value.Value // for Revalue
	Text  string      // the label for Relabel, and the clauses for Add
}

// Cell is the rest of an m-atom.
type Cell struct {
	Attribute, Value value.Value
	Class            string // only with WholeOnly; a value on its own is changed under all its classes
}

// AddedFile stands for the file of what a change adds.
const AddedFile = "what-if"

// With returns s after some changes, and where the things that each of them touched are stated.
// It reads no file, and shares the tables that stay the same.
func (s *Scenario) With(ctx context.Context, changes []Change) (*Scenario, [][]diag.Place, error) {
	next, old := *s, s.Program
	next.Program = &program.Program{Order: old.Order, Symbols: old.Symbols.Extend(), Keys: old.Keys, Tables: old.Tables}
	next.base, next.changes = s, changes
	l := &loader{files: s.files, scenario: &next}
	if _, err := l.parseClauses(); err != nil {
		return nil, nil, err
	}
	if err := checkClauses(old.Order, next.Program.Clauses); err != nil {
		return nil, nil, err
	}
	places := make([][]diag.Place, len(changes))
	for i, change := range changes {
		e := &editor{Program: next.Program, change: change}
		if err := e.apply(); err != nil {
			return nil, nil, err
		}
		places[i] = e.places
	}
	return &next, places, l.lower(ctx)
}

// ChangesSince returns the changes with which s was made from another scenario, if it was.
func (s *Scenario) ChangesSince(base *Scenario) (changes []Change, was bool) {
	return s.changes, s.base == base
}

// editor makes one change.
type editor struct {
	*program.Program
	change           Change
	labels           *program.Labels
	clearance, label value.ID
	places           []diag.Place
	// The relabelled cells that were met in a molecule at the new label, and in one at another.
	settled, unsettled map[Cell]bool
}

func (e *editor) apply() error {
	change := e.change
	if change.Verb == Add {
		return e.add(change.Text)
	}
	e.labels = program.NewLabels(e.Order, e.Symbols)
	e.clearance, e.label = e.Symbols.InternText(change.Clearance), e.Symbols.InternText(change.Text)
	if change.Verb == Relabel && !e.labels.Is(e.label) {
		return diag.New(diag.UnknownLabel, "%s is no label", change.Text)
	}
	e.settled, e.unsettled = map[Cell]bool{}, map[Cell]bool{}
	key := e.Symbols.Intern(change.Key)
	var tables []*program.Table
	for _, t := range e.Tables {
		if t.Symbol != program.Relation(change.Relation) {
			tables = append(tables, t)
			continue
		}
		edit := func(row int, cells []value.ID) ([]value.ID, bool) { return e.edit(cells, t.Pos(row)) }
		tables = append(tables, t.Edited(e.Symbols, key, edit)...)
	}
	e.Tables = tables
	e.Clauses = slices.DeleteFunc(e.Clauses, e.editFact)
	return e.restate()
}

func (e *editor) add(text string) error {
	clauses, err := syntax.ParseClauses(&diag.Source{Name: AddedFile, Text: text})
	if err != nil {
		return err
	}
	if at := slices.IndexFunc(clauses, world.DeclaresLevels); at >= 0 {
		return diag.At(clauses[at].Pos, diag.Scenario, "the order of levels can change only in the file")
	}
	if err := checkClauses(e.Order, clauses); err != nil {
		return err
	}
	for _, clause := range clauses {
		for _, head := range clause.Head {
			if err := checkClass(e.Order, head); err != nil {
				return err
			}
		}
	}
	e.Clauses = append(e.Clauses, clauses...)
	return nil
}

// checkClass refuses at once what would otherwise leave the readers of an m-atom without a model.
func checkClass(order *levels.Order, a syntax.Atom) error {
	if a.Kind != syntax.Cell || a.Args[syntax.LevelArg].IsVar() || a.Args[syntax.ClassArg].IsVar() {
		return nil
	}
	level, _ := program.ExactLabel(order, a.Args[syntax.LevelArg].Value.Plain()) // both have been checked
	class, _ := program.ExactLabel(order, a.Args[syntax.ClassArg].Value.Plain())
	if !level.Dominates(class) {
		return diag.At(a.Pos, diag.ClassAboveLevel, "the level %s does not dominate the class %s", level, class)
	}
	return nil
}

// editFact changes a clause that states a molecule, and reports whether nothing is left of it.
func (e *editor) editFact(clause *syntax.Clause) bool {
	first := clause.Head[0]
	isGround := program.Bound(nil).Has(clause.EachTerm)
	if first.Symbol != program.Relation(e.change.Relation) || !clause.IsFact() || !isGround ||
		first.Args[syntax.KeyArg].Value != e.change.Key {
		return false
	}
	var cells []value.ID
	for _, atom := range clause.Head {
		for _, t := range atom.Args {
			cells = append(cells, e.Symbols.Intern(t.Value))
		}
	}
	cells, changed := e.edit(cells, clause.Pos)
	if changed {
		clause.Head = nil
		for cell := range slices.Chunk(cells, syntax.CellArity) {
			clause.Head = append(clause.Head, syntax.Ground(first.Symbol, e.Symbols.Values(cell)...))
		}
	}
	return len(clause.Head) == 0
}

// edit changes one molecule with the key.
func (e *editor) edit(cells []value.ID, pos diag.Pos) (edited []value.ID, changed bool) {
	level := cells[syntax.LevelArg]
	isAtLevel := e.change.Level == "" || level == e.Symbols.InternText(e.change.Level)
	if !isAtLevel || !e.labels.Dominates(e.clearance, level) {
		return cells, false
	}
	hasMeant, hasOthers := false, false
	for cell := range slices.Chunk(cells, syntax.CellArity) {
		isMeant := e.means(cell)
		hasMeant, hasOthers = hasMeant || isMeant, hasOthers || !isMeant
	}
	if !hasMeant || hasOthers && e.change.WholeOnly {
		return cells, false
	}
	if place := pos.Place(); len(e.places) == 0 || !isSameLine(e.places[len(e.places)-1], place) {
		e.places = append(e.places, place)
	}
	for cell := range slices.Chunk(cells, syntax.CellArity) {
		if !e.means(cell) || e.editCell(cell, hasOthers) {
			edited = append(edited, cell...)
		}
	}
	return edited, true
}

func isSameLine(a, b diag.Place) bool { return a.File == b.File && a.Line == b.Line }

func (e *editor) cellOf(atom []value.ID) Cell {
	values := e.Symbols.Values(atom)
	cell := Cell{Attribute: values[syntax.AttributeArg], Value: values[syntax.ValueArg]}
	if e.change.WholeOnly {
		cell.Class = values[syntax.ClassArg].Plain()
	}
	return cell
}

func (e *editor) means(atom []value.ID) bool {
	return e.change.Cells == nil || slices.Contains(e.change.Cells, e.cellOf(atom))
}

// editCell changes an m-atom in place, and reports whether it stays in its molecule. A relabelled molecule moves to
// the label, unless other cells hold it at its level.
func (e *editor) editCell(atom []value.ID, isHeld bool) (stays bool) {
	switch e.change.Verb {
	case Revalue:
		atom[syntax.ValueArg] = e.Symbols.Intern(e.change.Value)
		return true
	case Relabel:
		if !isHeld {
			atom[syntax.LevelArg] = e.label
		}
		if atom[syntax.LevelArg] == e.label {
			e.settled[e.cellOf(atom)] = true
		} else {
			e.unsettled[e.cellOf(atom)] = true
		}
		atom[syntax.ClassArg] = e.label
		return e.labels.Dominates(atom[syntax.LevelArg], e.label)
	}
	return false
}

// restate gives the relabelled cells a molecule at the new label, unless they have one.
func (e *editor) restate() error {
	var molecule syntax.Clause
	label := value.Text(e.change.Text)
	for _, cell := range e.change.Cells {
		if e.unsettled[cell] && !e.settled[cell] {
			relation := program.Relation(e.change.Relation)
			atom := syntax.Ground(relation, e.change.Key, cell.Attribute, label, cell.Value, label)
			molecule.Head = append(molecule.Head, atom)
		}
	}
	if len(molecule.Head) == 0 {
		return nil
	}
	return e.add(molecule.String())
}

// ClausesPlace returns where a clause that a change adds could be written.
func (s *Scenario) ClausesPlace() diag.Place { return s.File.posOf("clauses").Place() }
