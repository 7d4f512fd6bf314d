package audit

import (
	"slices"

	"credence/internal/engine/graph"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
)

// Most of a scenario is the same for every reader, but for what they may not see: a stated
// relation, a public predicate, a rule that reads nothing above its own head. The audit takes all
// that from the highest readers' models. Only what varies is evaluated for the others, on the
// part of the program that it reads.

// topic is what the rules of one relation, predicate or mode derive. All of ORLog is one topic.
type topic = syntax.Symbol

var (
	objects     = program.Object
	anyRelation = program.Relation("")
)

func topicOf(a *syntax.Atom) topic {
	switch {
	case program.IsOwnMode(a.Mode):
		return topic{Kind: syntax.Cell, Mode: a.Mode}
	case a.RelationVar:
		return anyRelation
	case a.Kind == syntax.Cell || a.Kind == syntax.Predicate || a.Kind == syntax.Helper || a.Kind == syntax.Constraint:
		return program.Stored(a.Symbol)
	}
	return objects
}

// variation knows which topics vary from reader to reader.
type variation struct {
	program *program.Program
	labels  *program.Labels
	symbols *value.Symbols

	reads, readBy map[topic][]topic
	varies        map[topic]bool
}

func (a *auditor) findVariation() *variation {
	v := &variation{
		program: a.program, labels: a.labels, symbols: a.symbols,
		reads: map[topic][]topic{}, readBy: map[topic][]topic{},
	}
	link := func(reader, read topic) {
		v.reads[reader] = append(v.reads[reader], read)
		v.readBy[read] = append(v.readBy[read], reader)
	}
	var varying []topic
	for _, rule := range a.program.Rules {
		head := topicOf(&rule.Head)
		syntax.EachAtom(rule.Body, func(_ *syntax.Literal, read *syntax.Atom) { link(head, topicOf(read)) })
		switch {
		case rule.Head.Kind == syntax.Participation:
			link(objects, rule.Head.As(syntax.Predicate))
		case isMAtom(&rule.Head):
			link(anyRelation, head)
		}
		if rule.Head.Mode != "" || !v.isUniform(rule) {
			varying = append(varying, head)
		}
	}
	for name := range a.relations {
		link(anyRelation, program.Relation(name))
	}
	v.varies = closure(varying, v.readBy)
	return v
}

func isMAtom(a *syntax.Atom) bool { return a.Kind == syntax.Cell && a.Mode == "" }

func closure[T comparable](start []T, next map[T][]T) map[T]bool {
	reached := map[T]bool{}
	for i := 0; i < len(start); i++ {
		if !reached[start[i]] {
			reached[start[i]] = true
			start = append(start, next[start[i]]...)
		}
	}
	return reached
}

// isUniform reports whether rule reads only what every reader of its head can.
func (v *variation) isUniform(rule *program.Rule) bool {
	uniform := true
	syntax.EachAtom(rule.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		if v.namesReader(a) || program.IsOwnMode(a.Mode) || a.Kind == syntax.Cell && !v.covers(&rule.Head, a) {
			uniform = false
		}
	})
	return uniform
}

// namesReader reports whether a can hold for a label just because it is the reader's.
func (v *variation) namesReader(a *syntax.Atom) bool {
	if a.Symbol == program.Range || a.Symbol == program.Asked {
		return len(v.program.Order.Compartments()) > 0
	}
	return a.Symbol == program.Clearance
}

// covers reports whether head's level dominates that of a cell in every instance.
func (v *variation) covers(head, cell *syntax.Atom) bool {
	if head.Kind != syntax.Cell {
		return false
	}
	high, low := head.Args[syntax.LevelArg], cell.Args[syntax.LevelArg]
	if high.IsVar() || low.IsVar() {
		return high.Var == low.Var
	}
	return v.labels.Dominates(v.symbols.Intern(high.Value), v.symbols.Intern(low.Value))
}

// topics returns the heads of the rules that pass a test.
func (v *variation) topics(passes func(*program.Rule) bool) (topics []topic) {
	for _, rule := range v.program.Rules {
		if passes(rule) {
			topics = append(topics, topicOf(&rule.Head))
		}
	}
	return topics
}

// all returns every topic that has more to it than stated m-atoms.
func (v *variation) all() []topic {
	return v.topics(func(rule *program.Rule) bool { return !rule.IsFact() || !isMAtom(&rule.Head) })
}

func (v *variation) varying() []topic {
	return v.topics(func(rule *program.Rule) bool { return v.varies[topicOf(&rule.Head)] })
}

// telling returns the varying topics that can give a finding, other than by sheer size.
func (v *variation) telling() []topic {
	recursive := v.recursive()
	return v.topics(func(rule *program.Rule) bool {
		head := topicOf(&rule.Head)
		switch {
		case !v.varies[head]:
			return false
		case recursive[head]:
			return true
		case rule.Head.Mode != "":
			return !rule.Head.Args[syntax.LevelArg].IsVar()
		}
		return rule.Head.Kind != syntax.Predicate
	})
}

// recursive returns the topics on a cycle that has a rule which could be refused there.
func (v *variation) recursive() map[topic]bool {
	numbers := map[topic]int32{}
	number := func(t topic) int32 {
		if _, known := numbers[t]; !known {
			numbers[t] = int32(len(numbers))
		}
		return numbers[t]
	}
	var edges []graph.Edge
	for reader, reads := range v.reads {
		for _, read := range reads {
			edges = append(edges, graph.Edge{From: number(reader), To: number(read)})
		}
	}
	component, _ := graph.New(len(numbers), edges).Components()
	recursive := map[topic]bool{}
	for _, rule := range v.program.Rules {
		head := topicOf(&rule.Head)
		syntax.EachAtom(rule.Body, func(l *syntax.Literal, a *syntax.Atom) {
			risky := l.Negated || a.Mode == program.Cautious || world.Computes(rule.Body)
			if risky && component[numbers[head]] == component[numbers[topicOf(a)]] {
				recursive[head] = true
			}
		})
	}
	return recursive
}

// part returns the program with only some topics and all that they read.
func (v *variation) part(topics []topic) *program.Program {
	kept := closure(topics, v.reads)
	part := *v.program
	part.Parsed = v.labels
	isDropped := func(r *program.Rule) bool { return !kept[topicOf(&r.Head)] }
	part.Rules = slices.DeleteFunc(slices.Clone(part.Rules), isDropped)
	part.Tables = slices.DeleteFunc(slices.Clone(part.Tables), func(t *program.Table) bool { return !kept[t.Symbol] })
	return &part
}

// levelsIn returns the labels that decide a reader's model of p: readers who dominate the same
// of them have the same model. It reports false if p's rules can bring in other labels.
func (v *variation) levelsIn(p *program.Program) (labels []levels.Label, complete bool) {
	ids := map[value.ID]bool{}
	complete = true
	for _, rule := range p.Rules {
		clause := rule.AsClause()
		clause.EachAtom(func(a *syntax.Atom) {
			switch {
			case a.Kind != syntax.Cell:
				complete = complete && !v.namesReader(a)
			case !a.Args[syntax.LevelArg].IsVar():
				ids[v.symbols.Intern(a.Args[syntax.LevelArg].Value)] = true
			case a.Mode != "" || a == &clause.Head[0]:
				complete = complete && isLevelOfMAtom(rule.Body, a.Args[syntax.LevelArg].Var)
			}
		})
	}
	for _, table := range p.Tables {
		for row := 0; table.Labelled() && row < table.Len(); row++ {
			ids[table.Level(row)] = true
		}
	}
	for id := range ids {
		label, _ := v.labels.Of(id)
		labels = append(labels, label)
	}
	return labels, complete
}

func isLevelOfMAtom(body []syntax.Literal, variable string) bool {
	return slices.ContainsFunc(body, func(l syntax.Literal) bool {
		return l.IsPositive() && isMAtom(&l.Atoms[0]) && l.Atoms[0].Args[syntax.LevelArg].Var == variable
	})
}
