package table

import (
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/lazy"
)

// section is a part of a number format, which semicolons divide.
type section struct {
	format
	operator string // of its condition, such as [>100], if it has one
	bound    float64
}

// sections is a whole number format.
type sections []section

var (
	sectionText = lazy.Regexp(`(?s)(?:` + quotedOrEscaped().String() + `|[^;])*;?`)
	condition   = lazy.Regexp(`^((?:\[[^\]]*\])*?)\[(<=|>=|<>|<|>|=)([^\]]*)\]`)
)

func customSections(custom string) (all sections) {
	const forNumbers = 3 // a fourth is for text
	for _, text := range sectionText().FindAllString(custom, forNumbers) {
		var s section
		text = strings.TrimSuffix(text, ";")
		if parts := condition().FindStringSubmatch(text); parts != nil {
			s.operator = parts[2]
			s.bound, _ = strconv.ParseFloat(strings.TrimSpace(parts[3]), 64) // 0 if it is damaged
			text = parts[1] + text[len(parts[0]):]
		}
		s.format = customFormat(text)
		all = append(all, s)
	}
	if !slices.ContainsFunc(all, func(s section) bool { return s.operator != "" }) {
		return all[:1] // the others only dress negative numbers and zero
	}
	if all[0].operator == "" {
		all[0].operator = ">"
	}
	if len(all) == forNumbers && all[1].operator == "" {
		all[1].operator = "<"
	}
	return all
}

// formatOf returns the format of the first section whose condition a number meets.
func (all sections) formatOf(number float64) format {
	for _, s := range all {
		if s.operator == "" || strings.Contains(s.operator, relation(number, s.bound)) {
			return s.format
		}
	}
	return format{}
}

func relation(a, b float64) string {
	switch {
	case a < b:
		return "<"
	case a > b:
		return ">"
	}
	return "="
}
