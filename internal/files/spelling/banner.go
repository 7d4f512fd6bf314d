package spelling

import (
	"strings"

	"credence/internal/base/lazy"
	"credence/internal/lang/formula"
)

var (
	releasable = lazy.Regexp(`(?i)^REL\s+TO(\s|$)`)
	// Older markings put "and" before the last nation.
	betweenNations = lazy.Regexp(`(?i),\s*and\s|\sand\s|,`)
)

func splitBanner(text string) (Marking, error) {
	// A marking copied from a document may have no-break spaces.
	inner := strings.TrimSpace(strings.ReplaceAll(text, "\u00a0", " "))
	if portion, opens := strings.CutPrefix(inner, "("); opens {
		var closes bool
		if inner, closes = strings.CutSuffix(portion, ")"); !closes {
			return Marking{}, malformed(Banner, text, "a portion mark ends with )")
		}
	}
	inner = strings.TrimPrefix(strings.TrimSpace(inner), "//")
	level, rest, goesOn := strings.Cut(inner, "//")
	m := Marking{Level: strings.TrimSpace(level)}
	if m.Level == "" || strings.ContainsAny(m.Level, "{}") {
		return m, malformed(Banner, text, "it does not begin with a level, as SECRET//SI/TK//REL TO USA, GBR does")
	}
	if !goesOn {
		return m, nil
	}
	items, complete := namesIn(strings.Split(strings.ReplaceAll(rest, "//", "/"), "/"))
	if !complete {
		return m, malformed(Banner, text, "an item is missing after a slash")
	}
	for _, item := range items {
		if opening := releasable().FindString(item.Name); opening != "" {
			nations, complete := namesIn(betweenNations().Split(item.Name[len(opening):], -1))
			if !complete {
				return m, malformed(Banner, text, "a name is missing in the list after REL TO")
			}
			item = formula.Expr{Op: formula.Or, Parts: nations}
		}
		m.Needs = append(m.Needs, item)
	}
	return m, nil
}
