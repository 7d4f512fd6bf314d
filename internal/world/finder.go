package world

import (
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// finder looks for the instances of one rule that give a head. No index leads back through
// arithmetic, so each search of a rule such as a counter's reads the whole relation. Once that
// has cost enough, the finder runs the rule forwards, once, and keeps an instance for each head.
type finder struct {
	env       *engine.Env
	variables []string
	query     engine.Query // from the head to the variables
	search    *engine.Plan
	found     []value.ID

	searches, spent int // spent counts the rows that the searches have tried
	retryAt         int
	table           *instanceTable
}

// instanceTable holds, for each head of a rule, the instance whose premises were complete first.
type instanceTable struct {
	heads     *engine.Relation
	instances []instance // by row of heads
	// searched is when the last row arrived that a path or a choice reads. Those have no one row,
	// so the time of an instance is then only an upper bound.
	searched int
}

type instance struct {
	values []value.ID
	time   int // when the last premise arrived
}

func newFinder(s *Store, rule *program.Rule) *finder {
	c := s.Compiler(rule.Clause.Span)
	f := &finder{env: s.Env, variables: syntax.BodyVariables(rule.Body)}
	head := c.Terms(rule.Head.Args)
	f.query = c.Query(rule.Body, c.Variables(f.variables))
	f.query.Given, f.query.First = head, true
	f.search = s.Env.Plan(f.query, func(regs []value.ID) bool {
		f.found = engine.Gather(make([]value.ID, len(f.variables)), regs, f.query.Output)
		return false
	})
	return f
}

// find returns the bindings of an instance whose premises arrived before a time, or nil.
func (f *finder) find(head []value.ID, before int) syntax.Bindings {
	const fewSearches, cheapSearch = 4, 64
	if f.table == nil && f.searches > fewSearches && f.spent > max(f.retryAt, cheapSearch*f.searches) {
		f.table = f.tabulate(f.spent)
		f.retryAt = 2 * f.spent
	}
	if f.table != nil {
		row := f.table.heads.Find(head)
		switch {
		case row < 0:
			return nil
		case f.table.instances[row].time < before || before == engine.Now:
			return Bind(f.env.Symbols, f.variables, f.table.instances[row].values)
		case f.table.searched == 0:
			return nil
		}
	}
	for i, reg := range f.query.Given {
		f.search.Regs[reg] = head[i]
	}
	start := f.env.Steps()
	f.found = nil
	err := f.search.RunBefore(before)
	f.searches++
	f.spent += f.env.Steps() - start
	if err != nil || f.found == nil {
		return nil
	}
	return Bind(f.env.Symbols, f.variables, f.found)
}

// tabulate returns the table of the rule, or nil if that takes more than some steps.
func (f *finder) tabulate(steps int) *instanceTable {
	head, variables := f.query.Given, f.query.Output
	forwards := engine.Query{Scope: f.query.Scope, Output: slices.Concat(head, variables)}
	table := &instanceTable{heads: engine.NewRelation(len(head))}
	var premises []engine.Atom
	for _, literal := range f.query.Body {
		switch l := literal.(type) {
		case engine.Path, engine.Choice:
			engine.EachRelation([]engine.Literal{l}, func(r *engine.Relation) {
				if r.Len() > 0 {
					table.searched = max(table.searched, r.Time(r.Len()-1))
				}
			})
		case engine.Atom:
			if l.Row == 0 {
				l.Row = forwards.Scope.Var()
			}
			literal = l
			premises = append(premises, l)
			forwards.Output = append(forwards.Output, l.Row)
		}
		forwards.Body = append(forwards.Body, literal)
	}
	tuple := make([]value.ID, len(head))
	finished := f.env.Within(steps, func(env *engine.Env) error {
		return env.Plan(forwards, func(regs []value.ID) bool {
			time := table.searched
			for _, premise := range premises {
				time = max(time, premise.Relation.Time(int(regs[premise.Row])))
			}
			row, isNew := table.heads.Intern(engine.Gather(tuple, regs, head))
			if isNew {
				table.instances = append(table.instances, instance{values: make([]value.ID, len(variables))})
			}
			if earliest := &table.instances[row]; isNew || time < earliest.time {
				earliest.time = time
				engine.Gather(earliest.values, regs, variables)
			}
			return true
		}).Run()
	})
	if !finished {
		return nil
	}
	return table
}
