package sql

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// Options adjusts a script.
type Options struct {
	Schema string
	// SkipUnsupported leaves out what views cannot hold, and all that depends on it, in place of refusing it.
	SkipUnsupported bool
}

// Script is a transaction that puts a scenario in force, in place of what an earlier script put there.
type Script struct {
	*translation
	// Warnings list what is left out, and the texts in tables that are no labels.
	Warnings []*diag.Error

	schema *schema
	labels *known
	pairs  []pair
	guards []*postgres.Mapping // one for each table in PostgreSQL
	// named gives the attributes that the rows of each relation name, and whether every reader sees one such row.
	named map[string]map[value.Value]bool
}

// NewScript translates a scenario that was loaded in place. Nothing can refuse it after this.
func NewScript(
	ctx context.Context, s *scenario.Scenario, session *postgres.Session, options Options,
) (*Script, error) {
	t, err := newTranslation(ctx, s)
	if err != nil {
		return nil, err
	}
	script := &Script{translation: t, labels: t.findLabels(nil)}
	script.schema = &schema{name: options.Schema, tables: map[syntax.Symbol]string{}, numbers: map[constant]int{}}
	t.catalog = script.schema
	faulty, dependent := t.omissions()
	if len(faulty) > 0 && !options.SkipUnsupported {
		return nil, refusalOfAll(faulty)
	}
	for _, omitted := range slices.Concat(faulty, dependent) {
		omitted.Message = "left out: " + omitted.Message
		script.Warnings = append(script.Warnings, omitted)
	}
	if err := cmp.Or(script.checkNames(), script.checkStated(), script.findGuards(ctx, session)); err != nil {
		return nil, err
	}
	if err := script.findAttributes(ctx, session); err != nil {
		return nil, err
	}
	if script.pairs, err = script.labels.pairs(); err != nil {
		return nil, err
	}
	script.defineViews()
	return script, script.checkClashes()
}

func refusalOfAll(faulty []*diag.Error) error {
	const mostListed = 20
	refusal := *faulty[0]
	refusal.Message += "; --skip-unsupported leaves it out, with all that depends on it"
	for _, other := range faulty[1:min(len(faulty), mostListed)] {
		refusal.Message += "\n  " + other.Short() + ": " + other.Message
	}
	if len(faulty) > mostListed {
		refusal.Message += "\n  and " + diag.Count(len(faulty)-mostListed, "other clause")
	}
	return &refusal
}

func (s *Script) checkNames() error {
	if name := s.schema.name; name == "" || len(name) > pgtext.LongestName || strings.HasPrefix(name, "pg_") {
		return diag.New(diag.Usage,
			"--schema needs a name of 1 to %d bytes that does not start with pg_", pgtext.LongestName)
	}
	clearances := map[string]levels.Label{}
	for _, reader := range s.Readers {
		role := reader.Role
		if role == "public" || role == "none" || strings.HasPrefix(role, "pg_") || strings.Contains(role, "\x00") {
			return diag.At(reader.Pos, diag.Scenario, "PostgreSQL cannot have a role %q; give this reader another, "+
				"as in {clearance: ..., role: NAME}", role)
		}
		if other, isShared := clearances[role]; isShared && other != reader.Clearance {
			return diag.At(reader.Pos, diag.Scenario,
				"the role %q is that of a reader with another clearance too; give each a role of their own", role)
		}
		clearances[role] = reader.Clearance
	}
	if len(s.Readers) == 0 {
		s.Warnings = append(s.Warnings, diag.New(diag.Scenario, "the scenario has no readers, so no role can read it"))
	}
	return nil
}

// checkStated refuses what the database could not hold, or what would leave a reader without a model.
func (s *Script) checkStated() (err error) {
	symbols, labels := s.world.Env.Symbols, s.world.Labels
	hasNul := func(v value.Value) bool { return strings.Contains(v.Plain(), "\x00") }
	const noNul = "PostgreSQL cannot store the character NUL; take it out"
	for _, symbol := range s.symbols() {
		s.eachStated(symbol, func(tuple []value.ID, pos diag.Pos) {
			switch {
			case err != nil:
			case slices.ContainsFunc(tuple, func(id value.ID) bool { return hasNul(symbols.Value(id)) }):
				err = diag.At(pos, diag.Data, noNul)
			case symbol.Kind == syntax.Cell && !labels.Dominates(tuple[syntax.LevelArg], tuple[syntax.ClassArg]):
				err = diag.At(pos, diag.ClassAboveLevel, "in %s, the level does not dominate the class; "+
					"raise the level or lower the class", s.world.Atom(symbol, tuple))
			}
		})
	}
	for _, rule := range s.world.Rules {
		constants := syntax.Constants(append(slices.Clip(rule.Body), syntax.Positive(rule.Head)))
		if err == nil && slices.ContainsFunc(constants, hasNul) {
			err = diag.At(rule.Clause.Pos, diag.Data, noNul)
		}
	}
	return err
}

// defineViews names the views that readers use before those that serve them, which give way in a clash.
func (s *Script) defineViews() {
	type public struct {
		name  string
		query func() string
	}
	var all []public
	for _, name := range append(slices.Clip(privateTables), constantTable, pairFunction) {
		s.taken[name] = true
	}
	for _, v := range s.schema.ownViews() {
		s.taken[v.name] = true
	}
	offer := func(symbol syntax.Symbol, suffix string, query func() string) {
		name := claim(s.taken, symbol.Name, suffix)
		if name != symbol.Name+suffix {
			s.Warnings = append(s.Warnings, diag.New(diag.Scenario,
				"the view %q of %s is named %q, since its name is taken or too long",
				symbol.Name+suffix, describe(symbol), name))
		}
		all = append(all, public{name, query})
	}
	symbols := s.symbols()
	relationsFirst := func(a, b syntax.Symbol) int { return cmp.Compare(b.Kind, a.Kind) }
	slices.SortStableFunc(symbols, relationsFirst)
	for _, symbol := range symbols {
		if cause := s.omissionUnder(anyAtom(symbol)); cause != nil {
			s.Warnings = append(s.Warnings, diag.New(diag.Unsupported, "left out: the views of %s, which depend on %s",
				describe(symbol), cause.Span.Place().Short()))
			continue
		}
		modes := []string{symbol.Mode}
		switch {
		case symbol.Kind == syntax.Predicate:
			offer(symbol, "", func() string { return s.predicate(symbol) })
			continue
		case symbol.Mode == "":
			offer(symbol, "", func() string { return s.wide(symbol.Name) })
			modes = program.BuiltInModes()
		}
		for _, mode := range modes {
			offer(symbol, "_"+mode, func() string {
				return "SELECT key, attribute, class, value FROM " + s.believed(symbol.Name, mode)
			})
		}
	}
	for _, symbol := range s.symbols() {
		if s.hasStated(symbol) {
			s.schema.tables[symbol] = claim(s.taken, symbol.Name, StatedSuffix)
		}
	}
	for _, p := range all {
		query := p.query()
		s.views = append(s.views, view{name: p.name, query: query})
	}
}

func describe(symbol syntax.Symbol) string {
	switch {
	case symbol.Kind == syntax.Predicate:
		return strings.TrimSpace(symbol.Denotation())
	case symbol.Mode != "":
		return "the relation " + symbol.Name + " in the mode " + symbol.Mode
	}
	return "the relation " + symbol.Name
}

// StatedSuffix ends the name of the table that holds the files and facts of a relation or a predicate.
const StatedSuffix = "_stated"

func (s *Script) checkClashes() error {
	for _, m := range s.guards {
		if m.Schema == s.schema.name && s.taken[m.Name] {
			return diag.New(diag.Usage,
				"the script needs the name %s for a view of its own; choose another --schema", m.Table)
		}
	}
	return nil
}
