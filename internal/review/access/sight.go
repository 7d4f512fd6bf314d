package access

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/tmodel"
)

// sight is all that some readers have of one scenario. Stated m-atoms are held once, whatever
// the number of readers: who has one follows from its level.
type sight struct {
	*models
	relations map[string]*relation
	atoms     map[syntax.Symbol]*sharedRows // all that are no cells
	answered  audience.Set
	seeing    map[value.ID]audience.Set
	values    *value.Symbols // of the IDs in relations and atoms
	shared    int            // the IDs below it are the scenario's own too
	classes   *program.Labels
	scope     *scope
}

// relation is the m-atoms of one relation: the stated ones, and after them those in derived.
type relation struct {
	cells   *engine.Relation
	stated  int
	derived *sharedRows
}

// look evaluates a scenario for readers, as far as a scope goes. The rows that it keeps have the IDs of values.
// The stated m-atoms are left to loadStated.
func look(ctx context.Context, m *models, values *value.Symbols, scope *scope) (*sight, error) {
	p, pool := m.scenario.Program, &audience.Pool{}
	s := &sight{
		models: m, relations: map[string]*relation{}, atoms: map[syntax.Symbol]*sharedRows{},
		seeing: map[value.ID]audience.Set{}, values: values, classes: program.NewLabels(p.Order, values),
		scope: scope, shared: p.Symbols.Shared(values),
	}
	topics := m.All()
	for _, table := range p.Tables {
		if !table.Labelled() {
			topics = append(topics, table.Symbol)
		}
	}
	part := m.Part(scope.narrow(topics))
	err := m.each(ctx, part, nil, func(w *world.World, model *tmodel.Model, group audience.Set) error {
		if err := model.Evaluate(ctx); err != nil {
			return err
		}
		s.loadDerived(w, group, audience.Adopter(w.Env.Symbols, values, s.shared), pool)
		return nil
	})
	s.answered = m.present()
	for reader := range m.refusals {
		s.answered.Remove(reader)
	}
	return s, err
}

func (s *sight) relation(name string, pool *audience.Pool) *relation {
	if s.relations[name] == nil {
		cells := engine.NewRelation(syntax.CellArity)
		s.relations[name] = &relation{cells: cells, derived: newSharedRows(syntax.CellArity, pool)}
	}
	return s.relations[name]
}

// loadStated fills the relations with the stated m-atoms in the scope, and then with the derived ones.
func (s *sight) loadStated() {
	adopt, pool := audience.Adopter(s.symbols, s.values, s.shared), &audience.Pool{}
	s.scenario.Program.EachStated(s.symbols, func(name string, cells []value.ID, _ diag.Pos) {
		if s.scope != nil && (!s.scope.keys[adopt(cells[syntax.KeyArg])] || !s.scope.has(program.Relation(name))) {
			return
		}
		for i, id := range cells {
			cells[i] = adopt(id)
		}
		r := s.relation(name, pool)
		r.cells.AppendAll(cells)
		r.stated = r.cells.Len()
	})
	for _, r := range s.relations {
		for row := range r.derived.rows.Len() {
			r.cells.Append(r.derived.rows.Row(row))
		}
	}
}

func (s *sight) loadDerived(w *world.World, group audience.Set, adopt func(value.ID) value.ID, pool *audience.Pool) {
	for _, symbol := range w.Defined() {
		rows := w.Relation(symbol)
		switch {
		case !s.scope.has(symbol):
		case symbol.Kind == syntax.Cell && symbol.Mode == "":
			stated := w.Stated(symbol)
			row := func(i int) []value.ID { return rows.Row(stated + i) }
			s.relation(symbol.Name, pool).derived.add(group, rows.Len()-stated, row, adopt)
		case symbol.Kind != syntax.Cell && world.IsShown(symbol):
			if s.atoms[symbol] == nil {
				s.atoms[symbol] = newSharedRows(symbol.Width(), pool)
			}
			s.atoms[symbol].add(group, rows.Len(), rows.Row, adopt)
		}
	}
}

// holders returns the readers who have a row of r. The caller must not change the set.
func (s *sight) holders(r *relation, row int) audience.Set {
	if row >= r.stated {
		return r.derived.holdersOf(row - r.stated)
	}
	const mostKeptWords = 1 << 22
	level := r.cells.Row(row)[syntax.LevelArg]
	set, known := s.seeing[level]
	if !known {
		label, _ := s.classes.Of(level)
		set = slices.Clone(s.index.Who(label)).And(s.answered)
		if len(s.seeing)*len(set) < mostKeptWords {
			s.seeing[level] = set
		}
	}
	return set
}

// eachCell yields the rows of each key and attribute, in a slice that it uses again.
func (r *relation) eachCell(yield func(rows []int) bool) {
	visited := make([]bool, r.cells.Len())
	var rows []int
	for newest := len(visited) - 1; newest >= 0; newest-- {
		if visited[newest] {
			continue
		}
		rows = r.from(newest, rows[:0])
		for _, row := range rows {
			visited[row] = true
		}
		if !yield(rows) {
			return
		}
	}
}

func (r *relation) index() *engine.Index { return r.cells.Index(syntax.KeyArg, syntax.AttributeArg) }

// from appends a row, which may be -1, and the older ones of its key and attribute.
func (r *relation) from(newest int, rows []int) []int {
	index := r.index()
	for row := newest; row >= 0; row = index.Older(row) {
		rows = append(rows, row)
	}
	return rows
}
