package sql

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// mostColumns is how many attributes the wide view of a relation has at most. PostgreSQL allows 1,600 columns.
const mostColumns = 1500

// wide returns the query for a relation's cautious beliefs, with a row for each key and a column for each attribute.
func (s *Script) wide(relation string) string {
	taken := map[string]bool{}
	var list []string
	for _, attribute := range s.columnsOfWide(relation) {
		const column = `string_agg(DISTINCT value COLLATE "C", ', ') FILTER (WHERE %s) COLLATE "default" AS %s`
		isIt := pgtext.Equal(pgtext.Value{Text: "attribute", Type: "attribute_type"}, pgtext.Constant(attribute))
		name := claim(taken, cmp.Or(attribute.Plain(), "unnamed"), "")
		list = append(list, fmt.Sprintf(column, isIt, pgtext.Name(name)))
	}
	if s.Program.Keys[relation] == "key" && taken["key"] {
		list = list[1:] // it repeats the key, which an index can find
		delete(taken, "key")
	}
	list = slices.Insert(list, 0, "b.key AS "+pgtext.Name(claim(taken, "key", "")))
	return fmt.Sprintf("SELECT %s\nFROM %s b GROUP BY b.key, b.key_type",
		strings.Join(list, ",\n  "), s.believed(relation, program.Cautious))
}

// columnsOfWide lists the key attribute and then the others, and warns of those that get no column.
func (s *Script) columnsOfWide(relation string) (attributes []value.Value) {
	names := map[value.Value]bool{}
	s.addAttributes(names, relation, map[string]bool{})
	for _, name := range slices.SortedFunc(maps.Keys(names), value.Value.Compare) {
		if names[name] {
			attributes = append(attributes, name)
		}
	}
	if at := slices.Index(attributes, value.Text(s.Program.Keys[relation])); at > 0 {
		attributes = slices.Concat(attributes[at:at+1], attributes[:at], attributes[at+1:])
	}
	lacks := func(count int, reason string) {
		if count > 0 {
			s.Warnings = append(s.Warnings, diag.New(diag.Scenario,
				"the view %q has no column for %s, since %s; the relation's other views have them all",
				relation, diag.Count(count, "attribute"), reason))
		}
	}
	lacks(len(names)-len(attributes), "any role can list a view's columns, and some reader may not know these names")
	lacks(len(attributes)-mostColumns, fmt.Sprintf("it has at most %d columns", mostColumns))
	return attributes[:min(len(attributes), mostColumns)]
}

// addAttributes notes those that a relation can have, and whether their names are public. Any role can list a
// view's columns, so a name that comes from the rows is public only if every reader sees it there.
func (s *Script) addAttributes(names map[value.Value]bool, relation string, visited map[string]bool) {
	if visited[relation] {
		return
	}
	visited[relation] = true
	symbol := program.Relation(relation)
	for name, isPublic := range s.named[relation] {
		names[name] = names[name] || isPublic
	}
	for _, entry := range s.tables[symbol] {
		for _, column := range entry.Loaded.Columns {
			names[value.Text(column.Name)] = true
		}
		for _, name := range entry.Loaded.Header {
			names[value.Text(name)] = true
		}
	}
	for _, rule := range slices.Concat(s.facts[symbol], s.world.Defining(symbol)) {
		attribute := rule.Head.Args[syntax.AttributeArg]
		if !attribute.IsVar() {
			names[attribute.Value] = true
			continue
		}
		syntax.EachAtom(rule.Body, func(l *syntax.Literal, a *syntax.Atom) {
			if !l.Negated && a.Kind == syntax.Cell && a.Args[syntax.AttributeArg].Var == attribute.Var {
				s.addAttributes(names, a.Name, visited)
			}
		})
	}
}

// findAttributes reads the names of attributes from the rows of the tables whose headers do not give them.
func (s *Script) findAttributes(ctx context.Context, session *postgres.Session) error {
	s.named = map[string]map[value.Value]bool{}
	for _, entry := range s.Data {
		table := entry.Loaded
		if entry.Database != "" || !table.Loose || table.Header != nil {
			continue
		}
		if s.named[table.Symbol.Name] == nil {
			s.named[table.Symbol.Name] = map[value.Value]bool{}
		}
		names := s.named[table.Symbol.Name]
		for row := range table.Rows.Len() {
			cell := table.Rows.Row(row)
			if name := s.world.Env.Symbols.Value(cell[syntax.AttributeArg]); !names[name] {
				level, _ := s.world.Labels.Of(cell[syntax.LevelArg]) // a level is a label
				names[name] = s.isSeenByAll(level)
			}
		}
		if m := entry.Remote; m != nil && m.Attribute != nil {
			if err := s.readAttributes(ctx, session, m, names); err != nil {
				return diag.Placed(err, entry.In.Pos(entry.File))
			}
		}
	}
	return nil
}

func (s *Script) readAttributes(
	ctx context.Context, session *postgres.Session, m *postgres.Mapping, names map[value.Value]bool,
) error {
	var public []string
	for text, label := range s.labels.spellings[m.Spec.Syntax] {
		if s.isSeenByAll(label) {
			public = append(public, text)
		}
	}
	var conditions []string
	for _, label := range m.Labels() {
		if label.Column == nil {
			conditions = append(conditions, fmt.Sprint(s.isSeenByAll(label.Fixed)))
		} else {
			conditions = append(conditions, m.Spelling(label.Column)+" = ANY("+pgtext.Array(public)+")")
		}
	}
	query := fmt.Sprintf("SELECT %s, bool_or(%s) IS TRUE FROM %s t WHERE %s IS NOT NULL GROUP BY 1",
		m.Attribute.Value().Text, strings.Join(conditions, " AND "), m.Quoted(), m.Attribute.Ref())
	return session.Each(ctx, "read the attributes of "+m.String(), query, func(row pgx.Rows) error {
		var name string
		var isPublic bool
		err := row.Scan(&name, &isPublic)
		names[value.Text(name)] = names[value.Text(name)] || isPublic
		return err
	})
}

func (s *Script) isSeenByAll(label levels.Label) bool {
	isBlind := func(r scenario.Reader) bool { return !r.Clearance.Dominates(label) }
	return len(s.Readers) > 0 && !slices.ContainsFunc(s.Readers, isBlind)
}
