package propose

import (
	"slices"
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/files/spelling"
	"credence/internal/lang/formula"
)

// accessWords name a column of access expressions, but are too common to suggest other labels.
var accessWords = strings.Fields("visibility vis colvis columnvisibility cv access acl auths authorizations")

func isAccessWord(word string) bool { return slices.Contains(accessWords, word) }

func namesAccess(header string) bool { return slices.ContainsFunc(words(header), isAccessWord) }

var (
	bannerSign  = lazy.Regexp(`^[^:&|"]*//`)
	portionMark = lazy.Regexp(`^\((?i:u|r|c|s|ts)\)$`)
	oracleSign  = lazy.Regexp(`^\pL[^:{&|"]*:([^:]*:[^:]*|\(.*\))?$`)
	// ownSign is a level with braces, or a customary one with a colon, whose compartment may be R&D.
	ownSign = lazy.Regexp(`^[^"]*\{|^(?i:u|c|s|ts|secret|confidential|internal|public):`)
)

// syntaxOf tells whose way of writing labels some cells follow. Most of them must be well formed in it.
func syntaxOf(cells []string) spelling.Syntax {
	some := func(sign func(string) bool) bool { return slices.ContainsFunc(cells, sign) }
	isExpression := func(cell string) bool { return strings.ContainsAny(cell, `&|"`) && !ownSign().MatchString(cell) }
	switch {
	case some(bannerSign().MatchString) && fit(spelling.Banner, cells), some(portionMark().MatchString):
		return spelling.Banner
	case some(oracleSign().MatchString) && fit(spelling.Oracle, cells) && !some(isExpression):
		return spelling.Oracle
	case some(func(cell string) bool { return isExpression(cell) && isIn(spelling.Accumulo, cell) }) &&
		fit(spelling.Accumulo, cells):
		return spelling.Accumulo
	}
	return ""
}

func isIn(syntax spelling.Syntax, cell string) bool {
	_, err := syntax.Split(cell)
	return err == nil
}

func fit(syntax spelling.Syntax, cells []string) bool {
	misfits := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return isIn(syntax, cell) })
	return 2*len(misfits) < len(cells)
}

// leastLevel is the one level of a table of access expressions.
const leastLevel = "u"

// inSyntax reads cells in another system's syntax.
func inSyntax(syntax spelling.Syntax, cells []string) vocabulary {
	var levels, names []string
	var malformed []oddCell
	mixes := false
	for _, cell := range cells {
		marking, err := syntax.Split(cell)
		if err != nil {
			malformed = append(malformed, oddCell{cell, err.Error()})
			continue
		}
		levels = append(levels, marking.Level)
		names = appendNames(names, marking.Needs...)
		mixes = mixes || strings.Contains(cell, "&") && strings.Contains(cell, "|")
	}
	// A list such as drama|comedy is ordinary data, but a formula with both marks is not.
	v := vocabulary{levels: []string{leastLevel}, known: true, telling: mixes}
	if syntax != spelling.Accumulo {
		v = recogniseOwn(sortedSet(levels))
		for i, name := range names {
			names[i] = strings.ToLower(strings.Join(strings.Fields(name), " "))
		}
	}
	v.syntax, v.malformed, v.compartments = syntax, malformed, sortedSet(names)
	if syntax == spelling.Banner {
		v.addCustomsOfBanners()
	}
	return v
}

func appendNames(names []string, formulas ...formula.Expr) []string {
	for _, e := range formulas {
		if e.Parts == nil {
			names = append(names, e.Name)
		}
		names = appendNames(names, e.Parts...)
	}
	return names
}

// bannerCustoms are the markings that mean "released to these nations".
var bannerCustoms = []struct {
	marking string
	nations []string
}{
	{"noforn", []string{"usa"}},
	{"fvey", []string{"usa", "aus", "can", "gbr", "nzl"}},
}

// abbreviations are those of portion marks.
var abbreviations = map[string]string{"nf": "noforn", "oc": "orcon", "pr": "propin", "imc": "imcon"}

func (v *vocabulary) addCustomsOfBanners() {
	if v.aliases == nil {
		v.aliases = map[string]string{}
	}
	for i, name := range v.compartments {
		if full, isShort := abbreviations[name]; isShort {
			v.aliases[name], v.compartments[i] = full, full
		}
	}
	v.below = map[string][]string{}
	for _, custom := range bannerCustoms {
		if !slices.Contains(v.compartments, custom.marking) {
			continue
		}
		v.compartments = append(v.compartments, custom.nations...)
		for _, nation := range custom.nations {
			v.below[nation] = append(v.below[nation], custom.marking)
		}
	}
	v.compartments = sortedSet(v.compartments)
}

// syntaxGuesses says in words how the cells are read, if that is not Credence's own way.
func (v *vocabulary) syntaxGuesses() (said []string) {
	switch v.syntax {
	case spelling.Accumulo:
		said = append(said, "the labels are Accumulo's access expressions, so anyone may see a row whose cell is empty")
	case spelling.Oracle:
		said = append(said, "the labels are Oracle's LEVEL:COMPARTMENTS:GROUPS; "+
			"if a group is the parent of others, list them beside it under compartments")
	case spelling.Banner:
		said = append(said, "the labels are banner markings: a reader must hold every item, and one name after REL TO")
	}
	for _, custom := range bannerCustoms {
		if slices.Contains(v.below[custom.nations[0]], custom.marking) {
			said = append(said, custom.marking+" lies below "+strings.Join(custom.nations, ", ")+", as is customary")
		}
	}
	return said
}
