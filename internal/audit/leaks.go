package audit

import (
	"slices"

	"credence/internal/core"
	"credence/internal/diag"
	"credence/internal/engine"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/value"
)

// sight is the audit of one reader's finished model. The readers below it have had theirs.
type sight struct {
	*auditor
	world   *core.World
	number  int
	deriver *core.Deriver
}

// adopt gives the world's values the auditor's IDs.
func (s *sight) adopt(ids []value.ID) []value.ID {
	adopted := make([]value.ID, len(ids))
	for i, id := range ids {
		adopted[i] = s.symbols.Intern(s.world.Env.Symbols.Value(id))
	}
	return adopted
}

func (s *sight) checkDerived(r *relation) {
	w := s.world
	for rows, row := w.Relation(r.symbol), w.Stated(r.symbol); row < rows.Len() && w.Env.Tick(); row++ {
		cell := [syntax.CellArity]value.ID(s.adopt(rows.Row(row)))
		r.derivedAtoms[cell] = append(r.derivedAtoms[cell], s.number)
		fact := core.Fact{Symbol: r.symbol, Tuple: rows.Row(row)}
		s.checkWriteDown(r, cell, fact)
		s.checkInference(r, cell[:], fact)
	}
	if s.program.Keys[r.symbol.Name] == "" {
		return
	}
	_ = w.EachDerivedMolecule(r.symbol, func(cells []value.ID, pos diag.Pos) { // read returns the error
		cells = s.adopt(cells)
		text := s.text(r, slices.Collect(slices.Chunk(cells, syntax.CellArity))...)
		number, known := r.derivedTuples[text]
		if !known {
			number, r.derivedTuples[text] = len(r.tuples), len(r.tuples)
			r.add(cells, pos)
		}
		r.tuples[number].readers = append(r.tuples[number].readers, s.number)
	})
}

func (s *sight) checkWriteDown(r *relation, cell [syntax.CellArity]value.ID, fact core.Fact) {
	high := s.readers[s.number]
	for number, low := range s.readers[:s.number] {
		if low.refused || !s.labels.Dominates(high.id, low.id) || !s.labels.Dominates(low.id, cell[syntax.LevelArg]) || slices.Contains(r.derivedAtoms[cell], number) {
			continue
		}
		if text := s.text(r, cell[:]); s.once(writeDown, text) {
			s.warn(Finding{Code: writeDown, Reader: low.label, Goal: text, ShownAt: high.label}, s.deriver.Blame(fact).Pos,
				"%s holds at clearance %s but not at %s, which may read its level: it rests on what %s cannot see; raise the head to %s, or derive it from lower data alone",
				text, high.label.Compact(), low.label.Compact(), low.label.Compact(), high.label.Compact())
		}
		return
	}
}

func (s *sight) checkInference(r *relation, cell []value.ID, fact core.Fact) {
	reader, secret := s.readers[s.number], -1
	index := r.cells.Index(syntax.KeyArg, syntax.AttributeArg, syntax.ValueArg)
	for row := index.Newest([]value.ID{cell[syntax.KeyArg], cell[syntax.AttributeArg], cell[syntax.ValueArg]}); row >= 0; row = index.Older(row) {
		if row >= r.stated {
			continue
		}
		if s.labels.Dominates(reader.id, r.cells.Row(row)[syntax.LevelArg]) {
			return
		}
		secret = row
	}
	if secret < 0 {
		return
	}
	if hidden := s.text(r, r.cells.Row(secret)); s.once(inference, hidden) {
		at, _ := slices.BinarySearchFunc(r.tuples, secret+1, func(t tuple, end int) int { return int(t.end) - end })
		text := s.text(r, cell)
		s.warn(Finding{Code: inference, Reader: reader.label, Goal: text, ShownAt: reader.label}, s.deriver.Blame(fact).Pos,
			"a reader at %s derives %s, whose value is stated only above that reader, in %s (%s); raise what this rule reads, or lower the secret",
			reader.label.Compact(), text, hidden, r.tuples[at].pos.Place().Short())
	}
}

// checkAmbiguity finds the cells in which the reader cautiously believes several values.
func (s *sight) checkAmbiguity(symbol syntax.Symbol) {
	w, reader := s.world, s.readers[s.number]
	cells, beliefs := w.Relation(symbol), w.Beliefs(symbol)
	first := engine.NewRelation(3) // key, attribute, and the first value believed
	first.Functional = true
	for row := 0; row < cells.Len() && w.Env.Tick(); row++ {
		cell := cells.Row(row)
		if !beliefs.Believes(row, w.Reader, true) {
			continue
		}
		at, _ := first.Intern([]value.ID{cell[syntax.KeyArg], cell[syntax.AttributeArg], cell[syntax.ValueArg]})
		if first.Row(at)[2] == cell[syntax.ValueArg] {
			continue
		}
		goal := w.Atom(symbol, cell)
		goal.Mode, goal.Args[syntax.ClassArg], goal.Args[syntax.ValueArg] = program.Cautious, syntax.Variable("C"), syntax.Variable("V")
		key, attribute := goal.Args[syntax.KeyArg], goal.Args[syntax.AttributeArg]
		if goal.Args[syntax.LevelArg].Value = value.Text(reader.label.String()); !s.once(ambiguousBelief, symbol.Name+" "+key.String()+" "+attribute.String()) {
			continue
		}
		values := w.Env.Symbols.Values([]value.ID{first.Row(at)[2], cell[syntax.ValueArg]})
		slices.SortFunc(values, value.Value.Compare)
		s.warn(Finding{Code: ambiguousBelief, Reader: reader.label, Goal: goal.String(), ShownAt: reader.label}, s.deriver.Blame(core.Fact{Symbol: symbol, Tuple: cell}).Pos,
			"a reader at %s cautiously believes both %s and %s as the %s of %s in %s, since neither class is above the other; state one value with a class above both, or remove one",
			reader.label.Compact(), values[0], values[1], attribute, key, symbol.Name)
	}
}
