package partition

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

// prepared is a plan that is run many times, with values for its given registers.
type prepared struct {
	plan  *engine.Plan
	given []engine.Reg
}

func (p prepared) set(values []value.ID) {
	for i, reg := range p.given {
		p.plan.Regs[reg] = values[i]
	}
}

// searches returns the search for the heads that match a, and the one for those that override it.
// Each adds an edge from every head that it finds to the next node.
func (l *linker) searches(a *syntax.Atom, known []syntax.Term, negative bool) (searches []prepared) {
	type searchBody func(c *world.Compiler, heads *engine.Relation, row engine.Reg) []engine.Literal
	add := func(symbol syntax.Symbol, strict bool, body searchBody) {
		table := l.tables[program.Stored(symbol)]
		if table == nil {
			return
		}
		env := l.world.Env
		c := l.store.Compiler(diag.Span{})
		row := c.Scope.Var()
		query := engine.Query{
			Scope:  c.Scope,
			Body:   body(c, table.rows, row),
			Given:  c.Terms(known),
			Output: []engine.Reg{row},
		}
		plan := env.Plan(query, func(regs []value.ID) bool {
			l.edges = append(l.edges, graph.Edge{From: table.first + int32(regs[row]), To: l.nodes, Strict: strict})
			return len(l.edges) < env.Limits().Atoms || env.Fail(diag.New(diag.Limit,
				"the ground clauses depend on each other in more than %d ways; "+
					"narrow the rules that read %s, or raise --max-atoms",
				env.Limits().Atoms, a))
		})
		searches = append(searches, prepared{plan, query.Given})
	}
	if a.Kind == syntax.Subclass {
		for _, symbol := range []syntax.Symbol{program.IsA, program.Object} {
			add(symbol, negative, everyHead)
		}
		return searches
	}
	sight := sight{l.world, a, known, l.possible.Relation(a.Symbol)}
	add(a.Symbol, negative, sight.matching)
	if a.Mode == program.Cautious {
		add(a.Symbol, true, sight.overriding)
	}
	return searches
}

func everyHead(c *world.Compiler, heads *engine.Relation, row engine.Reg) []engine.Literal {
	atom := engine.Atom{Relation: heads, Row: row}
	for range heads.Width() {
		atom.Args = append(atom.Args, c.Scope.Var())
	}
	return []engine.Literal{atom}
}

// sight describes the heads that a body atom can see when only some of its variables are known.
type sight struct {
	world *world.World
	atom  *syntax.Atom
	known []syntax.Term
	// possible holds every m-atom that could match.
	possible *engine.Relation
}

func (s sight) isOpen(arg int) bool {
	t := s.atom.Args[arg]
	return t.IsVar() && !slices.ContainsFunc(s.known, func(other syntax.Term) bool { return other.Var == t.Var })
}

// below returns the literals for a head with args at any level at or below the b-atom's.
func (s sight) below(c *world.Compiler, heads *engine.Relation, args []engine.Reg, row engine.Reg) []engine.Literal {
	level := args[syntax.LevelArg]
	args[syntax.LevelArg] = c.Scope.Var()
	body := []engine.Literal{engine.Atom{Relation: heads, Args: args, Row: row}}
	if s.isOpen(syntax.LevelArg) {
		return body
	}
	return append(body, c.Dominates(c.Scope.Const(s.world.Reader), level), c.Dominates(level, args[syntax.LevelArg]))
}

func (s sight) matching(c *world.Compiler, heads *engine.Relation, row engine.Reg) []engine.Literal {
	if program.ReadsDown(s.atom.Mode) {
		return s.below(c, heads, c.Terms(s.atom.Args), row)
	}
	args := c.Terms(s.atom.Args)
	body := []engine.Literal{engine.Atom{Relation: heads, Args: args, Row: row}}
	if s.atom.Mode != "" && s.atom.Args[syntax.LevelArg].IsWildcard() && s.isOpen(syntax.LevelArg) {
		body = append(body, engine.Atom{Relation: s.world.Relation(program.Range), Args: args[syntax.LevelArg:]})
	}
	return body
}

func (s sight) overriding(c *world.Compiler, heads *engine.Relation, row engine.Reg) []engine.Literal {
	args := c.Terms(s.atom.Args)
	class := args[syntax.ClassArg]
	higher := c.Scope.Var()
	args[syntax.ClassArg] = higher
	args[syntax.ValueArg] = c.Scope.Var()
	body := append(s.below(c, heads, args, row), c.Dominates(higher, class),
		engine.Compare{Op: "!=", Left: &engine.Expr{Reg: higher}, Right: &engine.Expr{Reg: class}})
	if s.isOpen(syntax.KeyArg) || s.isOpen(syntax.AttributeArg) || s.isOpen(syntax.ClassArg) {
		body = append(body, s.matching(c, s.possible, 0)...)
	}
	return body
}
