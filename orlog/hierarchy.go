package orlog

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/graph"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// settled is what the pass that checks the hierarchy writes.
var settled = syntax.Symbol{Kind: syntax.Helper, Name: "hierarchy"}

// Hierarchy computes ∇ in one world. The engine uses it; programs use a tmodel.Model.
type Hierarchy struct {
	world   *world.World
	methods []syntax.Symbol
	objects *engine.Relation // its rows number the objects
	parents *graph.Graph
	order   []int32 // parents before children
}

// Attach adds to w the passes that check its hierarchy and fill its @ atoms.
func Attach(w *world.World) *Hierarchy {
	h := &Hierarchy{world: w, objects: w.Relation(program.Object)}
	for _, symbol := range w.Defined() {
		if kind := symbol.Kind; kind == syntax.Local || kind == syntax.Withdrawal || kind == syntax.Reintroduced {
			h.methods = append(h.methods, symbol.As(syntax.Method))
		}
	}
	slices.SortFunc(h.methods, syntax.Symbol.Compare)
	h.methods = slices.Compact(h.methods)
	w.AddPass(&world.Pass{
		Writes:    settled,
		Reads:     []syntax.Symbol{program.IsA, program.Object},
		MayRefuse: true,
		Run:       h.settle,
	})
	for _, method := range h.methods {
		w.AddPass(&world.Pass{
			Writes:    method.As(syntax.Uses),
			Reads:     append(withdrawals(method), settled, method.As(syntax.Local), method.As(syntax.Reintroduced)),
			MayRefuse: w.Defines(method.As(syntax.Withdrawal)) || w.Defines(method.As(syntax.Reintroduced)),
			Run:       func() error { return h.resolve(method) },
		})
	}
	return h
}

// withdrawals returns the symbols that withdraw method: its own, and for data its signature's.
func withdrawals(method syntax.Symbol) []syntax.Symbol {
	symbols := []syntax.Symbol{method.As(syntax.Withdrawal)}
	if signature, isData := signatureOf(method); isData {
		symbols = append(symbols, signature.As(syntax.Withdrawal))
	}
	return symbols
}

func signatureOf(method syntax.Symbol) (signature syntax.Symbol, isData bool) {
	isData = method.Arrow == syntax.Single || method.Arrow == syntax.Set
	method.Arrow += syntax.SingleSignature
	return method, isData
}

func (h *Hierarchy) number(id value.ID) int32 { return int32(h.objects.Find([]value.ID{id})) }

func (h *Hierarchy) id(object int32) value.ID { return h.objects.Row(int(object))[0] }

func (h *Hierarchy) name(object int32) value.Value { return h.world.Env.Symbols.Value(h.id(object)) }

func (h *Hierarchy) refuse(culprit world.Fact, code, format string, args ...any) error {
	span := h.world.Deriver().Blame(culprit)
	return diag.In(span, span.Pos, code, format, args...)
}

func (h *Hierarchy) settle() error {
	isA := h.world.Relation(program.IsA)
	edges := make([]graph.Edge, isA.Len())
	for row := range edges {
		edges[row] = graph.Edge{From: h.number(isA.Row(row)[0]), To: h.number(isA.Row(row)[1])}
	}
	h.parents = graph.New(h.objects.Len(), edges)
	component, order := h.parents.Components()
	h.order = order
	for row, e := range edges {
		if component[e.From] != component[e.To] {
			continue
		}
		names := []string{h.name(e.From).String()}
		for _, step := range h.parents.Path(e.From, e.From) {
			names = append(names, h.name(step.To).String())
		}
		return h.refuse(world.Fact{Symbol: program.IsA, Tuple: isA.Row(row)}, diag.IsACycle,
			"is-a forms a cycle: %s; remove one of these steps", chain(names))
	}
	return nil
}

// The sources that are no object.
const (
	noSource int32 = -1
	rivals   int32 = -2
)

// resolve is ∇ for one method.
func (h *Hierarchy) resolve(method syntax.Symbol) error {
	if err := h.checkWithdrawals(method); err != nil {
		return err
	}
	w := h.world
	local, uses := w.Relation(method.As(syntax.Local)), w.Relation(method.As(syntax.Uses))
	withdrawn := h.withdrawn(method)
	reintroduced := w.Relation(method.As(syntax.Reintroduced))
	sources := slices.Repeat([]int32{noSource}, h.objects.Len())
	for row := range local.Len() {
		if object := h.number(local.Row(row)[0]); object >= 0 {
			sources[object] = object
		}
	}
	stated := map[int32][]int{}
	for row := range reintroduced.Len() {
		object := h.number(reintroduced.Row(row)[0])
		if err := h.checkReintroduction(method, row, object, sources); err != nil {
			return err
		}
		stated[object] = append(stated[object], row)
	}
	for _, object := range h.order {
		if len(stated) > 0 && stated[object] != nil {
			if err := h.reintroduce(method, object, stated[object], sources); err != nil {
				return err
			}
		} else if sources[object] == noSource {
			sources[object] = h.inherit(object, sources, withdrawn)
		}
	}
	for object, used := range sources {
		if used >= 0 {
			uses.Append([]value.ID{h.id(int32(object)), h.id(used)})
		}
	}
	w.Env.Clock++
	uses.Stamp(w.Env.Clock)
	return nil
}

func (h *Hierarchy) inherit(object int32, sources []int32, withdrawn map[graph.Edge]bool) int32 {
	inherited := noSource
	for _, arc := range h.parents.Out(object) {
		offered := sources[arc.To()]
		if offered < 0 || offered == inherited {
			continue
		}
		if len(withdrawn) > 0 && withdrawn[graph.Edge{From: object, To: arc.To()}] {
			continue
		}
		if inherited != noSource {
			return rivals
		}
		inherited = offered
	}
	return inherited
}

func (h *Hierarchy) withdrawn(method syntax.Symbol) map[graph.Edge]bool {
	edges := map[graph.Edge]bool{}
	for _, symbol := range withdrawals(method) {
		for rows, row := h.world.Relation(symbol), 0; row < rows.Len(); row++ {
			edges[graph.Edge{From: h.number(rows.Row(row)[0]), To: h.number(rows.Row(row)[1])}] = true
		}
	}
	return edges
}

func (h *Hierarchy) checkWithdrawals(method syntax.Symbol) error {
	w, symbol := h.world, method.As(syntax.Withdrawal)
	for rows, row := w.Relation(symbol), 0; row < rows.Len(); row++ {
		if pair := rows.Row(row); w.Relation(program.IsA).Find(pair) < 0 {
			return h.refuse(world.Fact{Symbol: symbol, Tuple: pair}, diag.BadWithdrawal,
				"%s needs %s: a method is withdrawn only between a child and its immediate parent",
				w.Atom(symbol, pair), w.Atom(program.IsA, pair))
		}
	}
	return nil
}

func (h *Hierarchy) badReintroduction(method syntax.Symbol, row int, format string, args ...any) error {
	symbol := method.As(syntax.Reintroduced)
	stated := world.Fact{Symbol: symbol, Tuple: h.world.Relation(symbol).Row(row)}
	args = append([]any{h.world.Text(stated)}, args...)
	return h.refuse(stated, diag.BadReintroduction, "%s cannot hold: "+format, args...)
}

func (h *Hierarchy) checkReintroduction(method syntax.Symbol, row int, object int32, sources []int32) error {
	pair := h.world.Relation(method.As(syntax.Reintroduced)).Row(row)
	names := h.world.Env.Symbols.Values(pair)
	ancestor := h.number(pair[1])
	switch {
	case object >= 0 && sources[object] == object:
		return h.badReintroduction(method, row, "%s defines %s itself", names[0], method.Denotation())
	case object < 0 || ancestor < 0 || h.parents.Path(object, ancestor) == nil:
		return h.badReintroduction(method, row, "%s is no ancestor of %s", names[1], names[0])
	}
	return nil
}

func (h *Hierarchy) reintroduce(method syntax.Symbol, object int32, rows []int, sources []int32) error {
	for _, row := range rows {
		ancestor := h.number(h.world.Relation(method.As(syntax.Reintroduced)).Row(row)[1])
		offered := sources[ancestor]
		switch {
		case offered < 0:
			return h.badReintroduction(method, row, "%s has no method %s", h.name(ancestor), method.Denotation())
		case sources[object] >= 0 && sources[object] != offered:
			return h.badReintroduction(method, row, "%s is also told to take %s from %s; keep one source",
				h.name(object), method.Denotation(), h.name(sources[object]))
		default:
			sources[object] = offered
		}
	}
	return nil
}
