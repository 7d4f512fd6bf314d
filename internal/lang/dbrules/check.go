package dbrules

import (
	"slices"
	"strconv"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

func (f *Federation) check(rule *Rule) error {
	updates := rule.Updates
	if rule.Clause.Active {
		updates = rule.Head
	}
	for _, update := range updates {
		if !rule.Clause.Active && !update.Args[0].Is(value.Text(rule.Database)) {
			return diag.At(update.Pos, diag.ForeignUpdate,
				"a deductive rule of %s may update only %s; "+
					"call a rule of the other database, or use a global active rule",
				rule.Database, rule.Database)
		}
		if !update.Args[0].IsVar() {
			if err := f.CheckUpdate(update); err != nil {
				return err
			}
		}
	}
	if !rule.Clause.Active {
		return f.checkNegations(rule.Body)
	}
	_, err := program.Secure(Plain(rule.Head), PlainBody(rule.Body))
	return err
}

// CheckUpdate refuses an update, with a constant database, of anything but a stored predicate.
func (f *Federation) CheckUpdate(update syntax.Atom) error {
	if name := update.Args[0].Value.Plain(); !slices.Contains(f.Names, name) {
		return diag.At(update.Pos, diag.Scenario, "%s: %s", Written(update), f.Unknown(name))
	}
	if rules := f.Deriving(&update); len(rules) > 0 {
		return diag.At(update.Pos, diag.Scenario,
			"%s updates a derived predicate (see the rule at %s); update the stored predicates that it comes from",
			Written(update), rules[0].Clause.Place().Short())
	}
	return nil
}

func (f *Federation) checkNegations(body []syntax.Literal) error {
	for _, l := range body {
		if l.Negated && (l.Atoms[0].Update != syntax.NoUpdate || len(f.Deriving(&l.Atoms[0])) > 0) {
			return diag.At(l.Pos, diag.Syntax, "outside an active rule, not applies only to a stored predicate")
		}
	}
	return nil
}

// Relation returns the symbol of the relation that a reads or fills. It can be no built-in
// predicate, which databases do not have.
func Relation(a *syntax.Atom) syntax.Symbol {
	return syntax.Symbol{Kind: syntax.Helper, Name: [...]string{"", "+", "-"}[a.Update] + a.Name, Arity: a.Arity}
}

// Plain returns atoms as the engine reads them.
func Plain(atoms []syntax.Atom) []syntax.Atom {
	atoms = slices.Clone(atoms)
	for i := range atoms {
		atoms[i].Symbol = Relation(&atoms[i])
		atoms[i].Update = syntax.NoUpdate
	}
	return atoms
}

// PlainBody is Plain for literals.
func PlainBody(body []syntax.Literal) []syntax.Literal {
	body = slices.Clone(body)
	for i := range body {
		body[i].Atoms = Plain(body[i].Atoms)
	}
	return body
}

// Goals reads a sequence of transactions, each as a rule without a head.
func (f *Federation) Goals(source *diag.Source) ([]*Rule, error) {
	clauses, err := syntax.ParseTransaction(source)
	if err != nil {
		return nil, err
	}
	var goals []*Rule
	for _, clause := range clauses {
		unlabelled := 0
		lowered, err := f.label(clause, diag.Usage, func(*syntax.Atom) (syntax.Term, error) {
			unlabelled++
			return syntax.Wildcard("database" + strconv.Itoa(unlabelled)), nil
		})
		if err != nil {
			return nil, err
		}
		isUpdate := func(l syntax.Literal) bool { return len(l.Atoms) > 0 && l.Atoms[0].Update != syntax.NoUpdate }
		var literals []syntax.Literal
		syntax.EachLiteral(lowered.Body, func(l, _ *syntax.Literal) { literals = append(literals, *l) })
		if at := slices.IndexFunc(literals, isUpdate); at >= 0 {
			return nil, diag.At(literals[at].Pos, diag.Syntax,
				"a transaction holds no update; call a deductive rule that requests it")
		}
		if err := f.checkNegations(literals); err != nil {
			return nil, err
		}
		ways, helpers := unfold(Global, clause, lowered.Body, program.Shown(lowered.Body))
		goals = append(goals, &Rule{Body: lowered.Body, Clause: clause, Ways: ways, Helpers: helpers})
	}
	return goals, nil
}
