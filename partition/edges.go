package partition

import (
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/graph"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// part is the solutions of a rule's body, or of an alternative in it together with an instance of the rule.
type part struct {
	solutions
	group *group
	node  func(solution int) int32 // the instance that it belongs to
}

// linkBody adds the edges from the heads that bear on some literals to the instances that have them.
func (l *linker) linkBody(p part, body []syntax.Literal, bears func(*syntax.Atom) bool) {
	for i := 0; i < len(body) && p.size > 0; i++ {
		literal := &body[i]
		for _, alternative := range literal.Alternatives() {
			if readsAny(alternative, bears) {
				l.linkBody(l.extend(p, literal.Choice, alternative), alternative, bears)
			}
		}
		if literal.Choice != nil {
			continue
		}
		syntax.EachAtom(body[i:i+1], func(_ *syntax.Literal, a *syntax.Atom) {
			if bears(a) {
				l.linkAtom(p, literal, a)
			}
		})
	}
}

func readsAny(body []syntax.Literal, picks func(*syntax.Atom) bool) (found bool) {
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) { found = found || picks(a) })
	return found
}

// extend returns the possible solutions of an alternative under those of p. They bear on an
// instance as they would if each were a clause of its own.
func (l *linker) extend(p part, choice *syntax.Choice, alternative []syntax.Literal) part {
	env, c := l.world.Env, p.group.compiler()
	defer func(faults map[engine.Fault]bool) { env.Faults = faults }(env.Faults)
	env.Faults = nil // what is only possible is not worth a warning
	shared := syntax.Variables(syntax.EachOf(choice.Shared))
	variables := slices.Concat(shared, syntax.BodyVariables(alternative))
	slices.Sort(variables)
	variables = slices.Compact(variables)
	query := c.QueryIn(shared, alternative, c.Variables(variables))
	found, tuple := engine.NewRelation(len(variables)), make([]value.ID, len(variables))
	var nodes []int32
	var node int32
	search := prepared{given: query.Given, plan: env.Plan(query, func(regs []value.ID) bool {
		found.Append(engine.Gather(tuple, regs, query.Output))
		nodes = append(nodes, node)
		return len(nodes) < env.Limits().GroundClauses || env.Fail(tooManyClauses(p.group.rule.Clause, env))
	})}
	known := make([]syntax.Term, len(shared))
	for i, name := range shared {
		known[i] = syntax.Variable(name)
	}
	values := l.filler(p.solutions, known)
	for i := 0; i < p.size && env.Err() == nil; i++ {
		node = p.node(i)
		search.set(values(i))
		_ = search.plan.Run() // link returns the error
	}
	return part{solutions{variables, found, len(nodes)}, p.group, func(i int) int32 { return nodes[i] }}
}

func (l *linker) linkAtom(g part, literal *syntax.Literal, a *syntax.Atom) {
	if !literal.IsPositive() || program.ReadsDown(a.Mode) || a.Kind == syntax.Subclass {
		l.linkPattern(g, literal, a)
		return
	}
	table := l.tables[program.Stored(a.Symbol)]
	tuple := l.filler(g.solutions, a.Args)
	for i := 0; table != nil && i < g.size && l.world.Env.Tick(); i++ {
		if row := table.rows.Find(tuple(i)); row >= 0 {
			l.edges = append(l.edges, graph.Edge{From: table.first + int32(row), To: g.node(i)})
		}
	}
}

func (l *linker) linkPattern(g part, literal *syntax.Literal, a *syntax.Atom) {
	known := slices.DeleteFunc(slices.Clone(a.Args), func(t syntax.Term) bool {
		return a.Kind == syntax.Subclass || !slices.Contains(g.variables, t.Var)
	})
	searches := l.searches(a, known, !literal.IsPositive())
	if len(searches) == 0 {
		return
	}
	first := l.nodes
	filled := engine.NewRelation(len(known))
	values := l.filler(g.solutions, known)
	l.patterns = append(l.patterns, pattern{literal: literal, atom: a, first: first})
	for i := 0; i < g.size && l.world.Env.Err() == nil; i++ {
		if n := window(i, g.size); n > 0 {
			filled.Expect(n, func(ahead int) []value.ID { return values(i + ahead) })
			for _, s := range searches {
				s.plan.Expect(n, func(ahead int) { s.set(values(i + ahead)) })
			}
		}
		row, isNew := filled.Intern(values(i))
		if isNew {
			for _, s := range searches {
				s.set(filled.Row(row))
				_ = s.plan.Run() // link returns the error
			}
			l.nodes++
		}
		l.edges = append(l.edges, graph.Edge{From: first + int32(row), To: g.node(i)})
	}
}
