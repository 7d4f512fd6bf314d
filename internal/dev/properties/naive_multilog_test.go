package properties

import (
	"fmt"
	"maps"
	"slices"
)

// The evaluator in this file follows the definitions word for word, and shares no code with the product.

type atoms map[string]atom

func (s atoms) sorted() []string { return slices.Sorted(maps.Keys(s)) }

type bindings map[string]string

func (b bindings) term(t string) string {
	if value, bound := b[t]; bound {
		return value
	}
	return t
}

func (b bindings) terms(terms []string) (values []string) {
	for _, t := range terms {
		values = append(values, b.term(t))
	}
	return values
}

func (b bindings) atom(a atom) atom { return atom{a.name, b.term(a.level), a.mode, b.terms(a.args)} }

// unify returns b extended so that terms equal values, or nil.
func (b bindings) unify(terms, values []string) bindings {
	b = maps.Clone(b)
	for i, t := range terms {
		t = b.term(t)
		if isVariable(t) && t != "_" {
			b[t] = values[i]
		} else if t != "_" && t != values[i] {
			return nil
		}
	}
	return b
}

// naive is a database as one reader has it.
type naive struct {
	database
	reader string
}

func (n naive) visible(a atom) bool { return a.level == "" || n.dominates(n.reader, a.level) }

// ranging lists what an unbound level ranges over.
func (n naive) ranging() []string { return append(slices.Clone(n.levels), n.reader) }

func (n naive) sees(pattern, a atom) bool {
	if pattern.mode == "opt" || pattern.mode == "cau" {
		return a.mode == "" && n.dominates(pattern.level, a.level)
	}
	return pattern.level == a.level && (pattern.mode == "own") == (a.mode == "own")
}

func (n naive) overrides(a, belief atom) bool {
	return a.name == belief.name && a.level != "" && n.sees(belief, a) &&
		a.args[0] == belief.args[0] && a.args[1] == belief.args[1] &&
		a.args[2] != belief.args[2] && n.dominates(a.args[2], belief.args[2])
}

// match calls found with each atom of s that satisfies pattern. Overriders are looked for in rivals.
func (n naive) match(pattern atom, b bindings, s, rivals atoms, found func(bindings, atom, atom)) {
	for _, a := range s {
		if a.name != pattern.name {
			continue
		}
		levels := []string{b.term(pattern.level)}
		if isVariable(levels[0]) {
			levels = n.ranging()
			if pattern.mode == "" {
				levels = []string{a.level}
			}
		}
		for _, level := range levels {
			belief := atom{a.name, level, pattern.mode, a.args}
			extended := b.unify(append(slices.Clone(pattern.args), pattern.level), append(slices.Clone(a.args), level))
			if extended == nil || !n.visible(belief) || !n.sees(belief, a) {
				continue
			}
			overrides := func(rival atom) bool { return n.overrides(rival, belief) }
			if pattern.mode != "cau" || !slices.ContainsFunc(slices.Collect(maps.Values(rivals)), overrides) {
				found(extended, a, belief)
			}
		}
	}
}

// solve finds the solutions of a body in s. What could falsify it is looked for in against, and
// aggregates are taken on finished.
func (n naive) solve(body []literal, b bindings, s, against, finished atoms, found func(bindings)) {
	if len(body) == 0 {
		found(b)
		return
	}
	rest := func(b bindings) { n.solve(body[1:], b, s, against, finished, found) }
	l := body[0]
	values := map[string]bool{}
	switch {
	case l.differ != nil:
		if b.term(l.differ[0]) != b.term(l.differ[1]) {
			rest(b)
		}
	case l.counted:
		n.match(l.atom, b, finished, finished, func(b bindings, _, _ atom) { values[b["X"]] = true })
		if b = b.unify([]string{"N"}, []string{fmt.Sprint(len(values))}); b != nil {
			rest(b)
		}
	case l.negated:
		n.match(l.atom, b, against, against, func(bindings, atom, atom) { values[""] = true })
		if len(values) == 0 {
			rest(b)
		}
	default:
		n.match(l.atom, b, s, against, func(b bindings, _, _ atom) { rest(b) })
	}
}

// instances calls found with each solution of c whose head is visible.
func (n naive) instances(c clause, s, against, finished atoms, found func(bindings)) {
	// m-atoms first, so that a level which they bind does not range.
	body := slices.Clone(c.body)
	rank := func(l literal) int { return map[bool]int{false: 2}[l.positive()] + min(1, len(l.mode)) }
	slices.SortStableFunc(body, func(x, y literal) int { return rank(x) - rank(y) })
	starts := []bindings{{}}
	if c.head.mode == "own" {
		starts = nil
		for _, label := range n.labels {
			starts = append(starts, bindings{"L": label})
		}
	}
	for _, start := range starts {
		n.solve(body, start, s, against, finished, func(b bindings) {
			if n.visible(b.atom(c.head)) {
				found(b)
			}
		})
	}
}

// least returns the least set closed under the clauses, with negative conditions read in against.
func (n naive) least(against, finished atoms) atoms {
	s := atoms{}
	for size := -1; size < len(s); {
		size = len(s)
		for _, c := range n.clauses {
			n.instances(c, maps.Clone(s), against, finished, func(b bindings) {
				s[b.atom(c.head).String()] = b.atom(c.head)
			})
		}
	}
	return s
}

// groundClauses returns those written without variables, and the instances whose bodies are possible.
func (n naive) groundClauses(finished atoms) (ground []clause) {
	possible := n.least(nil, finished)
	for _, c := range n.clauses {
		add := func(b bindings) {
			instance := clause{head: b.atom(c.head)}
			for _, l := range c.body {
				instance.body = append(instance.body, literal{b.atom(l.atom), l.negated, l.counted, b.terms(l.differ)})
			}
			ground = append(ground, instance)
		}
		terms := append(slices.Clone(c.head.args), c.head.level)
		for _, l := range c.body {
			terms = slices.Concat(terms, l.args, l.differ, []string{l.level})
		}
		if slices.ContainsFunc(terms, isVariable) {
			n.instances(c, possible, nil, finished, add)
		} else if n.visible(c.head) && !slices.ContainsFunc(c.body, n.needsHidden) {
			add(nil)
		}
	}
	return ground
}

// mapping returns the least μ, or nil if there is none.
func (n naive) mapping(ground []clause) map[string]int {
	heads, mu := atoms{}, map[string]int{}
	for _, c := range ground {
		heads[c.head.String()], mu[c.head.String()] = c.head, 1
	}
	type constraint struct {
		lower, higher string
		gap           int
	}
	var constraints []constraint
	for _, c := range ground {
		for _, l := range c.body {
			var beliefs []atom
			n.match(l.atom, bindings{}, heads, nil, func(_ bindings, a, belief atom) {
				beliefs = append(beliefs, belief)
				gap := 1
				if l.positive() {
					gap = 0
				}
				constraints = append(constraints, constraint{a.String(), c.head.String(), gap})
			})
			if l.mode != "cau" {
				continue
			}
			belief := bindings{"_": n.reader}.atom(l.atom)
			if !slices.ContainsFunc(l.args[:3], isVariable) && n.visible(belief) {
				beliefs = append(beliefs, belief)
			}
			for text, a := range heads {
				if slices.ContainsFunc(beliefs, func(belief atom) bool { return n.overrides(a, belief) }) {
					constraints = append(constraints, constraint{text, c.head.String(), 1})
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, c := range constraints {
			if mu[c.higher] < mu[c.lower]+c.gap {
				mu[c.higher] = mu[c.lower] + c.gap
				changed = true
				if mu[c.higher] > len(heads) {
					return nil
				}
			}
		}
	}
	return mu
}

// trace runs the partitions in order, and returns the model and a line for each step that adds atoms.
func (n naive) trace(ground []clause, mu map[string]int) (model atoms, steps []string) {
	model = atoms{}
	for partition := 1; partition <= len(mu); partition++ {
		for iteration := 1; ; iteration++ {
			added := atoms{}
			for _, c := range ground {
				text, b := c.head.String(), bindings{}
				if c.head.name == "total" {
					b["N"] = c.head.args[0]
				}
				if _, known := model[text]; !known && mu[text] == partition {
					n.solve(c.body, b, model, model, model, func(bindings) { added[text] = c.head })
				}
			}
			if len(added) == 0 {
				break
			}
			maps.Copy(model, added)
			steps = append(steps, fmt.Sprint(partition, iteration, added.sorted()))
		}
	}
	return model, steps
}

func (n naive) needsHidden(l literal) bool { return l.positive() && !n.visible(l.atom) }
