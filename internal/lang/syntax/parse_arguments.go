package syntax

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// computedPrefix starts the variable that an expression stands for. No one can write it.
const computedPrefix = "_="

// expressions reads the arguments in parentheses, if there are any.
func (p *parser) expressions() []*Expr {
	if !p.accept("(") || p.accept(")") {
		return nil
	}
	args := p.list()
	p.expect(")", "or \",\" after an argument")
	return args
}

func (p *parser) list() []*Expr {
	list := []*Expr{p.sum(nil)}
	for p.accept(",") {
		list = append(list, p.sum(nil))
	}
	return list
}

// argument reads a term, or an expression that stands for one.
func (p *parser) argument() Term { return p.asTerm(p.sum(nil)) }

func (p *parser) asTerms(list []*Expr) (terms []Term) {
	terms = slices.Grow(terms, len(list))
	for _, e := range list {
		terms = append(terms, p.asTerm(e))
	}
	return terms
}

// asTerm makes p(X + 1) mean p(T), T = X + 1. The body that is being read takes the literal.
func (p *parser) asTerm(e *Expr) Term {
	if e.Op == 0 {
		return e.Term
	}
	p.checkArithmetic(e)
	p.wildcards++
	term := Term{Var: computedPrefix + strconv.Itoa(p.wildcards), Written: settleDivision(e), Pos: e.Term.Pos}
	p.computed = append(p.computed, Literal{Op: "=", Left: &Expr{Term: term}, Right: e, Computes: true, Pos: term.Pos})
	return term
}

func (p *parser) takeComputed() (computed []Literal) {
	computed, p.computed = p.computed, nil
	return computed
}

var dateOrCode = sync.OnceValue(func() *regexp.Regexp {
	const date, code = `\d{4}[-/]\d\d?[-/]\d+|\d\d?[-/]\d\d?[-/]\d{4}`, `\d+[-/]0\d+|\d{3,}(-\d{3})?-\d{4,}`
	return regexp.MustCompile("^(" + date + "|" + code + ")")
})

// checkArithmetic refuses an argument such as e-mail or 2024-01-15, which is text that lacks its quotes.
func (p *parser) checkArithmetic(e *Expr) {
	isText := func(operand *Expr) bool {
		if operand == nil || operand.Op != 0 {
			return false
		}
		_, is := operand.Term.Value.Text()
		return is
	}
	e.Each(func(part *Expr) {
		if isText(part.Left) || isText(part.Right) {
			p.fail(part.Term.Pos, "text cannot be computed with; quote text that holds %s", spellOperator(part.Op))
		}
	})
	if p.err != nil {
		return
	}
	if written := dateOrCode().FindString(p.lexer.source.Text[e.Term.Pos.Offset:]); written != "" {
		p.fail(e.Term.Pos,
			"%s looks like a date or a code; quote it, or put spaces round the signs to compute it", written)
	}
}

// settleDivision makes / exact throughout a whole expression that has a pointed number.
func settleDivision(e *Expr) *Expr {
	pointed := false
	e.Each(func(part *Expr) { pointed = pointed || part.Pointed })
	e.Each(func(part *Expr) {
		if pointed && part.Op == '/' {
			part.Op = value.Ratio
		}
	})
	return e
}

// call returns the call of the function with a name, which must exist and take the arguments.
func (p *parser) call(name token, args []*Expr) *Expr {
	e := &Expr{Op: value.Call, Args: args, Term: Term{Pos: p.lexer.source.At(name.start)}}
	var names []string
	for _, f := range value.Functions {
		names = append(names, f.Name)
		if f.Name == name.text {
			e.Function = f
		}
	}
	switch f := e.Function; {
	case f == nil && value.PredicateNamed(name.text, len(args)) != nil:
		p.fail(e.Term.Pos, "%s has no value; write it as a literal of its own", name.text)
	case f == nil && slices.Contains(aggregates, name.text):
		p.fail(e.Term.Pos, "unknown function %s; there is an aggregate, as in N = %[1]s { X | p(X) }", name.text)
	case f == nil:
		p.fail(e.Term.Pos, "unknown function %s%s", name.text, nearest(name.text, "functions", names))
	case len(args) < f.Least && f.Most == value.Unlimited:
		p.fail(e.Term.Pos, "%s takes at least %s", f.Name, diag.Count(f.Least, "argument"))
	case len(args) < f.Least || len(args) > f.Most:
		p.fail(e.Term.Pos, "%s takes %s, not %d", f.Name, diag.Count(f.Least, "argument"), len(args))
	}
	return e
}

// otherNames gives what other languages call some functions and aggregates.
var otherNames = map[string]string{
	"avg": "mean", "average": "mean", "len": "length", "strlen": "length", "cat": "concat", "substring": "substr",
	"to_number": "number", "to_string": "text", "power": "pow", "ceiling": "ceil",
}

// nearest names the likeliest of some names for a word, or else lists them all.
func nearest(word, plural string, names []string) string {
	if own := otherNames[word]; slices.Contains(names, own) {
		return "; did you mean " + own + "?"
	}
	return cmp.Or(diag.Suggest(word, names), " (the "+plural+" are "+strings.Join(names, ", ")+")")
}
