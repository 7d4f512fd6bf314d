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
		f.readSteps(n)
	default:
		f.readPreset(n)
	}
	if n := f.Keys["compartments"]; !yamldoc.IsNull(n) {
		f.Levels.Compartments = append(f.Levels.Compartments, f.names(n, "a compartment")...)
	}
	f.readAliases()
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

// readSteps reads a map from each level to those directly below it.
func (f *File) readSteps(n *yaml.Node) {
	for _, entry := range f.Entries(n, "levels") {
		f.Levels.Levels = append(f.Levels.Levels, entry.Name)
		for _, low := range f.names(entry.Value, "a level") {
			f.Levels.Steps = append(f.Levels.Steps, levels.Step{Low: low, High: entry.Name})
		}
	}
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
