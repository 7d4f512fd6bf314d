package propose

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/engine/value"
	"credence/internal/files/spelling"
)

var plainWord = lazy.Regexp(`^[A-Za-z][\w./-]*$`)

// scalar spells text for YAML, in quotes unless it is a plain word.
func scalar(text string) string {
	special := []string{"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
	if plainWord().MatchString(text) && !slices.Contains(special, strings.ToLower(text)) {
		return text
	}
	return value.Quote(text)
}

func list(texts []string) string {
	scalars := make([]string, len(texts))
	for i, text := range texts {
		scalars[i] = scalar(text)
	}
	return "[" + strings.Join(scalars, ", ") + "]"
}

// YAML returns the scenario. Settings are the keys of its data entry that are known, file first.
func (p *Proposal) YAML(settings [][2]string) []byte {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	writeHead(line, p.name, p.Guesses)
	if p.isLabelled() {
		p.order.write(line)
	}
	line("\ndata:")
	lead := "  - "
	for _, setting := range settings {
		if setting[0] != "skip" {
			setting[1] = scalar(setting[1])
		}
		line("%s%s: %s", lead, setting[0], setting[1])
		lead = "    "
	}
	if p.isLabelled() {
		p.writeLabelled(line)
	} else {
		line("    predicate: %s", p.name)
		p.writeHowToLabel(line)
	}
	p.writeLists(line)
	if !p.isJSON && !p.isRemote {
		p.writeTypes(line)
	}
	line("\n# With this test, \"credence test\" fails as soon as an edit gives a secret away:\n" +
		"# tests:\n" +
		"#   - {name: nothing leaks, findings: {surprise-story: 0, write-down: 0, inference: 0}}")
	return []byte(out.String())
}

func (p *Proposal) writeTypes(line func(string, ...any)) {
	if p.decimal != "" {
		line("    decimal: %s", quoted(p.decimal))
	}
	if p.unclear {
		line(`    # TODO: say which mark is the decimal one, with decimal: "." or decimal: ","`)
	}
	line("    # A cell is an integer or else text, unless types says number or text for its column.")
	if len(p.numbers) > 0 {
		line("    types:")
	}
	for _, column := range p.numbers {
		line("      %s: number", scalar(p.header[column]))
	}
}

func writeHead(line func(string, ...any), name string, guesses []string) {
	line("# Proposed by credence init. Check each guess before you rely on it:")
	for _, guess := range guesses {
		line("#   - %s", guess)
	}
	line("version: 1\nname: %s", scalar(name))
}

func (p *Proposal) writeLabelled(line func(string, ...any)) {
	line("    relation: %s\n    key: %s  # what each row is about", p.name, scalar(p.header[p.key]))
	if p.long != nil {
		line("    attribute: %s  # names the attribute of each row", scalar(p.header[p.long.attribute]))
		line("    value: %s", scalar(p.header[p.long.value]))
	}
	if p.level >= 0 {
		line("    level: %s  # who may see the row", scalar(p.header[p.level]))
	}
	if p.order.syntax != "" {
		line("    syntax: %s  # how the labels are spelled", p.order.syntax)
	}
	if len(p.classOf) > 0 {
		line("    classes:  # the column with each attribute's class; the others take the row's level")
	}
	for _, column := range slices.Sorted(maps.Keys(p.classOf)) {
		line("      %s: %s", scalar(p.header[column]), scalar(p.header[p.classOf[column]]))
	}
	if len(p.fixed) > 0 {
		p.writeFixedLabels(line)
	}
	if len(p.fixed) > 0 || p.byCell {
		line("    visibility: cell  # a reader sees the cells that they may, and not all of a row or nothing")
	} else if len(p.classOf) > 0 {
		line("    # A reader sees all of a row or nothing. To show them each cell that they may see, add:\n" +
			"    # visibility: cell")
	}
}

func (v *vocabulary) writeCompartments(line func(string, ...any)) {
	switch {
	case len(v.compartments) == 0:
	case v.syntax == spelling.Oracle || v.syntax == spelling.Banner:
		line("compartments:  # beside each, those directly below it: whoever holds it holds them too")
		for _, name := range v.compartments {
			line("  %s: %s", scalar(name), list(v.below[name]))
		}
	default:
		line("compartments: %s", list(v.compartments))
	}
}

func (v *vocabulary) write(line func(string, ...any)) {
	switch {
	case v.preset != "":
		line("\nlevels: %s", v.preset)
	case v.known:
		line("\nlevels: %s  # from low to high", list(v.levels))
	default:
		line("\n# TODO: say how these levels are ordered. List beside each level those directly below it,\n" +
			"# or write one chain from low to high, as in levels: [low, high].\nlevels:")
		for _, level := range v.levels {
			line("  %s: []", scalar(level))
		}
	}
	v.writeCompartments(line)
	if len(v.aliases)+len(v.odd) > 0 {
		line("aliases:")
	}
	for _, alias := range slices.Sorted(maps.Keys(v.aliases)) {
		line("  %s: %s", scalar(alias), scalar(v.aliases[alias]))
	}
	if len(v.odd) > 0 {
		line("  # TODO: give each of these the label that it means, or correct its cells, or add it to levels.")
	}
	for _, odd := range v.odd {
		line("  # %s: LABEL", scalar(odd.text))
	}
}
