package access

import (
	"context"
	"slices"

	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
)

// scope is what a what-if can touch. The nil scope holds everything.
type scope struct {
	topics map[audience.Topic]bool
	// risky lists the topics that could be refused, which would take everything from a reader.
	risky []audience.Topic
	// keys holds those of the cells that are changed or derived in the topics.
	keys map[value.ID]bool
}

// scopeOf returns the scope of the changes that lead from one version to the models of another, if there are such.
func scopeOf(ctx context.Context, before *scenario.Scenario, later *models, values *value.Symbols) *scope {
	changes, isWhatIf := later.scenario.ChangesSince(before)
	p := later.scenario.Program
	// The labels at which a mode of one's own is evaluated may come from any data.
	if !isWhatIf || slices.ContainsFunc(p.Rules, func(r *program.Rule) bool { return r.Head.Mode != "" }) {
		return nil
	}
	_, components, err := world.Outline(ctx, p)
	if err != nil {
		return nil
	}
	s := &scope{keys: map[value.ID]bool{}, risky: []audience.Topic{audience.Objects}}
	for _, component := range components.List {
		for i := 0; component.MayRefuse && i < len(component.Rules); i++ {
			s.risky = append(s.risky, audience.TopicOf(&component.Rules[i].Head))
		}
	}
	var touched []audience.Topic
	for _, change := range changes {
		if change.Verb != scenario.Add {
			touched = append(touched, program.Relation(change.Relation))
			s.keys[values.Intern(change.Key)] = true
		}
	}
	for _, rule := range p.Rules {
		if source := rule.Clause.Source; source == nil || source.Name != scenario.AddedFile {
			continue
		}
		touched = append(touched, audience.TopicOf(&rule.Head))
		if rule.IsFact() && rule.Head.Kind == syntax.Cell {
			s.keys[values.Intern(rule.Head.Args[syntax.KeyArg].Value)] = true
		}
	}
	s.topics = later.Affected(touched)
	return s
}

func (s *scope) has(symbol syntax.Symbol) bool {
	return s == nil || s.topics[audience.TopicOf(&syntax.Atom{Symbol: symbol})]
}

// narrow returns those of some topics that must be evaluated.
func (s *scope) narrow(topics []audience.Topic) []audience.Topic {
	if s == nil {
		return topics
	}
	return append(slices.DeleteFunc(topics, func(t audience.Topic) bool { return !s.topics[t] }), s.risky...)
}

// widen adds the keys of the cells that rules have derived, since those compete with the stated ones.
func (s *scope) widen(sight *sight) {
	for _, r := range sight.relations {
		for row := 0; s != nil && row < r.derived.rows.Len(); row++ {
			s.keys[r.derived.rows.Row(row)[syntax.KeyArg]] = true
		}
	}
}
