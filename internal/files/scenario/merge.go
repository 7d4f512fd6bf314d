package scenario

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/yamldoc"
)

// Declaration is a name to which a file gives a value.
type Declaration struct {
	Name, Value string
	Pos         diag.Pos
}

// agreement holds the first declaration of each thing on which the files must agree.
type agreement map[string]Declaration

// declare refuses a value other than the one that an earlier declaration gave to the same thing.
func (a agreement) declare(thing, value string, pos diag.Pos) error {
	first, isDeclared := a[thing]
	if !isDeclared {
		a[thing] = Declaration{thing, value, pos}
	} else if first.Value != value {
		return diag.At(pos, diag.Scenario, "%s is %s here, but %s at %s; make them agree, or remove one",
			thing, value, first.Value, first.Pos.Place())
	}
	return nil
}

// mergeData lists the tables of all files, less those that an earlier file reads in the same way.
func (l *loader) mergeData(ctx context.Context) (entries []DataEntry) {
	if len(l.files) == 1 {
		return l.root.Data
	}
	readers := map[[2]string]*File{}
	for _, f := range l.files {
		for _, entry := range f.Data {
			reading := [2]string{sourceOf(ctx).Resolve(entry.Path), f.spell(entry.node, entry.File)}
			if readers[reading] == nil {
				readers[reading] = f
			}
			if readers[reading] == f {
				entries = append(entries, entry)
			}
		}
	}
	return entries
}

// spell returns a text that is the same for settings that differ only in style, or in the value omitted.
func (f *File) spell(n, omitted *yaml.Node) string {
	var parts []string
	switch n.Kind {
	case yaml.MappingNode:
		for _, entry := range f.Entries(n, "a setting") {
			if entry.Value != omitted {
				parts = append(parts, strconv.Quote(entry.Name)+f.spell(entry.Value, nil))
			}
		}
		slices.Sort(parts)
	case yaml.SequenceNode:
		for _, item := range n.Content {
			parts = append(parts, f.spell(yamldoc.Resolve(item), nil))
		}
	default:
		return strconv.Quote(n.Value)
	}
	return "(" + strings.Join(parts, ",") + ")"
}
