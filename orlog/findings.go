package orlog

import (
	"fmt"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// reporter receives a finding, with a goal that shows it.
type reporter = func(code, message, goal string, pos diag.Pos)

// Check reports the inheritance conflicts and the ill-typed atoms of a finished model.
func (h *Hierarchy) Check(report reporter) {
	t := &typing{world: h.world, deriver: h.world.Deriver(), members: map[value.ID]*engine.Relation{}, report: report}
	for _, method := range h.methods {
		h.conflicts(method, t.deriver, report)
		if signature, isData := signatureOf(method); isData && h.world.Relation(signature).Len() > 0 {
			t.method(method, signature)
		}
	}
	for _, symbol := range h.world.Defined() {
		if symbol.Kind == syntax.Participation {
			t.participation(symbol)
		}
	}
}

func (h *Hierarchy) conflicts(method syntax.Symbol, deriver *world.Deriver, report reporter) {
	for _, object := range h.order {
		if len(h.parents.Out(object)) < 2 || !h.world.Env.Tick() {
			continue
		}
		if s := h.standing(method, object); s.status == Conflict {
			parent := s.offered[len(s.offered)-1].parent
			step := world.Fact{Symbol: program.IsA, Tuple: []value.ID{h.id(object), h.id(parent)}}
			member := h.Member(method, h.id(object))
			report(diag.InheritanceConflict, member.Method+" is "+member.Note, member.Goal, deriver.Blame(step).Pos)
		}
	}
}

type typing struct {
	world   *world.World
	deriver *world.Deriver
	members map[value.ID]*engine.Relation // of each class met so far
	report  reporter
}

// meets reports whether a value has a type. Null, an unknown value, has every type.
func (t *typing) meets(id, class value.ID) bool {
	w := t.world
	v := w.Env.Symbols.Value(id)
	_, isInteger := v.Int()
	_, isReal := v.Float()
	_, isString := v.Text()
	name, _ := w.Env.Symbols.Value(class).Text()
	switch {
	case v.IsNull(), name == "integer" && isInteger, name == "real" && isReal, name == "string" && isString:
		return true
	case t.members[class] == nil:
		isA := w.Relation(program.IsA)
		t.members[class] = w.Env.Reach(isA, isA.Len(), 1, class)
	}
	return t.members[class].Find([]value.ID{id}) >= 0
}

// misfit returns the first place at which a value lacks its type, or -1.
func (t *typing) misfit(values, types []value.ID) int {
	for i, id := range values {
		if !t.meets(id, types[i]) {
			return i
		}
	}
	return -1
}

func (t *typing) breach(data, rule world.Fact, place int) {
	w, symbols := t.world, t.world.Env.Symbols
	message := fmt.Sprintf("%s breaks %s: %s is not of type %s; correct the value, or widen the type",
		w.Text(data), w.Text(rule), symbols.Value(data.Tuple[place]), symbols.Value(rule.Tuple[place]))
	t.report(diag.IllTyped, message, w.Text(data), t.deriver.Blame(data).Pos)
}

// method asks that some signature of an object take a datum's arguments, and that the result
// meet every signature that does.
func (t *typing) method(method, signature syntax.Symbol) {
	data, signatures := t.world.Relation(method), t.world.Relation(signature)
	index := signatures.Index(0)
	last := method.Width() - 1
	for row := 0; row < data.Len() && t.world.Env.Tick(); row++ {
		datum := data.Row(row)
		var broken []value.ID
		place, covered := -1, false
		for s := index.Newest(datum[:1]); s >= 0 && place != last; s = index.Older(s) {
			misfit := t.misfit(datum[1:], signatures.Row(s)[1:]) + 1
			covered = covered || misfit == 0
			if misfit > 0 {
				broken, place = signatures.Row(s), misfit
			}
		}
		if place == last || place > 0 && !covered {
			t.breach(world.Fact{Symbol: method, Tuple: datum}, world.Fact{Symbol: signature, Tuple: broken}, place)
		}
	}
}

func (t *typing) participation(symbol syntax.Symbol) {
	predicate := symbol.As(syntax.Predicate)
	data, declared := t.world.Relation(predicate), t.world.Relation(symbol)
	misfits := make([]int, declared.Len())
	for row := 0; row < data.Len() && len(misfits) > 0 && t.world.Env.Tick(); row++ {
		for i := range misfits {
			misfits[i] = t.misfit(data.Row(row), declared.Row(i))
		}
		if i := slices.IndexFunc(misfits, func(place int) bool { return place >= 0 }); i >= 0 {
			datum := world.Fact{Symbol: predicate, Tuple: data.Row(row)}
			t.breach(datum, world.Fact{Symbol: symbol, Tuple: declared.Row(i)}, misfits[i])
		}
	}
}
