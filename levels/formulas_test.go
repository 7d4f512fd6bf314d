package levels_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/levels"
)

// A truth table has a bit for each set of compartments, which says whether its holder satisfies a formula.
type truthTable uint64

var compartmentNames = []string{"a", "b", "c", "d", "e", "f"}

// logic is a random hierarchy over the compartments.
type logic struct {
	*rand.Rand
	order   *levels.Order
	implied [6]uint // by compartment: itself and those below it
	tables  map[string]truthTable
}

func newLogic(t *testing.T, seed uint64) *logic {
	t.Helper()
	l, spec := &logic{Rand: rand.New(rand.NewPCG(seed, 1))}, levels.Chain("u")
	spec.Compartments = compartmentNames
	ranked := l.Perm(len(compartmentNames))
	for i, high := range ranked {
		l.implied[high] = 1 << high
		for _, low := range ranked[:i] {
			if seed%2 == 0 && l.IntN(5) == 0 {
				l.implied[high] |= l.implied[low]
				step := levels.Step{Low: compartmentNames[low], High: compartmentNames[high]}
				spec.CompartmentSteps = append(spec.CompartmentSteps, step)
			}
		}
	}
	l.tables = map[string]truthTable{}
	for _, name := range compartmentNames {
		l.tables[name] = l.tableOf(name)
	}
	var err error
	if l.order, err = levels.New(spec); err != nil {
		t.Fatal(err)
	}
	return l
}

func (l *logic) tableOf(name string) (table truthTable) {
	for held := range uint(64) {
		for i := range compartmentNames {
			if held>>i&1 == 1 && l.implied[i]>>slices.Index(compartmentNames, name)&1 == 1 {
				table |= 1 << held
			}
		}
	}
	return table
}

func (l *logic) formula(depth int, isOr bool) (string, truthTable) {
	if depth == 0 || l.IntN(6) == 0 {
		name := compartmentNames[l.IntN(len(compartmentNames))]
		return name, l.tables[name]
	}
	text, table := l.formula(depth-1, !isOr)
	for range 1 + l.IntN(2) {
		part, partTable := l.formula(depth-1, !isOr)
		if isOr {
			text, table = text+"|"+part, table|partTable
		} else {
			text, table = text+"&"+part, table&partTable
		}
	}
	return "(" + text + ")", table
}

// form returns the minimal groups of a table's "or of ands" or "and of ors", by trying every group.
func (l *logic) form(table truthTable, ands bool) (groups [][]string) {
	follows := func(x, y truthTable) bool { return ands && x&^y == 0 || !ands && y&^x == 0 }
	fitting := map[truthTable][]string{}
	for members := 1; members < 64; members++ {
		var names []string
		group := truthTable(0)
		if ands {
			group = ^group
		}
		for i, name := range compartmentNames {
			if members>>i&1 == 0 {
				continue
			}
			if names = append(names, name); ands {
				group &= l.tables[name]
			} else {
				group |= l.tables[name]
			}
		}
		if known := fitting[group]; follows(group, table) && (known == nil || len(names) < len(known)) {
			fitting[group] = names
		}
	}
	tables := slices.Collect(maps.Keys(fitting))
	for group, names := range fitting {
		isWeaker := func(other truthTable) bool { return other != group && follows(group, other) }
		if !slices.ContainsFunc(tables, isWeaker) {
			groups = append(groups, names)
		}
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}

func (l *logic) spelling(table truthTable) string {
	ors, ands := l.form(table, false), l.form(table, true)
	var parts []string
	if len(slices.Concat(ors...)) <= len(slices.Concat(ands...)) {
		for _, group := range ors {
			parts = append(parts, strings.Join(group, "|"))
		}
		return "u{" + strings.Join(parts, ",") + "}"
	}
	for _, group := range ands {
		parts = append(parts, strings.Join(group, "&"))
		if len(group) > 1 {
			parts[len(parts)-1] = "(" + parts[len(parts)-1] + ")"
		}
	}
	return "u{" + strings.Join(parts, "|") + "}"
}

func TestFormulasAgreeWithTheirTruthTables(t *testing.T) {
	for seed := range uint64(100) {
		l, tables := newLogic(t, seed), map[levels.Label]truthTable{}
		for range 12 {
			text, table := l.formula(1+l.IntN(3), l.IntN(2) == 0)
			label, err := l.order.Parse("u{" + text + "}")
			again, _ := l.order.Parse(label.String())
			if want := l.spelling(table); err != nil || label.String() != want || again != label {
				t.Fatalf("seed %d: %s is spelled %s, want %s: %v", seed, text, label, want, err)
			}
			ands, _ := label.AnyOf(100)
			ors, _ := label.AllOf(100)
			if got, want := fmt.Sprint(ands, ors), fmt.Sprint(l.form(table, true), l.form(table, false)); got != want {
				t.Fatalf("seed %d: the forms of %s are %s, want %s", seed, label, got, want)
			}
			tables[label] = table
		}
		sorted := slices.SortedFunc(maps.Keys(tables), levels.Label.Compare)
		for i, x := range sorted {
			for j, y := range sorted {
				dominates := tables[x]&^tables[y] == 0
				if x.Dominates(y) != dominates || dominates && i < j {
					t.Fatalf("seed %d: %s dominates %s: %t, in the order %v", seed, x, y, dominates, sorted)
				}
				join, _ := l.order.Join(x, y)
				if i < j && i%4 == 0 && join.String() != l.spelling(tables[x]&tables[y]) {
					t.Fatalf("seed %d: the join of %s and %s is %s", seed, x, y, join)
				}
			}
		}
	}
}

// triples joins n groups of three names each.
func triples(stem string, n int, inner, outer string) string {
	groups := make([]string, n)
	for i := range groups {
		groups[i] = fmt.Sprintf("(%s%d%s%[1]s%[4]d%[3]s%[1]s%[5]d)", stem, 3*i, inner, 3*i+1, 3*i+2)
	}
	return strings.Join(groups, outer)
}

func TestLargeFormulas(t *testing.T) {
	spec := levels.Chain("u")
	for i := range 120 {
		spec.Compartments = append(spec.Compartments, fmt.Sprint([]string{"a", "b"}[i/60], i%60))
	}
	order, _ := levels.New(spec)
	parse := func(text string) levels.Label {
		label, err := order.Parse("u{" + text + "}")
		if err != nil {
			t.Fatal(err)
		}
		return label
	}
	anyTriple, oneOfEach := parse(triples("a", 20, "&", "|")), parse(triples("a", 20, "|", ","))
	if want := "u{" + triples("a", 20, "&", "|") + "}"; anyTriple.String() != want {
		t.Errorf("got %s", anyTriple)
	}
	weaker := parse(triples("b", 20, "&", "|") + "|(a57&a0)|(a58&a0)|(a59&a0)|a1|a2")
	if oneOfEach.Dominates(anyTriple) || anyTriple.Dominates(oneOfEach) || !oneOfEach.Dominates(weaker) {
		t.Error("dominance between the two forms is wrong")
	}
	short := parse(triples("a", 8, "&", "|"))
	clauses, _ := short.AllOf(7000)
	var long []string
	for _, clause := range clauses {
		long = append(long, strings.Join(clause, "|"))
	}
	if len(long) != 6561 || parse(strings.Join(long, ",")) != short {
		t.Errorf("%d groups are not their short form", len(long))
	}
	_, err := order.Parse("u{" + triples("a", 20, "&", "|") + "," + triples("b", 20, "|", ",") + "}")
	if err == nil || diag.From(err).Code != diag.Limit {
		t.Errorf("a label that is large both ways gives %v", err)
	}
}

func TestNamesThatNeedQuotes(t *testing.T) {
	order, err := levels.New(levels.Spec{
		Levels:       []string{"u"},
		Compartments: []string{"R&D", "a,b", `q"\`, "x", "no forn"},
		Aliases:      map[string]string{"NF": "no forn"},
	})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"u{r&d, X}": "u{R&D,x}", `u{"a,b", "R&D"}`: `u{"R&D","a,b"}`, `u:"q\"\\"|nf`: `u{"q\"\\"|no forn}`,
		"u{x&nf|x}": diag.Syntax, "u{(x|nf}": diag.Syntax, "u{x||nf}": diag.Syntax, "u{x|y}": diag.UnknownLabel,
	} {
		label, err := order.Parse(text)
		if err != nil && diag.From(err).Code != want || err == nil && label.String() != want {
			t.Errorf("%s gives %s, %v; want %s", text, label, err, want)
		}
	}
}
