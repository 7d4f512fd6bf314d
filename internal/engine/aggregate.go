package engine

import "credence/internal/engine/value"

// fold accumulates one group of an aggregate.
type fold struct {
	function string
	adds     bool // it is sum or mean
	symbols  *value.Symbols
	count    int64
	sum      value.Sum
	extreme  ID   // NullID until there is one
	doubtful bool // a text was spelled like a number
}

func (f *fold) add(first ID) {
	f.count++
	if f.function == "count" || first == value.NullID {
		return
	}
	if n, isSmall := first.SmallInt(); isSmall && f.adds {
		f.sum.AddInt(n)
		return
	}
	v := f.symbols.Value(first)
	f.doubtful = f.doubtful || value.SpellsNumber(v)
	switch {
	case f.adds:
		f.sum.Add(v)
	case f.extreme == value.NullID || (f.symbols.Compare(first, f.extreme) < 0) == (f.function == "min"):
		f.extreme = first
	}
}

// outcome is the result of a group. Null, which no aggregate yields, stands for none.
type outcome struct {
	result ID
	fault  value.Fault
}

func (f *fold) outcome() outcome {
	var result value.Value
	var fault value.Fault
	switch f.function {
	case "count":
		result = value.Int(f.count)
	case "sum":
		result, fault = f.sum.Total()
	case "mean":
		result, fault = f.sum.Mean()
	default:
		result = f.symbols.Value(f.extreme)
	}
	if f.doubtful {
		fault = max(fault, value.NumberAsText)
	}
	return outcome{f.symbols.Intern(result), fault}
}

// Gather copies the values of some registers into tuple, and returns it.
func Gather(tuple, regs []ID, from []Reg) []ID {
	for i, reg := range from {
		tuple[i] = regs[reg]
	}
	return tuple
}

// mostRemembered bounds the groups whose outcomes one aggregate keeps, since no limit counts them.
const mostRemembered = 1 << 22

// aggregate computes each group once, and again only if a relation that it reads has grown.
func (b *builder) aggregate(a Aggregate, s step, report func(value.Fault) bool, next func() bool) func() bool {
	env, regs := b.env, b.plan.Regs
	compute := b.group(a)
	var read []*Relation
	EachRelation(a.Body, func(r *Relation) { read = append(read, r) })
	var groups *Relation
	var outcomes []outcome
	key := make([]ID, len(a.Needs))
	version := -1
	return func() bool {
		rows := 0
		for _, r := range read {
			rows += r.rows
		}
		if rows != version || len(outcomes) == mostRemembered {
			groups = NewRelation(len(key))
			outcomes = nil
			version = rows
		}
		group, isNew := groups.Intern(Gather(key, regs, a.Needs))
		if isNew {
			outcomes = append(outcomes, compute())
			if env.err != nil {
				version = -1
				return false
			}
		}
		if fault := outcomes[group].fault; fault != value.NoFault && !report(fault) {
			return false
		}
		result := outcomes[group].result
		if len(s.binds) > 0 {
			regs[a.Result] = result
		}
		return result == value.NullID || result != regs[a.Result] || next()
	}
}

func (b *builder) group(a Aggregate) func() outcome {
	env, regs := b.env, b.plan.Regs
	tuple := make([]ID, len(a.Terms))
	var seen tupleSet
	var f fold
	empty := fold{function: a.Function, adds: a.Function == "sum" || a.Function == "mean", symbols: env.Symbols}
	// A repeat cannot change a minimum or a maximum.
	countsRepeats := !a.Distinct && (empty.adds || a.Function == "count")
	search := b.nestedBody(a.Body, a.Needs, a.Terms, func() bool {
		if Gather(tuple, regs, a.Terms); countsRepeats && !seen.add(tuple) {
			return true
		}
		f.add(tuple[0])
		return !countsRepeats || env.Charge(len(tuple), a.Origin.Clause)
	})
	return func() outcome {
		f = empty
		before := env.Atoms
		search()
		env.Atoms = before
		seen.clear()
		return f.outcome()
	}
}
