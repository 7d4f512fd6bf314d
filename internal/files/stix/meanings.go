package stix

import (
	"strings"

	"credence/internal/base/diag"
	"credence/levels"
)

// unrestricted is the label of what no marking restricts.
var unrestricted levels.Label

// otherName pairs the names that TLP 1.0 and TLP 2.0 give to their lowest colour.
var otherName = map[string]string{"white": "clear", "clear": "white"}

// meanings gives markings their labels.
type meanings struct {
	order       *levels.Order
	aliases     map[string]string // by folded name
	definitions map[string][]definition
	known       map[string]levels.Label
	joins       map[[2]levels.Label]levels.Label
	// onUnknown decides about a marking that needs an alias. Its name may be empty.
	onUnknown func(id, name string) (levels.Label, error)
}

func newMeanings(order *levels.Order, aliases map[string]string, definitions map[string][]definition) *meanings {
	m := &meanings{
		order:       order,
		aliases:     map[string]string{},
		definitions: definitions,
		known:       map[string]levels.Label{},
		joins:       map[[2]levels.Label]levels.Label{},
		onUnknown:   refuseUnknown,
	}
	for name, meaning := range aliases {
		m.aliases[fold(name)] = meaning
	}
	return m
}

func refuseUnknown(id, name string) (levels.Label, error) {
	if name == "" {
		return unrestricted, diag.New(diag.UnknownLabel,
			"the marking %q is not known; give it a label under aliases", id)
	}
	return unrestricted, diag.New(diag.UnknownLabel,
		"the marking %q (%q) has no label; give its name or its id one under aliases", name, id)
}

// of returns the label of the marking with an id.
func (m *meanings) of(id string) (label levels.Label, err error) {
	label, known := m.known[id]
	if !known {
		if label, err = m.resolve(fold(id)); err == nil {
			m.known[id] = label
		}
	}
	return label, err
}

// resolve takes the strictest of all that is said of an id, so that no definition can weaken another.
func (m *meanings) resolve(id string) (strictest levels.Label, _ error) {
	if meaning, aliased := m.aliases[id]; aliased {
		return m.aliased(id, meaning)
	}
	definitions := m.definitions[id]
	standard, isStandard := standardColours[id]
	if isStandard {
		definitions = append([]definition{{colours: []string{standard}}}, definitions...)
	}
	if len(definitions) == 0 {
		return m.onUnknown(id, "")
	}
	for _, d := range definitions {
		if isStandard && len(d.colours) == 0 {
			continue
		}
		label, err := m.defined(id, d)
		if err == nil {
			strictest, err = m.join(strictest, label)
		}
		if err != nil {
			return unrestricted, err
		}
	}
	return strictest, nil
}

func (m *meanings) defined(id string, d definition) (strictest levels.Label, _ error) {
	if meaning, aliased := m.aliases[fold(d.name)]; aliased {
		return m.aliased(d.name, meaning)
	}
	if len(d.colours) == 0 && !d.restrictsNothing() {
		return m.onUnknown(id, d.name)
	}
	for _, colour := range d.colours {
		name := "TLP:" + strings.ToUpper(colour)
		label, err := m.order.Parse(name)
		if other, has := otherName[colour]; has && err != nil {
			label, err = m.order.Parse("TLP:" + other)
		}
		if err != nil {
			return m.onUnknown(id, name)
		}
		if strictest, err = m.join(strictest, label); err != nil {
			return unrestricted, err
		}
	}
	return strictest, nil
}

func (m *meanings) aliased(name, meaning string) (levels.Label, error) {
	label, err := m.order.Parse(meaning)
	if err != nil {
		return label, diag.New(diag.UnknownLabel,
			"the alias %q means a compartment, and a marking needs a label; write LEVEL{%s}", name, meaning)
	}
	return label, nil
}

// join returns the least label above two, of which either may be unrestricted.
func (m *meanings) join(a, b levels.Label) (levels.Label, error) {
	switch {
	case a == unrestricted:
		return b, nil
	case b == unrestricted || a == b:
		return a, nil
	}
	least, exists := m.joins[[2]levels.Label{a, b}]
	if !exists {
		if least, exists = m.order.Join(a, b); !exists {
			return least, diag.New(diag.Data,
				"both %s and %s apply here, and no one label is the least above them; declare a level that is", a, b)
		}
		m.joins[[2]levels.Label{a, b}] = least
	}
	return least, nil
}
