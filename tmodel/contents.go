package tmodel

import (
	"context"
	"iter"
	"slices"
	"strconv"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
)

// Atom is a ground atom.
type Atom struct {
	Text  string
	Level levels.Label // the zero Label for a public atom
	// Wrong marks an atom of an unpartitioned trace that the T-model lacks.
	Wrong bool
}

// atomPrinter makes atoms of facts, which mostly come level by level.
type atomPrinter struct {
	texts  *world.Printer
	labels *program.Labels
	level  value.ID // of the last fact
	label  levels.Label
}

func (m *Model) atomPrinter() *atomPrinter {
	return &atomPrinter{texts: m.world.Printer(), labels: m.world.Labels}
}

func (p *atomPrinter) atom(f world.Fact) Atom {
	if level := f.Level(); level != p.level {
		p.level = level
		p.label, _ = p.labels.Of(level)
	}
	return Atom{Text: p.texts.Text(f, ""), Level: p.label}
}

// Atoms returns the whole model, public atoms first and then level by level. It leaves out the
// built-in atoms, and those of ::, locality and @ that follow from the rest.
func (m *Model) Atoms(ctx context.Context) ([]Atom, error) {
	atoms, err := m.AtomsSeq(ctx)
	if err != nil {
		return nil, err
	}
	return slices.AppendSeq([]Atom{}, atoms), budget.Stopped(ctx)
}

// AtomsSeq is Atoms for a model too large to hold as text. The sequence ends early if ctx does.
func (m *Model) AtomsSeq(ctx context.Context) (iter.Seq[Atom], error) {
	if err := m.Evaluate(ctx); err != nil {
		return nil, err
	}
	w := m.world
	var lists []world.Rows
	for _, symbol := range w.Defined() {
		if world.IsShown(symbol) {
			relation := w.Relation(symbol)
			lists = append(lists, world.Rows{Symbol: symbol, Len: relation.Len(), Row: relation.Row})
		}
	}
	sorted := w.InOrder(lists)
	return func(yield func(Atom) bool) {
		printer := m.atomPrinter()
		var last []value.ID
		lastList := -1
		for list, row := range sorted {
			tuple := lists[list].Row(row)
			if list == lastList && slices.Equal(tuple, last) {
				continue
			}
			if ctx.Err() != nil || !yield(printer.atom(world.Fact{Symbol: lists[list].Symbol, Tuple: tuple})) {
				return
			}
			last, lastList = tuple, list
		}
	}, budget.Stopped(ctx)
}

// Modes lists fir, opt and cau, and then the scenario's own modes.
func (m *Model) Modes() []string { return m.world.Modes() }

// Relations lists the labelled relations that the reader knows of.
func (m *Model) Relations() []string { return m.names(syntax.Cell) }

// Stated counts the m-atoms of a relation that the reader has from facts and tables. It evaluates nothing.
func (m *Model) Stated(relation string) int { return m.world.Stated(program.Relation(relation)) }

func (m *Model) knows(relation string) bool {
	defined := m.world.Defined()
	at, _ := slices.BinarySearchFunc(defined, program.Relation(relation), syntax.Symbol.Compare)
	return at < len(defined) && defined[at].Kind == syntax.Cell && defined[at].Name == relation && relation != ""
}

// Predicates lists the plain predicates that the reader knows of, each as a goal such as edge(A, B).
func (m *Model) Predicates() (goals []string) {
	for _, symbol := range m.world.Defined() {
		if symbol.Kind == syntax.Predicate {
			goals = append(goals, general(symbol).String())
		}
	}
	return goals
}

// Methods lists the names of the methods.
func (m *Model) Methods() []string { return m.names(syntax.Method) }

func (m *Model) names(kind syntax.AtomKind) (names []string) {
	for _, symbol := range m.world.Defined() {
		if symbol.Kind == kind && symbol.Name != "" {
			names = append(names, symbol.Name)
		}
	}
	return slices.Compact(names)
}

// general returns the atom of symbol with a variable in each place.
func general(symbol syntax.Symbol) syntax.Atom {
	atom := syntax.Atom{Symbol: symbol}
	for i := range symbol.Width() {
		name := string(rune('A' + i%26))
		if i >= 26 {
			name += strconv.Itoa(i / 26)
		}
		atom.Args = append(atom.Args, syntax.Variable(name))
	}
	return atom
}

// View returns what the reader believes of a relation in a mode. One that the reader knows
// nothing of is empty, with a warning.
func (m *Model) View(ctx context.Context, relation, mode string) (*belief.View, error) {
	w := m.world
	if err := program.CheckMode(mode, w.Modes()); err != nil {
		return nil, err
	}
	stated := general(program.Relation(relation))
	believed := stated.Clone()
	believed.Mode = mode
	believed.Args[syntax.LevelArg] = syntax.Constant(w.Env.Symbols.Value(w.Reader))
	body := []syntax.Literal{syntax.Positive(believed), syntax.Positive(stated)}
	m.turnTo(diag.Span{}, nil)
	if !m.knows(relation) {
		m.turnTo(diag.Span{}, body)
	}
	if err := m.evaluateFor(ctx, body); err != nil {
		return nil, err
	}
	collector := w.Beliefs(stated.Symbol).Collect(w.Env.Symbols, relation, mode, w.Clearance)
	var err error
	if belief.HasMolecules(mode) {
		add := func(cells []value.ID, _ diag.Pos) { collector.Add(cells) }
		w.EachStatedMolecule(stated.Symbol, add)
		err = w.EachDerivedMolecule(stated.Symbol, add)
	} else if mode != belief.Cautious {
		var cell []value.ID
		err = w.Solve(diag.Span{}, body[:1], syntax.BodyVariables(body[:1]), func(tuple []value.ID) bool {
			cell = append(append(cell[:0], tuple...), w.Reader)
			collector.Add(cell)
			return true
		})
	}
	if err != nil {
		return nil, err
	}
	return collector.View(w.Program.Keys[relation]), nil
}

// Objects returns the is-a hierarchy.
func (m *Model) Objects(ctx context.Context) (*orlog.Tree, error) {
	if err := m.evaluateFor(ctx, nil); err != nil {
		return nil, err
	}
	return m.hierarchy.Tree(), nil
}

// Members describes each method that an object has, or has lost to a withdrawal or a conflict.
func (m *Model) Members(ctx context.Context, object Value) ([]orlog.Member, error) {
	if err := m.Evaluate(ctx); err != nil {
		return nil, err
	}
	return m.hierarchy.Members(m.world.Env.Symbols.Intern(object)), m.world.Env.Err()
}
