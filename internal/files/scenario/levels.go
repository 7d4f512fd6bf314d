package scenario

import (
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/yamldoc"
	"credence/levels"
)

func (f *File) readLevels() {
	n := f.Keys["levels"]
	switch {
	case yamldoc.IsNull(n):
	case n.Kind == yaml.SequenceNode:
		f.readChain(n)
	case n.Kind == yaml.MappingNode:
		f.Levels.Levels, f.Levels.Steps = f.steps(n, "level")
	default:
		f.readPreset(n)
	}
	f.readCompartments(f.Keys["compartments"])
	f.readAliases()
}

func (f *File) readCompartments(n *yaml.Node) {
	var names []string
	switch {
	case yamldoc.IsNull(n):
	case n.Kind == yaml.MappingNode:
		names, f.Levels.CompartmentSteps = f.steps(n, "compartment")
	default:
		names = f.names(n, "a compartment")
	}
	f.Levels.Compartments = append(f.Levels.Compartments, names...)
}

func (f *File) readChain(n *yaml.Node) {
	f.Levels = levels.Chain(f.names(n, "a level")...)
	seen := map[string]bool{}
	for i, name := range f.Levels.Levels {
		_, isPreset := levels.Preset(name)
		if len(n.Content) == 1 && (isPreset || strings.Contains(name, " ")) {
			f.Fail(n, diag.Scenario,
				"this declares one level, named %q; put commas between levels, and write a preset without brackets",
				name)
		}
		if seen[name] {
			f.Fail(n.Content[i], diag.LevelCycle,
				"the level %q stands twice in the chain, so it would lie above itself", name)
		}
		seen[name] = true
	}
}

// steps reads a map from each level, or each compartment, to those directly below it.
func (f *File) steps(n *yaml.Node, noun string) (names []string, steps []levels.Step) {
	for _, entry := range f.Entries(n, noun+"s") {
		names = append(names, entry.Name)
		for _, low := range f.names(entry.Value, "a "+noun) {
			steps = append(steps, levels.Step{Low: low, High: entry.Name})
		}
	}
	return names, steps
}

func (f *File) readPreset(n *yaml.Node) {
	var known bool
	if f.Levels, known = levels.Preset(f.Name(n, "levels")); !known {
		f.Fail(n, diag.Scenario, "levels is a list from low to high, such as [u, c, s], "+
			"a map from each level to those directly below it, or the preset tlp or selinux")
	}
	f.Preset = strings.ToLower(strings.TrimSpace(n.Value))
}

func (f *File) readAliases() {
	for _, entry := range f.Entries(f.Keys["aliases"], "aliases") {
		f.aliases = append(f.aliases, Declaration{entry.Name, f.Name(entry.Value, "a label"), f.Pos(entry.Key)})
	}
}
