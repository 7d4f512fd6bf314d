// Package dbrules checks the clauses of HU-Datalog's databases, and gives every atom its
// database as a first argument, so that the one engine can hold them all.
package dbrules

import (
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// Global names the global rules in a list of priorities.
const Global = "global"

// Database is the clauses of one database, as written.
type Database struct {
	Name    string
	Clauses []*syntax.Clause
}

// Rule is a clause whose atoms all start with their database.
type Rule struct {
	Head     []syntax.Atom    // an active rule's actions, or a deductive rule's one head
	Body     []syntax.Literal // less a deductive rule's updates
	Updates  []syntax.Atom    // of a deductive rule
	Database string           // or Global
	Clause   *syntax.Clause
	// Ways holds the body of a goal once for each way through its choices. Other rules have no choices.
	Ways [][]syntax.Literal
	// Helpers are the rules that the ways of a goal call in place of choices, if there would be too many ways.
	Helpers []*Rule
}

// Federation is all that a scenario says about its databases.
type Federation struct {
	Names     []string
	Facts     []syntax.Atom
	Tables    []*program.Table
	Deductive map[syntax.Symbol][]*Rule
	Active    []*Rule
	Policy    string
	Priority  []string
	Known     map[syntax.Symbol][]string // the databases in which a predicate is stated, derived or updated

	vocabulary program.Vocabulary
}

// Stored returns the symbol that holds a predicate's tuples, in every database.
func Stored(predicate syntax.Symbol) syntax.Symbol {
	predicate.Arity++
	return predicate
}

// Written undoes the lowering of an atom.
func Written(a syntax.Atom) syntax.Atom {
	a.Database = new(a.Args[0])
	a.Args = a.Args[1:]
	a.Arity--
	return a
}

// New checks and lowers databases and the global rules.
func New(databases []Database, global []*syntax.Clause, tables []*program.Table) (*Federation, error) {
	f := &Federation{Tables: tables, Deductive: map[syntax.Symbol][]*Rule{}, Known: map[syntax.Symbol][]string{}}
	for _, database := range databases {
		f.Names = append(f.Names, database.Name)
	}
	for _, table := range tables {
		f.know(Stored(table.Symbol), table.Database)
		f.vocabulary.Define(table.Symbol)
	}
	databases = append(slices.Clip(databases), Database{Global, global})
	f.define(databases)
	var rules []*Rule
	for _, database := range databases {
		for _, clause := range database.Clauses {
			lowered, err := f.lower(database.Name, clause)
			if err != nil {
				return nil, err
			}
			for _, rule := range lowered {
				f.add(rule)
			}
			if !clause.IsFact() {
				rules = append(rules, lowered...)
			}
		}
	}
	for _, rule := range rules {
		if err := f.check(rule); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// define notes the predicates that any database states, derives or updates, which are then not built in.
func (f *Federation) define(databases []Database) {
	for _, database := range databases {
		for _, clause := range database.Clauses {
			for _, head := range clause.Head {
				f.vocabulary.Define(head.Symbol)
			}
			syntax.EachAtom(clause.Body, func(_ *syntax.Literal, a *syntax.Atom) {
				if a.Update != syntax.NoUpdate {
					f.vocabulary.Define(a.Symbol)
				}
			})
		}
	}
}

func (f *Federation) know(symbol syntax.Symbol, databases ...string) {
	for _, database := range databases {
		if !slices.Contains(f.Known[symbol], database) {
			f.Known[symbol] = append(f.Known[symbol], database)
		}
	}
}

func (f *Federation) add(rule *Rule) {
	known := rule.Updates
	if !rule.IsHelper() {
		known = slices.Concat(rule.Head, known)
	}
	for _, a := range known {
		if a.Args[0].IsVar() {
			f.know(a.Symbol, f.Names...)
		} else {
			f.know(a.Symbol, a.Args[0].Value.Plain())
		}
	}
	head := rule.Head[0]
	switch {
	case rule.Clause.Active:
		f.Active = append(f.Active, rule)
	case rule.Clause.IsFact():
		f.Facts = append(f.Facts, head)
	default:
		f.Deductive[head.Symbol] = append(f.Deductive[head.Symbol], rule)
	}
}

func (f *Federation) lower(database string, clause *syntax.Clause) (rules []*Rule, err error) {
	if database == Global && !clause.Active {
		return nil, diag.At(clause.Pos, diag.Syntax,
			"global holds only active rules; put facts and deductive rules in a database")
	}
	lowered, err := f.label(clause, diag.Scenario, func(a *syntax.Atom) (syntax.Term, error) {
		if database == Global {
			return syntax.Term{}, diag.At(a.Pos, diag.Syntax,
				"every atom of a global rule names its database, as in db:%s", a)
		}
		return syntax.Constant(value.Text(database)), nil
	})
	if err != nil {
		return nil, err
	}
	var ways [][]syntax.Literal
	if clause.Active {
		ways, err = multiplyOut(lowered.Body)
	} else {
		ways, rules = unfold(database, clause, lowered.Body, syntax.Variables(lowered.Head[0].EachTerm))
	}
	for _, body := range ways {
		rules = append(rules, newRule(database, clause, lowered.Head, body))
	}
	return rules, err
}

func newRule(database string, clause *syntax.Clause, head []syntax.Atom, body []syntax.Literal) *Rule {
	rule := &Rule{Head: head, Database: database, Clause: clause}
	for _, l := range body {
		if !clause.Active && l.IsPositive() && l.Atoms[0].Update != syntax.NoUpdate {
			rule.Updates = append(rule.Updates, l.Atoms[0])
		} else {
			rule.Body = append(rule.Body, l)
		}
	}
	return rule
}

// label returns a copy of clause with each atom's database, written or implied, as its first argument.
func (f *Federation) label(
	clause *syntax.Clause, unknown string, implied func(*syntax.Atom) (syntax.Term, error),
) (_ *syntax.Clause, err error) {
	clause = clause.Clone()
	err = f.vocabulary.Resolve(clause)
	syntax.EachLiteral(clause.Body, func(l, _ *syntax.Literal) {
		if l.Aggregate != nil && err == nil {
			err = diag.At(l.Pos, diag.Syntax, "HU-Datalog has no aggregates")
		}
	})
	clause.EachAtom(func(a *syntax.Atom) {
		if err != nil {
			return
		}
		var database syntax.Term
		if a.Database == nil {
			database, err = implied(a)
		} else {
			database = *a.Database
			if !database.IsVar() && !slices.Contains(f.Names, database.Value.Plain()) {
				err = diag.At(database.Pos, unknown, "%s", f.Unknown(database.Value.Plain()))
			}
		}
		a.Symbol = Stored(a.Symbol)
		a.Args = slices.Insert(a.Args, 0, database)
		a.Database = nil
	})
	return clause, err
}

// Unknown says that there is no database with a name.
func (f *Federation) Unknown(name string) string {
	known := " (the databases are " + diag.List(f.Names) + ")"
	return "unknown database " + value.Quote(name) + known + diag.Suggest(name, f.Names)
}

// Deriving returns the deductive rules that could give a.
func (f *Federation) Deriving(a *syntax.Atom) []*Rule {
	return slices.DeleteFunc(slices.Clone(f.Deductive[a.Symbol]), func(r *Rule) bool {
		return !a.Args[0].IsVar() && !a.Args[0].Is(r.Head[0].Args[0].Value)
	})
}

// With returns f with a goal's helpers among its deductive rules.
func (f *Federation) With(goal *Rule) *Federation {
	if len(goal.Helpers) == 0 {
		return f
	}
	extended := *f
	extended.Deductive = maps.Clone(f.Deductive)
	for _, rule := range goal.Helpers {
		extended.Deductive[rule.Head[0].Symbol] = append(extended.Deductive[rule.Head[0].Symbol], rule)
	}
	return &extended
}
