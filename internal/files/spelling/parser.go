package spelling

import (
	"strings"

	"credence/internal/base/diag"
	"credence/internal/lang/formula"
	"credence/levels"
)

// Parser returns the function that reads a trimmed cell in this syntax as a label of order.
func (s Syntax) Parser(order *levels.Order) func(cell string) (levels.Label, error) {
	if s == "" {
		return order.Parse
	}
	p := &parser{syntax: s, order: order, declared: map[string]bool{}, variants: map[string]string{}}
	for _, name := range order.Compartments() {
		p.declared[name], p.variants[fold(name)] = true, name
	}
	all := order.Levels()
	for i, level := range all {
		if i == 0 {
			p.least = level.Level()
		} else if !level.Dominates(all[0]) {
			p.least = ""
		}
	}
	return p.parse
}

type parser struct {
	syntax   Syntax
	order    *levels.Order
	least    string // the level, if there is one
	declared map[string]bool
	variants map[string]string // the compartments by their folded names
}

func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

func (p *parser) parse(cell string) (levels.Label, error) {
	if p.syntax != Accumulo && !strings.ContainsAny(cell, "{:") {
		if label, err := p.order.Parse(cell); err == nil || cell == "" { // an alias may stand for a whole marking
			return label, err
		}
	}
	m, err := p.syntax.Split(cell)
	if err != nil {
		return levels.Label{}, err
	}
	if p.syntax == Accumulo {
		if m.Level = p.least; m.Level == "" {
			return levels.Label{}, diag.New(diag.UnknownLabel,
				"an access expression takes the least level, and the scenario has none; declare one below all others")
		}
	}
	var needs strings.Builder
	if len(m.Needs) > 0 {
		err = p.write(&needs, formula.Expr{Op: formula.And, Parts: m.Needs}, true)
	}
	if err != nil {
		return levels.Label{}, err
	}
	return p.order.Parse(m.Level + "{" + needs.String() + "}")
}

// write spells e as a formula. Every name is quoted, so that none is taken for a formula itself.
func (p *parser) write(text *strings.Builder, e formula.Expr, isWhole bool) error {
	switch len(e.Parts) {
	case 0:
		text.WriteString(formula.Quoted(e.Name))
		return p.check(e.Name)
	case 1:
		return p.write(text, e.Parts[0], isWhole)
	}
	if !isWhole {
		text.WriteByte('(')
		defer text.WriteByte(')')
	}
	for i, part := range e.Parts {
		if i > 0 {
			text.WriteByte("&|"[e.Op])
		}
		if err := p.write(text, part, false); err != nil {
			return err
		}
	}
	return nil
}

// check refuses the names that only Credence's own syntax would find: a range, and for Accumulo another letter case.
func (p *parser) check(name string) error {
	variant, isVariant := p.variants[fold(name)]
	switch {
	case p.declared[name]:
		return nil
	case isVariant && p.syntax == Accumulo:
		return diag.New(diag.UnknownLabel,
			"unknown compartment %q: an access expression is read letter for letter, so it is not %q", name, variant)
	case !isVariant && p.beginsRange(name):
		return diag.New(diag.UnknownLabel, "unknown compartment %q", name)
	}
	return nil
}

func (p *parser) beginsRange(name string) bool {
	first, _, isDotted := strings.Cut(name, ".")
	all := p.order.Levels()
	if !isDotted || len(all) == 0 {
		return false
	}
	_, err := p.order.Parse(all[0].Level() + "{" + formula.Quoted(first) + "}")
	return err == nil
}
