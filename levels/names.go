package levels

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
)

func fold(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// names numbers the levels or the compartments.
type names struct {
	noun   string
	list   []string
	exact  map[string]int
	folded map[string]int // with the aliases of compartments; -1 where two names differ only in case
}

func newNames(noun string, list []string, forbidden string) (names, error) {
	n := names{noun, slices.Clone(list), map[string]int{}, map[string]int{}}
	for i, name := range list {
		if name == "" {
			return n, diag.New(diag.Scenario, "the name of a %s is empty", noun)
		}
		if forbidden != "" && (name != strings.TrimSpace(name) || strings.ContainsAny(name, forbidden)) {
			return n, diag.New(diag.Scenario,
				"%q cannot name a %s: a name is not empty, has no space round it, and holds none of %s",
				name, noun, forbidden)
		}
		if _, repeated := n.exact[name]; repeated {
			return n, diag.New(diag.Scenario, "the %s %q is declared twice", noun, name)
		}
		n.exact[name] = i
		if _, clash := n.folded[fold(name)]; clash {
			i = -1
		}
		n.folded[fold(name)] = i
	}
	return n, nil
}

func (n names) lookup(name string, anyCase bool) (int, bool) {
	i, known := n.exact[name]
	if !known && anyCase {
		i, known = n.folded[fold(name)]
	}
	return i, known && i >= 0
}

// find is lookup with a refusal.
func (n names) find(name string, anyCase bool) (int, error) {
	i, known := n.lookup(name, anyCase)
	switch {
	case known:
		return i, nil
	case i < 0:
		return 0, diag.New(diag.UnknownLabel,
			"%q matches several %ss that differ only in letter case; spell it exactly", name, n.noun)
	}
	return 0, diag.New(diag.UnknownLabel, "unknown %s %q%s", n.noun, name, n.hint(name))
}

func (n names) hint(name string) string {
	if len(n.list) == 0 {
		return "; the scenario declares no " + n.noun + "s"
	}
	return " (the " + n.noun + "s are " + diag.List(n.list) + ")" + diag.Suggest(name, n.list)
}

func (n names) of(numbers []int) []string {
	list := make([]string, len(numbers))
	for i, number := range numbers {
		list[i] = n.list[number]
	}
	return list
}

// lowFirst sorts the names topologically, keeping the declared order where it may. It also
// returns the names that steps put below each.
func (n names) lowFirst(steps []Step) (sorted []string, lower map[string][]string, err error) {
	lower = map[string][]string{}
	for _, step := range steps {
		for _, name := range []string{step.Low, step.High} {
			if _, err := n.find(name, false); err != nil {
				return nil, nil, err
			}
		}
		lower[step.High] = append(lower[step.High], step.Low)
	}
	var path []string
	done := map[string]bool{} // false while a name is on the path
	var visit func(name string) error
	visit = func(name string) error {
		if isDone, isMet := done[name]; isDone {
			return nil
		} else if isMet {
			return diag.New(diag.LevelCycle, "the %ss form a cycle: %s > %s; remove one of these steps",
				n.noun, strings.Join(path[slices.Index(path, name):], " > "), name)
		}
		path, done[name] = append(path, name), false
		for _, low := range lower[name] {
			if err := visit(low); err != nil {
				return err
			}
		}
		path, done[name] = path[:len(path)-1], true
		sorted = append(sorted, name)
		return nil
	}
	for i := 0; i < len(n.list) && err == nil; i++ {
		err = visit(n.list[i])
	}
	return sorted, lower, err
}
