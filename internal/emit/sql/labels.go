package sql

import (
	"context"
	"maps"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/postgres"
	"credence/internal/files/spelling"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/levels"
)

// mostPairs bounds the pairs of labels of which one dominates the other.
const mostPairs = 5_000_000

// known is the labels that the database is told of. It cannot work out dominance itself.
type known struct {
	order *levels.Order
	// sites gives, for each label, the levels at which it occurs. The zero Label stands for everyone.
	sites map[levels.Label]map[levels.Label]bool
	// spellings gives the label of each text in the tables of a syntax.
	spellings map[spelling.Syntax]map[string]levels.Label
	// unknown has a refusal for each of the first few texts that are no labels.
	unknown []*diag.Error
}

func (k *known) add(label, site levels.Label) {
	if k.sites[label] == nil {
		k.sites[label] = map[levels.Label]bool{}
	}
	k.sites[label][site] = true
}

// findLabels collects the labels of the order, the readers, the files, the clauses and a goal.
func (t *translation) findLabels(goal []syntax.Literal) *known {
	k := &known{
		order:     t.Order(),
		sites:     map[levels.Label]map[levels.Label]bool{},
		spellings: map[spelling.Syntax]map[string]levels.Label{},
	}
	for _, level := range t.Order().Levels() {
		k.add(level, levels.Label{})
	}
	for _, reader := range t.Readers {
		k.add(reader.Clearance, reader.Clearance)
	}
	symbols, labels := t.world.Env.Symbols, t.world.Labels
	// A value may spell a label too. One without braces is a level, and known anyway.
	note := func(id, level value.ID) {
		if text, _ := symbols.Value(id).Text(); strings.HasSuffix(text, "}") && labels.Is(id) {
			label, _ := labels.Of(id)
			site, _ := labels.Of(level)
			k.add(label, site)
		}
	}
	for _, symbol := range t.symbols() {
		t.eachStated(symbol, func(tuple []value.ID, _ diag.Pos) {
			level := world.Fact{Symbol: symbol, Tuple: tuple}.Level()
			for _, id := range tuple {
				note(id, level)
			}
		})
	}
	for _, rule := range append(slices.Clip(t.world.Rules), &program.Rule{Body: goal}) {
		level := symbols.Intern(t.settingOf(rule, noComponent).level)
		for _, v := range syntax.Constants(append(slices.Clip(rule.Body), syntax.Positive(rule.Head))) {
			note(symbols.Intern(v), level)
		}
	}
	return k
}

// addTable takes in the labels of the rows of a table that meet a condition, with their joins.
func (k *known) addTable(ctx context.Context, session *postgres.Session, m *postgres.Mapping, condition string) error {
	const mostUnknown = 10
	if k.spellings[m.Spec.Syntax] == nil {
		k.spellings[m.Spec.Syntax] = map[string]levels.Label{}
	}
	spelled, read := k.spellings[m.Spec.Syntax], m.Spec.LabelReader(k.order)
	sources, refused := m.Labels(), map[string]bool{}
	return session.EachLabelling(ctx, m, condition, func(texts []string) {
		inRow := map[postgres.Label]levels.Label{}
		for i, source := range sources {
			label, err := source.Fixed, error(nil)
			if source.Column != nil {
				label, err = read(texts[i])
			}
			if err != nil && !refused[texts[i]] && len(refused) < mostUnknown {
				refused[texts[i]] = true
				k.unknown = append(k.unknown, diag.New(diag.From(err).Code,
					"in the column %q of %s: %v", source.Column.Name, m.Table, err))
			}
			if err != nil {
				continue
			}
			if inRow[source] = label; source.Column != nil {
				spelled[texts[i]] = label
			}
			k.add(label, label)
		}
		for _, f := range m.Fields {
			k.addJoin(m.LabelsOf(f), inRow)
		}
	})
}

func (k *known) addJoin(sources []postgres.Label, inRow map[postgres.Label]levels.Label) {
	var labels []levels.Label
	for _, source := range sources {
		label, isKnown := inRow[source]
		if !isKnown {
			return
		}
		labels = append(labels, label)
	}
	if least, exists := k.order.Join(labels...); exists {
		k.add(least, least)
	}
}

// foresee adds the spellings that rows may come to have: those of the known labels, and the aliases.
func (k *known) foresee(m *postgres.Mapping, aliases map[string]string) {
	read := m.Spec.LabelReader(k.order)
	texts := append(slices.Collect(maps.Keys(aliases)), "")
	for label := range k.sites {
		texts = append(texts, label.String(), label.Compact(), strings.ToUpper(label.String()))
	}
	for _, text := range texts {
		if label, err := read(text); err == nil {
			k.spellings[m.Spec.Syntax][text] = label
			k.add(label, label)
		}
	}
	for _, source := range m.Labels() {
		if source.Column == nil {
			k.add(source.Fixed, source.Fixed)
		}
	}
}

func (k *known) sorted() []levels.Label {
	return slices.SortedFunc(maps.Keys(k.sites), levels.Label.Compare)
}

// pair says that high dominates low. The depth of a label is how many it dominates.
type pair struct {
	high, low levels.Label
	depth     int
}

func (k *known) pairs() (pairs []pair, err error) {
	labels := k.sorted()
	index := audience.NewIndex(k.order, labels, nil)
	depths := map[levels.Label]int{}
	for _, low := range labels {
		for high := range index.Who(low).All {
			pairs = append(pairs, pair{high: labels[high], low: low})
			depths[labels[high]]++
		}
		if len(pairs) > mostPairs {
			return nil, diag.New(diag.Limit, "more than %d pairs of labels dominate one another, "+
				"which is too many for the database to be told", mostPairs)
		}
	}
	for i := range pairs {
		pairs[i].depth = depths[pairs[i].high]
	}
	return pairs, nil
}
