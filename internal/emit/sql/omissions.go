package sql

import (
	"cmp"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// omission is a clause that views cannot hold.
type omission struct {
	Span   diag.Span
	Reason string
}

func (o *omission) refusal() *diag.Error {
	return diag.In(o.Span, o.Span.Pos, diag.Unsupported, "%s", o.Reason)
}

const noObjects = "views cannot hold ORLog"

// findOmissions finds the components that cannot be views. Each comes after those that it needs.
func (t *translation) findOmissions() {
	t.omitted = map[int]*omission{}
	for number, component := range t.components.List {
		for _, rule := range component.Rules {
			if reason := t.whyUnsupported(number, rule); reason != "" && t.omitted[number] == nil {
				t.omitted[number] = &omission{Span: rule.Clause.Span, Reason: reason}
			}
		}
		for _, needed := range component.Needs {
			if t.omitted[number] == nil && t.omitted[needed] != nil {
				t.omitted[number] = t.omitted[needed]
			}
		}
	}
}

func (t *translation) whyUnsupported(number int, rule *program.Rule) (reason string) {
	rule.AsClause().EachAtom(func(a *syntax.Atom) {
		if isAboutObjects(a) {
			reason = noObjects
		}
	})
	syntax.EachLiteral(rule.Body, func(l, aggregate *syntax.Literal) {
		for i := range l.Atoms {
			switch a := &l.Atoms[i]; {
			case reason != "" || !t.components.Inner(number, a):
			case aggregate != nil:
				reason = "this aggregate depends on its own rule, which is inconsistent"
			case l.Negated || a.Mode == program.Cautious:
				reason = "this depends on itself through a negation or a cautious belief, " +
					"so it needs ground partitions, which views cannot hold"
			}
		}
	})
	if reason = cmp.Or(reason, whyNoQuery(rule.Body)); reason != "" {
		return reason
	}
	if t.buildsLabel(rule) {
		return "this may use a text that a function has built as a label, and PostgreSQL knows only the stated labels"
	}
	for _, way := range waysThrough(rule.Body, nil) {
		if t.innerAtoms(number, way) > 1 {
			return "this recursion is not linear, and views can hold only one recursive atom in a rule"
		}
	}
	return ""
}

func isAboutObjects(a *syntax.Atom) bool {
	return a.Kind != syntax.Predicate && a.Kind != syntax.Cell && a.Symbol != program.Range && a.Symbol != program.Asked
}

// whyNoQuery says what a body has that SQL lacks, or has only with another meaning.
func whyNoQuery(body []syntax.Literal) (reason string) {
	lacks := func(name string) { reason = "PostgreSQL has no " + name + " with the same meaning" }
	syntax.EachLiteral(body, func(l, _ *syntax.Literal) {
		if l.BuiltIn != nil && tests[l.BuiltIn.Predicate.Name] == nil {
			lacks(l.BuiltIn.Predicate.Name)
		}
		for _, side := range []*syntax.Expr{l.Left, l.Right} {
			side.Each(func(e *syntax.Expr) {
				if e.Op == value.Call && !hasFunction(e.Function.Name) {
					lacks(e.Function.Name)
				}
			})
		}
		if l.Aggregate != nil && countWays(l.Aggregate.Body) > mostWays {
			reason = tooManyWays
		}
	})
	if countWays(body) > mostWays {
		return tooManyWays
	}
	return reason
}

func (t *translation) innerAtoms(number int, body []syntax.Literal) (count int) {
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		if t.components.Inner(number, a) {
			count++
		}
	})
	return count
}

// omissionUnder returns a clause that an atom depends on and that views cannot hold, or nil.
func (t *translation) omissionUnder(a *syntax.Atom) *omission {
	for _, number := range t.components.Deriving(a) {
		if t.omitted[number] != nil {
			return t.omitted[number]
		}
	}
	return nil
}

// omissions lists, in order, the clauses that views cannot hold, and then those that only depend on them.
func (t *translation) omissions() (faulty, dependent []*diag.Error) {
	listed := map[diag.Place]bool{}
	list := func(to *[]*diag.Error, span diag.Span, reason string) {
		if !listed[span.Place()] {
			listed[span.Place()] = true
			*to = append(*to, (&omission{Span: span, Reason: reason}).refusal())
		}
	}
	for _, clause := range t.Program.Clauses {
		if isAboutObjects(&clause.Head[0]) {
			list(&faulty, clause.Span, noObjects)
		}
	}
	t.eachOfDatabases(func(span diag.Span) { list(&faulty, span, "views cannot hold HU-Datalog") })
	for number, component := range t.components.List {
		for _, rule := range component.Rules {
			if reason := t.whyUnsupported(number, rule); reason != "" && !rule.Implicit {
				list(&faulty, rule.Clause.Span, reason)
			}
		}
	}
	for number, cause := range t.omitted {
		for _, rule := range t.components.List[number].Rules {
			if !rule.Implicit {
				list(&dependent, rule.Clause.Span, "this depends on the clause at "+cause.Span.Place().Short())
			}
		}
	}
	slices.SortFunc(faulty, diag.CompareErrors)
	slices.SortFunc(dependent, diag.CompareErrors)
	return faulty, dependent
}

func (t *translation) eachOfDatabases(visit func(diag.Span)) {
	for _, database := range append(slices.Clip(t.Databases), t.Global) {
		for _, clause := range database.Clauses {
			visit(clause.Span)
		}
	}
	for _, entry := range t.Data {
		if pos := entry.In.Pos(entry.File); entry.Database != "" {
			visit(diag.Span{Pos: pos, End: pos.Offset})
		}
	}
}
