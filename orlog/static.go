package orlog

import (
	"credence/internal/base/diag"
	"credence/internal/lang/syntax"
)

// checkStatic refuses a hierarchy that depends on what it decides, or on labelled data.
func checkStatic(clauses []*syntax.Clause) (err error) {
	cause := map[syntax.Symbol]*syntax.Atom{} // of each predicate that is not static
	readers := map[syntax.Symbol][]syntax.Symbol{}
	var tainted []syntax.Symbol
	taint := func(predicate syntax.Symbol, by *syntax.Atom) {
		if cause[predicate] == nil {
			cause[predicate] = by
			tainted = append(tainted, predicate)
		}
	}
	for _, clause := range clauses {
		if head := clause.Head[0]; head.Kind == syntax.Predicate {
			syntax.EachAtom(clause.Body, func(_ *syntax.Literal, a *syntax.Atom) {
				readers[a.Symbol] = append(readers[a.Symbol], head.Symbol)
				if isDynamic(a) {
					taint(head.Symbol, a)
				}
			})
		}
	}
	for i := 0; i < len(tainted); i++ {
		for _, reader := range readers[tainted[i]] {
			taint(reader, cause[tainted[i]])
		}
	}
	for _, clause := range clauses {
		for _, head := range clause.Head {
			syntax.EachAtom(clause.Body, func(_ *syntax.Literal, a *syntax.Atom) {
				if err == nil && shapesHierarchy(head.Kind) {
					err = dynamic(head, a, cause[a.Symbol])
				}
			})
		}
	}
	return err
}

func isDynamic(a *syntax.Atom) bool {
	return a.Kind == syntax.Cell || a.Kind == syntax.Method || a.Kind == syntax.Uses
}

func shapesHierarchy(kind syntax.AtomKind) bool {
	switch kind {
	case syntax.Private, syntax.IsA, syntax.Object, syntax.Local, syntax.Withdrawal, syntax.Uses:
		return true
	default:
		return false
	}
}

func dynamic(head syntax.Atom, read, cause *syntax.Atom) error {
	const rule = "the hierarchy is settled first, so it may not depend on methods, on @ or on labelled data"
	switch {
	case isDynamic(read):
		return diag.At(read.Pos, diag.DynamicHierarchy, "%s depends on %s: %s", head, read, rule)
	case cause != nil:
		return diag.At(read.Pos, diag.DynamicHierarchy, "%s depends on %s, and through it on %s (%s): %s",
			head, read, cause, cause.Pos.Place().Short(), rule)
	}
	return nil
}
