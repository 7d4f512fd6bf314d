package tmodel

import (
	"fmt"
	"slices"

	"credence/internal/engine"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/orlog"
)

// whyNotDepth is how many clauses deep a failure is followed.
const whyNotDepth = 5

// instance returns an instance of atom that holds.
func (p *prover) instance(atom syntax.Atom) (syntax.Atom, bool) {
	body, _ := program.Secure(nil, []syntax.Literal{syntax.Positive(atom)}) // one positive atom is safe
	bindings, found := p.first(body)
	return bindings.Atom(atom), found
}

// failure finds the first literal, in the order written, at which a safe body runs out of
// solutions, under one solution of those before it. It returns the task that explains it,
// and no literal if the body holds.
func (p *prover) failure(body []syntax.Literal, depth int) (explain task, failing *syntax.Literal) {
	body = program.Bound{}.Schedule(syntax.SplitMolecules(body))
	var bindings syntax.Bindings
	for i := range body {
		solution, found := p.first(body[:i+1])
		if found {
			bindings = solution
			continue
		}
		failing = new(bindings.Literal(body[i]))
		if failing.IsPositive() {
			return p.disprove(failing.Atoms[0], depth), failing
		}
		if failing.Choice != nil {
			return p.falseChoice(*failing, depth), failing
		}
		return p.falseCondition(*failing), failing
	}
	return func(int) {}, nil
}

func (p *prover) falseCondition(l syntax.Literal) task {
	line := Line{Claim: l.String(), Kind: Failure, Reason: "false"}
	result := &syntax.Expr{Term: syntax.Variable("Result#")}
	switch {
	case l.BuiltIn != nil:
		line.Reason = "built in, and false"
	case l.Negated:
		l.Negated = false
		body, _ := program.Secure(nil, []syntax.Literal{l})
		bindings, _ := p.first(body)
		line.Reason = "the atom holds"
		return p.say(line, p.premises(under(bindings, body), engine.Now)...)
	case l.Aggregate != nil:
		line.Reason = "the " + l.Aggregate.Function + " has no value"
		if bindings, found := p.first([]syntax.Literal{{Op: "=", Left: result, Aggregate: l.Aggregate}}); found {
			line.Reason = fmt.Sprintf("the %s is %s", l.Aggregate.Function, bindings[result.Term.Var])
		}
	default:
		for _, side := range []*syntax.Expr{l.Left, l.Right} {
			if _, found := p.first([]syntax.Literal{{Op: "=", Left: result, Right: side}}); side.Op != 0 && !found {
				line.Reason = side.String() + " has no value"
			}
		}
	}
	return p.say(line)
}

// disprove returns the task for an atom, perhaps with variables, of which no instance holds.
func (p *prover) disprove(atom syntax.Atom, depth int) task {
	return func(at int) {
		line := Line{Claim: atom.String(), Kind: Repeat, Reason: "as above"}
		var below []task
		if key := "not " + line.Claim; !p.shown[key] {
			line.Kind, line.Reason = Failure, ""
			below = p.obstacles(&line, atom, depth)
			p.shown[key] = len(below) > 0
		}
		p.say(line, below...)(at)
	}
}

// obstacles fills in line for an atom that fails, and returns what goes under it.
func (p *prover) obstacles(line *Line, atom syntax.Atom, depth int) []task {
	var member orlog.Member
	if below := p.denied(line, atom); below != nil {
		return below
	}
	about := atom.Kind
	switch {
	case p.Hidden(&atom):
		level := atom.Args[syntax.LevelArg].Value.Plain()
		line.Reason = fmt.Sprintf("level %s is out of reach%s, so nothing holds there", level, p.AtClearance())
	case program.IsBuiltIn(atom.Symbol):
		line.Reason = "built in, and false"
	case about == syntax.Subclass:
		line.Reason = "no chain of is-a leads from the one to the other"
	case atom.Mode == program.Cautious:
		if below := p.overridden(line, atom); below != nil {
			return below
		}
	case (about == syntax.Method || about == syntax.Uses) && !atom.Args[0].IsVar():
		member = p.model.hierarchy.Member(atom.Symbol, p.Env.Symbols.Intern(atom.Args[0].Value))
		line.Reason = member.Method + ": " + member.Note
		if about == syntax.Method && !member.Source.IsNull() {
			below := append(p.clauses(atom, depth), p.instead(atom)...)
			line.Reason += ", and no clause of " + member.Source.String() + " gives this"
			return below
		}
	}
	if line.Reason != "" {
		return nil
	}
	below := p.clauses(atom, depth)
	stored := program.Stored(atom.Symbol)
	switch {
	case len(below) > 0:
		line.Reason = "no fact states it, and no clause derives it"
	case p.Defines(stored) || atom.Kind != syntax.Predicate && atom.Kind != syntax.Cell:
		line.Reason = "no fact states it, and no clause could derive it"
	default:
		line.Reason = "nothing defines " + stored.Name + p.AtClearance() + p.Suggest(stored)
	}
	return append(below, p.instead(atom)...)
}

// denied explains an atom that holds, but not for its caller, since the method is private.
func (p *prover) denied(line *Line, atom syntax.Atom) []task {
	if atom.Caller == nil {
		return nil
	}
	atom.Caller = nil
	hidden, found := p.instance(atom)
	if !found {
		return nil
	}
	object, owner := hidden.Args[0], syntax.Variable("Owner#")
	declaration := []syntax.Literal{
		syntax.Positive(syntax.Atom{Symbol: atom.As(syntax.Private), Args: []syntax.Term{owner}}),
		syntax.Positive(syntax.Atom{Symbol: syntax.Symbol{Kind: syntax.Subclass}, Args: []syntax.Term{object, owner}}),
	}
	bindings, _ := p.first(declaration)
	line.Reason = fmt.Sprintf("%s is private to %s, so only the property clauses and constraints of %[2]s can read it",
		atom.Denotation(), object)
	if bindings[owner.Var].Is(object.Value) {
		declaration = declaration[:1]
	}
	return p.premises(under(bindings, declaration), engine.Now)
}

// clauses returns, for each clause that could derive atom, the literal that fails.
func (p *prover) clauses(atom syntax.Atom, depth int) (tasks []task) {
	skipped := 0
	for _, rule := range p.Defining(program.Stored(atom.Symbol)) {
		body, unifies := p.attempt(rule, atom)
		if !unifies || rule.Implicit || rule.HandsDown() != nil {
			continue
		}
		if len(tasks) == mostListed {
			skipped++
			continue
		}
		explain, failing := p.failure(body, depth-1)
		line := Line{
			Claim:  rule.Clause.String(),
			Kind:   Failure,
			Reason: "gives only other atoms" + p.AtClearance(),
			Place:  rule.Clause.Place(),
		}
		if failing != nil {
			line.Reason = "fails at " + failing.String()
		}
		switch {
		case failing != nil && failing.Implicit:
		case failing == nil || depth <= 0:
			tasks = append(tasks, p.say(line))
		default:
			tasks = append(tasks, p.say(line, explain))
		}
	}
	return append(tasks, p.more(skipped, "clause")...)
}

// attempt returns what rule's body would have to satisfy to give atom.
func (p *prover) attempt(rule *program.Rule, atom syntax.Atom) ([]syntax.Literal, bool) {
	head, body := rule.Head.Args, rule.Body
	bindings := syntax.Bindings{}
	if program.ReadsDown(atom.Mode) {
		level, asked := head[syntax.LevelArg], atom.Args[syntax.LevelArg]
		head = head[:syntax.LevelArg]
		if !asked.IsVar() {
			sees := syntax.Atom{Symbol: program.Dominates, Args: []syntax.Term{asked, level}}
			if _, holds := p.instance(sees); !holds {
				return nil, false
			}
			body = append(slices.Clip(body), syntax.Positive(sees))
		}
	}
	if !world.Unify(bindings, head, atom.Args) {
		return nil, false
	}
	return under(bindings, body), true
}

// instead offers the nearest atom that does hold: at another level, or with another value.
func (p *prover) instead(atom syntax.Atom) []task {
	loosen := [][]int{{len(atom.Args) - 1}}
	if atom.Kind == syntax.Cell {
		atom.Symbol = program.Stored(atom.Symbol)
		loosen = [][]int{
			{syntax.LevelArg},
			{syntax.LevelArg, syntax.ClassArg},
			{syntax.ClassArg, syntax.ValueArg},
			{syntax.LevelArg, syntax.ClassArg, syntax.ValueArg},
		}
	} else if atom.Kind != syntax.Method {
		return nil
	}
	for _, args := range loosen {
		near := atom.Clone()
		for _, arg := range args {
			near.Args[arg] = syntax.Wildcard(fmt.Sprint("near", arg))
		}
		if near, found := p.instance(near); found {
			place := p.deriver.Blame(world.Fact{Symbol: near.Symbol, Tuple: p.Tuple(&near)}).Place()
			line := Line{Claim: near.String(), Holds: true, Kind: Remark, Reason: "holds instead", Place: place}
			if near.Kind == syntax.Cell && !atom.Args[syntax.LevelArg].IsVar() {
				asked := p.Tuple(&atom)[syntax.LevelArg]
				if !p.Labels.Dominates(asked, p.Tuple(&near)[syntax.LevelArg]) {
					line.Reason += ", at a level that " + p.label(asked) + " does not see"
				}
			}
			return []task{p.say(line)}
		}
	}
	return nil
}
