package propose

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/spelling"
	"credence/levels"
)

// vocabulary is the levels and compartments that some cells spell.
type vocabulary struct {
	syntax               spelling.Syntax
	below                map[string][]string // by compartment
	malformed            []oddCell           // in the syntax
	preset               string
	levels, compartments []string
	aliases              map[string]string
	odd                  []oddCell
	known                bool // the order of the levels
	telling              bool // ordinary data would hardly use these words
}

// oddCell spells no label of the order that the other cells follow.
type oddCell struct {
	text, fault string
}

// customary lists chains in common use, from low to high. The spellings of one level are joined
// by |, and a level with ? is left out unless the table has it.
var customary = []struct {
	chain   string
	telling bool
}{
	{"u|unclassified|unclass, r|restricted?, c|confidential, s|secret, " +
		"ts|top secret|top_secret|top-secret|topsecret?", true},
	{"official, official-sensitive|official sensitive?, secret, top secret", true},
	{"public, internal, confidential, highly confidential|strictly confidential?, secret?, top secret?", true},
	{"public, internal, restricted", true},
	{"public, internal?, private", false},
	{"low, medium|moderate, high", false},
}

// presets builds each preset's order once.
var presets = sync.OnceValue(func() map[string]*levels.Order {
	orders := map[string]*levels.Order{}
	for _, name := range []string{"tlp", "selinux"} {
		spec, _ := levels.Preset(name)
		orders[name], _ = levels.New(spec) // a preset is valid
	}
	return orders
})

// presetOpenings spare other cells the parser, whose refusals are dear.
var presetOpenings = map[string]*regexp.Regexp{
	"tlp":     regexp.MustCompile(`(?i)^(tlp|clear|white|green|amber|red)`),
	"selinux": regexp.MustCompile(`(?i)^(s\d|system)`),
}

// recognise reads some distinct cells in the syntax that they follow. Access expressions look too
// much like ordinary data for that, and are left to holdsExpressions.
func recognise(cells []string) vocabulary {
	own := recogniseOwn(cells)
	if syntax := syntaxOf(cells); syntax != "" && syntax != spelling.Accumulo && own.preset == "" {
		return inSyntax(syntax, cells)
	}
	return own
}

// recogniseOwn finds the well-known order that leaves the fewest of some distinct cells odd.
// Without one, it only lists their levels and compartments.
func recogniseOwn(cells []string) vocabulary {
	plain := spelledBy(cells)
	if len(cells) == 0 {
		return plain
	}
	candidates := []vocabulary{asPreset("tlp", cells), asPreset("selinux", cells)}
	for _, custom := range customary {
		candidates = append(candidates, asChain(custom.chain, custom.telling, cells))
	}
	candidates = slices.DeleteFunc(candidates, func(v vocabulary) bool { return !v.known })
	if len(candidates) == 0 {
		return plain
	}
	return slices.MinFunc(candidates, func(a, b vocabulary) int { return len(a.odd) - len(b.odd) })
}

// parts splits a cell such as s{a,b} or s:a,b.
func parts(cell string) (level, compartments string) {
	cell = strings.Replace(strings.TrimSuffix(cell, "}"), "{", ":", 1)
	level, compartments, _ = strings.Cut(cell, ":")
	return strings.ToLower(strings.TrimSpace(level)), compartments
}

func spelledBy(cells []string) (v vocabulary) {
	var lists []string
	for _, cell := range cells {
		level, list := parts(cell)
		v.levels, lists = append(v.levels, level), append(lists, list)
	}
	v.levels, v.compartments = sortedSet(v.levels), compartmentsIn(lists)
	return v
}

// bare is a spelling without its case, spaces and joining marks. A question mark or the like may mean something.
func bare(text string) string { return joiningMarks.Replace(strings.ToLower(text)) }

var joiningMarks = strings.NewReplacer(" ", "", "-", "", "_", "", "+", "", ".", "", ":", "", "\u00a0", "", "–", "")

// asPreset reads cells in a preset. One that differs from a level only in punctuation becomes its alias.
func asPreset(name string, cells []string) vocabulary {
	v := vocabulary{preset: name, aliases: map[string]string{}}
	order := presets()[name]
	if !slices.ContainsFunc(cells, presetOpenings[name].MatchString) {
		return v
	}
	marked, amber := 0, false
	var lists []string
	for _, cell := range cells {
		label, err := order.Parse(cell)
		if err != nil && name == "tlp" {
			if near, list, found := v.nearTLP(cell); found {
				label, err = near, nil
				lists = append(lists, list)
			}
		}
		switch {
		case err != nil:
			v.odd = append(v.odd, oddCell{cell, err.Error()})
		case strings.Contains(cell, "{") || name != "tlp" && strings.Contains(cell, ":"),
			strings.HasPrefix(bare(cell), "tlp"):
			marked++
		}
		amber = amber || label.Level() == "amber"
	}
	v.compartments = compartmentsIn(lists)
	v.known = marked > 0 && len(v.odd) <= mostLevels || 2*len(v.odd) < len(cells)
	v.telling = marked > 0 && 2*len(v.odd) <= len(cells) || amber && len(v.odd) == 0
	return v
}

// nearTLP reads a cell that the preset alone refuses, for its punctuation or for its list of compartments.
func (v *vocabulary) nearTLP(cell string) (_ levels.Label, list string, found bool) {
	if label, found := v.levelOfTLP(cell); found {
		return label, "", true
	}
	level, list, braced := strings.Cut(strings.TrimSuffix(cell, "}"), "{")
	if !braced {
		level, list, _ = strings.Cut(cell, ":")
	}
	if braced != strings.HasSuffix(cell, "}") || !braced && strings.Contains(list, ":") {
		return levels.Label{}, "", false
	}
	label, found := v.levelOfTLP(strings.TrimSpace(level))
	return label, list, found
}

// levelOfTLP reads a level, and notes an alias if its punctuation is odd.
func (v *vocabulary) levelOfTLP(text string) (levels.Label, bool) {
	order := presets()["tlp"]
	if label, err := order.Parse(text); err == nil {
		return label, true
	}
	respelled := strings.Replace(strings.TrimPrefix(bare(text), "tlp"), "amberstrict", "amber+strict", 1)
	label, err := order.Parse(respelled)
	if err == nil {
		v.aliases[text] = label.String()
	}
	return label, err == nil
}

// asChain reads cells in a customary chain.
func asChain(chain string, telling bool, cells []string) vocabulary {
	spellings := map[string]bool{}
	for _, written := range strings.FieldsFunc(strings.ReplaceAll(chain, ", ", "|"), isChainMark) {
		spellings[bare(written)] = true
	}
	var fitting []string
	var odd []oddCell
	for _, cell := range cells {
		if level, _ := parts(cell); spellings[bare(level)] {
			fitting = append(fitting, cell)
		} else {
			odd = append(odd, oddCell{cell, "it names none of these levels"})
		}
	}
	if len(odd) >= len(fitting) {
		return vocabulary{}
	}
	v := spelledBy(fitting)
	v.odd, v.known = odd, true
	v.telling = telling && (len(odd) == 0 || !v.brief() && 2*len(odd) <= len(fitting))
	v.follow(chain)
	return v
}

func isChainMark(r rune) bool { return r == '|' || r == '?' }

func (v *vocabulary) brief() bool {
	return !slices.ContainsFunc(v.levels, func(name string) bool { return len(name) > 2 })
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// follow puts v's levels in the order of a chain that has them all.
func (v *vocabulary) follow(chain string) {
	var ordered []string
	v.aliases = map[string]string{}
	for level := range strings.SplitSeq(chain, ", ") {
		spellings := strings.FieldsFunc(level, isChainMark)
		var used, variants []string
		for _, written := range spellings {
			if slices.Contains(v.levels, written) {
				used = append(used, written)
			}
		}
		for _, name := range v.levels {
			isLike := func(written string) bool { return bare(written) == bare(name) }
			if !slices.Contains(spellings, name) && slices.ContainsFunc(spellings, isLike) {
				variants = append(variants, name)
			}
		}
		switch {
		case len(used) > 0:
		case len(variants) == 0 && strings.HasSuffix(level, "?"):
			continue
		case !v.brief() && len(spellings[0]) <= 2:
			used = []string{spellings[1]}
		default:
			used = []string{spellings[0]}
		}
		ordered = append(ordered, used[0])
		for _, other := range slices.Concat(used[1:], variants) {
			v.aliases[other] = used[0]
		}
	}
	v.levels = ordered
}

// guesses says in words what v makes of the cells.
func (v *vocabulary) guesses() []string {
	said := append(v.syntaxGuesses(), v.describeOrder())
	for _, alias := range slices.Sorted(maps.Keys(v.aliases)) {
		said = append(said, quoted(alias)+" is taken for another spelling of "+v.aliases[alias])
	}
	for _, odd := range v.odd {
		fault := inert.Line(odd.fault)
		said = append(said, "left to fill in: what "+quoted(odd.text)+" means, under aliases ("+fault+")")
	}
	for _, odd := range v.malformed {
		said = append(said, "left to mend in the table: "+inert.Line(odd.fault))
	}
	return said
}

func (v *vocabulary) describeOrder() string {
	const unordered = ": none is above another until you say so under levels"
	switch {
	case v.preset != "":
		return "the labels are those of the preset " + v.preset
	case v.syntax == spelling.Accumulo:
		return "every row has the one level " + leastLevel + ", and each name is a compartment"
	case v.known:
		return "the levels run " + strings.Join(v.levels, " < ") + ", as is customary for these names"
	}
	for _, level := range v.levels[:min(len(v.levels), mostLevels)] {
		if near := diag.Suggest(level, v.levels); near != "" && len(level) > 4 {
			return "the order of the levels cannot be told, and some look like typing slips (" +
				inert.Line(level+near) + ")" + unordered
		}
	}
	return "the order of the levels (" + inert.Line(diag.List(v.levels)) + ") cannot be told from the table" + unordered
}
