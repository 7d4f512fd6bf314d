package propose

import (
	"slices"
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/lang/formula"
)

// ownName is a name that only looks like a formula: R&D, AT&T, S&P500, Barnes&Noble or "sales & marketing".
var ownName = lazy.Regexp(`^(\pL&[\pL\d]+|\pL+&\pL|\p{Lu}{2}&\p{Lu}{2}|\p{Lu}\p{Ll}+&\p{Lu}\p{Ll}+)$` +
	`|^[\pL\d ]*\pL&\pL [\pL\d ]+$|^[^|"(]+ [&(][^|"]+$`)

// compartmentsIn collects the names in what stands after the levels of some labels.
func compartmentsIn(lists []string) (names []string) {
	certain := map[string]bool{} // the names that occur without help from a doubtful &
	looksLikeFormula := func(item string) bool { return formula.HasMarks(item) && !ownName().MatchString(item) }
	for _, list := range lists {
		for _, name := range namesIn(list, looksLikeFormula) {
			certain[name] = true
		}
	}
	isCertain := func(name string) bool { return certain[strings.ToLower(strings.TrimSpace(name))] }
	isFormula := func(item string) bool {
		joinsOthers := strings.Contains(item, "&") && slices.ContainsFunc(strings.Split(item, "&"), isCertain)
		return looksLikeFormula(item) || joinsOthers
	}
	for _, list := range lists {
		names = append(names, namesIn(list, isFormula)...)
	}
	return sortedSet(names)
}

// namesIn reads a list as a formula if one of its items is one, and otherwise as names between commas.
func namesIn(list string, isFormula func(item string) bool) []string {
	names := trimmedParts(list, ",")
	if slices.ContainsFunc(names, isFormula) {
		if e, err := formula.Parse(list); err == nil {
			names = appendNames(nil, e)
		} else if !formula.IsList(list) {
			return nil
		}
	}
	for i, name := range names {
		names[i] = strings.ToLower(name)
	}
	return names
}

func trimmedParts(text, separator string) []string {
	parts := strings.Split(text, separator)
	for i, part := range parts {
		parts[i] = strings.TrimSpace(part)
	}
	return parts
}
