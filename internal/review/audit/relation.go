package audit

import (
	"encoding/binary"
	"slices"
	"sort"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/levels"
)

// relation holds every tuple of one relation, at whatever level.
type relation struct {
	symbol  syntax.Symbol
	cells   *engine.Relation // the m-atoms of the tuples, one after another
	stated  int              // how many of them come from facts and tables; those are the first
	tuples  []tuple
	derived map[derivation]int // the numbers of the derived tuples
}

// tuple is a molecule.
type tuple struct {
	start, end int32
	record     record
	pos        diag.Pos
	holders    audience.Set // who has it; nil for all who see its level
}

// derivation is a molecule, as the bytes of its IDs, and the clause that derives it.
type derivation struct {
	cells string
	pos   diag.Pos
}

func (a *auditor) relation(name string) *relation {
	if a.relations[name] == nil {
		a.relations[name] = &relation{
			symbol: program.Relation(name), cells: engine.NewRelation(syntax.CellArity),
			derived: map[derivation]int{},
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

func (r *relation) addDerived(cells []value.ID, pos diag.Pos, holders audience.Set) {
	bytes := make([]byte, 0, 128)
	for _, id := range cells {
		bytes = binary.LittleEndian.AppendUint32(bytes, uint32(id))
	}
	if number, known := r.derived[derivation{string(bytes), pos}]; known {
		r.tuples[number].holders.Or(holders)
		return
	}
	r.derived[derivation{string(bytes), pos}] = len(r.tuples)
	r.add(cells, pos)
	r.tuples[len(r.tuples)-1].holders = slices.Clone(holders)
}

// tupleOf returns the tuple that holds a row of cells.
func (r *relation) tupleOf(row int) *tuple {
	return &r.tuples[sort.Search(len(r.tuples), func(i int) bool { return int(r.tuples[i].end) > row })]
}

// holders returns the readers who have a tuple. The caller must not change the set.
func (a *auditor) holders(r *relation, t *tuple) audience.Set {
	if t.holders != nil {
		return t.holders
	}
	return a.who(r.cells.Row(int(t.start))[syntax.LevelArg])
}

// who returns the readers who dominate a label. The caller must not change the set.
func (a *auditor) who(label value.ID) audience.Set { return a.readers.Who(a.label(label)) }

// illClassed returns the relations that state a class above its level, which some reader is refused for.
func (a *auditor) illClassed() (topics []audience.Topic) {
	for _, r := range a.relations {
		for row := range r.stated {
			if cell := r.cells.Row(row); !a.labels.Dominates(cell[syntax.LevelArg], cell[syntax.ClassArg]) {
				topics = append(topics, r.symbol)
				break
			}
		}
	}
	return topics
}

func (a *auditor) loadStated() {
	a.program.EachStated(a.symbols, func(name string, cells []value.ID, pos diag.Pos) {
		r := a.relation(name)
		r.add(cells, pos)
		r.stated = r.cells.Len()
	})
	before := map[string]int{} // the tuples of tables come first, in their order
	for _, table := range a.program.Tables {
		if table.Loose && table.Len() > 0 {
			a.relation(table.Symbol.Name).numberRecords(table, before[table.Symbol.Name])
		}
		if table.Labelled() {
			before[table.Symbol.Name] += table.Len()
		}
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
