package stix

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"credence/internal/files/jsondoc"
	"credence/levels"
)

// Survey is what a scenario with the levels of TLP must still say about a bundle.
type Survey struct {
	Unmarked bool     // some value has no marking that restricts it
	Unknown  []string // the markings that need an alias, by name or else by id
}

// Recognises reports whether a file is meant as a bundle, even if it goes wrong further on.
func Recognises(ctx context.Context, content []byte) bool {
	source, err := jsondoc.Decode("", content)
	if err != nil {
		return false
	}
	holdsSTIX := false
	outer, err := jsondoc.Within(ctx, source, "objects", func(o *jsondoc.Object) error {
		holdsSTIX = holdsSTIX || strings.HasPrefix(textOf(o.Member(Key)), textOf(o.Member("type"))+"--")
		return nil
	})
	return holdsSTIX || err == nil && textOf(outer.Member("type")) == "bundle"
}

// Inspect surveys a bundle.
func Inspect(ctx context.Context, path string, content []byte) (survey Survey, _ error) {
	source, err := jsondoc.Decode(path, content)
	if err != nil {
		return survey, err
	}
	definitions, err := readDefinitions(ctx, source)
	if err != nil {
		return survey, err
	}
	preset, _ := levels.Preset("tlp")
	order, err := levels.New(preset)
	if err != nil {
		return survey, err
	}
	m := marker{meanings: newMeanings(order, nil, definitions), source: source}
	unknown := map[string]string{}
	m.onUnknown = func(id, name string) (levels.Label, error) {
		unknown[cmp.Or(fold(name), id)] = cmp.Or(name, id)
		return order.Label("red")
	}
	err = m.eachObject(ctx, func(int) error {
		for _, label := range m.values {
			survey.Unmarked = survey.Unmarked || label == unrestricted
		}
		return nil
	})
	survey.Unknown = slices.Sorted(maps.Values(unknown))
	return survey, err
}
