package scenario

import (
	"context"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/stix"
	"credence/internal/lang/program"
)

// bundleKeys are those that an entry with stix: true may have. The last two can only say what holds anyway.
var bundleKeys = []string{"file", "relation", "stix", "unmarked", "key", "visibility"}

// readBundle reads the keys of an entry that concern STIX, and reports whether it is a bundle.
func (f *File) readBundle(e *DataEntry, fields map[string]*yaml.Node) bool {
	e.isBundle, e.unmarked = f.Bool(fields["stix"], "stix", false), fields["unmarked"]
	if !e.isBundle {
		if e.unmarked != nil {
			f.Fail(e.unmarked, diag.Scenario, "unmarked belongs to a STIX bundle; add stix: true, or remove it")
		}
		return false
	}
	for _, name := range dataKeys.names() {
		if fields[name] != nil && !slices.Contains(bundleKeys, name) {
			f.Fail(fields[name], diag.Scenario,
				"%s does not apply to a STIX bundle, which needs only file, relation and unmarked", name)
		}
	}
	f.Choice(fields["key"], "key of a STIX bundle", []string{stix.Key})
	f.Choice(fields["visibility"], "visibility of a STIX bundle", []string{"cell"})
	if e.Path == "" || e.Relation == "" {
		f.Fail(e.node, diag.Scenario, "a STIX bundle needs file and relation")
	}
	return true
}

// bundleShape says what readBundle does.
func bundleShape() shape {
	bundle := saysSTIX().keyedBy(choiceOf(bundleKeys...))
	bundle.Required = []string{"relation", "stix"}
	bundle.Properties["key"] = choiceOf(stix.Key)
	bundle.Properties["visibility"] = choiceOf("cell")
	return bundle
}

func saysSTIX() shape {
	return shape{Properties: map[string]shape{"stix": either(shape{Const: new(true)}, inAnyCase("y", "yes", "on"))}}
}

func (l *loader) loadBundle(ctx context.Context, e DataEntry, content []byte) (_ *program.Table, err error) {
	p := l.scenario.Program
	spec := stix.Spec{Path: e.Path, Relation: e.Relation, Aliases: aliasesOf("", l.files)}
	if e.unmarked != nil {
		if spec.Unmarked, err = p.Order.Parse(e.In.Name(e.unmarked, "unmarked")); err != nil {
			return nil, diag.Placed(err, e.In.Pos(e.unmarked))
		}
	}
	return stix.Read(ctx, spec, content, p.Order, p.Symbols)
}
