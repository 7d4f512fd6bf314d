package levels

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"credence/internal/base/diag"
)

// Label returns the label with exactly these names. A compartment may be a range, such as c3.c7.
func (o *Order) Label(level string, compartments ...string) (Label, error) {
	index, err := o.levels.find(level, false)
	if err != nil {
		return Label{}, err
	}
	return o.with(Label{order: o, level: index}, compartments, false)
}

// Parse reads a label as people write it: in any letter case, as an alias, or spelled
// s{a,b}, s:a,b, s2:c0,c3.c7 or TLP:AMBER.
func (o *Order) Parse(text string) (Label, error) {
	text = norm.NFC.String(strings.TrimSpace(text))
	if text == "" {
		return Label{}, diag.New(diag.UnknownLabel, "the label is empty%s", o.levels.hint(""))
	}
	label, err := o.parse(text)
	if rest, marked := cutTLP(text); err != nil && marked {
		return o.parse(rest)
	}
	if err != nil {
		return Label{}, cmp.Or(o.refuseRange(text), err)
	}
	return label, nil
}

// refuseRange returns an error if text is two labels round a hyphen, as SELinux writes a range.
func (o *Order) refuseRange(text string) error {
	const mostHyphens = 4 // in the lower end, since each try reads the whole text
	parts := strings.SplitN(text, "-", mostHyphens+2)
	for i := 1; i < len(parts); i++ {
		low := strings.TrimSpace(strings.Join(parts[:i], "-"))
		high := strings.TrimSpace(strings.Join(parts[i:], "-"))
		if o.spells(low) && o.spells(high) {
			return diag.New(diag.UnknownLabel,
				"%q is a range, from %s to %s, and one label is needed: write the end that is meant", text, low, high)
		}
	}
	return nil
}

func (o *Order) spells(text string) bool {
	_, err := o.parse(text)
	return err == nil
}

func cutTLP(text string) (string, bool) {
	if len(text) < 5 || !strings.EqualFold(text[:3], "tlp") || !strings.ContainsAny(text[3:4], ": -_") {
		return "", false
	}
	return strings.ReplaceAll(strings.TrimLeft(text[3:], ": -_"), " + ", "+"), true
}

func (o *Order) parse(text string) (Label, error) {
	label, err := o.named(text)
	if err == nil {
		return label, nil
	}
	level, list, found := strings.Cut(text, "{")
	if found {
		if list, found = strings.CutSuffix(list, "}"); !found {
			return Label{}, diag.New(diag.UnknownLabel, "the label %q lacks its closing }", text)
		}
	} else if level, list, found = strings.Cut(text, ":"); !found || strings.TrimSpace(list) == "" {
		return Label{}, err
	}
	if label, err = o.named(strings.TrimSpace(level)); err != nil || strings.TrimSpace(list) == "" {
		return label, err
	}
	return o.with(label, strings.Split(list, ","), true)
}

// named finds a level or an alias.
func (o *Order) named(text string) (Label, error) {
	if _, exact := o.levels.exact[text]; !exact {
		if label, ok := o.aliases[fold(text)]; ok {
			return label, nil
		}
	}
	index, err := o.levels.find(text, true)
	if err != nil {
		return Label{}, err
	}
	return Label{order: o, level: index}, nil
}

func (o *Order) with(label Label, compartments []string, anyCase bool) (Label, error) {
	var members []int
	for _, name := range compartments {
		name = strings.TrimSpace(name)
		first, err := o.compartments.find(name, anyCase)
		last := first
		if from, to, isRange := strings.Cut(name, "."); err != nil && isRange {
			if first, err = o.compartments.find(from, anyCase); err == nil {
				last, err = o.compartments.find(to, anyCase)
			}
		}
		if err != nil {
			return Label{}, err
		}
		if last < first {
			return Label{}, diag.New(diag.UnknownLabel, "the range of compartments %s runs backwards", name)
		}
		for i := first; i <= last; i++ {
			members = append(members, i)
		}
	}
	label.compartments = label.compartments.union(bitsetOf(members...))
	return label, nil
}

// setAliases resolves every alias before it installs any, so that none can mean another.
func (o *Order) setAliases(spellings map[string]string) error {
	aliases := map[string]Label{}
	for _, alias := range slices.Sorted(maps.Keys(spellings)) {
		label, err := o.Parse(spellings[alias])
		if err != nil {
			return diag.New(diag.UnknownLabel, "alias %q: %v", alias, err)
		}
		other, taken := aliases[fold(alias)]
		if spelled, err := o.parse(alias); err == nil {
			other, taken = spelled, true
		}
		if taken && other != label || fold(alias) == "" {
			return diag.New(diag.Scenario, "alias %q cannot mean %s: it is empty or already spells another label",
				alias, label)
		}
		aliases[fold(alias)] = label
	}
	o.aliases = aliases
	return nil
}

func fold(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// names numbers the levels or the compartments.
type names struct {
	noun   string
	list   []string
	exact  map[string]int
	folded map[string]int // -1 where two names differ only in case
}

func newNames(noun string, list []string, forbidden string) (names, error) {
	n := names{noun, slices.Clone(list), map[string]int{}, map[string]int{}}
	for i, name := range list {
		if name == "" || name != strings.TrimSpace(name) || strings.ContainsAny(name, forbidden) {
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

func (n names) find(name string, anyCase bool) (int, error) {
	if i, ok := n.exact[name]; ok {
		return i, nil
	}
	if i, ok := n.folded[fold(name)]; ok && anyCase {
		if i < 0 {
			return 0, diag.New(diag.UnknownLabel,
				"%q matches several %ss that differ only in letter case; spell it exactly", name, n.noun)
		}
		return i, nil
	}
	return 0, diag.New(diag.UnknownLabel, "unknown %s %q%s", n.noun, name, n.hint(name))
}

func (n names) hint(name string) string {
	if len(n.list) == 0 {
		return "; the scenario declares no " + n.noun + "s"
	}
	return " (the " + n.noun + "s are " + diag.List(n.list) + ")" + diag.Suggest(name, n.list)
}
