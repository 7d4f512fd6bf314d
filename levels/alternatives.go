package levels

import (
	"slices"
	"strings"

	"credence/internal/lang/formula"
)

// alternatives is a formula that more than one set of compartments satisfies in a least way.
// An Order holds each once, so that labels are equal when their pointers are.
type alternatives struct {
	*formula.Formula
	spelling string
}

// AnyOf returns l's formula as an "or of ands": whoever satisfies it holds all of one of these
// groups. It gives at most some groups, and reports whether those are all.
func (l Label) AnyOf(most int) (groups [][]string, complete bool) {
	if l.choice == nil {
		return [][]string{l.outright()}[:min(most, 1)], most > 0
	}
	return l.form(formula.And, most)
}

// AllOf returns l's formula as an "and of ors": whoever satisfies it holds one of each of these
// groups. It gives at most some groups, and reports whether those are all.
func (l Label) AllOf(most int) (groups [][]string, complete bool) {
	if l.choice != nil {
		return l.form(formula.Or, most)
	}
	names := l.outright()
	return slices.Collect(slices.Chunk(names[:min(most, len(names))], 1)), len(names) <= most
}

func (l Label) form(op formula.Op, most int) (groups [][]string, complete bool) {
	numbered, complete := l.choice.Form(op, most)
	for _, group := range numbered {
		groups = append(groups, l.order.compartments.of(group))
	}
	return groups, complete
}

// conjunction collects what a label asks for.
type conjunction struct {
	order   *Order
	builder formula.Builder
	held    []int
	terms   []*formula.Term
}

func (o *Order) newConjunction() *conjunction {
	return &conjunction{order: o, builder: formula.Builder{Hierarchy: o.hierarchy}}
}

func (c *conjunction) addLabel(l Label) {
	if l.choice != nil {
		c.terms = append(c.terms, l.choice.Term())
	} else {
		c.held = slices.AppendSeq(c.held, l.compartments.Members)
	}
}

// addFormula takes one in text, whose names may be ranges.
func (c *conjunction) addFormula(text string, anyCase bool) error {
	e, err := formula.Parse(text)
	if err != nil {
		return err
	}
	term, err := c.term(e, anyCase)
	c.terms = append(c.terms, term)
	return err
}

func (c *conjunction) term(e formula.Expr, anyCase bool) (*formula.Term, error) {
	if e.Parts == nil {
		e = formula.Expr{Op: formula.And, Parts: []formula.Expr{e}}
	}
	var names []int
	var terms []*formula.Term
	for _, part := range e.Parts {
		if part.Parts != nil {
			term, err := c.term(part, anyCase)
			if err != nil {
				return nil, err
			}
			terms = append(terms, term)
			continue
		}
		members, err := c.order.members(part.Name, anyCase)
		if err != nil {
			return nil, err
		}
		if len(members) == 1 {
			names = append(names, members...)
		} else {
			terms = append(terms, c.builder.Group(formula.And, members...))
		}
	}
	return c.join(e.Op, names, terms)
}

func (c *conjunction) join(op formula.Op, names []int, terms []*formula.Term) (*formula.Term, error) {
	if len(names) > 0 {
		terms = append(terms, c.builder.Group(op, names...))
	}
	if len(terms) == 1 {
		return terms[0], nil
	}
	return c.builder.Join(op, terms)
}

// at returns the label that asks for all that was added, at a level.
func (c *conjunction) at(level int) (Label, error) {
	label := Label{order: c.order, level: level}
	if len(c.terms) == 0 {
		label.compartments = c.builder.Closure(formula.And, c.held...)
		return label, nil
	}
	term, err := c.join(formula.And, c.held, c.terms)
	if err != nil {
		return Label{}, err
	}
	f, err := c.builder.Formula(term)
	if err != nil {
		return Label{}, err
	}
	label.compartments = f.Required
	if !f.IsPlain() {
		label.choice = c.order.intern(f)
	}
	return label, nil
}

// spelled returns the known alternatives whose one spelling text has in parentheses, or nil. Every
// model reads its labels back from that spelling, and need not work out their forms again.
func (o *Order) spelled(text string) *alternatives {
	text, opens := strings.CutPrefix(text, "(")
	text, closes := strings.CutSuffix(text, ")")
	if !opens || !closes {
		return nil
	}
	o.interning.Lock()
	defer o.interning.Unlock()
	return o.interned[text]
}

func (o *Order) intern(f *formula.Formula) *alternatives {
	groups := make([]string, len(f.Groups))
	for i, group := range f.Groups {
		names := o.compartments.of(group)
		for j, name := range names {
			names[j] = formula.Quote(name)
		}
		switch {
		case f.Op == formula.Or:
			groups[i] = strings.Join(names, "|")
		case len(names) > 1:
			groups[i] = "(" + strings.Join(names, "&") + ")"
		default:
			groups[i] = names[0]
		}
	}
	spelling := strings.Join(groups, [...]string{formula.And: "|", formula.Or: ","}[f.Op])
	o.interning.Lock()
	defer o.interning.Unlock()
	if o.interned[spelling] == nil {
		o.interned[spelling] = &alternatives{f, spelling}
	}
	return o.interned[spelling]
}
