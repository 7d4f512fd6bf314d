package scenario

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"credence/internal/lang/dbrules"
)

// Schema returns the JSON Schema of a scenario file. It is of draft 7, which editors know best.
func Schema() ([]byte, error) {
	root := recordOf(scenarioKeys)
	root.Draft = "http://json-schema.org/draft-07/schema#"
	root.Title = "Credence scenario"
	root.Description = "Levels, labelled data, rules and tests, in format version " + strconv.Itoa(formatVersion) + "."
	root.MinProperties = 1
	text, err := json.MarshalIndent(root, "", "  ")
	return append(text, '\n'), err
}

// shape is a JSON Schema. A keyword about one type says nothing about values of the others.
type shape struct {
	Draft         string           `json:"$schema,omitempty"`
	Title         string           `json:"title,omitempty"`
	Description   string           `json:"description,omitempty"`
	Types         []string         `json:"type,omitempty"`
	Enum          []string         `json:"enum,omitempty"`
	Const         *bool            `json:"const,omitempty"`
	Examples      []string         `json:"examples,omitempty"`
	Pattern       string           `json:"pattern,omitempty"`
	MinLength     int              `json:"minLength,omitempty"`
	Minimum       *int             `json:"minimum,omitempty"`
	Maximum       *int             `json:"maximum,omitempty"`
	Items         *shape           `json:"items,omitempty"`
	UniqueItems   bool             `json:"uniqueItems,omitempty"`
	Properties    map[string]shape `json:"properties,omitempty"`
	Closed        *bool            `json:"additionalProperties,omitempty"` // false, if set
	Values        map[string]shape `json:"patternProperties,omitempty"`
	PropertyNames *shape           `json:"propertyNames,omitempty"`
	MinProperties int              `json:"minProperties,omitempty"`
	Required      []string         `json:"required,omitempty"`
	Dependencies  map[string]shape `json:"dependencies,omitempty"`
	AnyOf         []shape          `json:"anyOf,omitempty"`
	AllOf         []shape          `json:"allOf,omitempty"`
	Not           *shape           `json:"not,omitempty"`
}

var (
	// The loader takes a name as it is spelled, whatever type YAML gives it.
	scalar = shape{Types: []string{"string", "number", "boolean", "null"}}
	filled = shape{Types: []string{"string", "number", "boolean"}, MinLength: 1}
	count  = shape{Types: []string{"integer"}, Minimum: new(0)}
	truth  = shape{
		Types:   []string{"boolean", "string"},
		Pattern: "^([yYnN]|[yY]es|YES|[nN]o|NO|[oO]n|ON|[oO]ff|OFF)$",
	}
	// Editors differ on classes of letters, so this rules out only the ASCII characters that a name cannot hold.
	identifierShape = shape{
		Types:   []string{"string", "boolean"},
		Pattern: `^[^\x00-\x60\x7b-\x7f][^\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f]*$`,
		Not:     &shape{Enum: []string{"null", "not"}},
	}
	databaseName = shape{Pattern: identifierShape.Pattern, Not: &shape{Enum: []string{"null", "not", dbrules.Global}}}
	versionShape = shape{
		Types:   []string{"integer", "string"},
		Minimum: new(formatVersion),
		Maximum: new(formatVersion),
		Pattern: `^1(\.0)?$`,
	}
	levelsShape = either(
		shape{Types: []string{"array"}, Items: &scalar, UniqueItems: true},
		mapOf(listOf(scalar)),
		inAnyCase("tlp", "selinux"),
	)
)

func (s shape) orNull() shape {
	s.Types = append(slices.Clip(s.Types), "null")
	return s
}

func (s shape) keyedBy(names shape) shape {
	s.PropertyNames = &names
	return s
}

func either(shapes ...shape) shape { return shape{AnyOf: shapes} }

func choiceOf(names ...string) shape { return shape{Types: []string{"string"}, Enum: names} }

// listOf also allows no list at all, and one item without brackets.
func listOf(item shape) shape {
	list := shape{Types: []string{"array", "null"}, Items: &item}
	return either(list, item)
}

func mapOf(value shape) shape {
	return shape{Types: []string{"object", "null"}, Values: map[string]shape{".*": value}}
}

func recordOf(keys keyTable) shape {
	record := shape{Types: []string{"object"}, Properties: map[string]shape{}, Closed: new(false)}
	for _, k := range keys {
		k.holds.Description = k.about
		record.Properties[k.name] = k.holds
	}
	return record
}

// inAnyCase spells out both cases of each letter, since the patterns of a schema have no flags.
func inAnyCase(words ...string) shape {
	var pattern strings.Builder
	for _, r := range strings.Join(words, "\x00") {
		switch {
		case r == 0:
			pattern.WriteByte('|')
		case unicode.IsLower(r):
			pattern.WriteString("[" + string(r) + string(unicode.ToUpper(r)) + "]")
		default:
			pattern.WriteString(regexp.QuoteMeta(string(r)))
		}
	}
	return shape{Types: []string{"string"}, Pattern: "^(" + pattern.String() + ")$", Examples: words}
}

func markOf(allowed string) shape {
	spellings := strings.Split(allowed, "")
	for _, name := range slices.Sorted(maps.Keys(namedMarks)) {
		if strings.Contains(allowed, namedMarks[name]) {
			spellings = append(spellings, name)
		}
	}
	return inAnyCase(spellings...)
}

// withAnyOf is a mapping that has at least one of some keys.
func withAnyOf(names ...string) (s shape) {
	for _, name := range names {
		s.AnyOf = append(s.AnyOf, shape{Required: []string{name}})
	}
	return s
}

func readerShape() shape {
	reader := recordOf(readerKeys)
	reader.Required = []string{"clearance"}
	return reader
}

// dataShape says what DataEntry.problem does.
func dataShape() shape {
	labelled := withAnyOf("level", "classes", "label", "labels")
	labelled.Required = []string{"key"}
	labelled.Not = new(withAnyOf("predicate", "database"))
	entry := recordOf(dataKeys)
	entry.AllOf = []shape{withAnyOf("file", "table")}
	entry.AnyOf = withAnyOf("relation", "predicate").AnyOf
	entry.Dependencies = map[string]shape{
		"relation":  either(labelled, bundleShape()),
		"stix":      either(bundleShape(), shape{Not: new(saysSTIX())}),
		"unmarked":  bundleShape(),
		"table":     {Not: new(withAnyOf(fileKeys...))},
		"predicate": {Not: new(withAnyOf("key", "level", "classes", "syntax", "label", "labels", "attribute"))},
		"label":     {Not: new(withAnyOf("level"))},
		"attribute": withAnyOf("value"),
		"value":     withAnyOf("attribute"),
	}
	return entry
}

// testShape allows one question, and only the keys that go with it.
func testShape() shape {
	questions := slices.Sorted(maps.Keys(testKinds))
	test := recordOf(testKeys)
	test.AnyOf = withAnyOf(append(slices.Clone(questions), "error")...).AnyOf
	test.Dependencies = map[string]shape{}
	goesWith := map[string][]string{}
	for i, question := range questions {
		for _, name := range slices.Concat(testKinds[question].expects, testKinds[question].settings) {
			goesWith[name] = append(goesWith[name], question)
		}
		others := slices.Concat(questions[:i], questions[i+1:])
		test.Dependencies[question] = shape{Not: new(withAnyOf(others...))}
	}
	for name, questions := range goesWith {
		if _, asks := testKinds[name]; !asks {
			test.Dependencies[name] = withAnyOf(questions...)
		}
	}
	return test
}
