package program

import (
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/formula"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Labels answers questions of dominance about interned values. It serves one goroutine.
type Labels struct {
	order    *levels.Order
	symbols  *value.Symbols
	parsed   map[value.ID]levels.Label
	recent   []verdict
	misses   int // since recent last grew
	outlines map[value.ID]*Outline
	// shared, if set, answers for the IDs below sharedEnd.
	shared    *Labels
	sharedEnd value.ID
}

type verdict struct {
	pair      uint64
	dominates bool
}

// The cache of verdicts starts small, since an audit makes many models, and grows where labels are many.
const fewestVerdicts, mostVerdicts = 1 << 10, 1 << 18

// NewLabels returns the labels of order among symbols.
func NewLabels(order *levels.Order, symbols *value.Symbols) *Labels {
	return &Labels{
		order: order, symbols: symbols, parsed: map[value.ID]levels.Label{}, recent: make([]verdict, fewestVerdicts),
	}
}

// LabelsIn returns the labels of p among symbols, which extend p's.
func (p *Program) LabelsIn(symbols *value.Symbols) *Labels {
	l := NewLabels(p.Order, symbols)
	if p.Parsed != nil {
		l.shared, l.sharedEnd = p.Parsed, value.ID(p.Symbols.Len())
	}
	return l
}

// Among returns labels of the same order among other symbols, which share nothing with l.
func (l *Labels) Among(symbols *value.Symbols) *Labels { return NewLabels(l.order, symbols) }

// ID interns label. The clearance of a scenario without levels is null.
func (l *Labels) ID(label levels.Label) value.ID {
	if label == (levels.Label{}) {
		return value.NullID
	}
	id := l.symbols.InternText(label.String())
	l.parsed[id] = label
	return id
}

// Of returns the label whose canonical spelling id is, if there is one.
func (l *Labels) Of(id value.ID) (levels.Label, bool) {
	if id < l.sharedEnd {
		return l.shared.Of(id)
	}
	label, known := l.parsed[id]
	if !known {
		if text, isText := l.symbols.Value(id).Text(); isText {
			if spelled, err := ExactLabel(l.order, text); err == nil && spelled.String() == text {
				label = spelled
			}
		}
		l.parsed[id] = label
	}
	return label, label != levels.Label{}
}

// Is reports whether id is a label.
func (l *Labels) Is(id value.ID) bool { return l.Dominates(id, id) }

// Dominates reports whether both values are labels, and high dominates low.
func (l *Labels) Dominates(high, low value.ID) bool {
	pair := uint64(high)<<32 | uint64(low)
	if v := &l.recent[l.slotOf(pair)]; v.pair == pair {
		return v.dominates
	}
	return l.decide(pair)
}

func (l *Labels) slotOf(pair uint64) uint64 {
	return pair * 0x9e3779b97f4a7c15 >> 40 & uint64(len(l.recent)-1)
}

func (l *Labels) decide(pair uint64) bool {
	high, highIsLabel := l.Of(value.ID(pair >> 32))
	low, lowIsLabel := l.Of(value.ID(pair))
	dominates := highIsLabel && lowIsLabel && high.Dominates(low)
	l.misses++
	if l.misses > len(l.recent)/2 && len(l.recent) < mostVerdicts {
		l.recent, l.misses = make([]verdict, 4*len(l.recent)), 0
	}
	l.recent[l.slotOf(pair)] = verdict{pair, dominates}
	return dominates
}

// Above reports whether high dominates low and is another label.
func (l *Labels) Above(high, low value.ID) bool { return high != low && l.Dominates(high, low) }

// Compare orders labels as levels.Label.Compare does, after the values that are none.
func (l *Labels) Compare(a, b value.ID) int {
	switch {
	case a == b:
		return 0
	case b == value.NullID || l.Dominates(a, b):
		return 1
	case a == value.NullID || l.Dominates(b, a):
		return -1
	}
	first, _ := l.Of(a)
	second, _ := l.Of(b)
	return first.Compare(second)
}

// ExactLabel reads a label as clauses and String spell it: without aliases, and in its own letter case.
func ExactLabel(order *levels.Order, text string) (levels.Label, error) {
	level, list, braced := strings.Cut(text, "{")
	list, closed := strings.CutSuffix(list, "}")
	switch {
	case !braced || !closed:
		return order.Label(text)
	case list == "":
		return order.Label(level)
	case !formula.IsList(list):
		return order.Label(level, "("+list+")")
	}
	return order.Label(level, strings.Split(list, ",")...)
}

// ResolveLabels gives every label in clause its canonical spelling, or refuses an unknown one.
func ResolveLabels(order *levels.Order, clause *syntax.Clause) (err error) {
	resolve := func(t *syntax.Term) {
		if t.IsVar() || err != nil {
			return
		}
		label, unknown := ExactLabel(order, t.Value.Plain())
		if unknown != nil {
			err = diag.Placed(unknown, t.Pos)
		}
		t.Value, t.Braced = value.Text(label.String()), false
	}
	clause.EachAtom(func(a *syntax.Atom) {
		if a.Kind == syntax.Cell {
			resolve(&a.Args[syntax.LevelArg])
			resolve(&a.Args[syntax.ClassArg])
		}
		for i := 0; i < len(a.Args) && IsBuiltIn(a.Symbol); i++ {
			if _, isNumber := a.Args[i].Value.Float(); isNumber {
				a.Args[i].Value = value.Text(a.Args[i].Value.Plain())
			}
			// Whether something is a level is a fair question, so level and order take any value.
			if a.Symbol == Dominates || a.Symbol == Clearance {
				resolve(&a.Args[i])
			}
		}
	})
	clause.EachTerm(func(t *syntax.Term) {
		if t.Braced {
			resolve(t)
		}
	})
	return err
}

// Maximal returns the labels that no other lies above: each top level, with every compartment.
func Maximal(order *levels.Order) (labels []levels.Label) {
	covered := map[levels.Label]bool{}
	for _, level := range order.Levels() {
		for _, low := range order.Below(level) {
			covered[low] = true
		}
	}
	for _, level := range order.Levels() {
		if !covered[level] {
			label, _ := order.Label(level.Level(), order.Compartments()...) // the order's own names
			labels = append(labels, label)
		}
	}
	return labels
}
