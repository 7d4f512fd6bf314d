package audit

import (
	"slices"

	"credence/internal/diag"
	"credence/internal/program"
	"credence/internal/syntax"
)

// UnusedKey says why a relation's key attribute would leave its integrity unchecked, or returns "".
func UnusedKey(p *program.Program, relation string) string {
	var relations, attributes []string
	for _, table := range p.Tables {
		for i := 0; table.Labelled() && i < len(table.Columns); i++ {
			if relations = append(relations, table.Symbol.Name); table.Symbol.Name == relation {
				attributes = append(attributes, table.Columns[i].Name)
			}
		}
	}
	key := p.Keys[relation]
	for _, rule := range p.Rules {
		if head := rule.Head; head.Kind == syntax.Cell && head.Mode == "" {
			if relations = append(relations, head.Name); head.Name != relation {
				continue
			}
			if head.Args[syntax.AttributeArg].IsVar() {
				return ""
			}
			attributes = append(attributes, head.Args[syntax.AttributeArg].Value.Plain())
		}
	}
	switch {
	case len(attributes) == 0:
		return "nothing states the relation " + relation + diag.Suggest(relation, relations)
	case !slices.Contains(attributes, key):
		return "no tuple of " + relation + " has the attribute " + key + ", so its integrity goes unchecked" + diag.Suggest(key, attributes)
	}
	return ""
}
