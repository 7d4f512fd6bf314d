package program

import (
	"cmp"
	"regexp"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// Vocabulary is what a scenario says about its own names, which decides what some atoms mean.
type Vocabulary struct {
	defined map[syntax.Symbol]bool // the predicates that are named as a built-in one is
	private map[syntax.Symbol]bool // the methods that are private for some object
}

// Define notes the head of a clause, or the symbol of a table.
func (v *Vocabulary) Define(head syntax.Symbol) {
	if v.defined == nil {
		v.defined, v.private = map[syntax.Symbol]bool{}, map[syntax.Symbol]bool{}
	}
	switch {
	case head.Kind == syntax.Private:
		v.private[head.As(syntax.Method)] = true
	case head.Kind == syntax.Predicate && value.PredicateNamed(head.Name, head.Arity) != nil:
		v.defined[head] = true
	}
}

// Resolve turns the atoms of clause that mean a built-in predicate into it, and tells those of
// private methods whose clause they stand in.
func (v *Vocabulary) Resolve(clause *syntax.Clause) (err error) {
	var caller syntax.Term
	if len(clause.Head) > 0 && clause.Head[0].Kind == syntax.Method && !clause.Head[0].Args[0].IsWildcard() {
		caller = clause.Head[0].Args[0]
	}
	syntax.EachLiteral(clause.Body, func(l, _ *syntax.Literal) {
		for i := range l.Atoms {
			if v.private[l.Atoms[i].Symbol] {
				l.Atoms[i].Caller = new(caller)
			}
		}
		if len(l.Atoms) == 1 && v.meansBuiltIn(&l.Atoms[0]) {
			a := l.Atoms[0]
			predicate := value.PredicateNamed(a.Name, a.Arity)
			builtIn := &syntax.BuiltIn{Predicate: predicate, Args: a.Args, Negated: l.Negated}
			*l = syntax.Literal{BuiltIn: builtIn, Pos: l.Pos}
			err = cmp.Or(err, checkPattern(builtIn))
		}
	})
	return err
}

func (v *Vocabulary) meansBuiltIn(a *syntax.Atom) bool {
	plain := a.Kind == syntax.Predicate && a.Database == nil && a.Update == syntax.NoUpdate
	return plain && !v.defined[a.Symbol] && value.PredicateNamed(a.Name, a.Arity) != nil
}

func checkPattern(b *syntax.BuiltIn) error {
	pattern := b.Args[1]
	if b.Predicate.Name != "matches" || pattern.IsVar() {
		return nil
	}
	text, isText := pattern.Value.Text()
	if !isText {
		return diag.At(pattern.Pos, diag.Syntax, "a pattern is text; put it in quotes")
	}
	if _, err := regexp.Compile(text); err != nil {
		return diag.At(pattern.Pos, diag.Syntax, "this is no regular expression: %s",
			strings.TrimPrefix(err.Error(), "error parsing regexp: "))
	}
	return nil
}
