package sql

import (
	"context"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/scenario"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Inventory names what the script of a scenario makes, so that a database can be held to it.
type Inventory struct {
	Stated []*Stated
	// Guards has the view through which readers get each table that row security cannot guard.
	// The name is empty if the script leaves the view out.
	Guards map[*scenario.DataEntry]string
}

// Stated is the table of a symbol's files and facts.
type Stated struct {
	Name     string
	Columns  []string
	Labelled bool
	Pos      diag.Pos // of its first data entry, or else its first fact

	translation *translation
	symbol      syntax.Symbol
}

// NewInventory takes a scenario that was loaded in place, even one whose script would be refused.
func NewInventory(ctx context.Context, s *scenario.Scenario) (*Inventory, error) {
	t, err := newTranslation(ctx, s)
	if err != nil {
		return nil, err
	}
	names := &schema{name: DefaultSchema, tables: map[syntax.Symbol]string{}, numbers: map[constant]int{}}
	t.catalog = names
	(&Script{translation: t, schema: names}).defineViews()
	inventory := &Inventory{Guards: map[*scenario.DataEntry]string{}}
	for _, symbol := range t.symbols() {
		for i, entry := range t.tables[symbol] {
			if entry.Remote != nil && isWrapped(entry.Remote) {
				inventory.Guards[entry] = t.made[viewKey{"_read", symbol, i}]
			}
		}
		if t.hasStated(symbol) {
			inventory.Stated = append(inventory.Stated, &Stated{
				Name: names.tables[symbol], Columns: columnsOf(placesOf(symbol)), Labelled: symbol.Kind == syntax.Cell,
				Pos: t.firstStated(symbol), translation: t, symbol: symbol,
			})
		}
	}
	return inventory, nil
}

func (t *translation) firstStated(symbol syntax.Symbol) diag.Pos {
	for _, entry := range t.tables[symbol] {
		if entry.Remote == nil {
			return entry.In.Pos(entry.File)
		}
	}
	return t.facts[symbol][0].Clause.Pos
}

// Each visits the rows that a clearance may see, as texts and nulls. It may not keep the slice.
func (s *Stated) Each(clearance levels.Label, visit func(cells []value.Value)) {
	w, places := s.translation.world, placesOf(s.symbol)
	reader := w.Labels.ID(clearance)
	var cells []value.Value
	s.translation.eachStated(s.symbol, func(tuple []value.ID, _ diag.Pos) {
		if s.Labelled && !w.Labels.Dominates(reader, tuple[syntax.LevelArg]) {
			return
		}
		cells = cells[:0]
		for i, p := range places {
			v := w.Env.Symbols.Value(tuple[i])
			if cells = append(cells, v); !v.IsNull() {
				cells[len(cells)-1] = value.Text(v.Plain())
			}
			if p.kind != "" {
				cells = append(cells, value.Text(pgtext.TypeOf(v)))
			}
		}
		if len(places) == 0 {
			cells = append(cells, value.Text("true"))
		}
		visit(cells)
	})
}
