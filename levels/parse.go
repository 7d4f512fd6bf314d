package levels

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"credence/internal/base/diag"
	"credence/internal/lang/formula"
)

// Label returns the label with exactly these names. Each of compartments may also be a range, such
// as c3.c7, or a formula, such as usa|gbr.
func (o *Order) Label(level string, compartments ...string) (Label, error) {
	index, err := o.levels.find(level, false)
	if err != nil {
		return Label{}, err
	}
	if len(compartments) == 1 && o.isFormula(compartments[0], false) {
		if choice := o.spelled(compartments[0]); choice != nil {
			return Label{o, index, choice.Required, choice}, nil
		}
	}
	all := o.newConjunction()
	for _, text := range compartments {
		var members []int
		if o.isFormula(text, false) {
			err = all.addFormula(text, false)
		} else {
			members, err = o.members(text, false)
		}
		if err != nil {
			return Label{}, err
		}
		all.held = append(all.held, members...)
	}
	return all.at(index)
}

// Parse reads a label as people write it: in any letter case, as an alias, or spelled
// s{a,b}, s{a|b}, s:a,b, s2:c0,c3.c7 or TLP:AMBER.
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
	level, list, braced := strings.Cut(text, "{")
	if !braced {
		level, list, _ = strings.Cut(text, ":")
	}
	_, isAlias := o.aliases[fold(text)]
	_, isLevel := o.levels.folded[fold(text)]
	if isAlias || isLevel || !braced && strings.TrimSpace(list) == "" {
		return o.named(text)
	}
	if braced {
		var closed bool
		if list, closed = strings.CutSuffix(list, "}"); !closed {
			return Label{}, diag.New(diag.UnknownLabel, "the label %q lacks its closing }", text)
		}
	}
	label, err := o.named(strings.TrimSpace(level))
	if err != nil || strings.TrimSpace(list) == "" {
		return label, err
	}
	return o.with(label, list)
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

// with adds to a label the compartments that people have listed, or else their formula.
func (o *Order) with(label Label, text string) (Label, error) {
	all, names := o.newConjunction(), strings.Split(text, ",")
	all.addLabel(label)
	if slices.ContainsFunc(names, func(name string) bool { return o.isFormula(strings.TrimSpace(name), true) }) {
		if err := all.addFormula(text, true); err != nil {
			return Label{}, err
		}
		return all.at(label.level)
	}
	for _, name := range names {
		members, err := o.members(strings.TrimSpace(name), true)
		if err != nil {
			return Label{}, err
		}
		all.held = append(all.held, members...)
	}
	return all.at(label.level)
}

// isFormula reports whether text has the marks of one, and is not a compartment's own name, as R&D may be.
func (o *Order) isFormula(text string, anyCase bool) bool {
	if !formula.HasMarks(text) {
		return false
	}
	_, isName := o.compartments.lookup(text, anyCase)
	return !isName
}

// members returns the compartment with a name, or those of a range.
func (o *Order) members(name string, anyCase bool) (members []int, _ error) {
	if number, known := o.compartments.lookup(name, anyCase); known {
		return []int{number}, nil
	}
	from, to, isRange := strings.Cut(name, ".")
	first, startsRange := o.compartments.lookup(from, anyCase)
	if !isRange || !startsRange {
		_, err := o.compartments.find(name, anyCase)
		return nil, err
	}
	last, err := o.compartments.find(to, anyCase)
	if err != nil {
		return nil, err
	}
	if last < first {
		return nil, diag.New(diag.UnknownLabel, "the range of compartments %s runs backwards", name)
	}
	for i := first; i <= last; i++ {
		members = append(members, i)
	}
	return members, nil
}

// setAliases resolves every alias before it installs any, so that none can mean another.
func (o *Order) setAliases(spellings map[string]string) error {
	aliases, ofCompartments := map[string]Label{}, map[string]int{}
	for _, alias := range slices.Sorted(maps.Keys(spellings)) {
		label, err := o.Parse(spellings[alias])
		if number, isCompartment := o.compartments.lookup(spellings[alias], true); isCompartment && err != nil {
			if other, taken := o.compartments.folded[fold(alias)]; taken && other != number || fold(alias) == "" {
				return diag.New(diag.Scenario,
					"alias %q cannot mean %s: it is empty or already spells another compartment",
					alias, spellings[alias])
			}
			ofCompartments[fold(alias)] = number
			continue
		}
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
	maps.Copy(o.compartments.folded, ofCompartments)
	return nil
}
