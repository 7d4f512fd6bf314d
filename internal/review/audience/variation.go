package audience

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

// Topic is what the rules of one relation, predicate or mode derive. All of ORLog is one topic.
type Topic = syntax.Symbol

// Objects is the topic of ORLog.
var Objects = program.Object

var anyRelation = program.Relation("")

// TopicOf returns the topic of an atom.
func TopicOf(a *syntax.Atom) Topic {
	switch {
	case program.IsOwnMode(a.Mode):
		return Topic{Kind: syntax.Cell, Mode: a.Mode}
	case a.RelationVar:
		return anyRelation
	case a.Kind == syntax.Cell || a.Kind == syntax.Predicate || a.Kind == syntax.Helper || a.Kind == syntax.Constraint:
		return program.Stored(a.Symbol)
	}
	return Objects
}

// Variation knows which topics vary from reader to reader.
type Variation struct {
	program *program.Program
	labels  *program.Labels
	symbols *value.Symbols

	reads, readBy map[Topic][]Topic
	Varies        map[Topic]bool
}

// NewVariation analyses p, whose labels among symbols are given.
func NewVariation(p *program.Program, symbols *value.Symbols, labels *program.Labels) *Variation {
	v := &Variation{
		program: p, labels: labels, symbols: symbols,
		reads: map[Topic][]Topic{}, readBy: map[Topic][]Topic{},
	}
	link := func(reader, read Topic) {
		v.reads[reader] = append(v.reads[reader], read)
		v.readBy[read] = append(v.readBy[read], reader)
	}
	var varying []Topic
	for _, rule := range p.Rules {
		head := TopicOf(&rule.Head)
		syntax.EachAtom(rule.Body, func(_ *syntax.Literal, read *syntax.Atom) { link(head, TopicOf(read)) })
		switch {
		case rule.Head.Kind == syntax.Participation:
			link(Objects, rule.Head.As(syntax.Predicate))
		case IsMAtom(&rule.Head):
			link(anyRelation, head)
		}
		if rule.Head.Mode != "" || !v.isUniform(rule) {
			varying = append(varying, head)
		}
	}
	for _, table := range p.Tables {
		if table.Labelled() {
			link(anyRelation, table.Symbol)
		}
	}
	v.Varies = Closure(varying, v.readBy)
	return v
}

// Affected returns some topics, and all that read them.
func (v *Variation) Affected(topics []Topic) map[Topic]bool { return Closure(topics, v.readBy) }

// IsMAtom reports whether a is a cell without a mode.
func IsMAtom(a *syntax.Atom) bool { return a.Kind == syntax.Cell && a.Mode == "" }

// Closure returns start and all that next leads to from it.
func Closure[T comparable](start []T, next map[T][]T) map[T]bool {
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
func (v *Variation) isUniform(rule *program.Rule) bool {
	uniform := true
	syntax.EachAtom(rule.Body, func(_ *syntax.Literal, a *syntax.Atom) {
		if v.namesReader(a) || program.IsOwnMode(a.Mode) || a.Kind == syntax.Cell && !v.covers(&rule.Head, a) {
			uniform = false
		}
	})
	return uniform
}

// namesReader reports whether a can hold for a label just because it is the reader's.
func (v *Variation) namesReader(a *syntax.Atom) bool {
	if a.Symbol == program.Range || a.Symbol == program.Asked {
		return len(v.program.Order.Compartments()) > 0
	}
	return a.Symbol == program.Clearance
}

// covers reports whether head's level dominates that of a cell in every instance.
func (v *Variation) covers(head, cell *syntax.Atom) bool {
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
func (v *Variation) topics(passes func(*program.Rule) bool) (topics []Topic) {
	for _, rule := range v.program.Rules {
		if passes(rule) {
			topics = append(topics, TopicOf(&rule.Head))
		}
	}
	return topics
}

// All returns every topic that has more to it than stated m-atoms.
func (v *Variation) All() []Topic {
	return v.topics(func(rule *program.Rule) bool { return !rule.IsFact() || !IsMAtom(&rule.Head) })
}

// Varying returns the topics that differ between readers.
func (v *Variation) Varying() []Topic {
	return v.topics(func(rule *program.Rule) bool { return v.Varies[TopicOf(&rule.Head)] })
}

// Telling returns the varying topics that can give a finding, other than by sheer size.
func (v *Variation) Telling() []Topic {
	recursive := v.recursive()
	return v.topics(func(rule *program.Rule) bool {
		head := TopicOf(&rule.Head)
		switch {
		case !v.Varies[head]:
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
func (v *Variation) recursive() map[Topic]bool {
	numbers := map[Topic]int32{}
	number := func(t Topic) int32 {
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
	recursive := map[Topic]bool{}
	for _, rule := range v.program.Rules {
		head := TopicOf(&rule.Head)
		syntax.EachAtom(rule.Body, func(l *syntax.Literal, a *syntax.Atom) {
			risky := l.Negated || a.Mode == program.Cautious || world.Computes(rule.Body)
			if risky && component[numbers[head]] == component[numbers[TopicOf(a)]] {
				recursive[head] = true
			}
		})
	}
	return recursive
}

// Part returns the program with only some topics and all that they read.
func (v *Variation) Part(topics []Topic) *program.Program {
	kept := Closure(topics, v.reads)
	part := *v.program
	part.Parsed = v.labels
	isDropped := func(r *program.Rule) bool { return !kept[TopicOf(&r.Head)] }
	part.Rules = slices.DeleteFunc(slices.Clone(part.Rules), isDropped)
	part.Tables = slices.DeleteFunc(slices.Clone(part.Tables), func(t *program.Table) bool { return !kept[t.Symbol] })
	return &part
}

// Groups parts some readers into groups who have one model of a program, and one answer to a goal on it.
func (v *Variation) Groups(index *Index, readers Set, p *program.Program, goal []syntax.Literal) [][]int {
	if labels, complete := v.levelsIn(p, goal); complete {
		return index.Alike(readers, labels)
	}
	return slices.Collect(slices.Chunk(slices.Collect(readers.All), 1))
}

// levelsIn returns the labels that decide a reader's model of p: readers who dominate the same
// of them have the same model. It reports false if p's rules can bring in other labels.
func (v *Variation) levelsIn(p *program.Program, goal []syntax.Literal) (labels []levels.Label, complete bool) {
	ids := map[value.ID]bool{}
	complete = true
	clauses := []*syntax.Clause{{Body: goal}}
	for _, rule := range p.Rules {
		clauses = append(clauses, rule.AsClause())
	}
	for _, clause := range clauses {
		clause.EachAtom(func(a *syntax.Atom) {
			switch {
			case a.Kind != syntax.Cell:
				complete = complete && !v.namesReader(a)
			case !a.Args[syntax.LevelArg].IsVar():
				ids[v.symbols.Intern(a.Args[syntax.LevelArg].Value)] = true
			case a.Mode != "" || len(clause.Head) > 0 && a == &clause.Head[0]:
				complete = complete && isLevelOfMAtom(clause.Body, a.Args[syntax.LevelArg].Var)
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
		return l.IsPositive() && IsMAtom(&l.Atoms[0]) && l.Atoms[0].Args[syntax.LevelArg].Var == variable
	})
}
