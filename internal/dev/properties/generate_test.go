package properties

import (
	"fmt"
	"slices"
	"strings"
)

// atom is a predicate, or with a level an m-atom or b-atom, whose args are key, attribute, class and value.
type atom struct {
	name, level, mode string
	args              []string
}

func isVariable(term string) bool {
	return term != "" && (term[0] == '_' || term[0] >= 'A' && term[0] <= 'Z')
}

// spell writes a label that stands as a value as the text that it is.
func spell(term string) string {
	if strings.Contains(term, "{") {
		return `"` + term + `"`
	}
	return term
}

func (a atom) String() string {
	if a.level == "" {
		var args []string
		for _, arg := range a.args {
			args = append(args, spell(arg))
		}
		return a.name + "(" + strings.Join(args, ", ") + ")"
	}
	text := fmt.Sprintf("%s[%s(%s : %s -%s-> %s)]", a.level, a.name, a.args[0], a.args[1], a.args[2], a.args[3])
	if a.mode != "" {
		text += " << " + a.mode
	}
	return text
}

// literal is an atom, its negation, the count of its values of X, or two terms that differ.
type literal struct {
	atom
	negated, counted bool
	differ           []string
}

func (l literal) String() string {
	switch {
	case l.differ != nil:
		return strings.Join(l.differ, " != ")
	case l.counted:
		return "N = count { X | " + l.atom.String() + " }"
	case l.negated:
		return "not " + l.atom.String()
	}
	return l.atom.String()
}

func (l literal) positive() bool { return l.differ == nil && !l.negated && !l.counted }

type clause struct {
	head atom
	body []literal
}

func (c clause) String() string {
	if len(c.body) == 0 {
		return c.head.String() + "."
	}
	var body []string
	for _, l := range c.body {
		body = append(body, l.String())
	}
	return c.head.String() + " :- " + strings.Join(body, ", ") + "."
}

// order is a random partial order, in which each level lists all those that it dominates.
type order struct {
	levels, labels []string
	dominated      map[string][]string
}

// satisfying lists, for each formula that labels have here, the sets of compartments that satisfy it.
var satisfying = map[string][]string{
	"": {"", "x", "y", "xy"}, "x|y}": {"x", "y", "xy"}, "x}": {"x", "xy"}, "y}": {"y", "xy"}, "x,y}": {"xy"},
}

func (o order) dominates(high, low string) bool {
	highLevel, highFormula, _ := strings.Cut(high, "{")
	lowLevel, lowFormula, _ := strings.Cut(low, "{")
	fails := func(held string) bool { return !slices.Contains(satisfying[lowFormula], held) }
	return slices.Contains(o.dominated[highLevel], lowLevel) && !slices.ContainsFunc(satisfying[highFormula], fails)
}

func (o order) below(label string) []string {
	return slices.DeleteFunc(slices.Clone(o.labels), func(low string) bool { return !o.dominates(label, low) })
}

func (o order) yaml() string {
	text := "compartments: [x, y]\nlevels:\n"
	for _, level := range o.levels {
		text += "  " + level + ": [" + strings.Join(o.dominated[level][1:], ", ") + "]\n"
	}
	return text
}

func (r random) order() order {
	o := order{levels: []string{"l0", "l1", "l2", "l3"}[:2+r.IntN(3)], dominated: map[string][]string{}}
	for i, level := range o.levels {
		o.dominated[level] = []string{level}
		for _, low := range o.levels[:i] {
			if r.chance(75) {
				o.dominated[level] = append(o.dominated[level], o.dominated[low]...)
			}
		}
	}
	o.labels = slices.Clone(o.levels)
	if r.chance(30) {
		top := o.levels[len(o.levels)-1]
		o.labels = append(o.labels, "l0{x|y}", "l0{x}", "l1{y}", top+"{x,y}")
	}
	return o
}

// database is a random MultiLog program over so few constants that its cells often collide.
type database struct {
	order
	clauses []clause
}

func (d database) yaml() string {
	var lines []string
	for _, c := range d.clauses {
		lines = append(lines, c.String())
	}
	return d.order.yaml() + "clauses: " + block("  ", lines)
}

func (r random) reader(o order) string {
	if r.chance(55) {
		return o.labels[len(o.labels)-1]
	}
	return r.pick(o.labels...)
}

func (r random) constant() string { return r.pick("k", "j", "v") }

func (r random) cell(o order) atom {
	level := r.pick(o.labels...)
	return atom{
		name:  r.pick("p", "p", "q"),
		level: level,
		args:  []string{r.pick("k", "j"), r.pick("a", "a", "b"), r.pick(o.below(level)...), r.constant()},
	}
}

func (r random) groundAtom(o order) atom {
	switch {
	case r.chance(70):
		return r.cell(o)
	case r.chance(50):
		return atom{name: "e", args: []string{r.constant(), r.constant()}}
	}
	return atom{name: r.pick("f", "g"), args: []string{r.constant()}}
}

func (r random) database() database {
	d := database{order: r.order()}
	facts := 4 + r.IntN(10)
	if r.chance(10) { // enough for a crowd of rivals
		facts = 60
	}
	for range facts {
		d.clauses = append(d.clauses, clause{head: r.groundAtom(d.order)})
	}
	modes := []string{"", "fir", "opt", "cau", "cau", "cau"}
	if r.chance(25) {
		cell := atom{name: "p", level: "L", mode: "own", args: []string{"K", "A", "C", "V"}}
		believed := cell
		low := atom{name: "q", level: "L", mode: "opt", args: []string{"K", "A", "_", "V"}}
		believed.mode = r.pick("opt", "cau")
		modes = append(modes, "own")
		d.clauses = append(d.clauses, clause{cell, []literal{{atom: believed}, {atom: low, negated: true}}})
	}
	for range 1 + r.IntN(6) {
		d.clauses = append(d.clauses, r.rule(d, modes))
	}
	if r.chance(30) {
		counted := r.cell(d.order)
		counted.mode = r.pick("", "opt", "cau")
		counted.args[2] = "_"
		counted.args[3] = "X"
		total := atom{name: "total", args: []string{"N"}}
		d.clauses = append(d.clauses, clause{total, []literal{{atom: counted, counted: true}}})
	}
	return d
}

// akin mostly returns an atom that d has a clause for, as seen from above, or else a rival of one.
func (r random) akin(d database, rival bool) atom {
	a := d.clauses[r.IntN(len(d.clauses))].head
	hasVariable := slices.ContainsFunc(a.args, isVariable) || isVariable(a.level)
	if r.chance(20) || a.level == "" && rival || hasVariable {
		return r.groundAtom(d.order)
	}
	a.args = slices.Clone(a.args)
	if a.level != "" {
		notAbove := func(high string) bool { return !d.dominates(high, a.level) }
		a.level = r.pick(slices.DeleteFunc(slices.Clone(d.labels), notAbove)...)
	}
	if rival {
		a.args[2], a.args[3] = a.level, r.constant()
	}
	return a
}

func (r random) rule(d database, modes []string) clause {
	var c clause
	var values, attributes []string
	var labelled *atom
	general := r.pick("none", "most", "most", "most")
	loosen := func(term *string, percent int, variables ...string) {
		if general == "most" && len(variables) > 0 && r.chance(percent) {
			*term = r.pick(variables...)
		}
	}
	for i := range 1 + r.IntN(2) {
		a := r.akin(d, false)
		last := len(a.args) - 1
		loosen(&a.args[0], 70, "X", "X", "Y")
		loosen(&a.args[last], 80, "Y", "Z")
		values = append(values, a.args[0], a.args[last])
		if a.level != "" {
			loosen(&a.args[1], 30, "A")
			loosen(&a.args[2], 80, fmt.Sprint("C", i))
			loosen(&a.level, 40, "L", "M")
			a.mode = r.pick(modes...)
			attributes = append(attributes, a.args[1])
			labelled = &a
		}
		c.body = append(c.body, literal{atom: a})
	}
	use := func(a *atom, extra ...string) {
		loosen(&a.args[0], 70, append(extra, values...)...)
		loosen(&a.args[len(a.args)-1], 70, append(extra, values...)...)
		if a.level != "" {
			loosen(&a.args[1], 30, append(extra, attributes...)...)
		}
	}
	if r.chance(35) {
		a := r.akin(d, false)
		use(&a, "_")
		if a.level != "" {
			a.mode = r.pick(modes...)
			loosen(&a.args[2], 60, "_")
			loosen(&a.level, 20, "_")
		}
		c.body = append(c.body, literal{atom: a, negated: true})
	}
	if r.chance(15) {
		c.body = append(c.body, literal{differ: []string{r.pick(values...), r.pick(values...)}})
	}
	c.head = r.akin(d, true)
	use(&c.head)
	if c.head.level != "" && labelled != nil && r.chance(30) {
		c.head.level = labelled.level
		c.head.args[2] = r.pick(labelled.level, labelled.args[2])
		if !isVariable(c.head.args[2]) {
			c.head.args[2] = c.head.level
		}
	}
	return c
}
