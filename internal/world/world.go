package world

import (
	"context"
	"maps"
	"slices"
	"sort"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// World is what one reader can know of a program. It holds nothing from above the clearance,
// so whatever is computed from its fields keeps the secrecy promise; Program does not.
type World struct {
	*Store
	Program   *program.Program
	Clearance levels.Label
	Facts     []*program.Rule
	Rules     []*program.Rule // with a visible head, those that read above the clearance included
	Tables    []VisibleTable

	defining map[syntax.Symbol][]*program.Rule // has a key for every symbol that something defines
	defined  []syntax.Symbol                   // the keys of defining, in order
	modes    []string
	origins  map[syntax.Symbol][]segment
	asked    program.Asking
	passes   []*Pass
	finished map[*program.Rule]bool
}

// VisibleTable is the rows of a table that the reader may see. A plain table's are not repeated.
type VisibleTable struct {
	*program.Table
	visible []int32
	isWhole bool    // all its rows are there, so visible does not list them
	ends    []int32 // of a loose table: how many m-atoms the visible rows have, up to and with each
}

// row returns the number in the table of a visible row.
func (t *VisibleTable) row(i int) int {
	if t.isWhole {
		return i
	}
	return int(t.visible[i])
}

// Visible yields the numbers of the visible rows.
func (t *VisibleTable) Visible(yield func(int) bool) {
	count := len(t.visible)
	if t.isWhole {
		count = t.Len()
	}
	for i := range count {
		if !yield(t.row(i)) {
			return
		}
	}
}

// segment is a run of a relation's rows that came from one fact or one table.
type segment struct {
	start, end int
	fact       *program.Rule
	table      *VisibleTable
}

// New loads what clearance may see of p. Modes of one's own are evaluated as the clauses
// need them, and as asked.
func New(ctx context.Context, p *program.Program, clearance levels.Label, asked program.Asking) (*World, error) {
	w := &World{
		Store:     NewStore(engine.NewEnv(ctx, p.Symbols.Extend())),
		Program:   p,
		Clearance: clearance,
		Tables:    make([]VisibleTable, len(p.Tables)),
		defining:  map[syntax.Symbol][]*program.Rule{},
		origins:   map[syntax.Symbol][]segment{},
	}
	w.Labels = p.LabelsIn(w.Env.Symbols)
	w.Reader = w.Labels.ID(clearance)
	for i, table := range p.Tables {
		if err := w.loadTable(ctx, &w.Tables[i], table); err != nil {
			return nil, err
		}
	}
	if err := w.loadRules(); err != nil {
		return nil, err
	}
	w.loadBuiltIns()
	w.loadAsked(asked)
	for _, relation := range w.relations {
		relation.Stamp(0)
	}
	return w, nil
}

func (w *World) define(symbol syntax.Symbol, rules ...*program.Rule) {
	w.defining[symbol] = append(w.defining[symbol], rules...)
}

func (w *World) loadTable(ctx context.Context, visible *VisibleTable, table *program.Table) error {
	relation := w.Relation(table.Symbol)
	attributes := table.Attributes(w.Env.Symbols)
	start := relation.Len()
	*visible = VisibleTable{Table: table}
	var cells []value.ID
	if visible.isWhole = !table.Labelled() && start == 0 && table.IsDistinct(); visible.isWhole {
		relation.Adopt(table.Rows)
	}
	for row := 0; row < table.Len() && !visible.isWhole; row++ {
		switch {
		case !table.Labelled() && relation.Add(table.Rows.Row(row)):
		case table.Labelled() && w.Labels.Dominates(w.Reader, table.Level(row)):
			cells = table.AppendCells(cells[:0], row, attributes)
		default:
			continue
		}
		visible.visible = append(visible.visible, int32(row))
		for cell := range slices.Chunk(cells, syntax.CellArity) {
			level, class := cell[syntax.LevelArg], cell[syntax.ClassArg]
			if level != class && !w.Labels.Dominates(level, class) {
				pos := table.Pos(row)
				head := &syntax.Atom{Symbol: table.Symbol, Pos: pos}
				_, err := w.admit(head, cell, diag.Span{Pos: pos, End: pos.Offset})
				return err
			}
		}
		relation.AppendAll(cells)
		if table.Loose {
			visible.ends = append(visible.ends, int32(relation.Len()-start))
		}
	}
	w.define(table.Symbol)
	loaded := segment{start: start, end: relation.Len(), table: visible}
	w.origins[table.Symbol] = append(w.origins[table.Symbol], loaded)
	return budget.Stopped(ctx)
}

func (w *World) loadRules() error {
	visible := slices.DeleteFunc(slices.Clone(w.Program.Rules), func(r *program.Rule) bool { return w.Hidden(&r.Head) })
	visible, err := w.specialize(visible)
	for i := 0; i < len(visible) && err == nil; i++ {
		if rule := visible[i]; rule.IsFact() {
			err = w.loadFact(rule)
		} else {
			w.Rules = append(w.Rules, rule)
			w.define(rule.Head.Symbol, rule)
		}
	}
	w.defined = slices.Clip(slices.SortedFunc(maps.Keys(w.defining), syntax.Symbol.Compare))
	w.modes = modesAmong(w.defined)
	for i := 0; i < len(w.Rules) && err == nil; i++ {
		err = w.CheckModes(w.Rules[i].Clause.Span, w.Rules[i].Body)
	}
	return err
}

func (w *World) loadFact(fact *program.Rule) error {
	symbol := fact.Head.Symbol
	tuple := w.Tuple(&fact.Head)
	relation := w.Relation(symbol)
	w.Facts = append(w.Facts, fact)
	w.define(symbol)
	if symbol.Kind == syntax.Cell {
		if _, err := w.admit(&fact.Head, tuple, fact.Clause.Span); err != nil {
			return err
		}
		relation.Append(tuple)
	} else if !relation.Add(tuple) {
		return nil
	}
	w.origins[symbol] = append(w.origins[symbol], segment{start: relation.Len() - 1, end: relation.Len(), fact: fact})
	return nil
}

func (w *World) loadBuiltIns() {
	add := func(symbol syntax.Symbol, tuple ...value.ID) { w.Relation(symbol).Add(tuple) }
	for _, level := range w.Program.Order.Levels() {
		id := w.Labels.ID(level)
		add(program.Level, id)
		add(program.Range, id)
		for _, low := range w.Program.Order.Below(level) {
			add(program.Order, w.Labels.ID(low), id)
		}
	}
	if w.Reader != value.NullID {
		add(program.Clearance, w.Reader)
		add(program.Range, w.Reader)
	}
}

// Defining returns the rules, less facts, whose head has symbol.
func (w *World) Defining(symbol syntax.Symbol) []*program.Rule { return w.defining[symbol] }

// Defines reports whether a visible clause or a table defines symbol.
func (w *World) Defines(symbol syntax.Symbol) bool {
	_, defined := w.defining[symbol]
	return defined
}

// Defined returns every symbol that Defines accepts, in order. The caller must not change them.
func (w *World) Defined() []syntax.Symbol { return w.defined }

// Stated returns how many rows of symbol's relation came from facts and tables. They are the first.
func (w *World) Stated(symbol syntax.Symbol) int {
	if segments := w.origins[symbol]; len(segments) > 0 {
		return segments[len(segments)-1].end
	}
	return 0
}

// Origin returns where a row was stated, and the fact if it was no row of a table.
func (w *World) Origin(symbol syntax.Symbol, row int) (pos diag.Pos, fact *program.Rule) {
	return w.Origins(symbol).Of(row)
}

// Origins is where the rows of one relation were stated.
type Origins []segment

// Origins is for asking about many rows of symbol's relation.
func (w *World) Origins(symbol syntax.Symbol) Origins { return w.origins[symbol] }

// Of is World.Origin.
func (segments Origins) Of(row int) (pos diag.Pos, fact *program.Rule) {
	s := segments[sort.Search(len(segments), func(i int) bool { return segments[i].end > row })]
	if s.fact != nil {
		return s.fact.Clause.Pos, s.fact
	}
	row -= s.start
	if s.table.Loose {
		row, _ = slices.BinarySearch(s.table.ends, int32(row+1))
	} else if s.table.Labelled() {
		row /= len(s.table.Columns)
	}
	return s.table.Pos(s.table.row(row)), nil
}

// Live reports whether rule can fire: no atom that it needs is written above the clearance.
func (w *World) Live(rule *program.Rule) bool {
	needsHidden := func(l syntax.Literal) bool { return l.IsPositive() && w.Hidden(&l.Atoms[0]) }
	return !slices.ContainsFunc(rule.Body, needsHidden)
}
