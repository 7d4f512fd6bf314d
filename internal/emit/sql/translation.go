// Package sql translates a scenario for PostgreSQL: its data to tables, its labels to row security,
// and its beliefs and rules to views.
//
// A value is a pair of columns, its text and the name of its type, and a label is its text alone.
// Whatever reads labelled data gets only the rows that the reader may see, so no view tests the clearance again.
package sql

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// catalog says where the things lie that the views start from: in a schema, or in the statement itself.
type catalog interface {
	// ref names a view of the translation.
	ref(name string) string
	// reader has the clearance, and visible the labels that it dominates, in a column label.
	reader() string
	visible() string
	// order has the pairs high and low of which one dominates the other, and the depth of high.
	order() string
	// stated has the rows of files and facts.
	stated(symbol syntax.Symbol) string
	// spellings is a jsonb object from the texts of visible labels in a table to the labels.
	spellings(m *postgres.Mapping) string
	// sees is the condition that the reader dominates a label of the row t.
	sees(m *postgres.Mapping, label postgres.Label) string
	// secret spells a constant of a rule that only those who dominate a level may know.
	secret(v, level value.Value) pgtext.Value
}

// view is a query with a name. It reads only those that come before it.
type view struct {
	name, query string
	// guards says that it reads with its owner's rights, and so must let no condition see the rows that it drops.
	guards bool
	// joined has the columns of a query that joins, which is planned better under settings of its own.
	joined []string
}

// translation makes the views of a scenario as they are needed.
type translation struct {
	*scenario.Scenario
	catalog
	world      *world.World
	components *world.Components
	facts      map[syntax.Symbol][]*program.Rule
	tables     map[syntax.Symbol][]*scenario.DataEntry
	omitted    map[int]*omission // by component
	built      builtTexts        // nil but for a script
	// sharded has the tables with rows on other servers. Their views need no user mapping but the owner's.
	sharded map[uint32]bool

	views   []view
	made    map[viewKey]string
	taken   map[string]bool
	aliases int
}

// viewKey tells the internal views apart.
type viewKey struct {
	suffix string
	symbol syntax.Symbol
	number int
}

func newTranslation(ctx context.Context, s *scenario.Scenario) (*translation, error) {
	w, components, err := world.Outline(ctx, s.Program)
	if err != nil {
		return nil, err
	}
	return translationOf(s, w, components, findBuiltTexts(w.Rules)), nil
}

func translationOf(s *scenario.Scenario, w *world.World, components *world.Components, built builtTexts) *translation {
	t := &translation{
		Scenario:   s,
		world:      w,
		components: components,
		built:      built,
		facts:      map[syntax.Symbol][]*program.Rule{},
		tables:     map[syntax.Symbol][]*scenario.DataEntry{},
		made:       map[viewKey]string{},
		taken:      map[string]bool{},
	}
	for _, fact := range t.world.Facts {
		t.facts[fact.Head.Symbol] = append(t.facts[fact.Head.Symbol], fact)
	}
	for i := range s.Data {
		if entry := &s.Data[i]; entry.Database == "" {
			t.tables[entry.Loaded.Symbol] = append(t.tables[entry.Loaded.Symbol], entry)
		}
	}
	t.findOmissions()
	return t
}

// claim returns a name that fits and that nothing else has.
func claim(taken map[string]bool, stem, suffix string) string {
	name := pgtext.Fit(stem, suffix)
	for n := 2; taken[name]; n++ {
		name = pgtext.Fit(stem, suffix+"_"+strconv.Itoa(n))
	}
	taken[name] = true
	return name
}

// define names an internal view, and makes it the first time.
func (t *translation) define(key viewKey, build func() view) string {
	if _, isMade := t.made[key]; !isMade {
		v := build()
		v.name = claim(t.taken, "_"+strings.TrimSuffix(key.symbol.Name+"_"+key.symbol.Mode, "_"), key.suffix)
		t.made[key] = v.name
		t.views = append(t.views, v)
	}
	return t.ref(t.made[key])
}

func (t *translation) alias(stem string) string {
	t.aliases++
	return stem + strconv.Itoa(t.aliases)
}

// place names the columns of one argument. A label has no column for its type.
type place struct{ text, kind string }

var cellPlaces = []place{
	syntax.KeyArg:       {"key", "key_type"},
	syntax.AttributeArg: {"attribute", "attribute_type"},
	syntax.ClassArg:     {"class", ""},
	syntax.ValueArg:     {"value", "value_type"},
	syntax.LevelArg:     {"level", ""},
}

func placesOf(symbol syntax.Symbol) (places []place) {
	if symbol.Kind == syntax.Cell {
		return cellPlaces
	}
	for i := range symbol.Arity {
		name := "arg" + strconv.Itoa(i+1)
		places = append(places, place{name, name + "_type"})
	}
	return places
}

// holds is the one column of a predicate without arguments.
const holds = "holds"

func columnsOf(places []place) (columns []string) {
	for _, p := range places {
		if columns = append(columns, p.text); p.kind != "" {
			columns = append(columns, p.kind)
		}
	}
	if columns == nil {
		return []string{holds}
	}
	return columns
}

// valuesIn returns the arguments in a row of a source.
func valuesIn(alias string, places []place) (values []pgtext.Value) {
	for _, p := range places {
		v := labelValue(alias + "." + p.text)
		if p.kind != "" {
			v.Type = alias + "." + p.kind
		}
		values = append(values, v)
	}
	return values
}

func labelValue(text string) pgtext.Value { return pgtext.Value{Text: text, Type: pgtext.IsText} }

// selection lists arguments as the columns of a source.
func selection(places []place, values []pgtext.Value) string {
	var list []string
	for i, p := range places {
		if list = append(list, values[i].Text+" AS "+p.text); p.kind != "" {
			list = append(list, values[i].Type+" AS "+p.kind)
		}
	}
	if list == nil {
		return "'true'::text AS " + holds
	}
	return strings.Join(list, ", ")
}

// unionOf reads some sources of a symbol as one, with their repeats.
func unionOf(symbol syntax.Symbol, sources []string) string {
	if len(sources) == 1 {
		return sources[0]
	}
	places := placesOf(symbol)
	var queries []string
	for _, source := range sources {
		queries = append(queries, "SELECT "+strings.Join(columnsOf(places), ", ")+" FROM "+source)
	}
	if queries == nil {
		nulls := slices.Repeat([]pgtext.Value{pgtext.Constant(value.Value{})}, len(places))
		queries = []string{"SELECT " + selection(places, nulls) + " WHERE false"}
	}
	return "(" + strings.Join(queries, " UNION ALL ") + ")"
}

// sourcesOf lists what can satisfy an atom, but for what one component derives.
func (t *translation) sourcesOf(a *syntax.Atom, but int) (sources []string) {
	symbol := program.Stored(a.Symbol)
	if t.hasStated(symbol) {
		sources = append(sources, t.stated(symbol))
	}
	for i, entry := range t.tables[symbol] {
		if entry.Remote != nil {
			sources = append(sources, t.define(viewKey{"_read", symbol, i}, func() view { return t.remote(entry) }))
		}
	}
	for _, number := range t.components.Deriving(a) {
		if number != but {
			sources = append(sources, t.derived(number, symbol))
		}
	}
	return sources
}

func (t *translation) hasStated(symbol syntax.Symbol) bool {
	isFile := func(entry *scenario.DataEntry) bool { return entry.Remote == nil }
	return len(t.facts[symbol]) > 0 || slices.ContainsFunc(t.tables[symbol], isFile)
}

// eachStated visits the tuples of a symbol's files and facts, with their places. It may not keep the slice.
func (t *translation) eachStated(symbol syntax.Symbol, visit func(tuple []value.ID, pos diag.Pos)) {
	var cells []value.ID
	for _, entry := range t.tables[symbol] {
		table := entry.Loaded
		attributes := table.Attributes(t.world.Env.Symbols)
		for row := range table.Len() {
			if !table.Labelled() {
				visit(table.Rows.Row(row), table.Pos(row))
				continue
			}
			cells = table.AppendCells(cells[:0], row, attributes)
			for cell := range slices.Chunk(cells, syntax.CellArity) {
				visit(cell, table.Pos(row))
			}
		}
	}
	for _, fact := range t.facts[symbol] {
		visit(t.world.Tuple(&fact.Head), fact.Clause.Pos)
	}
}

// symbols lists the relations, the modes and the predicates that anything defines.
func (t *translation) symbols() []syntax.Symbol {
	return slices.DeleteFunc(slices.Clone(t.world.Defined()), func(s syntax.Symbol) bool {
		return s.Name == "" || s.Kind != syntax.Cell && s.Kind != syntax.Predicate
	})
}

// anyAtom returns the atom of a symbol with a variable in each place.
func anyAtom(symbol syntax.Symbol) *syntax.Atom {
	atom := &syntax.Atom{Symbol: symbol}
	for i := range symbol.Width() {
		atom.Args = append(atom.Args, syntax.Variable("X"+strconv.Itoa(i)))
	}
	return atom
}
