// Package spelling reads labels as other systems write them: Accumulo's access expressions, Oracle's
// labels, and banner markings.
package spelling

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/lang/formula"
)

// Syntax is a way to write labels. The zero Syntax is Credence's own.
type Syntax string

// The syntaxes of other systems.
const (
	Accumulo Syntax = "accumulo"
	Oracle   Syntax = "oracle"
	Banner   Syntax = "banner"
)

// Names lists the syntaxes that a scenario may name.
func Names() []string { return []string{string(Accumulo), string(Oracle), string(Banner)} }

// Marking is a label as it is written, before its names are looked up.
type Marking struct {
	Level string         // empty in Accumulo's syntax
	Needs []formula.Expr // all of which a reader must satisfy
}

// Split takes apart a label of another system. It needs no scenario, so it can tell what one must declare.
func (s Syntax) Split(text string) (Marking, error) {
	switch s {
	case Accumulo:
		return splitAccumulo(text)
	case Oracle:
		return splitOracle(text)
	}
	return splitBanner(text)
}

func malformed(s Syntax, text, problem string) error {
	kinds := map[Syntax]string{Accumulo: "access expression", Oracle: "Oracle label", Banner: "banner marking"}
	return diag.New(diag.Syntax, "%q is no %s: %s", text, kinds[s], problem)
}

// namesIn returns the names in some parts of a label, and whether every part has one.
func namesIn(parts []string) (names []formula.Expr, complete bool) {
	for _, part := range parts {
		names = append(names, formula.Expr{Name: strings.TrimSpace(part)})
	}
	return names, !slices.ContainsFunc(names, func(e formula.Expr) bool { return e.Name == "" })
}

func splitOracle(text string) (Marking, error) {
	const form = "write LEVEL:COMPARTMENTS:GROUPS, as in S:HR,FIN:ITALY"
	parts := strings.Split(text, ":")
	m := Marking{Level: strings.TrimSpace(parts[0])}
	switch {
	case len(parts) > 3:
		return m, malformed(Oracle, text, "it has more than two colons; "+form)
	case m.Level == "" || strings.ContainsAny(m.Level, "{}"):
		return m, malformed(Oracle, text, "it does not begin with a level; "+form)
	}
	for i, list := range parts[1:] {
		list = strings.TrimSpace(list)
		if strings.HasPrefix(list, "(") && strings.HasSuffix(list, ")") { // as Db2 writes a list
			list = strings.TrimSpace(list[1 : len(list)-1])
		}
		if list == "" {
			continue
		}
		names, complete := namesIn(strings.Split(list, ","))
		if !complete {
			return m, malformed(Oracle, text, "a name is missing beside a comma")
		}
		if areGroups := i == 1; areGroups {
			names = []formula.Expr{{Op: formula.Or, Parts: names}}
		}
		m.Needs = append(m.Needs, names...)
	}
	return m, nil
}
