package stix

import (
	"context"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/jsondoc"
)

const definitionType = "marking-definition"

// standardColours has the markings that a bundle may use without defining them.
var standardColours = map[string]string{
	// TLP 1.0
	"marking-definition--613f2e26-407d-48c7-9eca-b8e91df99dc9": "white",
	"marking-definition--34098fce-860f-48ae-8e50-ebd3cc5e41da": "green",
	"marking-definition--f88d31f6-486f-44da-b317-01333bde0b82": "amber",
	"marking-definition--5e57c739-391a-4eb3-b6be-7d15ca92d5ed": "red",
	// TLP 2.0
	"marking-definition--94868c89-83c2-464b-929b-a1a8aa3c8487": "clear",
	"marking-definition--bab4a63c-aed9-4cf5-a766-dfca5abac2bb": "green",
	"marking-definition--55d920b0-5e8b-4f79-9ee9-91f868d9b421": "amber",
	"marking-definition--939a9414-2ddd-4d32-a0cd-375ea402b003": "amber+strict",
	"marking-definition--e828b379-4e03-4974-9ac4-e53a884c97c1": "red",
}

var (
	tlpPrefix   = lazy.Regexp(`^tlp[: _-]+`)
	amberStrict = lazy.Regexp(`^amber[ +_-]+strict$`)
	colours     = []string{"white", "clear", "green", "amber", "amber+strict", "red"}
)

// definition is what a marking-definition object says.
type definition struct {
	name    string
	kind    string   // in lower case
	colours []string // the TLP colours that it states, anywhere
}

func (d definition) restrictsNothing() bool {
	return len(d.colours) == 0 && (d.kind == "statement" || d.kind == "language")
}

// fold spells a name as aliases are compared.
func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// colourOf spells a colour as the levels do, and reports whether text had TLP before it.
func colourOf(text string) (colour string, prefixed bool) {
	colour = tlpPrefix().ReplaceAllString(fold(text), "")
	return amberStrict().ReplaceAllString(colour, "amber+strict"), colour != fold(text)
}

func textOf(node *jsondoc.Node) string {
	if node == nil {
		return ""
	}
	text, _ := node.Value.Text()
	return text
}

func isDefinition(o *jsondoc.Object) bool { return textOf(o.Member("type")) == definitionType }

func readDefinition(o *jsondoc.Object) definition {
	d := definition{name: textOf(o.Member("name")), kind: fold(textOf(o.Member("definition_type")))}
	// OpenCTI passes off the markings that STIX lacks as statements, and says here what they are.
	if kind := textOf(o.Member("x_opencti_definition_type")); kind != "" {
		d.kind = fold(kind)
	}
	if d.name == "" {
		d.name = textOf(o.Member("x_opencti_definition"))
	}
	for leaf := range o.Leaves {
		colour, prefixed := colourOf(textOf(leaf))
		known := slices.Contains(colours, colour)
		var states bool
		switch leaf.Name {
		case "name", "x_opencti_definition":
			states = known && (prefixed || d.kind == "tlp") || prefixed && strings.HasPrefix(fold(textOf(leaf)), "tlp:")
		case "definition.statement", "definition_type":
			states = known && prefixed
		default:
			states = leaf.Name == "definition.tlp" || leaf.Key == "tlp_2_0"
		}
		if states {
			d.colours = append(d.colours, colour)
		}
	}
	return d
}

// readDefinitions checks that source is a bundle, and returns its definitions by id. They may follow their uses.
func readDefinitions(ctx context.Context, source *diag.Source) (map[string][]definition, error) {
	definitions := map[string][]definition{}
	bundle, err := jsondoc.Within(ctx, source, "objects", func(o *jsondoc.Object) error {
		if isDefinition(o) {
			id := fold(textOf(o.Member("id")))
			definitions[id] = append(definitions[id], readDefinition(o))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// The envelope in which a TAXII server sends objects has no type.
	switch kind := bundle.Member("type"); {
	case kind != nil && textOf(kind) != "bundle":
		return nil, diag.At(source.At(kind.Offset), diag.Data,
			`this is no STIX bundle, since its type is %q and not "bundle"`, kind.Value.Plain())
	case kind == nil && bundle.Member("objects") == nil:
		return nil, diag.At(source.At(bundle.Offset), diag.Data,
			`this is no STIX bundle, which has the form {"type": "bundle", "objects": [...]}`)
	}
	for _, key := range []string{objectMarkings, granularMarkings} {
		if node := bundle.Member(key); node != nil {
			return nil, diag.At(source.At(node.Offset), diag.Data,
				"STIX gives a bundle no markings of its own; move %s to its objects", key)
		}
	}
	return definitions, nil
}
