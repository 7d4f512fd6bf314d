package world

import (
	"context"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// DeclaresLevels reports whether clause is about level or order.
func DeclaresLevels(clause *syntax.Clause) bool {
	return clause.Head[0].Symbol == program.Level || clause.Head[0].Symbol == program.Order
}

// DeclareLevels returns spec with all that the level and order clauses add to it.
func DeclareLevels(ctx context.Context, spec levels.Spec, clauses []*syntax.Clause) (levels.Spec, error) {
	store := NewStore(engine.NewEnv(ctx, value.NewSymbols()))
	symbols := store.Env.Symbols
	level, order := store.Relation(program.Level), store.Relation(program.Order)
	for _, name := range spec.Levels {
		level.Add([]value.ID{symbols.InternText(name)})
	}
	for _, step := range spec.Steps {
		order.Add([]value.ID{symbols.InternText(step.Low), symbols.InternText(step.High)})
	}
	var rules []*engine.Rule
	for _, clause := range clauses {
		rule, err := levelRule(clause)
		if err != nil {
			return spec, err
		}
		rules = append(rules, store.Rule(rule))
	}
	if err := store.Env.NewFixpoint(rules).Run(); err != nil {
		return spec, err
	}
	declared := map[string]bool{}
	spec.Levels, spec.Steps = nil, nil
	declare := func(id value.ID) string {
		name := symbols.Value(id).Plain()
		if !declared[name] {
			declared[name] = true
			spec.Levels = append(spec.Levels, name)
		}
		return name
	}
	for row := range level.Len() {
		declare(level.Row(row)[0])
	}
	for row := range order.Len() {
		spec.Steps = append(spec.Steps, levels.Step{Low: declare(order.Row(row)[0]), High: declare(order.Row(row)[1])})
	}
	return spec, nil
}

func levelRule(clause *syntax.Clause) (*program.Rule, error) {
	err := new(program.Vocabulary).Resolve(clause)
	syntax.EachLiteral(clause.Body, func(l, _ *syntax.Literal) {
		foreign := l.Negated || l.Aggregate != nil || l.IsPositive() && !DeclaresLevels(&syntax.Clause{Head: l.Atoms})
		if foreign && err == nil {
			err = diag.At(l.Pos, diag.Scenario, "level and order declare the security levels, "+
				"so they may depend only on each other, without negation or aggregates")
		}
	})
	if err != nil {
		return nil, err
	}
	return program.NewRule(clause, clause.Head[0], clause.Body)
}
