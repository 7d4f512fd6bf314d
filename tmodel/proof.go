package tmodel

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// Proof says why a goal holds, or why it does not.
type Proof struct {
	Holds bool
	// Lines is a tree in preorder: the lines under one follow it, with a greater depth.
	Lines []Line
}

// Line is one claim of a proof.
type Line struct {
	Depth  int
	Claim  string
	Holds  bool
	Kind   Kind
	Reason string
	Place  diag.Place // of the fact, row or clause, if there is one
	// Rule is the clause that Reason ends with, if it does. Bindings gives its variables' values, as in "X = a, Y = 1".
	Rule, Bindings string
}

// Kind tells the kinds of line apart.
type Kind string

// The kinds of line.
const (
	Stated      Kind = "fact" // a fact, or a row of a table
	Deduction   Kind = "deduction"
	Inheritance Kind = "inheritance"
	Belief      Kind = "belief"
	Rival       Kind = "rival"     // an m-atom that a cautious belief overrides, or ties with
	Condition   Kind = "condition" // a negation, a comparison, an aggregate or a built-in
	Repeat      Kind = "repeat"    // explained further up
	Failure     Kind = "failure"
	Remark      Kind = "remark"
)

// mostListed bounds the rivals, members or clauses under one line.
const mostListed = 20

// task adds lines at a depth. Tasks wait on a stack, since a proof can be as deep as the data.
type task func(depth int)

type prover struct {
	*world.World
	model   *Model
	deriver *world.Deriver
	lines   []Line
	stack   []func()
	shown   map[string]bool
}

// Why proves a goal, or explains why it has no proof. Of several answers it proves the first.
func (m *Model) Why(ctx context.Context, goal string) (*Proof, error) {
	parsed, m, err := m.prepare(ctx, goal)
	if err != nil {
		return nil, err
	}
	if err := m.evaluateFor(ctx, parsed.Body); err != nil {
		return nil, err
	}
	env := m.world.Env
	answers, err := m.world.Answers(parsed.Clause.Span, parsed.Body, parsed.Variables)
	if err != nil {
		return nil, err
	}
	// Explaining tries literals in other orders, without the guards that keep arithmetic quiet.
	defer func(faults map[engine.Fault]bool) { env.Faults = faults }(env.Faults)
	env.Faults = nil
	p := &prover{World: m.world, model: m, deriver: m.world.Deriver(), shown: map[string]bool{}}
	p.push(0, p.roots(parsed, answers))
	for len(p.stack) > 0 && env.Tick() && env.Err() == nil {
		next := p.stack[len(p.stack)-1]
		p.stack = p.stack[:len(p.stack)-1]
		next()
		if len(p.lines) > env.Limits().ProofSteps {
			return nil, diag.In(parsed.Clause.Span, parsed.Clause.Pos, diag.Limit,
				"the proof has more than %d lines; raise --max-proof", env.Limits().ProofSteps)
		}
	}
	return &Proof{Holds: answers.Len() > 0, Lines: p.lines}, env.Err()
}

func (p *prover) roots(goal *program.Goal, answers *engine.Relation) []task {
	if answers.Len() == 0 {
		failure, _ := p.failure(goal.Body, whyNotDepth)
		return []task{failure}
	}
	least := answers.Row(0)
	for row := range answers.Len() {
		if slices.CompareFunc(answers.Row(row), least, p.Env.Symbols.Compare) < 0 {
			least = answers.Row(row)
		}
	}
	body := under(world.Bind(p.Env.Symbols, goal.Variables, least), goal.Body)
	rest, _ := p.first(body)
	return append(p.premises(under(rest, body), engine.Now), p.more(answers.Len()-1, "answer")...)
}

func under(bindings syntax.Bindings, body []syntax.Literal) []syntax.Literal {
	return bindings.Clause(&syntax.Clause{Body: body}).Body
}

// first returns a solution of a safe body.
func (p *prover) first(body []syntax.Literal) (syntax.Bindings, bool) {
	return p.firstBefore(engine.Now, body)
}

// firstBefore is first among the atoms that arrived before a time.
func (p *prover) firstBefore(time int, body []syntax.Literal) (bindings syntax.Bindings, found bool) {
	variables, c := syntax.BodyVariables(body), p.Compiler(diag.Span{})
	query := c.Query(body, c.Variables(variables))
	query.First = true
	_ = p.Env.Plan(query, func(regs []value.ID) bool { // Why returns the error
		ids := engine.Gather(make([]value.ID, len(variables)), regs, query.Output)
		bindings, found = world.Bind(p.Env.Symbols, variables, ids), true
		return false
	}).RunBefore(time)
	return bindings, found
}

func (p *prover) push(depth int, tasks []task) {
	for _, t := range slices.Backward(tasks) {
		p.stack = append(p.stack, func() { t(depth) })
	}
}

// say returns the task that adds a line, with others under it.
func (p *prover) say(line Line, below ...task) task {
	return func(depth int) {
		line.Depth = depth
		p.lines = append(p.lines, line)
		p.push(depth+1, below)
	}
}

func (p *prover) more(n int, noun string) []task {
	if n <= 0 {
		return nil
	}
	return []task{p.say(Line{Claim: "and " + diag.Count(n, "more "+noun), Holds: true, Kind: Remark})}
}

// premises proves the written literals of a body whose variables have their values, from what
// arrived before a time.
func (p *prover) premises(body []syntax.Literal, before int) (tasks []task) {
	for _, l := range syntax.SplitMolecules(body) {
		line := Line{Claim: l.String(), Holds: true, Kind: Condition}
		switch {
		case l.Implicit:
		case l.IsPositive():
			tasks = append(tasks, p.prove(l.Atoms[0], before))
		case l.Choice != nil:
			tasks = append(tasks, func(depth int) { p.choice(line, l.Choice, before)(depth) })
		case l.BuiltIn != nil:
			line.Reason = "built in"
			tasks = append(tasks, p.say(line))
		case l.Aggregate != nil:
			tasks = append(tasks, func(depth int) { p.aggregate(line, l.Aggregate)(depth) })
		case l.Negated && len(l.Atoms) == 1 && l.Atoms[0].Mode == program.Cautious:
			tasks = append(tasks, p.say(line, p.disprove(l.Atoms[0], 0)))
		case l.Negated:
			line.Reason = "no such atom holds"
			p.denied(&line, l.Atoms[0])
			fallthrough
		default:
			tasks = append(tasks, p.say(line))
		}
	}
	return tasks
}

func (p *prover) aggregate(line Line, a *syntax.Aggregate) task {
	terms := syntax.Atom{Args: a.Terms}
	variables := syntax.Variables(terms.EachTerm)
	members, _ := p.Answers(diag.Span{}, a.Body, variables) // Why returns the error
	sorted := value.NewTable(p.Env.Symbols, variables, members.Len(), members.Row)
	line.Reason = "over " + diag.Count(sorted.Len(), "tuple")
	var below []task
	for i := range min(sorted.Len(), mostListed) {
		bindings := syntax.Bindings{}
		for column, v := range sorted.Row(i) {
			bindings[variables[column]] = syntax.Constant(v)
		}
		body := under(bindings, a.Body)
		rest, _ := p.first(body)
		below = append(below, p.premises(under(rest, body), engine.Now)...)
	}
	return p.say(line, append(below, p.more(sorted.Len()-mostListed, "tuple")...)...)
}

// prove returns the task for a ground atom that holds.
func (p *prover) prove(atom syntax.Atom, before int) task {
	return func(depth int) {
		line := Line{Claim: atom.String(), Holds: true, Kind: Repeat, Reason: "as above"}
		var below []task
		if !p.shown[line.Claim] {
			below = p.support(&line, atom, before)
			p.shown[line.Claim] = len(below) > 0
		}
		p.say(line, below...)(depth)
	}
}

// support fills in line for atom, and returns what goes under it.
func (p *prover) support(line *Line, atom syntax.Atom, before int) []task {
	tuple := p.Tuple(&atom)
	switch {
	case program.IsBuiltIn(atom.Symbol):
		line.Kind, line.Reason = Condition, "built in"
		return nil
	case atom.Mode != "" && !program.IsOwnMode(atom.Mode):
		return p.belief(line, atom, tuple)
	case atom.Kind == syntax.Subclass:
		return p.ancestry(line, tuple, before)
	case atom.Kind == syntax.Uses:
		line.Kind, line.Reason = Inheritance, p.model.hierarchy.Member(atom.Symbol, tuple[0]).Note
		return nil
	}
	relation := p.Relation(atom.Symbol)
	row := relation.Find(tuple)
	if row >= p.Stated(atom.Symbol) {
		return p.deduction(line, world.Fact{Symbol: atom.Symbol, Tuple: tuple}, relation.Time(row))
	}
	pos, fact := p.Origin(atom.Symbol, row)
	line.Kind, line.Reason = Stated, "fact"
	line.Place = pos.Place()
	switch {
	case fact == nil:
		line.Reason = "row of a table"
	case fact.Implicit:
		line.Reason = "since a clause is written for it"
	}
	return nil
}

func (p *prover) deduction(line *Line, f world.Fact, time int) []task {
	d, found := p.deriver.Find(f, time)
	if !found {
		return nil
	}
	body := under(d.Bindings, d.Rule.Body)
	line.Kind = Deduction
	line.Rule, line.Bindings = d.Rule.Clause.String(), spellBindings(d.Rule.Clause, d.Bindings)
	line.Reason = "by " + line.Rule
	line.Place = p.deriver.Source(d).Place()
	for i := range body {
		body[i].Implicit = body[i].Implicit && !d.Rule.Implicit
	}
	if d.Rule.Head.Symbol == program.Object && d.Rule.Implicit {
		line.Reason, line.Place = "since it stands in an is-a atom", diag.Place{}
	}
	if d.Rule.Inherits {
		p.inheritance(line, d.Rule, body)
	}
	if !strings.HasSuffix(line.Reason, line.Rule) {
		line.Rule, line.Bindings = "", ""
	}
	return p.premises(body, time)
}

// spellBindings leaves out the variables that the author did not name.
func spellBindings(clause *syntax.Clause, bindings syntax.Bindings) string {
	var parts []string
	for _, name := range syntax.Variables(clause.EachTerm) {
		if term, isBound := bindings[name]; isBound && !strings.ContainsAny(name, "#=") {
			parts = append(parts, name+" = "+term.String())
		}
	}
	return strings.Join(parts, ", ")
}

func (p *prover) inheritance(line *Line, rule *program.Rule, body []syntax.Literal) {
	uses := body[0].Atoms[0]
	heir, source := uses.Args[0].Value, uses.Args[1].Value
	clause := rule.Clause.String()
	if rule.HandsDown() != nil {
		clause = body[1].Atoms[0].String() + "."
	}
	switch {
	case heir != source:
		note := p.model.hierarchy.Member(uses.Symbol, p.Env.Symbols.Intern(heir)).Note
		line.Kind = Inheritance
		line.Reason = fmt.Sprintf("%s, with the context switched from %s to %s in %s", note, source, heir, clause)
	case len(rule.Clause.Body) == 0:
		line.Kind, line.Reason = Stated, "fact"
	}
}

// ancestry finds the nearest way up from one object to another.
func (p *prover) ancestry(line *Line, ends []value.ID, before int) (steps []task) {
	line.Kind, line.Reason = Deduction, "along the hierarchy"
	if ends[0] == ends[1] {
		line.Reason = "every object is below itself"
	}
	isA := p.Relation(program.IsA)
	arrival := map[value.ID][]value.ID{}
	index := isA.Index(0)
	for queue := []value.ID{ends[0]}; len(queue) > 0 && arrival[ends[1]] == nil; queue = queue[1:] {
		for row := index.Newest(queue[:1]); row >= 0; row = index.Older(row) {
			if step := isA.Row(row); arrival[step[1]] == nil && isA.Time(row) < before {
				arrival[step[1]] = step
				queue = append(queue, step[1])
			}
		}
	}
	for at := ends[1]; at != ends[0] && arrival[at] != nil; at = arrival[at][0] {
		steps = append(steps, p.prove(p.Atom(program.IsA, arrival[at]), before))
	}
	slices.Reverse(steps)
	return steps
}
