package properties

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// labelled is db:name(arg), with a sign if it is an update.
type labelled struct {
	database, sign, name, arg string
	negated                   bool
}

func (a labelled) String() string {
	return map[bool]string{true: "not "}[a.negated] + a.database + ":" + a.sign + a.name + "(" + a.arg + ")"
}

func (a labelled) with(sign string) labelled {
	a.sign, a.negated = sign, false
	return a
}

// reaction is an active rule, a deductive rule with its updates in the body, or a marked update.
type reaction struct {
	name, owner string
	body, head  []labelled
}

func joined(atoms []labelled) string {
	var texts []string
	for _, a := range atoms {
		texts = append(texts, a.String())
	}
	return strings.Join(texts, ", ")
}

func (r reaction) String() string {
	if r.head[0].sign == "" {
		return r.head[0].name + "(" + r.head[0].arg + ") :- " + joined(r.body) + "."
	}
	return "@" + r.name + " " + joined(r.body) + " -> " + joined(r.head) + "."
}

var constants = []string{"a", "b"}

func (r reaction) instances() (ground []reaction) {
	for _, x := range constants {
		for _, y := range constants {
			instance := reaction{r.name, r.owner, slices.Clone(r.body), slices.Clone(r.head)}
			for _, atoms := range [][]labelled{instance.body, instance.head} {
				for i := range atoms {
					atoms[i].arg = bindings{"X": x, "Y": y}.term(atoms[i].arg)
				}
			}
			ground = append(ground, instance)
		}
	}
	return ground
}

type state map[labelled]bool

// valid is Definition 15.
func (s state) valid(a labelled) bool {
	present := s[a.with("")] || s[a.with("+")]
	switch {
	case a.sign != "":
		return s[a]
	case a.negated:
		return !present || s[a.with("-")]
	}
	return present
}

type federation struct {
	stored   state
	rules    []reaction
	priority []string
}

func purified(r reaction) reaction {
	if r.head[0].sign == "" {
		r.body = slices.DeleteFunc(slices.Clone(r.body), func(a labelled) bool { return a.sign != "" })
	}
	return r
}

// mark returns the updates of every derivation of a ground goal.
func (f federation) mark(goal labelled) (holds bool, marked []reaction) {
	known := maps.Clone(f.stored)
	needed := state{goal: true}
	updates := state{}
	for size := -1; size < len(known)+len(needed)+len(updates); {
		size = len(known) + len(needed) + len(updates)
		for _, rule := range f.rules {
			for _, r := range rule.instances() {
				unknown := func(a labelled) bool { return !known[a] }
				if r.head[0].sign != "" || slices.ContainsFunc(purified(r).body, unknown) {
					continue
				}
				known[r.head[0]] = true
				for i := 0; i < len(r.body) && needed[r.head[0]]; i++ {
					map[bool]state{true: needed, false: updates}[r.body[i].sign == ""][r.body[i]] = true
				}
			}
		}
	}
	for update := range updates {
		marked = append(marked, reaction{name: "marked", owner: update.database, head: []labelled{update}})
	}
	return known[goal], marked
}

func (f federation) decide(policy string, atom labelled, sides map[labelled][]reaction) string {
	rank := func(sign string) int {
		return slices.IndexFunc(append(slices.Clone(f.priority), ""), func(name string) bool {
			named := func(r reaction) bool { return r.name == name || r.owner == name }
			return name == "" || slices.ContainsFunc(sides[atom.with(sign)], named)
		})
	}
	switch {
	case policy == "priority" && rank("+") != rank("-"):
		return map[bool]string{true: "insert", false: "delete"}[rank("+") < rank("-")]
	case policy == "priority" || policy == "inertia":
		return map[bool]string{true: "insert", false: "delete"}[f.stored[atom]]
	}
	return policy
}

// park returns the net changes, with their signs, or abort; and how often it started again.
func (f federation) park(marked []reaction, policy string) (changes []string, restarts int) {
	ground, blocked := marked, map[string]bool{}
	for _, rule := range f.rules {
		ground = append(ground, purified(rule).instances()...)
	}
	now := maps.Clone(f.stored)
	sides := map[labelled][]reaction{}
	for {
		next, conflicts := maps.Clone(now), state{}
		for _, r := range ground {
			if !blocked[r.String()] && !slices.ContainsFunc(r.body, func(a labelled) bool { return !now.valid(a) }) {
				for _, a := range r.head {
					next[a] = true
					sides[a] = append(sides[a], r)
					if next[a.with("+")] && next[a.with("-")] {
						conflicts[a.with("")] = true
					}
				}
			}
		}
		for atom := range conflicts {
			decision := f.decide(policy, atom, sides)
			if decision == "abort" {
				return []string{"abort"}, restarts
			}
			for _, r := range sides[atom.with(map[string]string{"insert": "-", "delete": "+"}[decision])] {
				blocked[r.String()] = true
			}
		}
		if len(conflicts) > 0 {
			next = maps.Clone(f.stored)
			sides = map[labelled][]reaction{}
			restarts++
		} else if len(next) == len(now) {
			break
		}
		now = next
	}
	for a := range now {
		if a.sign != "" && f.stored[a.with("")] == (a.sign == "-") {
			changes = append(changes, a.sign+a.with("").String())
		}
	}
	slices.Sort(changes)
	return changes, restarts
}

func (r random) federation() federation {
	stored := func(args ...string) labelled {
		return labelled{database: r.pick("d", "e"), name: r.pick("p", "p", "q"), arg: r.pick(args...)}
	}
	derived := func(args ...string) labelled {
		return labelled{database: "d", name: r.pick("go", "via"), arg: r.pick(args...)}
	}
	f := federation{stored: state{}}
	for range 5 {
		f.stored[stored(constants...)] = true
	}
	for i := range 3 + r.IntN(2) {
		first := stored("X")
		update := stored("X", "a", "b").with(r.pick("+", "-"))
		update.database = "d"
		if i > 1 {
			first = derived("X")
		}
		rule := reaction{owner: "d", head: []labelled{derived("X", "a")}, body: []labelled{first, update}}
		f.rules = append(f.rules, rule)
	}
	names := []string{"d", "e", "global"}
	for i := range 3 + r.IntN(6) {
		rule := reaction{
			name:  fmt.Sprint("r", i),
			owner: r.pick(names[:3]...),
			body:  []labelled{stored("X").with(r.pick("+", "-", "+", "-", ""))},
		}
		for bound := []string{"X", "a"}; r.chance(50) && len(rule.body) < 3; {
			condition := map[bool]func(...string) labelled{true: stored, false: derived}[r.chance(70)](bound...)
			condition.negated = r.chance(50)
			if !condition.negated && r.chance(50) {
				condition.arg = "Y"
			}
			rule.body = append(rule.body, condition)
		}
		for range 1 + r.IntN(2) {
			rule.head = append(rule.head, stored("X", "X", "b").with(r.pick("+", "-")))
		}
		f.rules = append(f.rules, rule)
		names = append(names, rule.name)
	}
	f.priority = shuffled(r, names)[:3]
	return f
}

func (f federation) yaml(r random) string {
	lines := map[string][]string{}
	for _, rule := range shuffled(r, f.rules) {
		rule.body = shuffled(r, rule.body)
		lines[rule.owner] = append(lines[rule.owner], rule.String())
	}
	for fact := range f.stored {
		lines[fact.database] = append(lines[fact.database], fact.String()[2:]+".")
	}
	return "databases:\n  d: " + block("    ", lines["d"]) +
		"  e: " + block("    ", lines["e"]) +
		"global: " + block("  ", lines["global"]) +
		"priority: [" + strings.Join(f.priority, ", ") + "]\n"
}

func TestTransactionsFollowPark(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 200, func(r random) {
		f := r.federation()
		goal := labelled{database: "d", name: r.pick("go", "via"), arg: "a"}
		holds, marked := f.mark(goal)
		for _, name := range []string{"inertia", "insert", "delete", "priority", "abort"} {
			want, restarts := f.park(marked, name)
			text := f.yaml(r)
			system, err := load(t, text).System()
			if err != nil {
				t.Fatal(err)
			}
			policy, err := system.Policy(name, nil)
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := system.Trace(t.Context(), goal.String(), policy)
			if err != nil {
				t.Fatal(err, text)
			}
			var got []string
			for i, atom := range slices.Concat(outcome.Inserted, outcome.Deleted) {
				got = append(got, map[bool]string{true: "+", false: "-"}[i < len(outcome.Inserted)]+atom)
				if chain, _ := outcome.Chain(atom, 100); len(chain) == 0 {
					t.Errorf("%s has no cause\n%s", atom, text)
				}
			}
			if outcome.Aborted {
				got = append(got, "abort")
			}
			if diff := cmp.Diff(want, got); diff != "" || !outcome.Aborted && holds != (outcome.Answers.Len() > 0) {
				t.Errorf("%s under %s holds: %t (-want +got):\n%s\n%s", goal, name, holds, diff, text)
			}
			counts["a restart"] += min(1, restarts)
			counts["several restarts"] += min(1, max(0, restarts-1))
		}
	})
	atLeast(t, counts, map[string]int{"a restart": 200, "several restarts": 50})
}
