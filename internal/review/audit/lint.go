package audit

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/levels"
)

// Lint returns the warnings about an order that orders nothing, and about names that match nothing.
func Lint(ctx context.Context, s *scenario.Scenario) (warnings []*diag.Error) {
	p := s.Program.Audited()
	maximal := program.Maximal(p.Order)
	if all := p.Order.Levels(); len(all) > 1 && len(maximal) == len(all) {
		warnings = append(warnings, diag.At(s.LevelsPos, diag.Scenario,
			"no level is above another, so each reader sees only their own; list the levels from low to high, "+
				"or name those directly below each"))
	}
	for _, table := range p.Tables {
		warnings = append(warnings, table.Unmet...)
	}
	attributes := attributesOf(p)
	for _, key := range s.Keys {
		if problem := unusedKey(attributes, key.Name, p.Keys[key.Name]); problem != "" {
			warnings = append(warnings, diag.At(key.Pos, diag.Undefined, "%s", problem))
		}
	}
	return slices.Concat(warnings, undefined(ctx, p, maximal), blindConstraints(p), idleWithdrawals(p))
}

// idleWithdrawals warns of each withdrawal of a method or a constraint that no object defines.
func idleWithdrawals(p *program.Program) (warnings []*diag.Error) {
	const enough = 20 // each suggestion reads every name
	// A signature's withdrawal takes the data method along, so the arrows are not told apart.
	nameOf := func(s syntax.Symbol) string {
		if s.IsConstraint() {
			return s.Denotation()
		}
		return fmt.Sprintf("%s/%d", s.Name, s.Arity)
	}
	known := map[string]bool{}
	for _, rule := range p.Rules {
		if kind := rule.Head.Kind; kind == syntax.Local || kind == syntax.Method {
			known[nameOf(rule.Head.Symbol)] = true
		}
	}
	defined := slices.Sorted(maps.Keys(known))
	for _, rule := range p.Rules {
		if rule.Head.Kind != syntax.Withdrawal || len(warnings) == enough {
			continue
		}
		if name := nameOf(rule.Head.Symbol); !known[name] {
			known[name] = true
			warnings = append(warnings, diag.In(rule.Clause.Span, rule.Head.Pos, diag.Undefined,
				"no object defines %s, so this withdraws nothing%s", name, diag.Suggest(name, defined)))
		}
	}
	return warnings
}

// blindConstraints warns of global constraints that read a private method, and so may pass for that reason alone.
func blindConstraints(p *program.Program) (warnings []*diag.Error) {
	for _, rule := range p.Rules {
		if rule.Head.Kind != syntax.Constraint {
			continue
		}
		syntax.EachAtom(rule.Clause.Body, func(_ *syntax.Literal, a *syntax.Atom) {
			if a.Caller != nil {
				warnings = append(warnings, diag.At(a.Pos, diag.Undefined,
					"a global constraint cannot read %s where it is private; give the constraint to the object, "+
						"as in o[never %s]", a.Denotation(), rule.Head.Name))
			}
		})
	}
	return warnings
}

// anyAttribute stands for a variable among the attributes of a relation. No text is spelled so.
const anyAttribute = "\xff"

func attributesOf(p *program.Program) map[string][]string {
	attributes := map[string][]string{}
	for _, table := range p.Tables {
		if table.Loose {
			attributes[table.Symbol.Name] = append(attributes[table.Symbol.Name], anyAttribute)
		}
		for i := 0; table.Labelled() && i < len(table.Columns); i++ {
			attributes[table.Symbol.Name] = append(attributes[table.Symbol.Name], table.Columns[i].Name)
		}
	}
	for _, rule := range p.Rules {
		if !audience.IsMAtom(&rule.Head) {
			continue
		}
		name := anyAttribute
		if t := rule.Head.Args[syntax.AttributeArg]; !t.IsVar() {
			name = t.Value.Plain()
		}
		attributes[rule.Head.Name] = append(attributes[rule.Head.Name], name)
	}
	return attributes
}

// unusedKey says why a relation's key attribute would leave its integrity unchecked, or returns "".
func unusedKey(attributes map[string][]string, relation, key string) string {
	own := attributes[relation]
	switch {
	case len(own) == 0:
		return "nothing states the relation " + relation + diag.Suggest(relation, slices.Collect(maps.Keys(attributes)))
	case !slices.Contains(own, key) && !slices.Contains(own, anyAttribute):
		return "no tuple of " + relation + " has the attribute " + key + ", so its integrity goes unchecked" +
			diag.Suggest(key, own)
	}
	return ""
}

// undefined warns of what a clause reads and nothing defines, for any of the highest readers.
func undefined(ctx context.Context, p *program.Program, maximal []levels.Label) (warnings []*diag.Error) {
	if !slices.ContainsFunc(p.Rules, func(r *program.Rule) bool { return !r.IsFact() }) {
		return nil
	}
	known := map[syntax.Symbol]bool{}
	names := *p
	for _, rule := range p.Rules {
		known[rule.Head.Symbol] = true
	}
	names.Tables = nil
	for _, table := range p.Tables {
		noRows := engine.NewRelation(table.Rows.Width())
		empty := &program.Table{Symbol: table.Symbol, Columns: table.Columns, Rows: noRows}
		names.Tables = append(names.Tables, empty)
	}
	if len(maximal) == 0 {
		maximal = []levels.Label{{}}
	}
	for _, reader := range maximal {
		if w, err := world.New(ctx, &names, reader, program.Asking{}); err == nil { // a refusal is a finding
			warnings = append(warnings, w.UndefinedInRules(known)...)
		}
	}
	return warnings
}
