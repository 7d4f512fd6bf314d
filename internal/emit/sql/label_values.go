package sql

import (
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/engine/value"
	"credence/internal/files/postgres"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// A rule may use a value as a label. The database must be told of such a label, or the rule must be refused.

// comparedLabels returns the variables at which a body asks for dominance or for a belief.
func comparedLabels(body []syntax.Literal) (names []string) {
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) {
		for i, t := range a.Args {
			if t.IsVar() && (a.Symbol == program.Dominates || a.Mode != "" && i == syntax.LevelArg) {
				names = append(names, t.Var)
			}
		}
	})
	return names
}

// givenLabels returns the variables that label a head.
func givenLabels(head *syntax.Atom) (names []string) {
	for _, i := range []int{syntax.LevelArg, syntax.ClassArg} {
		if head.Kind == syntax.Cell && head.Args[i].IsVar() {
			names = append(names, head.Args[i].Var)
		}
	}
	return names
}

// bindsToData reports whether a body gives one of some variables a value that need not be a known label.
func bindsToData(body []syntax.Literal, names []string) bool {
	data := map[string]bool{}
	syntax.EachLiteral(body, func(l, _ *syntax.Literal) {
		for _, a := range l.Atoms {
			for i, t := range a.Args {
				isValue := a.Kind == syntax.Cell && cellPlaces[i].kind != ""
				if isValue || a.Kind == syntax.Predicate && !program.IsBuiltIn(a.Symbol) {
					data[t.Var] = true
				}
			}
		}
		if l.Op == "=" {
			data[l.Left.LoneVar()], data[l.Right.LoneVar()] = true, true
		}
	})
	return slices.ContainsFunc(names, func(name string) bool { return data[name] })
}

// argument is one place of a symbol's atoms.
type argument struct {
	symbol syntax.Symbol
	index  int
}

// builtTexts has the arguments that can hold a text which a function has built.
type builtTexts map[argument]bool

func findBuiltTexts(rules []*program.Rule) builtTexts {
	built := builtTexts{}
	for count := -1; count < len(built); {
		count = len(built)
		for _, rule := range rules {
			variables := built.in(rule.Body)
			for i, t := range rule.Head.Args {
				if variables[t.Var] {
					built[argument{program.Stored(rule.Head.Symbol), i}] = true
				}
			}
		}
	}
	return built
}

// in returns the variables of a body that can hold a built text.
func (b builtTexts) in(body []syntax.Literal) map[string]bool {
	variables := map[string]bool{}
	mark := func(name string, isBuilt bool) {
		if isBuilt && name != "" {
			variables[name] = true
		}
	}
	builds := func(e *syntax.Expr) bool {
		return e != nil && (variables[e.LoneVar()] || e.Op == value.Call && textFunctions[e.Function.Name] != nil)
	}
	for count := -1; count < len(variables); {
		count = len(variables)
		syntax.EachLiteral(body, func(l, _ *syntax.Literal) {
			switch {
			case l.Negated:
			case l.BuiltIn != nil && l.BuiltIn.Predicate.Name == "split":
				mark(l.BuiltIn.Args[2].Var, true)
			case l.Op == "=" && l.Aggregate != nil:
				picks := l.Aggregate.Function == "min" || l.Aggregate.Function == "max"
				mark(l.Left.LoneVar(), picks && variables[l.Aggregate.Terms[0].Var])
			case l.Op == "=":
				mark(l.Left.LoneVar(), builds(l.Right))
				mark(l.Right.LoneVar(), builds(l.Left))
			default:
				for _, a := range l.Atoms {
					for i, t := range a.Args {
						mark(t.Var, b[argument{program.Stored(a.Symbol), i}])
					}
				}
			}
		})
	}
	return variables
}

// buildsLabel reports whether a rule may use a built text as a label that the database cannot know.
// Statements ask for the labels in heads and in what a body reads, which a script cannot.
func (t *translation) buildsLabel(rule *program.Rule) bool {
	if len(t.Order().Compartments()) == 0 { // then every label is a level
		return false
	}
	names := comparedLabels(rule.Body)
	if t.built != nil {
		names = append(names, givenLabels(&rule.Head)...)
	}
	variables := t.built.in(rule.Body)
	return slices.ContainsFunc(names, func(name string) bool { return variables[name] })
}

// usesValuesAsLabels reports whether some rule may take a label from the values in a table.
func (t *translation) usesValuesAsLabels() bool {
	return len(t.Order().Compartments()) > 0 && slices.ContainsFunc(t.world.Rules, func(rule *program.Rule) bool {
		return bindsToData(rule.Body, append(comparedLabels(rule.Body), givenLabels(&rule.Head)...))
	})
}

// addValues takes in the labels that stand as values in a table. Each is as secret as its cell.
func (k *known) addValues(ctx context.Context, session *postgres.Session, m *postgres.Mapping) error {
	fields := m.Fields
	if m.Attribute != nil {
		fields = append(slices.Clip(fields), m.Key, m.Attribute)
	}
	read := m.Spec.LabelReader(k.order)
	for _, f := range fields {
		var guards []postgres.Label
		if m.Attribute != nil {
			guards = m.LabelsOf(m.Fields[0])
		} else if m.Key != nil {
			guards = m.LabelsOf(f)
		}
		err := session.Each(ctx, "read the labels of "+m.String(), valuesWithBraces(m, f, guards),
			func(row pgx.Rows) error {
				texts := row.RawValues()
				label, notLabel := program.ExactLabel(k.order, string(texts[0]))
				if site, isSeen := k.siteOf(guards, texts[1:], read); isSeen && notLabel == nil {
					k.add(label, site)
				}
				return nil
			})
		if err != nil {
			return err
		}
	}
	return nil
}

// valuesWithBraces is a query for the values of a field that may be labels, with the texts of those that guard them.
func valuesWithBraces(m *postgres.Mapping, f *postgres.Field, guards []postgres.Label) string {
	from, text := m.Quoted()+" t", f.Value().Text
	if f.IsList() {
		from, text = from+", LATERAL ("+f.Values()+") v", "v.value"
	}
	list := []string{text}
	for _, guard := range guards {
		if guard.Column == nil {
			list = append(list, "''")
		} else {
			list = append(list, "coalesce("+m.Spelling(guard.Column)+", '')")
		}
	}
	return "SELECT DISTINCT " + strings.Join(list, ", ") + " FROM " + from + " WHERE " + text + " LIKE '%}'"
}

// siteOf returns the least label above a cell's guards, unless nobody sees the cell.
func (k *known) siteOf(
	guards []postgres.Label, texts [][]byte, read func(string) (levels.Label, error),
) (site levels.Label, isSeen bool) {
	if len(guards) == 0 {
		return site, true
	}
	var labels []levels.Label
	for i, guard := range guards {
		label, err := guard.Fixed, error(nil)
		if guard.Column != nil {
			label, err = read(string(texts[i]))
		}
		if err != nil {
			return site, false
		}
		labels = append(labels, label)
	}
	return k.order.Join(labels...)
}
