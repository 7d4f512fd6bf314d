package partition

import (
	"errors"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// solutions is rows of values for the variables of some literals.
type solutions struct {
	variables []string
	instances *engine.Relation
	size      int
}

// group is the ground clauses of one rule, or the facts of one symbol.
type group struct {
	solutions
	rule      *program.Rule    // nil for facts
	undecided []syntax.Literal // what is left to check of an instance's body
	heads     *headTable
	first     int32         // the node of the first instance
	origins   world.Origins // of facts
	stated    []int32       // of facts that are not idle: the row of each in the world
	// templates print the instances, once asked for. The second is for an heir that is its own source.
	templates [2]*syntax.Template
	// compiler reads literals as they were read for grounding. It holds on to the possible atoms,
	// so it is kept only for linking alternatives.
	compiler func() *world.Compiler
	// pruning is that reading, if it has left out alternatives. Nothing holds those back, so they must not fire.
	pruning *world.Compiler
}

// dropDecided leaves out of undecided the atoms and comparisons that grounding has read exactly.
// A clause without variables is an instance whatever they say, so it keeps them.
func (g *group) dropDecided(inner func(*syntax.Atom) bool) {
	if g.rule.Clause.HasVariables() {
		g.undecided = slices.DeleteFunc(slices.Clone(g.undecided), func(l syntax.Literal) bool {
			return !readsAny([]syntax.Literal{l}, inner)
		})
	}
}

// negatesCaution reports whether g has a cautious belief under a not.
func (g *group) negatesCaution() bool {
	return syntax.AnyLiteral(g.undecided, func(l *syntax.Literal) bool {
		return l.Negated && l.Atoms[0].Mode == program.Cautious
	})
}

// grounder collects the instances of rules whose bodies are possible.
type grounder struct {
	world  *world.World
	groups []*group
	count  int
	// possible is the store of the last rules grounded.
	possible *world.Store
	isPruned bool
}

// ground adds the instances of rules in store, with the atoms that relaxes picks read as
// merely possible. If relaxes is nil the store is finished; otherwise it receives what is possible.
func (g *grounder) ground(rules []*program.Rule, store *world.Store, relaxes func(*syntax.Atom) bool) error {
	env := g.world.Env
	// What goes wrong in an instance that is only possible is not worth a warning.
	faults, atoms := env.Faults, env.Atoms
	defer func() { env.Faults, env.Atoms = faults, atoms }()
	env.Faults = nil
	g.possible = store
	var compiled []*engine.Rule
	first := len(g.groups)
	for _, rule := range rules {
		group := &group{rule: rule, undecided: rule.Body}
		group.variables = syntax.BodyVariables(rule.Body)
		group.instances = engine.NewRelation(len(group.variables))
		g.groups = append(g.groups, group)
		group.compiler = func() *world.Compiler {
			c := store.Compiler(rule.Clause.Span)
			c.Relaxes, c.Finished = relaxes, g.world.Store
			return c
		}
		c := group.compiler()
		variables := c.Variables(group.variables)
		compiled = append(compiled, &engine.Rule{
			Query:    c.Query(rule.Body, variables),
			Head:     group.instances,
			Admit:    g.admission(group),
			Distinct: world.AreDistinct(rule.Body, group.variables),
			Clause:   rule.Clause.Span,
		})
		if relaxes != nil {
			body := []engine.Literal{engine.Atom{Relation: group.instances, Args: variables}}
			query := engine.Query{Scope: c.Scope, Body: body, Output: c.Terms(rule.Head.Args)}
			head := store.Relation(rule.Head.Symbol)
			compiled = append(compiled, &engine.Rule{Query: query, Head: head, Clause: rule.Clause.Span})
		}
	}
	err := env.NewFixpoint(compiled).Run()
	if refusal, is := errors.AsType[*diag.Error](err); is && relaxes != nil && refusal.File != "" {
		refusal.Message += "\n  Partitioning tries all that is possible, " +
			"so a not or an override within the recursion does not bound it."
	}
	for _, group := range g.groups[first:] {
		if !syntax.AnyLiteral(group.rule.Body, func(l *syntax.Literal) bool { return l.Choice != nil }) {
			group.compiler = nil
		}
		if len(group.variables) == 0 && !group.rule.Clause.HasVariables() {
			group.instances.Add(nil)
		}
		group.instances = group.instances.Copy() // without its indexes
		group.size = group.instances.Len()
		g.count += group.size
	}
	return err
}

// admission turns away the instances whose head is above the reader, and keeps to the limit.
func (g *grounder) admission(group *group) func([]value.ID) (bool, error) {
	head := group.rule.Head
	level := -1
	if head.Kind == syntax.Cell {
		level = slices.Index(group.variables, head.Args[syntax.LevelArg].Var)
	}
	most := g.world.Env.Limits().GroundClauses
	return func(instance []value.ID) (bool, error) {
		if g.count+group.instances.Len() >= most {
			return false, tooManyClauses(group.rule.Clause, g.world.Env)
		}
		return level < 0 || !g.world.AboveReader(instance[level]), nil
	}
}

func tooManyClauses(clause *syntax.Clause, env *engine.Env) error {
	return diag.In(clause.Span, clause.Pos, diag.Limit,
		"partitioning needs more than %d ground clauses, the last of them from this rule; "+
			"narrow it, or raise --max-ground", env.Limits().GroundClauses)
}

// groundComponent adds the instances of a component, reading all that lies below it exactly.
func (g *grounder) groundComponent(components *world.Components, number int, rules []*program.Rule) error {
	if !components.List[number].Grounded {
		return g.ground(rules, g.world.Store, nil)
	}
	return g.ground(rules, g.world.Trial(rules), func(a *syntax.Atom) bool { return components.Inner(number, a) })
}

// groundAll adds the instances of all written rules, exactly as μ is defined.
func (g *grounder) groundAll() error {
	w := g.world
	possible := w.Overlay(func(symbol syntax.Symbol) *engine.Relation {
		if given(symbol) {
			return w.Relation(symbol).Copy()
		}
		return w.Relation(symbol).Prefix(w.Stated(symbol))
	})
	return g.ground(written(w, w.Rules), possible, func(a *syntax.Atom) bool { return !given(a.Symbol) })
}

// groundPruned is groundAll without the instances that finished components show cannot fire.
func (g *grounder) groundPruned(components *world.Components) (err error) {
	for number := 0; number < len(components.List) && err == nil; number++ {
		err = g.groundComponent(components, number, written(g.world, components.List[number].Rules))
	}
	g.isPruned = true
	for _, group := range g.groups {
		if group.compiler != nil {
			group.pruning = group.compiler()
		}
	}
	return err
}

func written(w *world.World, rules []*program.Rule) []*program.Rule {
	return slices.DeleteFunc(slices.Clone(rules), func(r *program.Rule) bool { return r.Implicit || !w.Live(r) })
}

// given reports whether atoms of symbol hold from the start of a trace: the built-in ones, and
// what the hierarchy settles about objects, locality and inheritability.
func given(symbol syntax.Symbol) bool {
	switch symbol.Kind {
	case syntax.Object, syntax.Local, syntax.Uses, syntax.Stated, syntax.Sealed, syntax.Helper:
		return true
	}
	return program.IsBuiltIn(symbol)
}
