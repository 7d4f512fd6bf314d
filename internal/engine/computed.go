package engine

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// A computed value is interned only when something keeps it. Until then its register holds
// value.Uninterned and the plan holds the value, so that arithmetic which a later literal turns
// away leaves nothing behind.

// valueOf returns the value in a register.
func (p *Plan) valueOf(reg Reg) value.Value {
	if p.Regs[reg] == value.Uninterned {
		return p.computed[reg]
	}
	return p.env.Symbols.Value(p.Regs[reg])
}

// hold puts a computed value in a register.
func (p *Plan) hold(reg Reg, v value.Value) {
	id, isSmall := value.Small(v)
	if !isSmall {
		id = value.Uninterned
		p.computed[reg] = v
	}
	p.Regs[reg] = id
}

// identify gives the waiting values among regs the IDs that id returns for them.
func (p *Plan) identify(regs []Reg, id func(value.Value) ID) {
	for _, reg := range regs {
		if p.Regs[reg] == value.Uninterned {
			p.Regs[reg] = id(p.computed[reg])
		}
	}
}

// markComputed notes the registers that j's literals fill with values of their own making.
func (j *join) markComputed() {
	for _, s := range j.steps {
		if !readsValues(s.literal) || len(s.binds) == 0 {
			continue
		}
		c, isComparison := s.literal.(Compare)
		if !isComparison || c.computes() || len(j.computedAmong(c.registers())) > 0 {
			j.computed = append(j.computed, s.binds[0])
		}
	}
	if len(j.computed) > 0 && j.plan.computed == nil {
		j.plan.computed = make([]value.Value, len(j.plan.Regs))
	}
}

func (j *join) computedAmong(regs []Reg) (among []Reg) {
	for _, reg := range j.computed {
		if slices.Contains(regs, reg) {
			among = append(among, reg)
		}
	}
	return among
}

// identifying returns a step that first gives IDs to the computed values among regs.
func (j *join) identifying(regs []Reg, id func(value.Value) ID, step func() bool) func() bool {
	plan := j.plan
	waiting := j.computedAmong(regs)
	if len(waiting) == 0 {
		return step
	}
	return func() bool {
		plan.identify(waiting, id)
		return step()
	}
}

// withIDs returns the step of a literal, preceded by what gives it the IDs that it needs.
func (j *join) withIDs(literal Literal, step func() bool) func() bool {
	if readsValues(literal) || len(j.computed) == 0 {
		return step
	}
	if j.onlyMatches(literal) {
		return j.identifying(literal.registers(), j.env.Symbols.Find, step)
	}
	return j.identifying(literal.registers(), j.env.keep, step)
}

// onlyMatches reports whether literal does no more with computed values than look for them in rows.
func (j *join) onlyMatches(literal Literal) bool {
	switch l := literal.(type) {
	case Atom, *variable:
		return true
	case Not:
		return !slices.ContainsFunc(l.Body, func(inner Literal) bool { return !j.onlyMatches(inner) })
	}
	return len(j.computedAmong(literal.registers())) == 0
}

// readsValues reports whether literal works on values, and so needs no IDs.
func readsValues(literal Literal) bool {
	switch literal.(type) {
	case Compare, BuiltIn:
		return true
	}
	return false
}

// textPerAtom is how many bytes of text count as one atom, or as one step.
const textPerAtom = 16

// keep interns a computed value, and counts new text against the limit on atoms.
func (e *Env) keep(v value.Value) ID {
	before := e.Symbols.Len()
	id := e.Symbols.Intern(v)
	if text, isText := v.Text(); isText && e.Symbols.Len() > before {
		e.Atoms += len(text) / textPerAtom
	}
	return id
}

// readText counts the text among some arguments as work. It reports whether to go on, which is
// before anything is built of it.
func (e *Env) readText(args []value.Value) bool {
	size := 0
	for _, v := range args {
		text, _ := v.Text()
		size += len(text) / textPerAtom
	}
	if size == 0 {
		return true
	}
	if e.Atoms+size > e.limits.Atoms {
		return e.Fail(diag.In(e.Clause, e.Clause.Pos, diag.Limit,
			"this builds more text than %d atoms would take; narrow it, or raise --max-atoms", e.limits.Atoms))
	}
	e.steps += size
	e.fuel -= min(size, 1<<10) // so that the context is soon looked at
	return e.Tick()
}
