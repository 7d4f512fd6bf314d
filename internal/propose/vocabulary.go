package propose

import (
	"slices"
	"strings"

	"credence/internal/diag"
	"credence/internal/safe"
	"credence/levels"
)

// vocabulary is the levels and compartments that some cells spell.
type vocabulary struct {
	preset               string
	levels, compartments []string
	aliases              map[string]string
	known                bool // the order of the levels
	telling              bool // ordinary data would hardly use these words
}

// customary lists chains in common use, from low to high. The spellings of one level are joined
// by |, and a level with ? is left out unless the table has it.
var customary = []struct {
	chain   string
	telling bool
}{
	{"u|unclassified|unclass, r|restricted?, c|confidential, s|secret, ts|top secret|top_secret|top-secret|topsecret?", true},
	{"official, official-sensitive|official sensitive?, secret, top secret", true},
	{"public, internal, confidential, highly confidential|strictly confidential?, secret?, top secret?", true},
	{"public, internal, restricted", true},
	{"low, medium|moderate, high", false},
}

func recognise(cells []string) vocabulary {
	var v vocabulary
	for _, cell := range cells {
		level, list, _ := strings.Cut(strings.Replace(strings.TrimSuffix(strings.ToLower(cell), "}"), "{", ":", 1), ":")
		v.levels = append(v.levels, strings.TrimSpace(level))
		for name := range strings.SplitSeq(list, ",") {
			v.compartments = append(v.compartments, strings.TrimSpace(name))
		}
	}
	v.levels, v.compartments = sortedSet(v.levels), sortedSet(v.compartments)
	if len(cells) == 0 {
		return v
	}
	for _, name := range []string{"tlp", "selinux"} {
		spec, _ := levels.Preset(name)
		if order, err := levels.New(spec); err == nil && !slices.ContainsFunc(cells, func(cell string) bool { _, err := order.Parse(cell); return err != nil }) {
			marked := slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, ":{") })
			return vocabulary{preset: name, known: true, telling: marked || name == "tlp" && slices.Contains(v.levels, "amber")}
		}
	}
	for _, custom := range customary {
		if v.follow(custom.chain) {
			v.known, v.telling = true, custom.telling
			break
		}
	}
	return v
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// follow puts v's levels in the order of a chain, if it has them all.
func (v *vocabulary) follow(chain string) bool {
	var ordered []string
	aliases, found := map[string]string{}, 0
	brief := !slices.ContainsFunc(v.levels, func(name string) bool { return len(name) > 2 })
	for level := range strings.SplitSeq(chain, ", ") {
		level, optional := strings.CutSuffix(level, "?")
		spellings := strings.Split(level, "|")
		used := slices.DeleteFunc(slices.Clone(spellings), func(s string) bool { return !slices.Contains(v.levels, s) })
		if found += len(used); len(used) == 0 && optional {
			continue
		}
		if len(used) == 0 {
			used = spellings[:1]
			if !brief && len(spellings[0]) <= 2 {
				used = spellings[1:2]
			}
		}
		ordered = append(ordered, used[0])
		for _, other := range used[1:] {
			aliases[other] = used[0]
		}
	}
	if found == len(v.levels) {
		v.levels, v.aliases = ordered, aliases
	}
	return v.aliases != nil
}

func (v vocabulary) guess() string {
	switch {
	case v.preset != "":
		return "the labels are those of the preset " + v.preset
	case v.known:
		return "the levels run " + strings.Join(v.levels, " < ") + ", as is customary for these names"
	}
	for _, level := range v.levels {
		if near := diag.Suggest(level, v.levels); near != "" && len(level) > 4 {
			return "the order of the levels cannot be told, and some look like typing slips (" + safe.Line(level+near) + "): none is above another until you say so under levels"
		}
	}
	return "the order of the levels (" + safe.Line(diag.List(v.levels)) + ") cannot be told from the table: none is above another until you say so under levels"
}
