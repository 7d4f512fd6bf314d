package export

import (
	"maps"
	"slices"

	"gopkg.in/yaml.v3"

	"credence/internal/files/yamldoc"
	"credence/levels"
)

// writeLevels keeps the whole order, which level, order and dominates tell any reader.
func (e *exporter) writeLevels() {
	order := e.Program.Order
	preset, isPreset := levels.Preset(e.Preset)
	var chain []string
	steps := yamldoc.Mapping(false)
	isChain := true
	for i, level := range order.Levels() {
		var below []string
		for _, low := range order.Below(level) {
			below = append(below, low.String())
		}
		isChain = isChain && slices.Equal(below, chain[max(i-1, 0):])
		chain = append(chain, level.String())
		yamldoc.Set(steps, level.String(), yamldoc.Strings(below))
	}
	if isPreset {
		steps = yamldoc.String(e.Preset)
	} else if isChain {
		steps = yamldoc.Strings(chain)
	}
	e.setUnlessEmpty("levels", steps)
	e.setUnlessEmpty("compartments", compartmentsOf(order, len(preset.Compartments)))
	aliases := yamldoc.Mapping(true)
	for _, alias := range slices.Sorted(maps.Keys(e.Aliases)) {
		if label, err := order.Parse(alias); err == nil && e.clearance.Dominates(label) {
			yamldoc.Set(aliases, alias, yamldoc.String(label.Compact()))
		}
	}
	e.setUnlessEmpty("aliases", aliases)
	e.setUnlessEmpty("clearance", yamldoc.String(e.clearance.Compact()))
}

// compartmentsOf returns a list of those after a preset's or, if some lie below others, a map.
func compartmentsOf(order *levels.Order, inPreset int) *yaml.Node {
	names := order.Compartments()
	if !slices.ContainsFunc(names, func(name string) bool { return len(order.CompartmentsBelow(name)) > 0 }) {
		return yamldoc.Strings(names[inPreset:])
	}
	steps := yamldoc.Mapping(false)
	for i, name := range names {
		if below := order.CompartmentsBelow(name); i >= inPreset || len(below) > 0 {
			yamldoc.Set(steps, name, yamldoc.Strings(below))
		}
	}
	return steps
}
